// The figures that compare with no peer: size, start-up and memory.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { bundleOf } from "../tests/support/bundle.js";
import { COMMAND, conversionSets } from "./conversions.js";
import { seededSet, workFolder } from "./data.js";

const OUTPUT = join(workFolder, "converted.parquet");
const node = (args, env) => execFileSync(process.execPath, args, { env: { ...process.env, ...env } });
const size = (...args) => `${(gzipSync(bundleOf(...args)).length / 1000).toFixed(1)} KB`;
const range = (values, digits) =>
  `${Math.min(...values).toFixed(digits)} to ${Math.max(...values).toFixed(digits)}`;

const peakOf = ({ path }) =>
  Number(
    node(["--import", `${new URL("peak.js", import.meta.url)}`, COMMAND, path, "-o", OUTPUT], {
      PRINT_PEAK: "1",
    }),
  );
const serialShareOf = ({ path }) =>
  Number(node([fileURLToPath(new URL("serial-share.js", import.meta.url)), path, OUTPUT]));

function bestMillis(args) {
  const times = Array.from({ length: 9 }, () => {
    const started = performance.now();
    node(args);
    return performance.now() - started;
  });
  return Math.min(...times).toFixed(0);
}

function tableOf(name, columns, rows) {
  const line = (cell) => Array.from({ length: columns }, (_, n) => cell(n)).join();
  return seededSet(
    name,
    (r) => line((n) => (n % 3 ? r.int(0, 999) : `v${r.int(0, 49)}`)),
    `${line((n) => `c${n}`)}\n`,
    rows,
  );
}

/** Rows of what was measured, and its figure. */
export function footprint() {
  const sets = conversionSets(2e8);
  const rows = [
    ["A minified, gzipped bundle of `atoi`", size("{ atoi, IntResult }")],
    ["The same of `scanFloat`", size("{ scanFloat, FloatResult }")],
    ["The same of `ByteReader`", size("{ ByteReader }")],
    ["The same of all of `byteconv`", size("*")],
    ["The same of all of `byteconv/bulk`", size("*", "byteconv/bulk")],
    [
      "Converting 20 lines to Parquet, and starting Node alone",
      `${bestMillis([COMMAND, tableOf("small-table", 6, 20).path, "-o", OUTPUT])} and ${bestMillis(["-e", "0"])} ms`,
    ],
    ["Peak memory in converting each 200 MB file to Parquet", `${range(sets.map(peakOf), 0)} MB`],
    [
      "The same for a table of 3,000 columns and 140 MB",
      `${peakOf(tableOf("wide-table", 3000, 12000)).toFixed(0)} MB`,
    ],
    [
      "The share of such a 200 MB conversion that stays on one thread, however many cores there are",
      range(sets.map(serialShareOf), 2),
    ],
  ];
  rmSync(OUTPUT);
  return rows;
}
