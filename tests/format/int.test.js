import {
  appendBool,
  appendComplex,
  appendFixed,
  appendFloat,
  appendInt,
  atoi,
  ErrBase,
  ErrBitSize,
  ErrRange,
  ErrSyntax,
  IntResult,
  MaxIntLength,
  Ok,
} from "byteconv";
import { test } from "uvu";
import { bytesOf, format, parse, same, textOf } from "../support/calls.js";
import { rounds } from "../support/environment.js";
import { formatFixed, formatInt } from "../support/format-oracle.js";
import { BASE_58, BASE_62, integer } from "../support/generate.js";
import { Random } from "../support/random.js";

const halves = (n) => ({ hi: Number(n >> 32n), lo: Number(n & 0xffffffffn) });

test("each kind of value is written right and reads back, in every base", () => {
  const random = new Random(5);
  const bases = [...Array.from({ length: 35 }, (_, i) => i + 2), BASE_58, BASE_62];
  for (let i = 0; i < rounds(6000, 30000); i++) {
    const n = integer(random);
    const base = i % 2 ? 10 : random.pick(bases);
    const text = formatInt(n, base);
    same(format("appendInt", n, base), text);
    same(format("appendInt", halves(n), base), text);
    same(parse(n < 0n ? "parseInt" : "parseUint", text, base, 64), { code: Ok, value: n });
    const rounded = Number(n);
    same(
      format("appendInt", rounded, base),
      rounded < 2 ** 64 ? formatInt(BigInt(rounded), base) : -ErrRange,
    );
  }
});

test("an IntResult keeps all its digits", () => {
  const n = new IntResult();
  atoi(n, bytesOf("1700000000000000001"));
  same(format("appendInt", n), "1700000000000000001");
  same(format("appendInt", -0), "0");
  same(
    [-(2n ** 63n), 2n ** 64n - 1n].map((limit) => format("appendInt", limit).length),
    [MaxIntLength, MaxIntLength],
  );
});

test("a bad value or base writes nothing", () => {
  const tooBig = [2n ** 64n, -(2n ** 63n) - 1n, 2n ** 200n];
  for (const value of [
    ...tooBig,
    ...tooBig.map(halves),
    2 ** 64,
    -1e19,
    1e300,
    { hi: 0, lo: -1 },
    { hi: 0, lo: 2 ** 32 },
  ]) {
    same([format("appendInt", value), format("appendFixed", value, 2)], [-ErrRange, -ErrRange], value);
  }
  for (const value of [1.5, -1e-300, NaN, Infinity, { hi: 0.5, lo: 0 }, {}, null, undefined, "1"]) {
    same([format("appendInt", value), format("appendFixed", value, 2)], [-ErrSyntax, -ErrSyntax], value);
  }
  for (const base of [0, 1, 37, 2.5, NaN, null]) same(format("appendInt", 1, base), -ErrBase);
  for (const scale of [-1, 19, 0.5, NaN]) same(format("appendFixed", 1, scale), -ErrBitSize);
});

test("exact decimals are written right and read back", () => {
  same(format("appendFixed", 1999, 2), "19.99");
  same(format("appendFixed", -5, 3), "-0.005");
  same(format("appendFixed", 0, 2), "0.00");
  const random = new Random(6);
  for (let i = 0; i < 10000; i++) {
    const [n, scale] = [integer(random), random.int(0, 18)];
    const text = format("appendFixed", i % 2 ? n : halves(n), scale);
    same(text, formatFixed(n, scale));
    if (n < 2n ** 63n) same(parse("parseFixed", text, scale), { code: Ok, value: n });
  }
});

test("a chain of calls needs one check", () => {
  const dst = new Uint8Array(24);
  const chain = (pos) =>
    appendBool(
      dst,
      appendComplex(dst, appendFloat(dst, appendFixed(dst, appendInt(dst, pos, 7), 15, 1), 0.5), 1, 2),
      false,
    );
  same(textOf(dst.subarray(0, chain(0))), "71.50.5(1+2i)false");
  same(chain(-ErrBase), -ErrBase);
  for (const pos of [7, 24, 25, 0.5, NaN, Infinity]) same(chain(pos), -ErrRange, pos);
  same([format("appendBool", true), format("appendBool", false)], ["true", "false"]);
});

test.run();
