// Runs the suites on one runtime, and prints each row and ratio as it comes.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { canPin, pinned, SPEED_CHANGE, timeOfFixedLoop } from "./machine.js";
import { nativePeer } from "./native.js";
import { judge } from "./ratios.js";

export const VALUE_SUITES = [
  "lists",
  "parse",
  "format",
  "write-lists",
  "places",
  "tables",
  "texts",
  "sql-time",
  "resp",
  "http",
  "postgres",
  "lines",
  "fix",
  "append-text",
  "line-protocol",
  "mysql-rows",
  "keys",
  "short-lists",
];
export const FILE_SUITES = [
  "table-files",
  "logs",
  "text-logs",
  "known-logs",
  "documents",
  "challenge",
  "whole-table",
  "hard-files",
  "odd-rows",
  "plain-columns",
  "write-tables",
  "command",
  "conversions",
  "lossless",
  "describe",
];
/** A brief run leaves these out. */
const OWN_VARIANTS = ["warmed", "mixed", "fallback", "scanner"];
/** For each set, so that a machine that is never steady still gives figures. */
export const MAX_REPEATS = 2;
/** For large inputs, and in a brief run. */
export const fewerRounds = (rounds) => Math.ceil(rounds / 2);
const child = fileURLToPath(new URL("child.js", import.meta.url));

function measureOnce(runtime, name, suite, sets, set, contender, milliseconds) {
  const [peer, task] = contender.native ?? [];
  const words = peer
    ? [nativePeer(peer), ...(contender.argumentsOf?.(set) ?? [task, set.kind, set.path, `${milliseconds}`])]
    : [runtime, child, JSON.stringify({ suite: name, contender: contender.name, set, sets, milliseconds })];
  const [program, ...args] = (contender.usesAllCores ?? suite.usesAllCores) ? words : pinned(words);
  const result = JSON.parse(
    execFileSync(program, args, { encoding: "utf8", env: { ...process.env, ...contender.env } }),
  );
  if (result.wrong > 0 && !contender.mayBeInexact) {
    throw new Error(`${contender.name} gave ${result.wrong} wrong answers on ${set.name}`);
  }
  return { name: contender.name, role: contender.role, ...result };
}

/**
 * Contenders take turns, and each keeps its best round. A round in which the machine changed speed may have favoured
 * one of them, so it is repeated, and counts only if no round was steady.
 */
function takeTurns(contenders, rounds, measureOne) {
  const [steady, unsteady] = [[], []];
  let before = timeOfFixedLoop();
  while (steady.length < rounds && steady.length + unsteady.length < rounds + MAX_REPEATS) {
    const results = contenders.map(measureOne);
    const after = timeOfFixedLoop();
    (Math.max(after / before, before / after) < SPEED_CHANGE ? steady : unsteady).push(results);
    before = after;
  }
  const counted = steady.length > 0 ? steady : unsteady;
  return {
    results: contenders.map((_, n) => counted.map((results) => results[n]).sort((a, b) => a.ns - b.ns)[0]),
    rounds: { steady: steady.length, unsteady: unsteady.length },
  };
}

function printRow({ set, results, rounds }) {
  console.log(
    `  ${set}${rounds.unsteady > 0 ? ` (the machine changed speed in ${rounds.unsteady} of its rounds)` : ""}`,
  );
  for (const { name, ns, mbps, heap, wrong } of results) {
    const figures = `${ns.toFixed(1).padStart(8)} ns ${mbps.toFixed(0).padStart(6)} MB/s`;
    const allocated = heap === undefined ? "" : `${heap.toFixed(2).padStart(9)} heap bytes`;
    console.log(`    ${name.padEnd(28)}${figures}${allocated}${wrong ? "  (inexact)" : ""}`);
  }
}

/** Returns the description and the rows of each suite that has a `suite/set/contender` matching the filter. */
export async function measure(
  runtime,
  { suites = [...VALUE_SUITES, ...FILE_SUITES], files, filter, rounds, milliseconds, isBrief },
) {
  const measured = [];
  if (!canPin) console.log("There is no taskset, so a one-core job may use other cores too.");
  // Making a suite's files takes a while, so a filter that names its suites passes the others by.
  const [, named] = /^\^?([\w|()-]+)\\?\//.exec(filter.source) ?? [];
  const only = named && suites.some((name) => new RegExp(named).test(name)) && new RegExp(named);
  for (const name of suites) {
    const suite = await import(`./suites/${name}.js`);
    if (only && !only.test(name)) continue;
    const rows = [];
    const sets = await suite.sets(files);
    for (const set of sets) {
      const contenders = suite.contenders
        .filter((c) => filter.test(`${name}/${set.name}/${c.name}`) && (c.kinds?.includes(set.kind) ?? true))
        .filter((c) => !(isBrief && OWN_VARIANTS.includes(c.role)))
        .filter((c) => !c.native || nativePeer(c.native[0]));
      if (contenders.length === 0) continue;
      if (rows.length === 0) console.log(`\n${suite.title}`);
      const count = isBrief || suite.isLarge ? fewerRounds(rounds) : rounds;
      rows.push({
        set: set.name,
        ...takeTurns(contenders, count, (one) =>
          measureOnce(runtime, name, suite, sets, set, one, milliseconds),
        ),
      });
      printRow(rows.at(-1));
    }
    for (const target of suite.targets) {
      const { ratios, mean, least, verdict } = judge(target, rows) ?? {};
      if (!ratios) continue;
      const each = ratios
        .filter(Number.isFinite)
        .map((ratio) => ratio.toFixed(2))
        .join(" ");
      console.log(
        `  Against ${target.label}: mean ${mean.toFixed(2)}x, least ${least.toFixed(2)}x [${each}] ${verdict}`,
      );
    }
    if (rows.length > 0)
      measured.push({
        name,
        title: suite.title,
        about: suite.about,
        isLarge: suite.isLarge,
        targets: suite.targets,
        rows,
      });
  }
  return measured;
}
