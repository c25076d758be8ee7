// The rules that every parser shares.

import * as lib from "byteconv";
import { test } from "uvu";
import { bytesOf, same } from "../support/calls.js";
import { slowTest } from "../support/environment.js";

const { BoolResult, ComplexResult, ErrRange, ErrSyntax, FloatResult, IntResult, Ok } = lib;
const PARSERS = [
  ["atoi", IntResult],
  ["parseInt", IntResult, 10, 64],
  ["parseUint", IntResult, 16, 64],
  ["scanInt", IntResult, 10, 64],
  ["scanUint", IntResult, 10, 64],
  ["parseFixed", IntResult, 0],
  ["scanFixed", IntResult, 0],
  ["parseFloat", FloatResult, 64],
  ["scanFloat", FloatResult, 32],
  ["parseBool", BoolResult],
  ["parseComplex", ComplexResult, 128],
];

for (const [name, Result, ...args] of PARSERS) {
  const read = (out) => Number(out.value ?? out.real);

  test(`${name} refuses a range outside the bytes, and leaves no old value`, () => {
    const out = new Result();
    const bytes = bytesOf("111");
    const ranges = [
      [1, 1],
      [0, 4],
      [4, 4],
      [-1, 1],
      [-1, -1],
      [0, -1],
      [2, 1],
      [0.5, 2],
      [0, 1.5],
      [NaN, 1],
      [0, NaN],
      [0, Infinity],
      [2 ** 32, 2 ** 32 + 1],
    ];
    for (const [start, end] of ranges) {
      same([lib[name](out, bytes, ...args, 2), read(out)], [Ok, 1]);
      same([lib[name](out, bytes, ...args, start, end), read(out)], [ErrSyntax, 0], [start, end]);
      if (name.startsWith("scan")) same([out.end, out.hitEnd], [start, start === 1], [start, end]);
    }
    same(bytes, bytesOf("111"));
  });

  test(`${name} takes any kind of Uint8Array`, () => {
    const shared = new Uint8Array(new SharedArrayBuffer(3)).fill(0x31).subarray(1, 2);
    for (const bytes of [Buffer.from("1"), shared]) {
      const out = new Result();
      same([lib[name](out, bytes, ...args), read(out)], [Ok, 1]);
    }
  });
}

slowTest(test, "a 100 MB run of digits gets its answer", () => {
  const bytes = Buffer.alloc(1e8, "7");
  const [n, x] = [new IntResult(), new FloatResult()];
  same([lib.scanInt(n, bytes, 10, 64), n.end], [ErrRange, 1e8]);
  same([lib.parseFloat(x, bytes, 64), x.value], [ErrRange, Infinity]);
  bytes.fill("0").write("9007199254740993.");
  same([lib.parseFloat(x, bytes, 64), x.value], [Ok, 2 ** 53]);
  bytes.write("1", bytes.length - 1);
  same([lib.parseFloat(x, bytes, 64), x.value], [Ok, 2 ** 53 + 2]);
  same([lib.parseFixed(n, bytes, 1), n.toBigInt()], [ErrRange, 90071992547409930n]);
  bytes.write("1e-");
  same([lib.parseFloat(x, bytes.fill("9", 3), 64), x.value], [Ok, 0]);
});

test("the codes have Go's messages", () => {
  const codes = ["ErrRange", "ErrSyntax", "ErrBase", "ErrBitSize"];
  same(
    ["Ok", ...codes].map((name) => [lib[name], lib.ErrorCode[name]]),
    [0, 1, 2, 3, 4].map((n) => [n, n]),
  );
  same(
    codes.map((name) => lib.errorMessage(lib[name])),
    ["value out of range", "invalid syntax", "invalid base", "invalid bit size"],
  );
  same(lib.IntSize, 64);
});

test.run();
