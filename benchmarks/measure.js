// Runs the suites on one runtime, and prints each row and ratio as it comes.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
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
const child = fileURLToPath(new URL("child.js", import.meta.url));

function measureOnce(runtime, suite, sets, set, contender, milliseconds) {
  const [language, task] = contender.native ?? [];
  const [program, ...args] = language
    ? [nativePeer(language), task, set.kind, set.path, String(milliseconds)]
    : [runtime, child, JSON.stringify({ suite, contender: contender.name, set, sets, milliseconds })];
  const result = JSON.parse(
    execFileSync(program, args, { encoding: "utf8", env: { ...process.env, ...contender.env } }),
  );
  if (result.wrong > 0 && !contender.mayBeInexact) {
    throw new Error(`${contender.name} gave ${result.wrong} wrong answers on ${set.name}`);
  }
  return { name: contender.name, role: contender.role, ...result };
}

function printRow({ set, results }) {
  console.log(`  ${set}`);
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
      // Contenders take turns, so that a noisy moment does not fall on one alone. Each keeps its best round.
      const results = [];
      for (let round = 0; round < Math.max(1, isBrief || suite.isLarge ? rounds - 1 : rounds); round++) {
        for (const [i, contender] of contenders.entries()) {
          const result = measureOnce(runtime, name, sets, set, contender, milliseconds);
          if (round === 0 || result.ns < results[i].ns) results[i] = result;
        }
      }
      rows.push({ set: set.name, results });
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
