// The figures that compare with no peer: size, start-up, and how time and memory follow the input's size.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { node26 } from "../tests/runtimes/programs.js";
import { bundleOf } from "../tests/support/bundle.js";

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

/** The same for files. */
export function fileFootprint() {
  const peaks = (suite) => [1, 2].map((threads) => probe("batches", threads, suite).toFixed(0)).join(", ");
  const share = (suite) => best(3, "callerShare", 0, suite).toFixed(2);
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
      "The caller's CPU time when a worker reads every part, as a share of one thread's time, on that CSV file",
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
  ];
}
