// Files for the tests, and readings of them in the shape that `readChunks` gives.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readBatches } from "byteconv/bulk";
import { files } from "byteconv/node";
import { same } from "./calls.js";
import { rowsOf } from "./tables.js";

export const folder = mkdtempSync(join(tmpdir(), "byteconv-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

export function fileOf(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** Options of `files` with which workers start at once, and take chunks of this size. */
export const tinyChunks = (chunkBytes, more) => ({
  threads: 3,
  [Symbol.for("byteconv.tuning")]: { chunkBytes, bytesPerWorker: 1, waits: true, ...more },
});

export const WORKER = new URL("byteconv-worker.js", import.meta.resolve("byteconv/node"));

let modules = 0;
/** A tuning that finds no worker resting from another test. */
export const ownWorkers = () => ({ module: new URL(`?${modules++}`, WORKER) });

/** Everything that a reading gives. Its problems and warnings are in one list, in their order. */
export async function readFiles(paths, { answer, ...options }, fileOptions, eachBatch) {
  const result = { rows: [], codes: [], said: [], error: undefined };
  const onProblem = answer && ((problem) => result.said.push(problem) && answer);
  const onWarning = (warning) => result.said.push({ warning });
  try {
    for await (const batch of readBatches(paths.paths ? paths : files(paths, fileOptions), {
      batchRows: 300,
      onProblem,
      onWarning,
      ...options,
    })) {
      same(batch.rows <= (options.batchRows ?? 300), true);
      for (const row of rowsOf(batch)) result.rows.push(row);
      for (const { codes } of Object.values(batch.columns)) if (codes) result.codes.push(...codes);
      await eachBatch?.(batch);
    }
  } catch (error) {
    result.error = error;
  }
  return result;
}
