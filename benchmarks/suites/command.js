import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { readBatches } from "byteconv/bulk";
import { files as filesOf } from "byteconv/node";
import { root } from "../../tests/support/environment.js";
import { workFolder } from "../data.js";
import { seededSet } from "../log-files.js";
import { importPeer } from "../peers/index.js";

export { load } from "../files.js";
export const title = "The command, from JSON Lines to CSV";
export const about = "Both infer every column, and have one core. The command's time includes starting Node.";
export const isLarge = true;
export const targets = [{ of: "ours", over: "duckdb", label: "DuckDB's `COPY`", each: 1 }];

export const sets = (files) =>
  files.length > 0 ? [] : ["pino", "nginx-json"].map((name) => seededSet(name));

const output = join(workFolder, "converted.csv");

/** The output must have a row for each line. */
const converting = (convert) => (data) => ({
  run: () => convert(data.path),
  async wrong() {
    let rows = 0;
    for await (const batch of readBatches(filesOf(output), {
      header: true,
      columns: { first: { type: "text", from: 0 } },
    }))
      rows += batch.rows;
    rmSync(output);
    return +(rows !== data.rows);
  },
});

const ours = converting((path) =>
  execFileSync(process.execPath, [join(root, "dist/cli.js"), path, "-o", output, "--threads", "1"]),
);

const duckdb = converting(async (path) => {
  const { DuckDBInstance } = await importPeer("@duckdb/node-api");
  const connection = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();
  await connection.run(`COPY (FROM read_ndjson('${path}')) TO '${output}'`);
});

export const contenders = [
  { name: "byteconv", role: "ours", prepare: ours },
  { name: "DuckDB", role: "duckdb", prepare: duckdb },
];
