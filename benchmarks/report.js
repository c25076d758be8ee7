// Measures every runtime, and writes the benchmark page and the chart.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { cpus, machine, totalmem, type } from "node:os";
import { join } from "node:path";
import { bun, node20, node26 } from "../tests/runtimes/programs.js";
import { root } from "../tests/support/environment.js";
import { chartOf } from "./chart.js";
import { workFolder } from "./data.js";
import { footprint } from "./footprint.js";
import { measure } from "./measure.js";
import { pageOf } from "./page.js";
import { requireFile } from "./peers/index.js";

const versionOf = (program, flag = "--version") =>
  /\d+\.\d+\.\d+/.exec(spawnSync(program, [flag]).stdout ?? "")?.[0];

function versions() {
  const tools = { Go: versionOf("go", "version"), "g++": versionOf("g++"), Redis: versionOf("redis-server") };
  const all = { ...tools, ...requireFile("../package.json").dependencies };
  return Object.entries(all).flatMap(([name, version]) => (version ? [`${name} ${version}`] : []));
}

export async function report(plan) {
  const runs = [];
  for (const [name, program] of [
    ["Node", node26],
    ["Node", node20],
    ["Bun", bun],
  ]) {
    const runtime = `${name} ${versionOf(program)}`;
    console.log(`\n== ${runtime}`);
    runs.push({ runtime, suites: await measure(program, { ...plan, isBrief: runs.length > 0 }) });
    writeFileSync(join(workFolder, "results.json"), JSON.stringify({ runs }));
  }
  const results = {
    hardware: `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${machine()}`,
    versions: versions(),
    rounds: plan.rounds,
    milliseconds: plan.milliseconds,
    footprint: footprint(),
    runs,
  };
  writeFileSync(join(workFolder, "results.json"), JSON.stringify(results));
  writeFileSync(join(root, "docs/benchmarks.md"), pageOf(results));
  writeFileSync(join(root, "docs/chart.svg"), chartOf(runs[0]));
}
