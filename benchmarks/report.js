// Measures every runtime, and writes the benchmark pages and their charts.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { cpus, machine, totalmem, type } from "node:os";
import { join } from "node:path";
import { bun, node20, node26 } from "../tests/runtimes/programs.js";
import { root } from "../tests/support/environment.js";
import { chartOf } from "./chart.js";
import { workFolder } from "./data.js";
import { fileFootprint, footprint } from "./footprint.js";
import { FILE_SUITES, measure, VALUE_SUITES } from "./measure.js";
import { filesPage, valuesPage } from "./page.js";
import { requireFile } from "./peers/index.js";

const versionOf = (program, flag = "--version") =>
  /\d+\.\d+\.\d+/.exec(spawnSync(program, [flag]).stdout ?? "")?.[0];

function versions() {
  const tools = { Go: versionOf("go", "version"), "g++": versionOf("g++"), Redis: versionOf("redis-server") };
  const all = { ...tools, ...requireFile("../package.json").dependencies };
  return Object.entries(all).flatMap(([name, version]) => (version ? [`${name} ${version}`] : []));
}

const PAGES = {
  values: {
    suites: VALUE_SUITES,
    engines: [
      ["Node", node26],
      ["Node", node20],
      ["Bun", bun],
    ],
    footprint,
    textOf: valuesPage,
    page: "benchmarks.md",
    chart: "chart.svg",
  },
  files: {
    suites: FILE_SUITES,
    engines: [["Node", node26]],
    footprint: fileFootprint,
    textOf: filesPage,
    page: "file-benchmarks.md",
    chart: "file-chart.svg",
  },
};

export async function report(plan, only) {
  if (only && !PAGES[only]) throw new Error("There is no such page. See --help.");
  for (const name of only ? [only] : Object.keys(PAGES)) await reportPage(name, plan);
}

async function reportPage(pageName, plan) {
  const { suites, engines, footprint, textOf, page, chart } = PAGES[pageName];
  const save = (results) =>
    writeFileSync(join(workFolder, `results-${pageName}.json`), JSON.stringify(results));
  const runs = [];
  for (const [name, program] of engines) {
    const runtime = `${name} ${versionOf(program)}`;
    console.log(`\n== ${runtime}`);
    runs.push({ runtime, suites: await measure(program, { ...plan, suites, isBrief: runs.length > 0 }) });
    save({ runs });
  }
  const results = {
    hardware: `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${machine()}`,
    versions: versions(),
    rounds: plan.rounds,
    milliseconds: plan.milliseconds,
    footprint: footprint(),
    runs,
  };
  save(results);
  writeFileSync(join(root, "docs", page), textOf(results));
  writeFileSync(join(root, "docs", chart), chartOf(runs[0]));
}
