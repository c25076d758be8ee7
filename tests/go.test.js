import { test } from "uvu";
import { format, parse, same } from "./support/calls.js";
import { rounds, testIf } from "./support/environment.js";
import { nearestFloat } from "./support/floats.js";
import { formatterCall, GO_PARSERS, parserCall } from "./support/generate.js";
import { buildGoOracle, compareWithGo, go } from "./support/go.js";
import { Random } from "./support/random.js";

const withGo = (name, body) => testIf(test, go, "Go", name, body);
if (go) test.before(buildGoOracle);

for (const name of GO_PARSERS) {
  withGo(`${name} agrees with Go`, () => {
    const random = new Random(1);
    compareWithGo(
      Array.from({ length: rounds(4000, 30000) }, () => parserCall(random, name, { alphabets: false })),
    );
  });
}

testIf(
  test,
  go && process.env.BYTECONV_SLOW,
  "Go or BYTECONV_SLOW=1",
  "every short string over the grammar's characters agrees with Go",
  () => {
    const strings = (characters, length) =>
      length === 0
        ? [""]
        : ["", ...strings(characters, length - 1).flatMap((s) => [...characters].map((c) => c + s))];
    compareWithGo(strings("01_.xep-", 6).map((text) => ["parseFloat", text, 64]));
    compareWithGo(strings("018_xb-", 5).map((text) => ["parseInt", text, 0, 3]));
    compareWithGo(
      strings(["1", "+", "-", "i", "nan", "inf", "(", ")"], 5).map((text) => ["parseComplex", text, 128]),
    );
  },
);

withGo("the formatters agree with Go in every format, precision and width", () => {
  const random = new Random(2);
  compareWithGo(Array.from({ length: rounds(15000, 100000) }, () => formatterCall(random)));
});

test("the right value wins where Go is wrong", () => {
  same(parse("parseFloat", `9007199254740993${"0".repeat(800)}e-800`, 64), {
    code: 0,
    value: 9007199254740992,
  });
  same(parse("parseFloat", `0.${"0".repeat(100000)}25e100001`, 64), { code: 0, value: 2.5 });
  same(parse("parseFloat", `0x0.${"0".repeat(100000)}1p400004`, 64), { code: 0, value: 1 });
  same(parse("parseInt", "-5", 10, 1), { code: 1, value: -1n });
  same(parse("parseInt", "-1", 10, 1), { code: 0, value: -1n });
});

test("the float32 2^-12 is halfway between two shortest forms, and gets the even one", () => {
  // It is exactly 2.44140625e-4, and both of its neighbours of eight digits read back as it.
  same(
    [24414062n, 24414063n].map((digits) => nearestFloat(digits, 10, -11, 32)),
    [2 ** -12, 2 ** -12],
  );
  same(format("appendFloat", 2 ** -12, "e", -1, 32), "2.4414062e-04");
});

test.run();
