// What the suites on large files share. A set has its `columns` as byteconv takes them, and their `totals`.
// Every contender must give each column's total: the sum of its values, or the bytes of its text.

import {
  closeSync,
  createReadStream,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { readBatches, readColumns } from "byteconv/bulk";
import { Random } from "../tests/support/random.js";
import { workFolder } from "./data.js";
import { importPeer } from "./peers/index.js";

const SIZE = 60e6;
const typeOf = (spec) => spec.type ?? spec;
const isText = (spec) => ["text", "category"].includes(typeOf(spec));

/** A file of 60 MB. `makeRow` gives a line, and then the value of each column in it. */
export function largeSet(name, { header = "", makeRow, ...options }) {
  const kind = typeof options.format === "object" ? "log" : (options.format ?? "csv");
  const path = join(workFolder, `large-${name}.${kind}`);
  const recipe = `${makeRow}${JSON.stringify([header, options])}`;
  const saved = existsSync(`${path}.json`) && JSON.parse(readFileSync(`${path}.json`, "utf8"));
  if (saved.recipe === recipe) return saved.set;

  mkdirSync(workFolder, { recursive: true });
  const [random, file] = [new Random(1), openSync(path, "w")];
  const totals = Object.keys(options.columns).map(() => 0);
  let rows = 0;
  for (let size = writeSync(file, header); size < SIZE; ) {
    const lines = Array.from({ length: 500 }, () => {
      const [line, ...values] = makeRow(random, rows++);
      for (const [c, value] of values.entries())
        totals[c] += typeof value === "string" ? Buffer.byteLength(value) : (value ?? 0);
      return `${line}\n`;
    });
    size += writeSync(file, lines.join(""));
  }
  closeSync(file);
  const set = {
    name,
    path,
    kind,
    options,
    rows,
    totals,
    lineEnd: header.endsWith("\r\n") ? "\\r\\n" : "\\n",
  };
  writeFileSync(`${path}.json`, JSON.stringify({ recipe, set }));
  return set;
}

export const load = (set) => ({ ...set, count: set.rows, size: statSync(set.path).size });

/** `makeRead` gives a function that reads the file, and one that turns its result into totals. */
export const totalling = (makeRead) => async (data) => {
  const [read, totalsOf = (result) => result] = await makeRead(data);
  let result;
  return {
    async run() {
      result = undefined;
      result = await read();
    },
    async wrong() {
      const totals = await totalsOf(result);
      return data.totals.filter(
        (total, c) => !(Math.abs(Number(totals[c]) - total) <= 1e-9 * Math.abs(total)),
      ).length;
    },
  };
};

// One loop for each kind of column keeps each load to few kinds of array.

function sumFloats(values) {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] || 0;
  return sum;
}

function sumInts(values) {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

function sumWide({ buffer, byteOffset, length }) {
  const halves = new Int32Array(buffer, byteOffset, 2 * length);
  let sum = 0;
  for (let i = 0; i < halves.length; i += 2) sum += (halves[i] >>> 0) + halves[i + 1] * 2 ** 32;
  return sum;
}

function sumLengths({ offsets, length }) {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += offsets[i + 1] - offsets[i];
  return sum;
}

function sumCodes({ codes, values: { offsets } }, valid) {
  let sum = 0;
  for (let i = 0; i < codes.length; i++) sum += (offsets[codes[i] + 1] - offsets[codes[i]]) * valid[i];
  return sum;
}

/** Adds every value of a table or a batch to its column's total. */
export function addBatch(totals, { columns, valid }) {
  let c = 0;
  for (const key in columns) {
    const column = columns[key];
    if (column.codes) totals[c++] += sumCodes(column, valid[key]);
    else if (column.offsets) totals[c++] += sumLengths(column);
    else if (column instanceof Float64Array) totals[c++] += sumFloats(column);
    else totals[c++] += column.BYTES_PER_ELEMENT === 8 ? sumWide(column) : sumInts(column);
  }
  return totals;
}

export const inBatches = totalling(({ path, options, totals: { length } }) => [
  async () => {
    const totals = new Float64Array(length);
    for await (const batch of readBatches(createReadStream(path), options)) addBatch(totals, batch);
    return totals;
  },
]);

export const whole = totalling(({ path, options, totals: { length } }) => [
  () => readColumns(createReadStream(path), options),
  (table) => addBatch(new Float64Array(length), table),
]);

const DUCKDB_TYPES = {
  float64: "DOUBLE",
  int32: "INTEGER",
  int64: "BIGINT",
  uint16: "USMALLINT",
  uint32: "UINTEGER",
  time: "TIMESTAMP",
};

/** It adds the columns up as it reads, which is its fastest form, or else `keeps` them in a table. */
const duckdb = (threads, keeps) =>
  totalling(async ({ path, kind, options, lineEnd }) => {
    const { DuckDBInstance } = await importPeer("@duckdb/node-api");
    const settings = { autoinstall_known_extensions: "false", ...(threads && { threads: `${threads}` }) };
    const connection = await (await DuckDBInstance.create(":memory:", settings)).connect();
    const tree = schemaOf(options.columns, (spec) =>
      spec.unit ? "BIGINT" : (DUCKDB_TYPES[typeOf(spec)] ?? "VARCHAR"),
    );
    const show = (node) =>
      typeof node === "string"
        ? node
        : `STRUCT(${Object.entries(node).map(([name, type]) => `"${name}" ${show(type)}`)})`;
    const schema = `columns = {${Object.entries(tree).map(([name, type]) => `'${name}': '${show(type)}'`)}}`;
    const sums = Object.entries(options.columns).map(([key, spec]) => {
      const name = pathOf(key, spec)
        .map((step) => `"${step}"`)
        .join(".");
      return `sum(${isText(spec) ? `strlen(${name})` : typeOf(spec) === "time" && !spec.unit ? `epoch_ms(${name})` : name})`;
    });
    const source =
      kind === "csv"
        ? `read_csv('${path}', header = true, auto_detect = false, new_line = '${lineEnd}', ${schema})`
        : `read_ndjson('${path}', ${schema})`;
    const totalsOf = async (from) =>
      (await connection.runAndReadAll(`SELECT ${sums} FROM ${from}`)).getRows()[0];
    const keep = () => connection.run(`CREATE OR REPLACE TABLE kept AS FROM ${source}`);
    return keeps ? [keep, () => totalsOf("kept")] : [() => totalsOf(source)];
  });

const polars = totalling(async ({ path, kind, options }) => {
  const { default: pl } = await importPeer("nodejs-polars");
  const types = {
    float64: pl.Float64,
    int32: pl.Int32,
    int64: pl.Int64,
    uint16: pl.UInt32,
    uint32: pl.UInt32,
    time: pl.Datetime("ms"),
  };
  const tree = schemaOf(options.columns, (spec) =>
    spec.unit ? pl.Int64 : (types[typeOf(spec)] ?? pl.String),
  );
  const entries = Object.entries(options.columns);
  const select = ([key, spec]) =>
    pathOf(key, spec).reduce(
      (parent, step) => (parent ? parent.struct.field(step) : pl.col(step)),
      undefined,
    );
  const typesOf = (node) =>
    Object.entries(node).map(([name, type]) => [
      name,
      Object.getPrototypeOf(type) ? type : pl.Struct(Object.fromEntries(typesOf(type))),
    ]);
  const schema = Object.fromEntries(typesOf(tree));
  const read = () =>
    kind === "csv" ? pl.readCSV(path, { schema }) : pl.scanJson(path, { schema }).collectSync();
  const totalsOf = (frame) =>
    entries.map((entry) => {
      const values = frame
        .select(isText(entry[1]) ? select(entry) : select(entry).cast(pl.Float64))
        .getColumns()[0]
        .toArray();
      return values.reduce(
        (sum, value) => sum + (typeof value === "string" ? Buffer.byteLength(value) : (value ?? 0)),
        0,
      );
    });
  return [read, totalsOf];
});

const pathOf = (key, { from = key }) => [from].flat();

/** The columns' types, nested as their paths are. */
function schemaOf(columns, typeFor) {
  const tree = Object.create(null);
  for (const [key, spec] of Object.entries(columns)) {
    const path = pathOf(key, spec);
    const parent = path.slice(0, -1).reduce((node, step) => (node[step] ??= Object.create(null)), tree);
    parent[path.at(-1)] = typeFor(spec);
  }
  return tree;
}

const kinds = ["csv", "jsonl"];
export const NATIVE_ENGINES = [
  { name: "Polars, one thread", role: "polars", kinds, env: { POLARS_MAX_THREADS: "1" }, prepare: polars },
  { name: "DuckDB, one thread", role: "duckdb", kinds, prepare: duckdb(1) },
  { name: "DuckDB into a table, one thread", role: "kept", kinds: ["csv"], prepare: duckdb(1, true) },
  { name: "Polars, all cores", role: "cores", kinds, prepare: polars },
  { name: "DuckDB, all cores", role: "cores", kinds, prepare: duckdb() },
];
