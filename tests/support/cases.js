// Small files that are easy to misread. Each line of a file in ../cases has an `input`, its `options` and its outcome:
//
//   rows     the cells as strings, with a time as toISOString writes it
//   warns    there is a warning too
//   problem  the reading fails with a message that matches this
//   orSays   a failure or a warning that matches this is right too

import { readFileSync } from "node:fs";
import * as assert from "uvu/assert";
import { same } from "./calls.js";
import { PATHS } from "./paths.js";
import { readChunks } from "./tables.js";

export const casesIn = (name) =>
  readFileSync(new URL(`../cases/${name}.jsonl`, import.meta.url), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

function outcome(bulk, input, { onProblem, ...options }, size) {
  try {
    new bulk.ColumnReader({ ...options, answer: undefined, onBatch() {}, onWarning() {} });
  } catch (error) {
    // Any other TypeError, and any while reading, is a crash.
    if (error instanceof TypeError && error.message.startsWith("The option"))
      return { problem: { message: error.message }, warnings: [] };
    throw error;
  }
  return readChunks(bulk, input, { answer: onProblem, ...options }, size);
}

/** The same outcome on both paths and at any chunking. */
export function read(input, options) {
  const [first, ...others] = PATHS.flatMap((bulk) =>
    [undefined, () => 1, () => 7, () => 400].map((size) => outcome(bulk, input, options, size)),
  );
  for (const other of others) same(other, first, input);
  return first;
}

export function checkCase({ input, options, rows, warns = false, problem, orSays }) {
  const result = read(input, options);
  if (problem) return assert.match(result.problem?.message, new RegExp(problem, "i"));
  const said = [result.problem ?? [], result.warnings].flat().map(({ message }) => message);
  if (orSays && said.some((message) => new RegExp(orSays, "i").test(message))) return;
  const types = Object.values(options.columns).map((spec) => spec.type ?? spec);
  const shown = (cell, n) =>
    cell === null
      ? null
      : types[n] === "time" && typeof cell === "number"
        ? new Date(cell).toISOString()
        : String(cell);
  const asStrings = (all) => all?.map((row) => row.map(shown));
  same(
    [result.problem, asStrings(result.rows), result.warnings.length > 0],
    [undefined, asStrings(rows), warns],
    [input, said],
  );
  if (warns) assert.ok(read(input, { ...options, strict: true }).problem);
}

/** The kernel meets each line among ordinary ones, and must agree with the plain path. */
export function checkAmongCopies({ input, options }) {
  const lines = input.split(/(?<=\n)/);
  for (const [i, line] of lines.entries()) {
    const long = [...lines.slice(0, i), line.repeat(80), ...lines.slice(i), "\n", line.repeat(80)].join("");
    for (const strict of [false, true]) read(long, { ...options, strict, answer: "skip" });
  }
}
