// The figures that compare with no peer: size, start-up, and how time and memory follow the input's size.

import { execFileSync } from "node:child_process";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { node26 } from "../tests/runtimes/programs.js";
import { bundleOf } from "../tests/support/bundle.js";
import { COMMAND, conversionSets } from "./conversions.js";
import { workFolder } from "./data.js";
import { commandOf, SAMPLING } from "./release.js";

const probeScript = fileURLToPath(new URL("probe.js", import.meta.url));
const probe = (...args) => Number(execFileSync(node26, [probeScript, ...args.map(String)]));
const best = (runs, ...args) => Math.min(...Array.from({ length: runs }, () => probe(...args)));
const size = (...args) => `${(gzipSync(bundleOf(...args)).length / 1000).toFixed(2)} KB`;

/** Rows of what was measured, and its figure. */
export function footprint() {
  return [
    ["A bundle of `atoi` and `IntResult`, minified and gzipped", size("{ atoi, IntResult }")],
    ["A bundle of `parseTime` and `Rfc3339`, likewise", size("{ parseTime, Rfc3339, TimeResult }")],
    ["A bundle of `scanFloat` and `FloatResult`, likewise", size("{ scanFloat, FloatResult }")],
    ["A bundle of `LineSplitter` and `Interner`, likewise", size("{ LineSplitter, Interner }")],
    ["All of `byteconv`, likewise", size("*")],
    ["`byteconv/bulk` alone, likewise", size("*", "byteconv/bulk", ["./index.js"])],
    ["`byteconv/bulk` with what it uses of `byteconv`, likewise", size("*", "byteconv/bulk")],
    ["Importing `byteconv`, once the module loader is warm", `${best(9, "import").toFixed(1)} ms`],
    ["Starting the WebAssembly code, on first use", `${best(9, "kernel").toFixed(1)} ms`],
    [
      "`parseList` on 1, 10 and 100 MB of random doubles",
      `${[1, 10, 100].map((mb) => best(3, "list", mb).toFixed(1)).join(", ")} ns a value`,
    ],
    [
      "The peak memory of a process with a `ColumnReader`, on 100 MB and 1 GB",
      `${[100, 1000].map((mb) => probe("stream", mb).toFixed(0)).join(", ")} MB`,
    ],
    [
      "The same with `readBatches` on JSON Lines",
      `${[100, 1000].map((mb) => probe("log", mb).toFixed(0)).join(", ")} MB`,
    ],
  ];
}

/** Runs a command, and gives the size of its output and its peak memory in MB. */
function convert(command, input, kind) {
  const output = join(workFolder, `converted.${kind}`);
  const peak = new URL("peak.js", import.meta.url);
  const printed = execFileSync(node26, ["--import", `${peak}`, command, input, "-o", output], {
    env: { ...process.env, PRINT_PEAK: "1" },
  });
  const { size } = statSync(output);
  rmSync(output);
  return { size, peak: Number(printed) };
}

function conversionFootprint() {
  const paths = conversionSets([]).map(({ path }) => path);
  const [parquet, csv] = ["parquet", "csv"].map((kind) => paths.map((path) => convert(COMMAND, path, kind)));
  const range = (values, digits) =>
    `${Math.min(...values).toFixed(digits)} to ${Math.max(...values).toFixed(digits)}`;
  const peaks = (runs) =>
    `${range(
      runs.map(({ peak }) => peak),
      0,
    )} MB`;
  const growth = paths.map((path, n) => parquet[n].size / convert(commandOf(SAMPLING), path, "parquet").size);
  return [
    ["The command's peak memory on the files that it converts against DuckDB, to Parquet", peaks(parquet)],
    ["The same to CSV", peaks(csv)],
    [
      `The size of those Parquet files, as a share of release \`${SAMPLING}\`'s, which gave every column a dictionary`,
      range(growth, 2),
    ],
  ];
}

/** The same for files. */
export function fileFootprint() {
  const peaks = (suite) => [1, 2].map((threads) => probe("batches", threads, suite).toFixed(0)).join(", ");
  const share = (suite) => probe("callerShare", 0, suite).toFixed(2);
  return [
    [
      "The peak memory of a process that reads the first CSV file in batches, on one thread and on two",
      `${peaks("table-files")} MB`,
    ],
    ["The same on the first log", `${peaks("logs")} MB`],
    ["The same on the gzipped log", `${probe("gzipped").toFixed(0)} MB`],
    [
      "The peak memory of `readColumns` on that CSV file, beyond its result",
      `${probe("whole").toFixed(0)} MB`,
    ],
    [
      "The caller's CPU time when a worker reads every chunk, as a share of one thread's time, on that CSV file, each the best of six in turn",
      share("table-files"),
    ],
    ["The same on that log", share("logs")],
    [
      "The command describing the first log, beyond starting Node and doing nothing",
      `${probe("describe").toFixed(0)} ms`,
    ],
    [
      "The speed on JSON Lines with one bad line in a hundred, as a share of the speed with none",
      best(1, "badLines").toFixed(2),
    ],
    ...conversionFootprint(),
  ];
}
