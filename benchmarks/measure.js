// Runs contenders in turn, each in a process of its own, and prints the built-in suites' rows and ratios as they come.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { pinned } from "./machine.js";
import { nativePeer } from "./native.js";
import { judge } from "./ratios.js";

const SUITES = [
  ..."lists parse format write-lists places texts append-text resp http postgres lines".split(" "),
  ..."table-files logs text-logs write-tables conversions small-conversions".split(" "),
];
/** How long a contender warms up on a set of values, and then how long it is timed. */
export const MILLISECONDS = 80;
/** For large inputs. */
export const fewerRounds = (rounds) => Math.ceil(rounds / 2);
const CHILD = fileURLToPath(new URL("child.js", import.meta.url));

/** It is undefined if the contender is a peer that is not installed. */
function measureOnce({ runtime, name, suite, sets, set, parser }, contender) {
  const [peer, task] = contender.native ?? [];
  if (peer && !nativePeer(peer)) return undefined;
  const job = { suite: name, contender: contender.name, set, sets, parser, milliseconds: MILLISECONDS };
  const words = peer
    ? [nativePeer(peer), ...(contender.argumentsOf?.(set) ?? [task, set.kind, set.path, `${MILLISECONDS}`])]
    : [runtime, contender.child ?? CHILD, JSON.stringify(job)];
  const [program, ...args] = (contender.usesAllCores ?? suite.usesAllCores) ? words : pinned(words);
  const env = { ...process.env, TZ: "UTC", ...contender.env };
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: "utf8",
    env,
    maxBuffer: 2 ** 28,
  });
  if (status !== 0)
    throw new Error(`${contender.name} failed on ${set.name}: ${error?.message ?? stderr.trim()}`);
  const result = JSON.parse(stdout.trimEnd().split("\n").at(-1));
  return result.isAbsent ? undefined : { name: contender.name, role: contender.role, ...result };
}

/** Each contender's best result. They take turns, so that a slow minute of the machine falls on all of them. */
export function takeTurns(job, contenders, rounds) {
  const best = contenders.map((contender) => measureOnce(job, contender));
  for (let round = 1; round < rounds; round++) {
    for (const [n, contender] of contenders.entries()) {
      const result = best[n] && measureOnce(job, contender);
      if (result?.ns < best[n]?.ns) best[n] = result;
    }
  }
  return best;
}

export const takes = (contender, set) => contender.kinds?.includes(set.kind) ?? true;

function printRow({ set, results }) {
  console.log(`  ${set}`);
  for (const { name, ns, mbps, heap, wrong } of results) {
    const figures = `${ns.toFixed(1).padStart(8)} ns ${mbps.toFixed(0).padStart(6)} MB/s`;
    const allocated = heap === undefined ? "" : `${heap.toFixed(2).padStart(9)} heap bytes`;
    console.log(`    ${name.padEnd(28)}${figures}${allocated}${wrong ? "  (inexact)" : ""}`);
  }
}

function printRatios(targets, rows) {
  for (const target of targets) {
    const { mean, least, verdict } = judge(target, rows) ?? {};
    if (mean)
      console.log(
        `  Against ${target.label}: mean ${mean.toFixed(2)}x, least ${least.toFixed(2)}x. ${verdict}`,
      );
  }
}

/** Making a suite's files takes a while, so a filter that names its suites passes the others by. */
export function suitesFor(filter, suites) {
  const [, named] = /^\^?([\w|()-]+)\\?\//.exec(filter.source) ?? [];
  const only = suites.filter((name) => named && new RegExp(named).test(name));
  return only.length > 0 ? only : suites;
}

/** Returns the description and the rows of each suite that has a `suite/set/contender` matching the filter. */
export async function measure(runtime, { suites = SUITES, filter, rounds }) {
  const [measured, absent] = [[], new Set()];
  for (const name of suitesFor(filter, suites)) {
    const suite = await import(`./suites/${name}.js`);
    const { title, about, isLarge, targets } = suite;
    const [rows, sets] = [[], await suite.sets()];
    for (const set of sets) {
      const contenders = suite.contenders.filter(
        (one) => filter.test(`${name}/${set.name}/${one.name}`) && takes(one, set),
      );
      if (contenders.length === 0) continue;
      if (rows.length === 0) console.log(`\n${title}`);
      const results = takeTurns(
        { runtime, name, suite, sets, set },
        contenders,
        isLarge ? fewerRounds(rounds) : rounds,
      );
      for (const [n, one] of contenders.entries()) {
        if (!results[n]) absent.add(one.name);
        if (results[n]?.wrong > 0 && !one.mayBeInexact)
          throw new Error(`${one.name} gave ${results[n].wrong} wrong answers on ${set.name}`);
      }
      rows.push({ set: set.name, results: results.filter(Boolean) });
      printRow(rows.at(-1));
    }
    printRatios(targets, rows);
    if (rows.length > 0) measured.push({ name, title, about, isLarge, targets, rows });
  }
  printAbsent(absent);
  return measured;
}

export function printAbsent(names) {
  if (names.size > 0)
    console.log(`\nNot installed: ${[...names].join("; ")}. To add them: npm run bench -- --install-peers`);
}
