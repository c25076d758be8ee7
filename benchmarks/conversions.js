// The inputs of the command's benchmarks, and runs of it.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { readBatches } from "byteconv/bulk";
import { files } from "byteconv/node";
import { dataPath, root } from "../tests/support/environment.js";
import { workFolder } from "./data.js";
import { largeSet, SIZE } from "./files.js";
import { seededSet } from "./log-files.js";
import { TABLES } from "./suites/table-files.js";

const size = SIZE / 4;
export const COMMAND = join(root, "dist/cli.js");

/** A public file, whose rows are repeated. */
function publicSet(name) {
  if (!dataPath(name)) return [];
  const kind = extname(name).slice(1);
  const lines = readFileSync(dataPath(name), "utf8").trimEnd().split(/\r?\n/);
  const header = kind === "csv" ? `${lines.shift()}\n` : "";
  const block = `${lines.join("\n")}\n`;
  const copies = Math.ceil(size / block.length);
  const path = join(workFolder, `repeated-${size}-${basename(name)}`);
  mkdirSync(workFolder, { recursive: true });
  if (!existsSync(path)) writeFileSync(path, header + block.repeat(copies));
  return [
    { name: basename(name), path, kind, rows: copies * lines.length, plainSize: copies * block.length },
  ];
}

export const conversionSets = (given) =>
  given.length > 0
    ? []
    : [
        ...["pino", "nested"].map((name) => seededSet(name, `${name}-quarter`, { size })),
        ...publicSet("server-logs/nginx-status.jsonl"),
        ...["decimals", "mixed"].map((name) => largeSet(`${name}-quarter`, { ...TABLES[name], size })),
        ...publicSet("tables/airports.csv"),
        ...publicSet("tables/sp500-2000.csv"),
      ];

async function rowsIn(path) {
  let rows = 0;
  for await (const batch of readBatches(files(path), {
    header: true,
    columns: { first: { type: "text", from: 0 } },
  }))
    rows += batch.rows;
  return rows;
}

/** A contender that runs a program, whose output must have a row for each line. The old output is removed untimed. */
export const converting =
  (kind, argumentsOf, { extraRows = 0, countRows = rowsIn } = {}) =>
  (data) => {
    const output = join(workFolder, `converted.${kind}`);
    const words = argumentsOf(data, output);
    return {
      run: () => execFileSync(process.execPath, words),
      reset: () => rmSync(output, { force: true }),
      wrong: async () => +((await countRows(output)) !== data.rows + extraRows),
    };
  };
