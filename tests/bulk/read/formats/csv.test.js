// How tables are read. Each case runs on both paths, whole, a byte at a time, and among enough rows for the kernel.

import { ErrRange, ErrSyntax } from "byteconv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../../support/calls.js";
import { rounds, slowTest } from "../../../support/environment.js";
import { PATHS, simd } from "../../../support/paths.js";
import { Random } from "../../../support/random.js";
import { checkTable, randomTable, readChunks, readEveryWay, rowsOf, utf8 } from "../../../support/tables.js";

const read = (input, options) => readEveryWay(PATHS, input, options);

const AB = { columns: { a: "int32", b: "float64" } };
const rowsIn = (input, options = AB) => {
  const { rows, problem } = read(input, options);
  same(problem, undefined, input);
  return rows;
};

slowTest(test, "random tables in every dialect, on both paths and split anywhere", () => {
  const random = new Random(30);
  for (let n = 0; n < 500; n++) checkTable(PATHS, random);
  for (let n = 0; n < 2; n++) checkTable([simd], random, randomTable(random, 8000));
});

const CLEAN = `id,name,price\n${"1,Zoë €,2.5\n-7,b,1e3\n".repeat(30)}`;
const CLEAN_OPTIONS = { columns: { id: "int32", name: "text", price: "float64" } };
const CLEAN_ROWS = Array(30)
  .fill([
    [1, "Zoë €", 2.5],
    [-7, "b", 1000],
  ])
  .flat();
const utf16 = (text) => Buffer.from(text, "utf16le");
const SAVED_AS = {
  "a UTF-8 BOM": `\ufeff${CLEAN}`,
  "UTF-16": utf16(`\ufeff${CLEAN}`),
  "big-endian UTF-16": utf16(`\ufeff${CLEAN}`).swap16(),
  CRLF: CLEAN.replaceAll("\n", "\r\n"),
  CR: CLEAN.replaceAll("\n", "\r"),
  "no last line end": CLEAN.trimEnd(),
  "blank and empty rows": `\n,,\n${CLEAN.replaceAll("\n", '\r\n\n,,\r \t\n"", ,""\n')}`,
  "title lines": `Prices, "by" id\n"Exported\nprice,,\n\n${CLEAN}`,
  "a sep line": `sep=:\r\n${CLEAN.replaceAll(",", ":")}`,
  "other header names": CLEAN.replace("id,name,price", ' ID ,"Name", PRICE\u00a0'),
  semicolons: CLEAN.replaceAll(",", ";"),
  tabs: CLEAN.replaceAll(",", "\t"),
  bars: CLEAN.replaceAll(",", "|"),
  "quotes everywhere": CLEAN.replace(/[^,\n]+/g, '"$&"'),
  "spaces around quotes": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
  "padded and signed numbers": CLEAN.replaceAll("\n1,", "\n +1.0 ,").replaceAll("2.5", "\t+2.5 "),
  "trailing delimiters": CLEAN.replaceAll("5\n", "5,,\n"),
};
for (const [name, input] of Object.entries(SAVED_AS)) {
  test(`a file with ${name} reads like the clean one`, () => same(rowsIn(input, CLEAN_OPTIONS), CLEAN_ROWS));
}

test("other encodings by option, and a BOM over the option", () => {
  const latin = Buffer.from(CLEAN.replaceAll("€", "\x80"), "latin1");
  same(rowsIn(latin, { ...CLEAN_OPTIONS, encoding: "windows-1252" }), CLEAN_ROWS);
  same(rowsIn(utf16(CLEAN), { ...CLEAN_OPTIONS, encoding: "utf-16le" }), CLEAN_ROWS);
  same(rowsIn(`\ufeff${CLEAN}`, { ...CLEAN_OPTIONS, encoding: "latin1" }), CLEAN_ROWS);
  const text = { columns: { a: "text" } };
  same(rowsIn(Buffer.from("a\n\x93\xfa\x96\x7b", "latin1"), { ...text, encoding: "shift_jis" }), [["日本"]]);
  same(rowsIn(utf16("\ufeffa\n😀\ufffd"), text), [["😀\ufffd"]]);
  for (const bad of [latin, utf16(CLEAN)])
    assert.match(read(bad, CLEAN_OPTIONS).problem.message, "option encoding");
  for (const bad of [
    utf16("\ufeffa\n\ud83dx"),
    utf16("\ufeffa\n\ude00"),
    utf16("\ufeffa\nxy").subarray(0, -1),
  ]) {
    same(read(bad, text).problem.line, 2);
  }
});

test("text is valid UTF-8 exactly when TextDecoder says so", () => {
  const random = new Random(31);
  const strict = new TextDecoder("utf-8", { fatal: true });
  const edges = [
    0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
  ];
  const cells = Array.from({ length: rounds(4000, 20000) }, () =>
    Uint8Array.from({ length: random.int(1, 4) }, () => random.pick(edges)),
  );
  const expected = cells.flatMap((cell) => {
    try {
      return [[strict.decode(cell)]];
    } catch {
      return [];
    }
  });
  // Close together, and then each alone in its window.
  for (const gap of [utf8("\n"), utf8("\n".repeat(1100))]) {
    const input = Buffer.concat([utf8("a\n"), ...cells.flatMap((cell) => [cell, gap])]);
    const size = gap.length > 1 ? () => 1000 : undefined;
    same(readChunks(simd, input, { columns: { a: "text" }, answer: "skip" }, size).rows, expected);
  }
});

test("quotes", () => {
  const columns = { a: "text", b: "text" };
  same(rowsIn('a,b\n"x,""y""\r\nz",5" nail\n" p ", q \n', { columns }), [
    ['x,"y"\r\nz', '5" nail'],
    [" p ", " q "],
  ]);
  same(rowsIn('a,b\n"x,y"\n', { columns, quote: false }), [['"x', 'y"']]);
  same(rowsIn("a,b\n'x,y',\"\n", { columns, quote: "'" }), [["x,y", '"']]);
  same(rowsIn('a b\n "x y"\t "open z\n"p", q \n', { columns, delimiter: "whitespace" }), [
    ["x y", "open z"],
    ['"p",', "q"],
  ]);
});

test("a long quoted cell reads alike when the reader is flushed after each chunk", () => {
  const columns = { n: "int32", word: "text" };
  for (const before of [0, 3]) {
    const cell = 'a "",\r\n'.repeat(300);
    const input = utf8(`n,word,more\n${"1,a,b\n".repeat(before)}2,"${cell}","${cell}"\n3,c,d\n`);
    const rows = [];
    const reader = new simd.ColumnReader({ columns, onBatch: (batch) => void rows.push(...rowsOf(batch)) });
    for (let at = 0; at < input.length; at += 5)
      same([reader.write(input.subarray(at, at + 5)), reader.flush()], [0, 0]);
    same([rows.length, rows], [before + 2, readChunks(PATHS[1], input, { columns }).rows]);
  }
});

test("missing cells are never zeros", () => {
  same(rowsIn("a,b\n4,\r\n5,6\n"), [
    [4, null],
    [5, 6],
  ]);
  same(rowsIn("a,b\n-,na\nNULL,nan\n"), [
    [null, null],
    [null, NaN],
  ]);
  const many = `a,b\n${"-999,?\n1,-999.0\n".repeat(50)}`;
  same(
    rowsIn(many, { ...AB, missing: ["-999", "?"] }),
    Array(50)
      .fill([
        [null, null],
        [1, -999],
      ])
      .flat(),
  );
  const long = "-9999999999.99999";
  const spellings = `a,b\n${`Not Known,${long}\n1,not knowN\n`.repeat(50)}`;
  for (const missing of [
    ["not known", long],
    [..."ghijklmopqrstuvwxyz", long, "not known"],
  ]) {
    same(
      rowsIn(spellings, { ...AB, missing }),
      Array(50)
        .fill([
          [null, null],
          [1, null],
        ])
        .flat(),
    );
  }
  for (const near of ["NA\0", "N\x0fA", "\r", "nulll"])
    same(read(`a,b\n${"NA,-\n".repeat(99)}"${near}",1\n1,1\n`, AB).problem.line, 101);
  same(rowsIn("a,b\nNA,\n", { columns: { a: "text", b: "text" } }), [["NA", ""]]);
});

test("decimal and group marks", () => {
  same(rowsIn("a;b\n1.234;-1.234.567,5\n", { ...AB, decimal: ",", thousands: "." }), [[1234, -1234567.5]]);
  same(rowsIn('a,b\n"12,34,567","1,234.5"\n', { ...AB, thousands: "," }), [[1234567, 1234.5]]);
  same(rowsIn("a;b\n1\u202f000;2\n", { ...AB, thousands: "\u202f" }), [[1000, 2]]);
  same(rowsIn("b\n1,5\n", { columns: { b: "float32" }, decimal: "," }), [[1.5]]);
  same(rowsIn("1,5\n", { columns: { b: { type: "fixed", from: 0, scale: 2 } }, decimal: "," }), [[150n]]);
  for (const [cell, marks] of [
    ["1,5", {}],
    ["1,234", {}],
    ["1 234", {}],
    ["1.5", { decimal: "," }],
    ...["1,5", "0,125", "1234,567", ",123", "1,2345"].map((text) => [text, { thousands: "," }]),
  ]) {
    assert.match(
      read(`a;b\n1;${cell}\n`, { ...AB, ...marks }).problem.message,
      "option decimal or thousands",
    );
  }
  assert.match(
    read("b\n1,5\n", { columns: { b: "float64" } }).problem.message,
    "option decimal or thousands",
  );
  assert.match(
    read("9\n1,234\n", { columns: { b: { type: "int32", from: 0 } } }).problem.message,
    "option decimal or thousands",
  );
});

test("columns by name and by index", () => {
  const columns = {
    x: { type: "text", from: 1 },
    y: { type: "uint8", from: "B" },
    z: { type: "bool", from: 0 },
  };
  same(rowsIn('b,B\nt,"7"\n', { columns }), [["7", 7, 1]]);
  const byIndex = { columns: { x: { type: "int8", from: 1 }, y: { type: "int8", from: 0 } } };
  same(rowsIn("1;2;a,b\n3;4\n", byIndex), [
    [2, 1],
    [4, 3],
  ]);
  same(rowsIn("Title,,\na,b\n1,2\n", { ...byIndex, header: true }), [[2, 1]]);
  same(rowsIn("// x\na,b\n//,\n1,2\n", { ...AB, comment: "//" }), [[1, 2]]);
  for (const empty of ["", "\ufeff", "\n\n", "a,b"]) same(rowsIn(empty), []);
  assert.match(
    read("1,5;2,5\n", { columns: { x: { type: "float64", from: 0 } } }).problem.message,
    "option delimiter",
  );
});

test("a header that lacks a column lists its names, and a repeated name is refused", () => {
  for (const rows of [1, 200]) {
    const { problem } = read(`Report\na;c;d\n${"1;2;3\n".repeat(rows)}`, { ...AB, answer: "skip" });
    same([problem.code, problem.line, problem.column, problem.offset], [ErrSyntax, 2, "b", 7]);
    assert.match(problem.message, 'lacks "b". Its names are "a", "c", "d".');
  }
  assert.match(read("a,b,b\n", AB).problem.message, "fields 1 and 2");
});

test("a problem has its place, its cause and its text, and the rows before it arrive", () => {
  const good = '1,2,"x\ny"\r\n'.repeat(60);
  for (const [bad, code, column, at, text, words] of [
    ["1,x,", ErrSyntax, "b", 2, "x", "not a valid float64"],
    ["3000000000,1,", ErrRange, "a", 0, "3000000000", "out of range for int32"],
    ["1.5,1,", ErrSyntax, "a", 0, "1.5", "fraction"],
    [`1,${"é".repeat(99)}`, ErrSyntax, "b", 2, `${"é".repeat(40)}…`, "not a valid"],
    ["1", ErrSyntax, "b", 0, "1", "too few fields"],
    ["1,2,3,4", ErrSyntax, undefined, 0, "1,2,3,4", "too many fields"],
    ['1,2,"a"b', ErrSyntax, undefined, 4, '"a"b', "after its closing quote"],
    ['1,2,"a', ErrSyntax, undefined, 4, '"a', "never closes"],
  ]) {
    const input = `a,b,c\n${good}${bad}\n${"5,6,\n".repeat(60)}`;
    const { rows, problem } = read(input, AB);
    const { message, ...place } = problem;
    same([rows.length, place], [60, { code, line: 122, column, offset: 6 + good.length + at, text }]);
    assert.match(message, new RegExp(`^Line 122${column ? `, column "${column}"` : ""}: .*${words}`));
    const skipped = read(input, { ...AB, answer: "skip" });
    same([skipped.rows.length, skipped.problems], [120, [problem]]);
  }
});

test('"missing" keeps the row, and each bad cell is reported', () => {
  const { rows, problems } = read("a,b\nx,y\n1\n1,2,3\n-1,2\n", {
    columns: { a: "uint8", b: "int8" },
    answer: "missing",
  });
  same(rows, [
    [null, null],
    [1, null],
    [null, 2],
  ]);
  same(
    problems.map(({ line, column, code }) => `${line} ${column} ${code}`),
    ["2 a 2", "2 b 2", "3 b 2", "4 undefined 2", "5 a 1"],
  );
});

test("a line may be as long as its limit and no longer", () => {
  const input = `a,b\n1,${"0".repeat(398)}\n2,${"0".repeat(399)}\n3,"${"\n4,4".repeat(200)}\n`;
  const { rows, problems } = read(input, { ...AB, maxLineLength: 400, answer: "skip" });
  same(rows, [[1, 0], ...Array(200).fill([4, 4])]);
  same(
    problems.map(({ line, code }) => [line, code]),
    [
      [3, ErrRange],
      [4, ErrRange],
    ],
  );
  for (const { message } of problems) assert.match(message, "maxLineLength");
});

test("an endless line or quote is refused at the default limit, before the end", () => {
  for (const [start, filler] of [
    ["", "1"],
    ["a,b\n1,", "1"],
    ['a,b\n1,"', "1\n"],
  ]) {
    const reader = new simd.ColumnReader({ ...AB, onBatch: assert.unreachable });
    const chunk = utf8(filler.repeat(65536 / filler.length));
    let chunks = 0;
    reader.write(utf8(start));
    while (chunks < 300 && reader.write(chunk) === 0) chunks++;
    same([reader.problem.code, chunks >= 255 && chunks <= 256], [ErrRange, true]);
  }
});

test.run();
