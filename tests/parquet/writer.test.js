// ParquetWriter, as parquet-wasm reads its files. tests/runtimes/parquet.js has the other readers.

import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { readColumns } from "byteconv/bulk";
import { ParquetWriter } from "byteconv/parquet";
import { Encoding, ParquetFile } from "parquet-wasm/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { converted } from "../support/convert.js";
import { root, rounds } from "../support/environment.js";
import { CASES, cellsOf, everyType, parquetOf, sameCells } from "../support/parquet.js";
import { Random } from "../support/random.js";

const tableOf = (text, columns) => readColumns(Buffer.from(text), { columns, delimiter: "," });
const fileOf = (writer, ...parts) => Buffer.concat([...parts.flat(), ...writer.end()]);
const metadataOf = async (bytes) => (await ParquetFile.fromFile(new Blob([bytes]))).metadata();

for (const [name, make] of Object.entries(CASES)) {
  test(`every cell is read back: ${name}`, async () => {
    const one = make();
    sameCells(cellsOf(await parquetOf(one)), one.expected);
  });
}

test("gzip takes the caller's function, and convert takes its name", async () => {
  const one = everyType(500, 0.2, { compression: { gzip: gzipSync } });
  sameCells(cellsOf(await parquetOf(one)), one.expected);
  const input = Buffer.from(`n\n${Array.from({ length: 5000 }, (_, n) => n).join("\n")}`);
  const sizes = [];
  for (const compression of ["gzip", "snappy", "none"]) {
    const { bytes } = await converted(input, { to: "parquet", compression });
    same(cellsOf(bytes).n.at(-1), "4999");
    sizes.push(bytes.length);
  }
  same(sizes[0] < sizes[1] && sizes[1] < sizes[2], true, sizes);
  assert.match(await converted(input, { compression: "gzip" }).catch(String), /TypeError: Only Parquet/);
});

test("Snappy's pages come back through another decoder, for seeded text of every kind", async () => {
  for (let seed = 1; seed <= rounds(12, 200); seed++) {
    const random = new Random(seed);
    const letters = "abcdefghijklmnopqrstuvwxyz0123456789".slice(0, random.pick([1, 2, 4, 36]));
    let text = "x";
    for (const size = random.pick([3, 70, 5000, 2e5]); text.length < size; ) {
      const length = random.int(1, random.pick([12, 70, 300, 9000]));
      const from = Math.max(text.length - random.int(1, random.pick([8, 2100, 70000])), 0);
      text += random.int(0, 1) ? text.slice(from, from + length) : random.text(length, letters);
    }
    const writer = new ParquetWriter();
    sameCells(
      cellsOf(fileOf(writer, writer.write(await tableOf(`a\n${text}`, { a: "text" })))),
      { a: [text] },
      seed,
    );
  }
});

test("only the columns whose values repeat get a dictionary, also if they start empty", async () => {
  const lines = Array.from(
    { length: 20000 },
    (_, n) => `${n},id${n},h${n % 2000},${n < 19000 ? "NA" : n % 7}`,
  );
  const writer = new ParquetWriter();
  const columns = { n: "int64", id: "text", host: "text", late: "int32" };
  const bytes = fileOf(writer, writer.write(await tableOf(`n,id,host,late\n${lines.join("\n")}`, columns)));
  const chunks = (await metadataOf(bytes)).rowGroup(0).columns();
  same(
    chunks.map((chunk) => chunk.encodings().includes(Encoding.RLE_DICTIONARY)),
    [false, false, true, true],
  );
});

test("ranges of several tables make one file, whose groups have rowGroupRows", async () => {
  const [first, second] = [
    await tableOf("a\nx\ny\nz", { a: "category" }),
    await tableOf("a\nz\nw", { a: "category" }),
  ];
  const writer = new ParquetWriter({ rowGroupRows: 2 });
  const bytes = fileOf(writer, writer.write(first, 1), writer.write(second), writer.write(first, 0, 1));
  same([cellsOf(bytes).a, (await metadataOf(bytes)).numRowGroups()], [["y", "z", "z", "w", "x"], 3]);
  assert.throws(() => writer.write(first), /has ended/);
});

test("a table that does not fit is refused, and adds nothing", async () => {
  const writer = new ParquetWriter();
  assert.throws(() => writer.end(), /needs columns/);
  const table = await tableOf("a,b\n1,2", { a: "int32", b: "int32" });
  const parts = writer.write(table);
  for (const [columns, message] of [
    [{ a: "int32" }, /"b" is in the file, but not/],
    [{ a: "int32", b: "int32", c: "text" }, /"c" is in this table, but not/],
    [{ b: "int32", a: "int32" }, /"b" has another place/],
    [{ a: "int32", b: "text" }, /"b" is text in this table, but int32/],
  ]) {
    const other = await tableOf("a,b,c\n1,2,3", columns);
    assert.throws(() => writer.write(other), message);
  }
  assert.throws(() => writer.write(table, 0, 2), /from 0 to 1/);
  assert.throws(() => writer.write({ ...table }), /not a copy/);
  same(cellsOf(fileOf(writer, parts)), { a: ["1"], b: ["2"] });
});

test("a cell whose flag is cleared is missing, and an array of another type is refused", async () => {
  const table = await tableOf("a,n\nann,1\nsecret,2\nbob,3", { a: "text", n: "int32" });
  table.valid.a[1] = 0;
  const writer = new ParquetWriter();
  const parts = writer.write(table);
  table.columns.n = Float64Array.of(1.5, 2, 3);
  assert.throws(() => writer.write(table), /"n" has another kind of array/);
  same(cellsOf(fileOf(writer, parts)).a, ["ann", null, "bob"]);
});

test("a bad option is refused, and a compressor that fails leaves no file that looks whole", async () => {
  for (const options of [{ compression: "zstd" }, { rowGroupRows: 0 }, { micros: 1 }, null])
    assert.throws(
      () => new ParquetWriter(options),
      (error) => error instanceof TypeError,
    );
  const writer = new ParquetWriter({ compression: { gzip: async () => {} }, rowGroupRows: 1 });
  const table = await tableOf("a\n1", { a: "int8" });
  assert.throws(() => writer.write(table), /must return a Uint8Array/);
  assert.throws(() => writer.end(), /incomplete/);
});

test("without WebAssembly, the constructor says what is missing", () => {
  const script = `delete globalThis.WebAssembly;
    const { ParquetWriter } = await import("byteconv/parquet");
    try { new ParquetWriter(); } catch (error) { console.log(error.message); }`;
  const said = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: root });
  assert.match(`${said}`, "needs WebAssembly");
});

test.run();
