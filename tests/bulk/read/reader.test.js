// How readers are driven: sources, callbacks and options.

import { once } from "node:events";
import { createServer } from "node:http";
import { Readable } from "node:stream";
import { ErrSyntax, Ok } from "byteconv";
import { ColumnError, ColumnReader, ListResult, parseList, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { rejection } from "../../support/readings.js";
import { HOST } from "../../support/servers.js";
import { rowsOf, utf8 } from "../../support/tables.js";

const columns = { n: "int64", word: "text" };
const tableOf = (count, factor = 1) =>
  Array.from({ length: count }, (_, i) => [BigInt(i * factor), `w${"é".repeat(i >> 9)}${i}`]);
const bytesOf = (rows) => utf8(`n,word\n${rows.join("\n")}`);
const chunksOf = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));

test("readColumns takes bytes, iterables, Node streams and fetch bodies", async () => {
  const rows = tableOf(20000);
  const bytes = bytesOf(rows);
  const chunks = chunksOf(bytes, 5000);
  const server = createServer((_, response) => response.end(bytes)).listen(0, HOST);
  await once(server, "listening");
  try {
    const { body } = await fetch(`http://${HOST}:${server.address().port}/`);
    for (const source of [bytes, Buffer.from(bytes), chunks, Readable.from(chunks), body]) {
      const table = await readColumns(source, { columns });
      same(rowsOf(table), rows);
      const { word } = table.columns;
      same([word.bytes.length, word.get(-1), word.get(20000)], [word.offsets[20000], "", ""]);
    }
  } finally {
    server.close();
    server.closeAllConnections();
  }
});

test("readColumns releases a source that it does not finish", async () => {
  for (const [options, kind] of [
    [{ columns }, ColumnError],
    [{ columns: {} }, TypeError],
  ]) {
    const bad = utf8("n,word\nx,y\n");
    let cancelled = false;
    const node = new Readable({ read: () => node.push(bad) });
    const web = new ReadableStream({
      pull: (controller) => controller.enqueue(bad),
      cancel() {
        cancelled = true;
      },
    });
    for (const source of [node, web]) assert.instance(await rejection(readColumns(source, options)), kind);
    same([node.destroyed, cancelled, web.locked], [true, true, false]);
  }
});

test("readColumns rejects with the problem, or with what went wrong in the source", async () => {
  const { code, line, column, offset, text, message, problem } = await rejection(
    readColumns(utf8("n,word\nx,y"), { columns }),
  );
  same([code, line, column, offset, text, message], [ErrSyntax, 2, "n", 7, "x", problem.message]);
  const failure = new Error("unplugged");
  const failing = new ReadableStream({ pull: (controller) => controller.error(failure) });
  assert.is(await rejection(readColumns(failing, { columns })), failure);
  for (const source of ["n,word", null, {}, ["n,word"]]) {
    assert.match((await rejection(readColumns(source, { columns }))).message, "Uint8Array");
  }
});

test("two readers interleave, and their callbacks use the library", () => {
  const [list, dst, out] = [utf8("9\n".repeat(5000)), new Float64Array(5000), new ListResult()];
  const runs = [1, -3].map((factor) => {
    const run = { expected: tableOf(9000, factor), rows: [], buffers: new Set() };
    run.chunks = chunksOf(
      bytesOf([...run.expected.slice(0, 500), "bad,row", ...run.expected.slice(500)]),
      30000,
    );
    run.reader = new ColumnReader({
      columns,
      batchRows: 700,
      onProblem: () => (parseList(out, dst, list) === Ok ? "skip" : "stop"),
      onBatch(batch) {
        same(parseList(out, dst, list), Ok);
        same(batch.rows, Math.min(700, 9000 - run.rows.length));
        run.rows.push(...rowsOf(batch));
        run.buffers.add(batch.columns.n.buffer);
      },
    });
    return run;
  });
  while (runs.some(({ chunks }) => chunks.length > 0)) {
    for (const { reader, chunks } of runs) same(reader.write(chunks.shift() ?? utf8("")), Ok);
  }
  for (const { reader, rows, expected, buffers } of runs)
    same([reader.end(), rows, buffers.size], [Ok, expected, 1]);
});

test("a reader stays stopped, and refuses misuse with a code", () => {
  const make = (more) => new ColumnReader({ columns, onBatch() {}, ...more });
  const stopped = make({ onProblem() {} });
  same(
    [stopped.write(utf8("n,word\nx,y\n")), stopped.write(utf8("1,y\n")), stopped.end()],
    [ErrSyntax, ErrSyntax, ErrSyntax],
  );
  const ended = make();
  same([ended.end(), ended.end(), ended.write(utf8("1"))], [Ok, Ok, ErrSyntax]);
  same(make().write("text"), ErrSyntax);
  const nested = make({ batchRows: 1, onBatch: () => nested.write(utf8("2,y\n")) });
  same(nested.write(utf8("n,word\n1,y\n")), ErrSyntax);
  const thrown = make({ batchRows: 1, onBatch: () => JSON.parse("{") });
  assert.throws(
    () => thrown.write(utf8("n,word\n1,y\n")),
    (error) => error instanceof SyntaxError,
  );
  same(thrown.end(), ErrSyntax);
});

test("a bad option is named", () => {
  const bad = {
    columns: [
      undefined,
      {},
      ["text"],
      { a: "int" },
      { a: null },
      { a: { type: "fixed" } },
      { a: { type: "text", from: -1.5 } },
    ],
    delimiter: ["", ",,", "\n", "é", 44],
    quote: ["", " ", true],
    decimal: ["", "1", "é"],
    thousands: [".", "-"],
    missing: ["NA", [1]],
    comment: ["", "\n"],
    header: [false, "yes"],
    encoding: ["klingon"],
    maxLineLength: [0, 1.5],
    batchRows: [0, NaN],
    onProblem: ["skip"],
    onBatch: [undefined],
  };
  for (const [option, values] of Object.entries(bad)) {
    for (const value of values) {
      assert.throws(
        () => new ColumnReader({ columns, onBatch() {}, [option]: value }),
        new RegExp(`option ${option}`),
      );
    }
  }
});

test.run();
