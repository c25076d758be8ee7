// Runs the tests in two processes at once, and adds up their totals.

import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";

const cwd = fileURLToPath(new URL("..", import.meta.url));
/** Patterns of paths under tests/, which take about as long as each other. */
const GROUPS = ["^(bulk|cli|docs|examples)", "^(?!bulk|cli|docs|examples)"];
/** With both cores busy, the collector's helper threads only add work. */
const FLAGS = ["--single-threaded-gc", "--min-semi-space-size=16"];
/** Node 20 parses all its certificates at each start if this is set. Only slow tests install anything. */
const env = process.env.BYTECONV_SLOW ? process.env : { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const totals = { Total: 0, Passed: 0, Skipped: 0 };

async function run(group) {
  const words = ["node_modules/uvu/bin.js", "tests", `${group}.*\\.test\\.js$`, "-i", "node_modules"];
  const [error, ...outputs] = await new Promise((resolve) =>
    execFile(process.execPath, [...FLAGS, ...words], { cwd, env, maxBuffer: 2 ** 28 }, (...result) =>
      resolve(result),
    ),
  );
  const output = stripVTControlCharacters(outputs.join(""));
  const countOf = (name) => Number(new RegExp(`^ +${name}: +(\\d+)`, "m").exec(output)?.[1] ?? 0);
  for (const name of Object.keys(totals)) totals[name] += countOf(name);
  // A group that fails outside its tests, or that runs none, counts as one that failed.
  if (countOf("Total") === 0 || (error && countOf("Total") === countOf("Passed"))) totals.Total++;
  console.log(output.replace(/^ +(Total|Passed|Skipped):.*\n/gm, ""));
}

await Promise.all(GROUPS.map(run));
for (const [name, count] of Object.entries(totals)) console.log(`  ${name}: ${count}`);
process.exitCode = totals.Total === totals.Passed ? 0 : 1;
