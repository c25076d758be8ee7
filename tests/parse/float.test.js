import { ErrRange, ErrSyntax, Ok } from "byteconv";
import { test } from "uvu";
import { parse, same } from "../support/calls.js";
import { testIf } from "../support/environment.js";
import { floatCases } from "../support/float-cases.js";
import { exactDecimal, FORMATS, fromBits, partsOf } from "../support/floats.js";

test("decimals are the same doubles as their literals", () => {
  for (const [text, value] of [
    ["0.30000000000000004", 0.30000000000000004],
    ["0.3", 0.3],
    ["1.15e2", 1.15e2],
    ["-0", -0],
    ["-1e-400", -0],
    ["5e-324", 5e-324],
    ["1.7976931348623157e308", Number.MAX_VALUE],
    ["0x1.8p1", 3],
    ["1_000.5", 1000.5],
  ]) {
    same(parse("parseFloat", text, 64), { code: Ok, value }, text);
  }
});

test("a float32 is rounded once, and any other size means 64", () => {
  same(parse("parseFloat", "33554434.000000001", 32).value, 33554436);
  same(parse("parseFloat", "33554434", 32).value, 33554432);
  same(parse("parseFloat", "0.1", 16).value, 0.1);
  same(parse("parseComplex", "(0.1-2i)", 64).value, [Math.fround(0.1), -2]);
  same(parse("parseComplex", "0.1i", 32).value, [0, 0.1]);
});

test("a tie goes to even and its neighbours do not, at every exponent", () => {
  for (const size of [32, 64]) {
    const { fractionBits, infinity } = FORMATS[size];
    const step = 1n << BigInt(fractionBits);
    for (let power = 0n; power < infinity; power += step) {
      for (const bits of [power, power + step - 1n]) {
        const [significand, exponent] = partsOf(bits, size);
        const [digits, tens] = exactDecimal(significand * 2n + 1n, exponent - 1);
        for (const [nudge, expected] of [
          [-1n, bits],
          [0n, bits + (bits & 1n)],
          [1n, bits + 1n],
        ]) {
          const text = `${digits * 10n ** 20n + nudge}e${tens - 20}`;
          const code = expected === infinity ? ErrRange : Ok;
          same(parse("parseFloat", text, size), { code, value: fromBits(expected, size) }, text);
        }
      }
    }
  }
});

test("scanFloat reports where the number ends, and whether more bytes matter", () => {
  for (const [text, code, value, end, hitEnd] of [
    ["12.5|ms", Ok, 12.5, 4, false],
    ["8.25e", Ok, 8.25, 4, true],
    ["8.25e+x", Ok, 8.25, 4, false],
    ["-", ErrSyntax, 0, 0, true],
    ["1_0.5", Ok, 1, 1, false],
    ["0x10", Ok, 0, 1, false],
    ["-infin", Ok, -Infinity, 4, true],
    ["Infinity", Ok, Infinity, 8, false],
    ["-nan", Ok, NaN, 4, false],
    ["1e999,", ErrRange, Infinity, 5, false],
  ]) {
    same(parse("scanFloat", text, 64), { code, value, end, hitEnd }, text);
  }
});

const cases = floatCases();
testIf(test, cases, "the public data", "every line of float-cases, at both widths", () => {
  for (const { text, ...values } of cases) {
    for (const size of [32, 64]) {
      const value = values[size];
      same(parse("parseFloat", text, size), { code: value === Infinity ? ErrRange : Ok, value }, text);
    }
  }
});

test.run();
