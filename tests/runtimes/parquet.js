// DuckDB, Polars, pyarrow and parquet-wasm read the files of ParquetWriter. It needs a Node that has zstd.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync, zstdCompressSync } from "node:zlib";
import { DuckDBConnection } from "@duckdb/node-api";
import pl from "nodejs-polars";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { converted } from "../support/convert.js";
import { root, testIf } from "../support/environment.js";
import { fileOf } from "../support/files.js";
import { arrowOf, CASES, cellsOf, everyType, parquetOf, sameCells } from "../support/parquet.js";

const python = process.env.BYTECONV_PYTHON;
const connection = await DuckDBConnection.create();
const query = async (text) => (await connection.runAndReadAll(text)).getRows();
const spelt = (cell) => (cell === null ? null : `${cell}`);

/** Each gives the name, the type and the cells of every column. */
const READERS = {
  async DuckDB(path) {
    const result = await connection.runAndReadAll(`FROM '${path}'`);
    const cells = result.getColumns();
    return result.columnNames().map((name, n) => {
      const type = `${result.columnType(n)}`;
      const cellOf = (cell) =>
        cell === null || /FLOAT|DOUBLE/.test(type)
          ? cell
          : `${cell.micros ?? cell.days ?? cell.value ?? cell}`;
      return [name, type, (cells[n] ?? []).map(cellOf)];
    });
  },
  Polars(path) {
    const frame = pl.readParquet(path);
    return frame.getColumns().map((column) => {
      const type = JSON.stringify(column.dtype);
      if (type.includes("Float")) return [column.name, type, [...column]];
      const plain = /Date|Duration/.test(type) ? column.cast(pl.Int64) : column;
      const texts = plain.cast(pl.String).toArray();
      const unscaled = (text) => spelt(text && BigInt(text.replace(".", "")));
      return [column.name, type, type.includes("Decimal") ? texts.map(unscaled) : texts];
    });
  },
  pyarrow(path) {
    const script = join(root, "tests/runtimes/parquet.py");
    return JSON.parse(execFileSync(python, [script, path], { maxBuffer: 2 ** 28 })).map(
      ([name, type, cells]) => [
        name,
        type,
        /float|double/.test(type) ? cells.map((cell) => cell && Number(cell)) : cells,
      ],
    );
  },
  "parquet-wasm"(path) {
    const bytes = readFileSync(path);
    const cells = cellsOf(bytes);
    return arrowOf(bytes).schema.fields.map(({ name, type }) => [name, `${type}`, cells[name]]);
  },
};
const cellsIn = (columns) => Object.fromEntries(columns.map(([name, , cells]) => [name, cells]));

/** DuckDB has every time with a zone in microseconds. */
function inMicros(expected) {
  const scaled = (key, scale) =>
    expected[key] && { [key]: expected[key].map((cell) => spelt(cell && scale(BigInt(cell)))) };
  return { ...expected, ...scaled("time", (n) => n * 1000n), ...scaled("time64", (n) => n / 1000n) };
}

const ALL = {
  ...CASES,
  zstd: () => everyType(900, 0.1, { compression: { zstd: zstdCompressSync } }),
  gzip: () => everyType(900, 0.1, { compression: { gzip: gzipSync } }),
};

for (const [reader, read] of Object.entries(READERS)) {
  const add = (name, body) =>
    testIf(
      test,
      reader !== "pyarrow" || python,
      "BYTECONV_PYTHON, a Python with pyarrow",
      `${reader} ${name}`,
      body,
    );

  add("reads every cell back", async () => {
    for (const [name, make] of Object.entries(ALL)) {
      const one = make();
      const found = cellsIn(await read(fileOf("case.parquet", await parquetOf(one))));
      sameCells(found, reader === "DuckDB" ? inMicros(one.expected) : one.expected, name);
    }
  });

  add("finds the types and the values that it finds in a file of the last release", async () => {
    const input = join(root, "tests/cases/every-type.csv");
    const options = JSON.parse(readFileSync(input.replace("csv", "json")));
    const { bytes } = await converted(input, { to: "parquet", reader: options });
    const [now, before] = [
      await read(fileOf("now.parquet", bytes)),
      await read(input.replace(/csv$/, "parquet")),
    ];
    same(...[now, before].map((columns) => columns.map(([name, type]) => `${name} ${type}`)));
    sameCells(cellsIn(now), cellsIn(before));
  });
}

test("filters that use the statistics find the rows that a full scan does", async () => {
  const one = everyType(600, 0.2, { rowGroupRows: 7 });
  const input = Buffer.from(`${one.input}`.replaceAll("-2.25", "NaN"));
  const path = fileOf("filtered.parquet", await parquetOf({ ...one, input }));
  const bounded = await query(
    `SELECT DISTINCT path_in_schema FROM parquet_metadata('${path}') WHERE stats_min_value NOTNULL`,
  );
  same(bounded.length, Object.keys(one.columns).length);
  await query(`CREATE TABLE whole AS FROM '${path}'`);
  for (const key of Object.keys(one.columns)) {
    const values = await query(`SELECT "${key}"::VARCHAR FROM whole WHERE "${key}" NOTNULL LIMIT 12`);
    const isFloat = key.startsWith("float");
    const tests = [...values.flat(), ...(isFloat ? ["0", "-0.0", "nan"] : [])]
      .flatMap((value) => ["=", "<", ">="].map((sign) => `"${key}" ${sign} '${value}'`))
      .concat(`"${key}" ISNULL`, isFloat ? `isnan("${key}")` : []);
    // A filter on an aggregate is not pushed down to the scan.
    const [scanned] = await query(`SELECT ${tests.map((one) => `count(*) FILTER (${one})`)} FROM whole`);
    for (const [n, condition] of tests.entries())
      same((await query(`SELECT count(*) FROM '${path}' WHERE ${condition}`))[0][0], scanned[n], condition);
  }
  same((await query(`SELECT count(*) > 0 FROM '${path}' WHERE isnan(float64)`))[0], [true]);
});

test.run();
