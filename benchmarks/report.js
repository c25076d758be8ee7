// Measures every runtime, and writes the raw results, the benchmark page and the chart.

import { writeFileSync } from "node:fs";
import { cpus, machine, totalmem, type } from "node:os";
import { join } from "node:path";
import { root } from "../tests/support/environment.js";
import { chartOf } from "./chart.js";
import { footprint } from "./footprint.js";
import { measure } from "./measure.js";
import { nativeVersions, versionOf } from "./native.js";
import { pageOf } from "./page.js";
import { requireFile } from "./peers/index.js";

const ROUNDS = 4;
/** The further runtimes get one round of these, with the contenders that are written in JavaScript. */
const BRIEF = {
  suites: ["lists", "parse", "format"],
  rounds: 1,
  filter: /\/(?!.*(warmed|WebAssembly|Go$|fast_float|std::))[^/]*$/,
};

/** By the name that the labels use. */
function versions() {
  const packages = requireFile("../package.json").dependencies;
  return {
    ...nativeVersions(),
    DuckDB: packages["@duckdb/node-api"].split("-")[0],
    Polars: `for Node ${packages["nodejs-polars"]}`,
    "Papa Parse": packages.papaparse,
    mysql2: packages.mysql2,
    "long.js": packages.long,
    "@redis/client": packages["@redis/client"],
    "redis-parser": packages["redis-parser"],
    "pg-protocol": packages["pg-protocol"],
    "pg-types": packages["pg-types"],
    Redis: versionOf("redis-server"),
  };
}

const nameOf = (program) => `${/bun[^/\\]*$/i.test(program) ? "Bun" : "Node"} ${versionOf(program)}`;

/** It measures the runtime that runs it, and then the others. */
export async function report(others) {
  const [runs, started] = [[], Date.now()];
  try {
    requireFile("@duckdb/node-api/package.json");
  } catch {
    throw new Error("The report needs the peers. Add --install-peers.");
  }
  for (const [n, program] of [process.execPath, ...others].entries()) {
    console.log(`\n== ${nameOf(program)}`);
    runs.push({
      runtime: nameOf(program),
      suites: await measure(program, n > 0 ? BRIEF : { rounds: ROUNDS, filter: /./ }),
    });
  }
  const results = {
    hardware: `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${machine()}`,
    versions: versions(),
    rounds: ROUNDS,
    footprint: footprint(),
    minutes: Math.ceil((Date.now() - started) / 60000),
    runs,
  };
  const rounded = (_, value) => (typeof value === "number" ? Number(value.toPrecision(5)) : value);
  const text = JSON.stringify(results, rounded).replace(/\{"(set|name":"[\w-]+","title)"/g, "\n$&");
  writeFileSync(join(root, "benchmarks/results.json"), `${text}\n`);
  publish(JSON.parse(text));
}

export function publish(results) {
  writeFileSync(join(root, "docs/benchmarks.md"), pageOf(results));
  writeFileSync(join(root, "docs/chart.svg"), chartOf(results.runs[0]));
}
