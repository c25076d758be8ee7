// Optional columns of a table, and what an audit hears of its rows.

import { files } from "byteconv/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../../support/calls.js";
import { kernelWork } from "../../../support/counted.js";
import { fileOf, readFiles, tinyChunks } from "../../../support/files.js";
import { PATHS, simd } from "../../../support/paths.js";
import { readChunks, readEveryWay, rowsOf, utf8 } from "../../../support/tables.js";

const optional = (type, from) => ({ type, from, optional: true });
const ABC = { a: optional("int32"), b: optional("text"), c: optional("int32") };
const TEXTS = { a: optional("text"), b: optional("text"), c: optional("text") };
const times = (count, rows) => Array(count).fill(rows).flat();
const read = (input, options) => readEveryWay(PATHS, input, options);

function rowsIn(input, columns, more) {
  const { rows, problem, warnings } = read(input, { columns, ...more });
  same([problem, warnings], [undefined, []], input);
  return rows;
}

test("a name that the header lacks, and a short row, give missing cells in the kernel", async () => {
  const columns = { z: optional("category"), ...ABC, back: optional("text", -2) };
  const rows = [
    [null, 1, null, null, null],
    [null, 2, "x", null, "2"],
    [null, 3, "y", 4, "y"],
  ];
  for (const delimiter of [",", "whitespace"]) {
    const input = `a,b,c\n${'1\n2,"x"\n3,y,4\n'.repeat(1000)}`.replaceAll(
      ",",
      delimiter === "," ? "," : "  ",
    );
    same(rowsIn(input, columns, { delimiter }), times(1000, rows));
    assert.ok((await kernelWork(input, { columns, delimiter })).split > 2900);
  }
  assert.ok((await kernelWork(`a,b,c\n${"1,x\n".repeat(3000)}`, { columns })).split > 2900);
});

test("a row is still judged by the columns that are not optional", () => {
  const good = "1,x,2\n".repeat(99);
  const { problem } = read(`a,b,c\n${good}1\n${good}`, { columns: { c: ABC.c, b: "text" } });
  same([problem.line, problem.column], [101, "b"]);
  // This row is short, but not for any column.
  const { warnings } = read(`a,b,c\n${good}1\n1,x\n${good}`, { columns: { b: ABC.b, z: optional("text") } });
  same(
    warnings.map(({ line }) => line),
    [102],
  );
  assert.match(read("a,c\n1,2\n", { columns: { ...ABC, d: "text" } }).problem.message, 'lacks "d". Its');
  assert.match(read("x,y\n1,2\n", { columns: ABC }).problem.message, 'lacks "a", "b", "c"');
});

test("the line and the delimiter with the most names are the header", () => {
  for (const title of ["Report\n", "b\n", "b,,\nExported,,\n", "Table,b\nby hand\n", "# a\n"])
    same(rowsIn(`${title}b;a\nx;y\n`, TEXTS, { comment: "#" }), [["y", "x", null]], title);
  same(rowsIn("a,p,q,r;b;c\n1,2,3,4;5;6\n", TEXTS), [[null, "5", "6"]]);
  same(rowsIn("a\nx\nb\n", TEXTS).flat(), ["x", null, null, "b", null, null]);
  // A bad row that holds one name is no header.
  same(read("a,b\nc,x\n1,y\n", { columns: ABC }).problem.line, 2);
  const indexed = { first: { type: "text", from: 0 }, b: TEXTS.b };
  same(rowsIn("Report\nx,b\n1,2\n", indexed), [["1", "2"]]);
  same(rowsIn("x,y\n1,2\n", indexed), [["1", null]]);
  same(rowsIn("# b c\n1 2\n", TEXTS, { delimiter: "whitespace" }), [[null, "1", "2"]]);
});

test("an optional name leaves a field to the column that spells it exactly", () => {
  same(rowsIn("id,B\n1,x\n", { ID: optional("text"), id: optional("text"), b: ABC.b }), [[null, "1", "x"]]);
});

test("a repeated header is noticed although the first column is absent", () => {
  const rows = "x,y\n".repeat(99);
  const { warnings } = read(`b,c\n${rows}b,c\n${rows}`, { columns: { ...TEXTS, a: ABC.a } });
  same(
    warnings.map(({ line }) => line),
    [101],
  );
});

test("with no header, a short first row settles neither the width nor the delimiter", () => {
  same(rowsIn("1\n2;x;y\n3;z;y\n", { a: optional("int32", 0), b: optional("text", 1) }), [
    [1, null],
    [2, "x"],
    [3, "z"],
  ]);
});

test("a time is missing where its date or its clock is", () => {
  for (const missing of [undefined, ["?"]]) {
    const columns = { n: "int8", d: { type: "time", clock: "t", optional: true, missing } };
    const rows = "1,1970-01-01,00:00:01\n1,1970-01-01\n1\n".repeat(40);
    same(rowsIn(`n,d,t\n${rows}`, columns).flat(), times(40, [1, 1000, 1, null, 1, null]));
    same(rowsIn(`n,d\n${"1,1970-01-01\n".repeat(60)}`, columns), times(60, [[1, null]]));
  }
});

test("files with other names in other orders, on several threads", async () => {
  const count = 6000;
  const paths = [
    fileOf("1.csv", `c,a\n${"1,2\n".repeat(count)}`),
    fileOf("2.csv", `Title\nb;c\n${"x\n".repeat(count)}`),
    fileOf("3.csv", `a\tb\tc\n${"3\n4\ty\t5\n".repeat(count / 2)}`),
  ];
  const { table, split } = await kernelWork(files(paths, tinyChunks(2000, { maxLead: 0 })), { columns: ABC });
  same(rowsOf(table), [
    ...times(count, [[2, null, 1]]),
    ...times(count, [[null, "x", null]]),
    ...times(count / 2, [
      [3, null, null],
      [4, "y", 5],
    ]),
  ]);
  assert.ok(split < 1.5 * count, `the caller split ${split} rows`);
});

test("a worker does not go by a width that only it has seen", async () => {
  const input = `a,b,c\n${"1\n".repeat(3000)}1,x,2\n${"1\n".repeat(500)}${"1,x,2,\n".repeat(900)}`;
  const options = { columns: ABC, strict: true, answer: "skip" };
  const { said } = await readFiles(fileOf("late.csv", input), options, tinyChunks(1000, { maxLead: 0 }));
  same(said.length, 900);
});

test("16,384 optional columns take linear time", () => {
  const timeOf = (count) => {
    const names = Array.from({ length: count }, (_, n) => `c${n}`);
    const columns = Object.fromEntries(names.map((name) => [name, optional("int8")]));
    const input = `${names.slice(count / 2).reverse()}\n1\n${Array(count / 2).fill(2)}\n`;
    const start = performance.now();
    const { rows } = readChunks(simd, input, { columns, audit: {}, warnUnread: true });
    same(
      rows.map((row) => row.filter(Boolean).length),
      [1, count / 2],
    );
    return performance.now() - start;
  };
  const [narrow, wide] = [timeOf(1024), timeOf(16384)];
  assert.ok(wide < 64 * narrow, `${narrow} and ${wide} ms`);
});

/** The surprises, problems and warnings of a reading, in their order. */
function heardIn(input, options) {
  const [first, ...others] = PATHS.map((bulk) => {
    const heard = [];
    const onSurprise = ({ kind, absent, unread }) => void heard.push(`${kind} ${absent ?? unread}`);
    const { rows } = readChunks(bulk, input, {
      audit: { onSurprise },
      onProblem: ({ line }) => heard.push(`problem ${line}`) && "skip",
      onWarning: ({ line }) => heard.push(`warning ${line}`),
      ...options,
    });
    return [...heard, rows.length];
  });
  for (const other of others) same(other, first);
  return first;
}

/** Each of the rows, twice, with 100 usual ones before each. */
const among = (usual, ...rows) =>
  rows.map((row) => `${`${usual}\n`.repeat(100)}${row}\n${row}\n`).join("") + `${usual}\n`.repeat(100);

test("an audit hears of each new width once, before any problem or warning", async () => {
  const input = `a,b,c,\n${among("1,x,2", "1,x", "1", "1,x,2,,", "1,x,2,3,4", "1,x,2,3")}`;
  same(heardIn(input, { columns: { ...ABC, b: "text" }, ragged: true }), [
    ...["width c", "width b,c", "problem 204", "problem 205", "problem 408", "problem 409"],
    ...["width ", "warning 510", 606],
  ]);
  same(heardIn(`a,b,c\n${among("1,x,2", "1,x,2,", "1,x,2,,", "1,x")}`, { columns: { a: "int8" } }), [
    ...["width ", "warning 102", "width ", "width ", 406],
  ]);
  const columns = { a: optional("int8", 0), b: optional("int8", 1) };
  const options = { columns, ragged: true, audit: {} };
  same(heardIn(among("1,2", "1,2,3", "1", ","), { columns, ragged: true }), ["width ", "width b", 404]);
  assert.ok((await kernelWork("1,2\n1\n1,2,3\n".repeat(1000), options)).split > 2900);
  same(heardIn("1\n", { columns: { b: { type: "int8", from: 1 } } }), ["width b", "problem 1", 0]);
});

test("an audit hears of every row with unread values, which is kept", () => {
  const input = `a,b,c,d\n${among("1,,2,", "1,x,2,y", "1, ,2,y")}`;
  const options = { columns: { a: "int8", c: { type: "int8", from: -2 } }, warnUnread: true, strict: true };
  same(heardIn(input, options), ["fields 1,3", "fields 1,3", "fields 3", "fields 3", 304]);
});

test("other columns take over at the row that surprised the last", () => {
  const line = { type: "line" };
  const wider = { z: optional("text"), d: optional("int8", 2), b: ABC.b, a: "int8", line };
  const CHANGE = 2;
  for (const before of [0, 99]) {
    const [rows, heard] = [[], []];
    const audit = {
      onSurprise: ({ kind }) => (heard.push(kind) === 1 ? CHANGE : undefined),
      nextOptions: () => ({ columns: wider, audit }),
    };
    const onBatch = (batch) => void rows.push(...rowsOf(batch));
    const reader = new simd.ColumnReader({
      columns: { a: "int8", b: "text", line },
      audit,
      strict: true,
      onBatch,
    });
    same(
      [reader.write(utf8(`a,b,\n${"1,x\n".repeat(before)}2\n3,y,4\n`)), reader.end(), heard],
      [0, 0, ["width", "width"]],
    );
    same(rows, [...times(before, [[1, "x", "1,x"]]), [null, null, null, 2, "2"], [null, 4, "y", 3, "3,y,4"]]);
  }
});

test.run();
