import { appendFileSync, copyFileSync, existsSync, readFileSync } from "node:fs";
import { inferOptions, readBatches } from "byteconv/bulk";
import { files } from "byteconv/node";
import { COMMAND, converting } from "../conversions.js";
import { commandOf, SAMPLING } from "../release.js";

export { conversionSets as sets } from "../conversions.js";
export { load } from "../files.js";
export const title = "What lossless conversion costs";
export const about =
  "Conversions are whole processes, to CSV with `-o`. A file drifts in its last line, which widens a column, and in JSON adds a key.";
export const isLarge = true;
export const usesAllCores = true;
export const targets = [
  { of: "ours", over: "release", label: `release \`${SAMPLING}\`, which only samples`, each: 0.9 },
  { of: "drift", over: "ours", label: "the clean file, for one that drifts", each: 0.4 },
  { of: "infer", over: "read", label: "reading every column, for lossless `inferOptions`", each: 0.5 },
];

/** A copy whose last line is the first row again, with text in place of its last number. */
function drifting({ path, kind }) {
  const copy = `${path}.drift`;
  if (existsSync(copy)) return copy;
  const line = readFileSync(path)
    .toString("utf8", 0, 2 ** 16)
    .split(/\r?\n/)[1];
  copyFileSync(path, copy);
  appendFileSync(
    copy,
    `${kind === "csv" ? line.replace(/(?<=^|,)[-\d.]+(?=,|$)/, "late") : line.replace(/":\d+,"/, '":"late","added":1,"')}\n`,
  );
  return copy;
}

const lossless = (path) => inferOptions(files(path), {}, { lossless: true });

export const contenders = [
  {
    name: "byteconv",
    role: "ours",
    prepare: converting("csv", ({ path }, output) => [COMMAND, path, "-o", output]),
  },
  {
    name: `release ${SAMPLING}`,
    role: "release",
    prepare: converting("csv", ({ path }, output) => [commandOf(SAMPLING), path, "-o", output]),
  },
  {
    name: "byteconv, with drift",
    role: "drift",
    prepare: converting("csv", (data, output) => [COMMAND, drifting(data), "-o", output], { extraRows: 1 }),
  },
  {
    name: "lossless inferOptions",
    role: "infer",
    prepare({ path }) {
      let options;
      return {
        run: async () => (options = await lossless(path)),
        wrong: () => +(Object.keys(options.columns).length < 2),
      };
    },
  },
  {
    name: "reading every column",
    role: "read",
    async prepare({ path, rows }) {
      const options = await lossless(path);
      let count = 0;
      return {
        async run() {
          count = 0;
          for await (const batch of readBatches(files(path), options)) count += batch.rows;
        },
        wrong: () => +(count !== rows),
      };
    },
  },
];
