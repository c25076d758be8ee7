// DuckDB and Polars, which are given the schema and add up each column as the other contenders do.

import { totalling } from "./files.js";
import { importPeer } from "./peers/index.js";

const typeOf = (spec) => spec.type ?? spec;
const isText = (spec) => ["text", "category"].includes(typeOf(spec));

const DUCKDB_TYPES = {
  float64: "DOUBLE",
  int32: "INTEGER",
  int64: "BIGINT",
  uint16: "USMALLINT",
  uint32: "UINTEGER",
  time: "TIMESTAMP",
};

async function connectToDuckDb(threads) {
  const { DuckDBInstance } = await importPeer("@duckdb/node-api");
  const settings = { autoinstall_known_extensions: "false", ...(threads && { threads: `${threads}` }) };
  return (await DuckDBInstance.create(":memory:", settings)).connect();
}

/** It adds the columns up as it reads, which is its fastest form. */
const duckdb = (threads) =>
  totalling(async ({ path, kind, options, lineEnd }) => {
    const connection = await connectToDuckDb(threads);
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
    return [async () => (await connection.runAndReadAll(`SELECT ${sums} FROM ${source}`)).getRows()[0]];
  });

/** It adds the columns up in a lazy query. */
const polars = () =>
  totalling(async ({ path, kind, options }) => {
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
    const sums = entries.map((entry) =>
      (isText(entry[1]) ? select(entry).str.lengths() : select(entry)).cast(pl.Float64).sum().alias(entry[0]),
    );
    const totalsOf = (lazy) => lazy.select(sums).collectSync().row(0);
    return [() => totalsOf(kind === "csv" ? pl.scanCSV(path, { schema }) : pl.scanJson(path, { schema }))];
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
  { name: "Polars, one core", role: "polars", kinds, env: { POLARS_MAX_THREADS: "1" }, prepare: polars() },
  { name: "DuckDB, one core", role: "duckdb", kinds, prepare: duckdb(1) },
  { name: "Polars, all cores", role: "polars-cores", kinds, usesAllCores: true, prepare: polars() },
  { name: "DuckDB, all cores", role: "duckdb-cores", kinds, usesAllCores: true, prepare: duckdb() },
];
