// Measures every runtime, and writes the benchmark pages and the chart.

import { writeFileSync } from "node:fs";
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
    Redis: versionOf("redis-server"),
  };
}

/** The raw figures, kept as they come, since a whole run is long. */
const save = (results) => writeFileSync(join(workFolder, "results.json"), JSON.stringify(results));

export async function report(plan) {
  const runs = [];
  const started = Date.now();
  for (const [name, program] of [
    ["Node", node26],
    ["Node", node20],
    ["Bun", bun],
  ]) {
    const runtime = `${name} ${versionOf(program)}`;
    const isBrief = runs.length > 0;
    console.log(`\n== ${runtime}`);
    const suites = isBrief ? VALUE_SUITES : [...VALUE_SUITES, ...FILE_SUITES];
    runs.push({ runtime, suites: await measure(program, { ...plan, suites, isBrief }) });
    save({ runs });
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
