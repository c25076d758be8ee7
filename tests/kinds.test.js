// An argument of the wrong kind gets an error code from every function, and every right kind works.

import { runInNewContext } from "node:vm";
import * as lib from "byteconv";
import { test } from "uvu";
import { bytesOf, same, textOf } from "./support/calls.js";
import { PATHS } from "./support/paths.js";

const { ErrBitSize, ErrSyntax, Ok } = lib;
const foreign = (bytes) => runInNewContext("Uint8Array").from(bytes);
const RIGHT = [(bytes) => Buffer.from(bytes), foreign, (bytes) => [...bytes]];
const WRONG = [
  textOf,
  (bytes) => "abc".repeat(bytes.length),
  (bytes) => bytes.buffer,
  (bytes) => new DataView(bytes.buffer),
  (bytes) => Uint16Array.from(bytes),
  (bytes) => Float64Array.from(bytes),
  (bytes) => ({ length: bytes.length }),
  ...[null, undefined, 7, 7n, true].map((value) => () => value),
];
const NO_NUMBERS = [null, "1", 1n, true, {}, [1], Symbol()];

/** Each has a name, a result, the arguments after the bytes, and texts that it reads. */
const INTS = ["7", "1234567890123", "1234567890123456789"];
const FLOATS = ["7", "0.30000000000000004"];
const PARSERS = [
  ["atoi", lib.IntResult, [], INTS],
  ...["parseInt", "parseUint", "scanInt", "scanUint"].flatMap((name) =>
    [10, 36].map((base) => [name, lib.IntResult, [base, 64], base === 10 ? INTS : ["zz"]]),
  ),
  ...["parseFixed", "scanFixed"].map((name) => [name, lib.IntResult, [2], ["19.99"]]),
  ...["parseFloat", "scanFloat"].map((name) => [name, lib.FloatResult, [64], FLOATS]),
  ["parseComplex", lib.ComplexResult, [128], ["1+2i"]],
  ...["parseTime", "scanTime"].map((name) => [
    name,
    lib.TimeResult,
    [lib.Rfc3339],
    ["2024-01-31T10:00:00+02:00"],
  ]),
  ...["parseDuration", "scanDuration"].map((name) => [name, lib.IntResult, [], ["1.5h"]]),
  ...["parseClock", "scanClock"].map((name) => [name, lib.IntResult, [], ["01:30:00.5"]]),
  ["scanQuoted", lib.QuotedResult, ["json"], ['"a"']],
  ["parseBool", lib.BoolResult, [], ["1"]],
];

test("parsers take bytes of any realm and plain arrays, and nothing else", () => {
  for (const [name, Result, args, texts] of PARSERS) {
    for (const text of texts) {
      const call = (bytes, ...range) => {
        const out = new Result();
        return [lib[name](out, bytes, ...args, ...range), { ...out }];
      };
      const expected = call(bytesOf(text));
      same(expected[0], Ok, name);
      for (const make of RIGHT) same(call(make(bytesOf(text))), expected, name);
      for (const make of WRONG) {
        for (const range of [[], [0, text.length]])
          same(call(make(bytesOf(text)), ...range), [ErrSyntax, { ...new Result() }], [name, `${make}`]);
      }
      for (const index of NO_NUMBERS)
        same([call(bytesOf(text), index)[0], call(bytesOf(text), 0, index)[0]], [ErrSyntax, ErrSyntax], name);
      for (const junk of [-51, 0x131, undefined, "x"]) {
        const [code, out] = call([...bytesOf(text)].with(-1, junk));
        same(code === Ok && (!name.startsWith("scan") || out.end === text.length), false, [name, text, junk]);
      }
    }
  }
});

test("a float's bit size is a number, or absent", () => {
  for (const name of ["parseFloat", "scanFloat", "parseComplex"]) {
    const call = (size) => lib[name](new lib.FloatResult(), bytesOf("0.1"), size);
    same([undefined, 0, "32", 32n].map(call), [Ok, Ok, ErrBitSize, ErrBitSize], name);
  }
});

const long = Float64Array.from({ length: 300 }, (_, i) => i / 7);
const FORMATTERS = [
  ...[7, -1700000000000, 2n ** 63n].map((value) => [lib.appendInt, value]),
  ...[12.5, 0.1 + 0.2, 1e300, NaN].map((value) => [lib.appendFloat, value]),
  [lib.appendFloat, 12345.678, "f", 2],
  [lib.appendFixed, 1999999, 2],
  [lib.appendFixed, 1999900, 3, 0],
  [lib.appendText, "aé€😀"],
  [lib.appendBytes, Buffer.from("abc"), 1],
  [lib.appendComplex, 1.5, 2],
  [lib.appendBool, true],
  ...[lib.IsoTime, lib.HttpTime, lib.SqlTime].map((layout) => [lib.appendTime, 1700000000123, layout, 3600]),
  [lib.appendDuration, 1500],
  [lib.appendClock, 1500],
  ...[lib.appendQuoted, lib.appendUnquoted].map((append) => [append, Buffer.from('"é\\n, and more"'), "go"]),
  ...PATHS.flatMap((bulk) => [
    [bulk.appendList, long],
    [bulk.appendBoolList, Uint8Array.of(1, 0)],
  ]),
];

test("formatters write to the same kinds, and to nothing else", () => {
  for (const [append, ...args] of FORMATTERS) {
    const blank = new Uint8Array(6000);
    const call = (dst) => [append(dst, 1, ...args), [...dst]];
    const expected = call(blank.slice());
    same(expected[0] > 1, true);
    for (const make of RIGHT) same(call(make(blank)), expected, append.name);
    for (const make of WRONG) {
      same(
        [append(make(blank), 1, ...args), append(make(blank), -3, ...args)],
        [-ErrSyntax, -3],
        [append.name, `${make}`],
      );
    }
    for (const pos of [...NO_NUMBERS, "-1"]) same(append(blank, pos, ...args), -lib.ErrRange, append.name);
  }
});

test("a value of the wrong kind writes nothing", () => {
  const dst = new Uint8Array(100);
  for (const value of [...NO_NUMBERS, undefined]) {
    const results = [
      lib.appendFloat(dst, 0, value),
      lib.appendComplex(dst, 0, value, 1),
      lib.appendComplex(dst, 0, 1, value),
    ];
    if (value !== 1n) results.push(lib.appendDuration(dst, 0, value), lib.appendClock(dst, 0, value));
    results.push(
      lib.appendTime(dst, 0, value),
      lib.appendTime(dst, 0, { seconds: value, nanos: 0 }),
      lib.appendQuoted(dst, 0, dst, value),
    );
    if (value !== undefined) results.push(lib.appendTime(dst, 0, 0, value));
    if (value !== true) results.push(lib.appendBool(dst, 0, value));
    if (value !== 1n)
      results.push(
        lib.appendInt(dst, 0, value),
        lib.appendFixed(dst, 0, value, 1),
        lib.appendInt(dst, 0, { hi: 0, lo: value }),
      );
    if (value !== undefined)
      results.push(lib.appendFloat(dst, 0, 1.5, "f", value), lib.appendComplex(dst, 0, 1, 1, "f", value));
    same(new Set(results).size === 1 && results[0], -ErrSyntax, String(typeof value));
  }
  same(dst, new Uint8Array(100));
  same(
    [0, 1, 2].map((value) => lib.appendBool(dst, 0, value)),
    [5, 4, -ErrSyntax],
  );
});

test("lists take the same kinds, short or long, on both paths", () => {
  for (const { ListResult, parseList, parseBoolList } of PATHS) {
    for (const [parse, count] of [parseList, parseBoolList].flatMap((f) => [
      [f, 2],
      [f, 3000],
    ])) {
      const call = (make) => {
        const [out, dst] = [new ListResult(), new Uint8Array(count)];
        return [parse(out, dst, make(bytesOf("1\n".repeat(count)))), out.count, dst.at(-1)];
      };
      for (const make of RIGHT) same(call(make), [Ok, count, 1]);
      for (const make of WRONG) same(call(make), [ErrSyntax, 0, 0], `${make}`);
    }
  }
});

test.run();
