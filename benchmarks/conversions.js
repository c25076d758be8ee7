// The inputs of the command's benchmarks, and runs of it.

import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  openAsBlob,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, extname, join } from "node:path";
import { dataPath, root } from "../tests/support/environment.js";
import { Random } from "../tests/support/random.js";
import { workFolder } from "./data.js";
import { largeSet } from "./files.js";
import { seededSet } from "./log-files.js";
import { TABLES } from "./suites/table-files.js";

export const COMMAND = join(root, "dist/cli.js");

/** A word that a file has at most so often is taken for an id, a time or a measurement. */
const RARE = 3;
/** So many of such a word's last digits differ in each repeat. */
const VARIED_DIGITS = 4;

/** The places of the digits that are to differ. A word's first digit stays, and so do the years of dates. */
function variedPlaces(text) {
  const [words, counts] = [[...text.matchAll(/[a-z]*\d[a-z\d]{2,}(?![-/\d])/gi)], new Map()];
  for (const [word] of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return words.flatMap(({ 0: word, index }) =>
    counts.get(word) > RARE
      ? []
      : [...word.matchAll(/(?!^)\d/g)].slice(-VARIED_DIGITS).map((digit) => index + digit.index),
  );
}

/** A public file, whose rows are repeated with other ids, since exact repeats would flatter a dictionary. */
function publicSet(name, size) {
  if (!dataPath(name)) return [];
  const kind = extname(name).slice(1);
  const lines = readFileSync(dataPath(name), "latin1").trimEnd().split(/\r?\n/);
  const header = kind === "csv" ? `${lines.shift()}\n` : "";
  const text = `${lines.join("\n")}\n`;
  const copies = Math.ceil(size / text.length);
  const path = join(workFolder, `varied-${size}-${basename(name)}`);
  mkdirSync(workFolder, { recursive: true });
  if (!existsSync(path)) {
    const [block, places, random] = [Buffer.from(text, "latin1"), variedPlaces(text), new Random(1)];
    writeFileSync(`${path}.part`, header, "latin1");
    for (let n = 0; n < copies; n++) {
      appendFileSync(`${path}.part`, block);
      for (const at of places) block[at] = "0".charCodeAt(0) + random.int(0, 9);
    }
    renameSync(`${path}.part`, path);
  }
  return [{ name: basename(name), path, kind, rows: copies * lines.length, plainSize: copies * text.length }];
}

const PUBLIC = [
  "server-logs/nginx-status.jsonl",
  "tables/airports.csv",
  "tables/sp500-2000.csv",
  "tables/seattle-weather-hourly-normals.csv",
];

/** Files of about so many bytes. */
export const conversionSets = (size) => [
  ...["pino", "nested"].map((name) => ({ ...seededSet(name, `${name}-${size}`, { size }), name })),
  { ...largeSet(`mixed-${size}`, { ...TABLES.mixed, size }), name: "mixed" },
  ...PUBLIC.flatMap((name) => publicSet(name, size)),
];

/** A contender that runs a program, whose Parquet file must have a row for each line. The old file is removed untimed. */
export const converting = (argumentsOf) => (data) => {
  const output = join(workFolder, "converted.parquet");
  const words = argumentsOf(data, output);
  return {
    run: () => execFileSync(process.execPath, words),
    reset: () => rmSync(output, { force: true }),
    async wrong() {
      const { ParquetFile } = await import("parquet-wasm/node");
      return +(
        (await ParquetFile.fromFile(await openAsBlob(output))).metadata().fileMetadata().numRows() !==
        data.rows
      );
    },
  };
};
