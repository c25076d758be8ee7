// Batches that can be awaited or flushed, the kinds of source, and how cost follows the input's size.

import { execFileSync } from "node:child_process";
import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { ErrSyntax, Ok } from "byteconv";
import { ColumnError, ColumnReader, readBatches, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { root, slowTest } from "../../support/environment.js";
import { PATHS } from "../../support/paths.js";
import { columns, rejection, rowsUpTo, tableOf, untilFailure } from "../../support/readings.js";
import { readChunks, rowsOf, utf8 } from "../../support/tables.js";

const ROWS = rowsUpTo(30000);
const BYTES = utf8(`n,word\n${ROWS.join("\n")}`);

async function collect(batches, rows = []) {
  for await (const batch of batches) rows.push(...rowsOf(batch));
  return rows;
}

test("a batch stays whole while its loop waits, and two loops interleave", async () => {
  const read = async (bulk) => {
    const [rows, buffers] = [[], new Set()];
    for await (const batch of bulk.readBatches(BYTES, { columns, batchRows: 4000 })) {
      await sleep(1);
      same(batch.rows, Math.min(4000, ROWS.length - rows.length));
      rows.push(...rowsOf(batch));
      buffers.add(batch.columns.n.buffer);
    }
    same([rows, buffers.size], [ROWS, 1]);
  };
  await Promise.all([...PATHS, ...PATHS].map(read));
});

test("readBatches reads no further than it must, and releases the source", async () => {
  let [taken, released] = [0, false];
  function* lines() {
    try {
      yield utf8("n,word\n");
      while (++taken) yield utf8(`${taken},w\n`);
    } finally {
      released = true;
    }
  }
  for await (const batch of readBatches(lines(), { columns, batchRows: 5 })) {
    same(taken, batch.columns.n[4]);
    if (taken === 15) break;
  }
  same(released, true);
  const stream = new Readable({ read: () => stream.push("1,w\n") });
  for await (const _ of readBatches(stream, { columns: { n: { type: "int8", from: 0 } }, batchRows: 9 }))
    break;
  same(stream.destroyed, true);
});

test("at a problem, readBatches yields the rows before it and then throws", async () => {
  const rows = [];
  const error = await rejection(collect(readBatches([BYTES, utf8("\nx,y\n1,z\n")], { columns }), rows));
  assert.instance(error, ColumnError);
  same([rows, error.line], [ROWS, ROWS.length + 2]);
});

test("when a callback throws, the rows before it come first", async () => {
  const { rows, error } = await untilFailure(
    readBatches([tableOf(3), utf8("x,y\n")], { columns, onProblem: () => JSON.parse("{") }),
  );
  same([rows, error.name], [rowsUpTo(3), "SyntaxError"]);
});

test("flush delivers the complete rows of a growing log", () => {
  for (const [options, head] of [
    [{ columns: { word: "text" } }, "n,word\n"],
    [{ columns: { word: "text" }, comment: "#" }, "# n,word\n"],
  ]) {
    const rows = [];
    const reader = new ColumnReader({
      ...options,
      onBatch: (batch) => void rows.push(...rowsOf(batch).flat()),
    });
    const after = (text) => [reader.write(utf8(text)), reader.flush(), [...rows]];
    same(after(head), [Ok, Ok, []]);
    same(after("1,a\n2,b"), [Ok, Ok, ["a"]]);
    same(after(`c\r3,"${"\n".repeat(40)}`), [Ok, Ok, ["a", "bc"]]);
    for (let n = 0; n < 20; n++) after("\n");
    same(after('"\n')[2].length, 3);
    same([reader.end(), reader.flush(), rows.length], [Ok, Ok, 3]);
  }
});

test("an onBatch that returns a promise is a doubt", () => {
  const warnings = [];
  const reader = new ColumnReader({
    columns,
    async onBatch() {},
    onWarning: ({ message }) => warnings.push(message),
  });
  same([reader.write(BYTES), reader.end(), warnings.length], [Ok, Ok, 1]);
  assert.match(warnings[0], "readBatches");
  assert.throws(() => new ColumnReader({ columns, strict: true, async onBatch() {} }), /readBatches/);
  same(new ColumnReader({ columns, strict: true, onBatch: () => sleep(0) }).write(BYTES), ErrSyntax);
});

test("an ArrayBuffer, chunks of them, a Blob and a File are sources", async () => {
  const halves = [BYTES.slice(0, 999).buffer, BYTES.slice(999).buffer];
  for (const source of [BYTES.slice().buffer, halves, new Blob(halves), new File(halves, "t.csv")]) {
    same(rowsOf(await readColumns(source, { columns })), ROWS);
    same(await collect(readBatches(source, { columns })), ROWS);
  }
});

test("a bad option with a stream that fails to open is only a rejection", async () => {
  const missing = () => createReadStream(`${root}/no such file`);
  for (const read of [readColumns, (...args) => collect(readBatches(...args))]) {
    assert.instance(await rejection(read(missing(), { columns: {} })), TypeError);
    same((await rejection(read(missing(), { columns }))).code, "ENOENT");
  }
  await sleep(50); // An unhandled error would end the process here.
});

test("a bad sequence in a legacy encoding is the same problem however it is split", () => {
  for (const [encoding, bad] of [
    ["euc-jp", "\x8f\xa1x"],
    ["gb18030", "\x81\x30\x81x"],
    ["shift_jis", "\x81 "],
  ]) {
    for (const padding of ["", "y".repeat(5000)]) {
      const input = Buffer.from(`a\nfine\n${padding}${bad}\nmore\n${bad.slice(0, -1)}`, "latin1");
      const read = (size) =>
        readChunks(PATHS[0], input, { columns: { a: "text" }, encoding, answer: "skip" }, size);
      const whole = read();
      same(
        [whole.rows, whole.problems.map(({ line }) => line)],
        [
          [["fine"], ["more"]],
          [3, 5],
        ],
        encoding,
      );
      for (const size of [1, 2, 3])
        same(
          read(() => size),
          whole,
          encoding,
        );
    }
  }
});

slowTest(test, "wide tables and long first lines take memory in proportion to their size", () => {
  const wide = `const names = Array.from({ length: 16384 }, (_, i) => "c" + i);
    const columns = Object.fromEntries(names.map((name) => [name, "float64"]));
    const bytes = Buffer.from([names, ...Array(10).fill(names.map((_, i) => i))].join("\\n"));`;
  const refuse = (unit) =>
    `await readColumns(Buffer.alloc(15e6, ${JSON.stringify(unit)}), { columns: { a: "text", b: "text" } }).catch(({ code }) => console.log(code));`;
  for (const [script, printed] of [
    [`${wide} console.log((await readColumns(bytes, { columns })).columns.c16383[9]);`, 16383],
    [
      `${wide} const reader = new ColumnReader({ columns, onBatch: ({ rows }) => console.log(rows) }); reader.write(bytes); reader.end();`,
      10,
    ],
    ...["1,", "a,;|\t", "é,"].map((unit) => [refuse(unit), ErrSyntax]),
  ]) {
    const input = `import { ColumnReader, readColumns } from "byteconv/bulk"; ${script} console.log(process.resourceUsage().maxRSS);`;
    const [result, peak] = execFileSync(process.execPath, ["--input-type=module"], {
      cwd: root,
      input,
      encoding: "utf8",
      env: { NO_COLOR: "1" },
    })
      .split("\n")
      .map(Number);
    same(result, printed);
    assert.ok(peak < 200e3, `${peak} KB`);
  }
});

test.run();
