import { join } from "node:path";
import { root } from "../../tests/support/environment.js";
import { COMMAND, converting } from "../conversions.js";
import { importPeer } from "../peers/index.js";

export { conversionSets as sets } from "../conversions.js";
export { load } from "../files.js";
export const title = "The command, against DuckDB";
export const about =
  "Whole processes, on every core, on a quarter of the usual size. Both infer every column: DuckDB from a sample, and byteconv with nothing lost.";
export const isLarge = true;
export const usesAllCores = true;
export const targets = [
  {
    of: "parquet",
    over: "duckdb-parquet",
    label: "DuckDB's `COPY` to Parquet",
    headline: "Converting a file, on all cores",
    each: 0.85,
    mean: 1.1,
  },
  {
    of: "csv",
    over: "duckdb-csv",
    label: "DuckDB's `COPY` to CSV",
    headline: "Converting a file, on all cores",
    each: 0.85,
    mean: 1.1,
  },
];

const ours = ({ path }, output) => [COMMAND, path, "-o", output];

function duckdb({ path, kind }, output) {
  const query = `COPY (FROM read_${kind === "csv" ? "csv" : "ndjson"}('${path}')) TO '${output}'`;
  const load = `require("module").createRequire(${JSON.stringify(join(root, "benchmarks/peers/index.js"))})("@duckdb/node-api")`;
  return [
    "-e",
    `${load}.DuckDBConnection.create().then((connection) => connection.run(${JSON.stringify(query)}))`,
  ];
}

async function countRows(path) {
  const connection = await (await importPeer("@duckdb/node-api")).DuckDBConnection.create();
  return Number((await connection.runAndReadAll(`SELECT count(*) FROM '${path}'`)).getRows()[0][0]);
}

export const contenders = [
  { name: "byteconv, to Parquet", role: "parquet", prepare: converting("parquet", ours, { countRows }) },
  {
    name: "DuckDB, to Parquet",
    role: "duckdb-parquet",
    prepare: converting("parquet", duckdb, { countRows }),
  },
  { name: "byteconv, to CSV", role: "csv", prepare: converting("csv", ours) },
  { name: "DuckDB, to CSV", role: "duckdb-csv", prepare: converting("csv", duckdb) },
];
