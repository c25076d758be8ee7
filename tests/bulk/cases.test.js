// Small files that are easy to misread. Each line of ../cases/tables.jsonl has an input, its options, and either
// the `rows` and whether it `warns`, or a pattern for its `problem`.

import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { PATHS } from "../support/paths.js";
import { readChunks } from "../support/tables.js";

const cases = readFileSync(new URL("../cases/tables.jsonl", import.meta.url), "utf8")
  .trimEnd()
  .split("\n")
  .map((line) => JSON.parse(line));
const asStrings = (rows) => rows.map((row) => row.map((cell) => (cell === null ? null : String(cell))));

function outcome(bulk, input, options, size) {
  try {
    return readChunks(bulk, input, options, size);
  } catch (error) {
    if (error instanceof TypeError) return { problem: { message: error.message } };
    throw error;
  }
}

/** The same outcome on both paths and at any chunking. */
function read(input, options) {
  const [first, ...others] = PATHS.flatMap((bulk) =>
    [undefined, () => 1, () => 7, () => 400].map((size) => outcome(bulk, input, options, size)),
  );
  for (const other of others) same(other, first, input);
  return first;
}

for (const [n, { kind, input, options, rows, warns = false, problem }] of cases.entries()) {
  test(`case ${n + 1}, ${kind}`, () => {
    const result = read(input, options);
    if (problem) return assert.match(result.problem?.message, new RegExp(problem, "i"));
    same(
      [result.problem, asStrings(result.rows), result.warnings.length > 0],
      [undefined, asStrings(rows), warns],
      result.warnings,
    );
    if (warns) assert.ok(read(input, { ...options, strict: true }).problem);
  });
}

test("the kernel meets each case's lines among ordinary ones, and agrees with the plain path", () => {
  for (const { input, options } of cases) {
    const lines = input.split(/(?<=\n)/);
    for (const [i, line] of lines.entries()) {
      const long = [...lines.slice(0, i), line.repeat(80), ...lines.slice(i), "\n", line.repeat(80)].join("");
      for (const strict of [false, true]) read(long, { ...options, strict, answer: "skip" });
    }
  }
});

test.run();
