import { ErrBitSize, ErrRange, ErrSyntax, MaxFloatLength, MaxPlainFloatLength, Ok } from "byteconv";
import { test } from "uvu";
import { format, parse, same } from "../support/calls.js";
import { rounds } from "../support/environment.js";
import { FORMATS, fromBits, toBits } from "../support/floats.js";
import { formatPlaces, formatShortest32 } from "../support/format-oracle.js";
import { float } from "../support/generate.js";
import { Random } from "../support/random.js";

/** Every power of two and of ten, and the floats on each side. */
function* powersAndNeighbours(size) {
  const twos = Array.from({ length: 2098 }, (_, i) => 2 ** (i - 1074));
  const tens = Array.from({ length: 632 }, (_, i) => Number(`1e${i - 323}`));
  for (const power of [...twos, ...tens].map((value) => toBits(value, size))) {
    for (const bits of [power - 1n, power, power + 1n]) {
      if (bits > 0n && bits < FORMATS[size].infinity) yield fromBits(bits, size);
    }
  }
}

test('"js" is String(x)', () => {
  const random = new Random(7);
  const check = (x) => same(format("appendFloat", x), String(x));
  for (const x of powersAndNeighbours(64)) check(x);
  for (let i = 0; i < rounds(15000, 100000); i++)
    check(i % 2 ? fromBits(random.bits(64)) : float(random, 64));
});

test('"js" at 32 bits has the shortest digits of the float32', () => {
  const random = new Random(8);
  const values = [
    ...powersAndNeighbours(32),
    ...Array.from({ length: rounds(2000, 10000) }, () => float(random, 32)),
  ];
  for (const x of new Set(values.filter((value) => value > 0 && value < Infinity))) {
    same(format("appendFloat", x, "js", 5, 32), formatShortest32(x));
  }
  same(format("appendFloat", 1e39, "js", -1, 32), "Infinity");
});

test("the shortest form reads back in every format, within the stated lengths", () => {
  const longest = { f: 0, other: 0 };
  const random = new Random(9);
  for (const size of [32, 64]) {
    const values = [
      -2.2250738585072014e-308,
      -1.2345678901234567e-6,
      ...Array.from({ length: rounds(600, 3000) }, () => float(random, size)),
    ];
    for (const x of values.map((value) => (size === 32 ? Math.fround(value) : value))) {
      for (const fmt of ["js", ..."eEfgGxX"]) {
        const text = format("appendFloat", x, fmt, -1, size);
        same(parse("parseFloat", text, size), { code: Ok, value: fmt === "js" ? x + 0 : x }, text);
        const kind = fmt === "f" ? "f" : "other";
        longest[kind] = Math.max(longest[kind], text.length);
      }
    }
  }
  same(longest, { f: MaxPlainFloatLength, other: MaxFloatLength });
});

test("a precision rounds the exact value, ties to even", () => {
  same(
    [0.625, 0.375, 2.675, 0.995, 0.005, -0.001].map((x) => format("appendFloat", x, "f", 2)),
    ["0.62", "0.38", "2.67", "0.99", "0.01", "-0.00"],
  );
  same(
    [0.5, 1.5, 2.5].map((x) => format("appendFloat", x, "f", 0)),
    ["0", "2", "2"],
  );
  same(
    [25, 35, 95].map((x) => format("appendFloat", x, "e", 0)),
    ["2e+01", "4e+01", "1e+02"],
  );
  const random = new Random(10);
  for (let i = 0; i < rounds(4000, 20000); i++) {
    const [x, places] = [Math.abs(float(random, 64)), random.int(0, i % 50 ? 24 : 1100)];
    if (x < Infinity) same(format("appendFloat", x, "f", places), formatPlaces(x, places), [x, places]);
  }
});

test('"f" never has an exponent', () => {
  for (let zeros = 0; zeros <= 307; zeros++) {
    same(format("appendFloat", Number(`4e${zeros}`), "f"), `4${"0".repeat(zeros)}`);
    same(format("appendFloat", Number(`4e-${zeros + 1}`), "f"), `0.${"0".repeat(zeros)}4`);
  }
});

test("a bad argument or a huge precision writes nothing", () => {
  for (const prec of [1e4, 2 ** 31, 2 ** 32 + 1, 1e300, Infinity]) {
    for (const fmt of "efx") same(format("appendFloat", 0.1, fmt, prec), -ErrRange);
    same(format("appendComplex", 1, 2, "f", prec), -ErrRange);
    same(format("appendFloat", 0.375, "g", prec), "0.375");
  }
  for (const fmt of ["", "F", "ff", 102, null]) {
    same([format("appendFloat", NaN, fmt), format("appendComplex", 1, 2, fmt)], [-ErrSyntax, -ErrSyntax]);
  }
  for (const prec of [1.5, NaN]) same(format("appendFloat", 1, "f", prec), -ErrSyntax);
  same(
    [format("appendFloat", 1, "g", -1, 16), format("appendComplex", 1, 2, "g", -1, 32)],
    [-ErrBitSize, -ErrBitSize],
  );
});

test("the imaginary part always has a sign", () => {
  const write = (fmt) =>
    [2, -0, NaN, Infinity, -Infinity].map((imag) => format("appendComplex", 1, imag, fmt));
  same(write("g"), ["(1+2i)", "(1-0i)", "(1+NaNi)", "(1+Infi)", "(1-Infi)"]);
  same(write("js"), ["(1+2i)", "(1+0i)", "(1+NaNi)", "(1+Infinityi)", "(1-Infinityi)"]);
});

test.run();
