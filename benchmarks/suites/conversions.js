import { join } from "node:path";
import { root } from "../../tests/support/environment.js";
import { COMMAND, conversionSets, converting } from "../conversions.js";
import { requireFile } from "../peers/index.js";

export { load } from "../files.js";
export const sets = () => conversionSets(2e8);
export const title = "Converting 200 MB to Parquet";
export const about =
  "Whole processes, on every core. Both infer every column: DuckDB from a sample, and byteconv with nothing lost. Only byteconv syncs its file to the disk.";
export const isLarge = true;
export const usesAllCores = true;
export const targets = [
  { of: "ours", over: "duckdb", label: "DuckDB's `COPY`", headline: title, each: 1.15, mean: 1.6 },
];

function duckdb({ path, kind }, output) {
  requireFile("@duckdb/node-api/package.json");
  const query = `COPY (FROM read_${kind === "csv" ? "csv" : "ndjson"}('${path}')) TO '${output}'`;
  const load = `require("module").createRequire(${JSON.stringify(join(root, "benchmarks/peers/index.js"))})("@duckdb/node-api")`;
  return [
    "-e",
    `${load}.DuckDBConnection.create().then((connection) => connection.run(${JSON.stringify(query)}))`,
  ];
}

export const contenders = [
  {
    name: "byteconv",
    role: "ours",
    prepare: converting(({ path }, output) => [COMMAND, path, "-o", output]),
  },
  { name: "DuckDB", role: "duckdb", prepare: converting(duckdb) },
];
