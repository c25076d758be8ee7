// Measures every runtime, and writes the benchmark pages and the chart.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus, machine, totalmem, type } from "node:os";
import { join } from "node:path";
import { bun, node20, node26 } from "../tests/runtimes/programs.js";
import { root } from "../tests/support/environment.js";
import { chartOf } from "./chart.js";
import { workFolder } from "./data.js";
import { fileFootprint, footprint } from "./footprint.js";
import { FILE_SUITES, measure, VALUE_SUITES } from "./measure.js";
import { nativeVersions, versionOf } from "./native.js";
import { resultsPage, summaryPage } from "./page.js";
import { requireFile } from "./peers/index.js";

/** By the name that the labels use. */
function versions() {
  const packages = requireFile("../package.json").dependencies;
  return {
    ...nativeVersions(),
    DuckDB: packages["@duckdb/node-api"].split("-")[0],
    Polars: `for Node ${packages["nodejs-polars"]}`,
    "Papa Parse": packages.papaparse,
    mysql2: packages.mysql2,
    "postgres-date": packages["postgres-date"],
    "long.js": packages.long,
    "@redis/client": packages["@redis/client"],
    "redis-parser": packages["redis-parser"],
    "pg-protocol": packages["pg-protocol"],
    "pg-types": packages["pg-types"],
    Redis: versionOf("redis-server"),
  };
}

const SAVED = join(workFolder, "results.json");
const save = (results) => writeFileSync(SAVED, JSON.stringify(results));

function hashOfBuild() {
  const [hash, dist] = [createHash("sha256"), join(root, "dist")];
  const scripts = readdirSync(dist, { recursive: true }).filter((name) => name.endsWith(".js"));
  for (const name of scripts.sort()) hash.update(readFileSync(join(dist, name)));
  return hash.digest("hex");
}

/** A whole run is long, so its figures are saved after each suite, and one that stopped goes on if the build is the same. */
function progressSoFar() {
  const [saved, build] = [existsSync(SAVED) && JSON.parse(readFileSync(SAVED, "utf8")), hashOfBuild()];
  if (saved.build !== build) return { build, elapsed: 0, suites: {} };
  console.log(`Going on from ${SAVED}. Remove it to start again.`);
  return saved;
}

export async function report(plan) {
  const [runs, progress] = [[], progressSoFar()];
  const started = Date.now() - progress.elapsed;
  for (const [name, program] of [
    ["Node", node26],
    ["Node", node20],
    ["Bun", bun],
  ]) {
    const runtime = `${name} ${versionOf(program)}`;
    const [isBrief, suites] = [runs.length > 0, []];
    console.log(`\n== ${runtime}`);
    for (const suite of isBrief ? VALUE_SUITES : [...VALUE_SUITES, ...FILE_SUITES]) {
      const key = `${runtime}/${suite}`;
      progress.suites[key] ??= await measure(program, { ...plan, suites: [suite], isBrief });
      save({ ...progress, elapsed: Date.now() - started });
      suites.push(...progress.suites[key]);
    }
    runs.push({ runtime, suites });
  }
  const results = {
    hardware: `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${machine()}`,
    versions: versions(),
    rounds: plan.rounds,
    milliseconds: plan.milliseconds,
    footprint: footprint(),
    fileFootprint: fileFootprint(),
    minutes: Math.round((Date.now() - started) / 60000),
    runs,
  };
  save(results);
  publish(results);
}

export function publish(results) {
  writeFileSync(join(root, "docs/benchmarks.md"), summaryPage(results));
  writeFileSync(join(root, "docs/benchmark-results.md"), resultsPage(results));
  writeFileSync(join(root, "docs/chart.svg"), chartOf(results.runs[0]));
}
