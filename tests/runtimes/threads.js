// Threads from the packed package, in each way that a program can load it.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { same } from "../support/calls.js";
import { bun, deno, node20, node26 } from "./programs.js";

const ROWS = 50000;
const NAMES = {
  "{ readColumns }": "byteconv/bulk",
  "{ files }": "byteconv/node",
  "{ Worker }": "node:worker_threads",
};
const loading = (line) => Object.entries(NAMES).map(line).join("\n");

/** It prints the rows, their sum, the bad line, and whether a worker was asked for chunks. It must end by itself. */
const BODY = `
let requests = 0;
const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (request) {
  requests++;
  return postMessage.call(this, request);
};
const tuning = { chunkBytes: 8192, bytesPerWorker: 1, waits: true };
const lines = [];
const onProblem = ({ line }) => lines.push(line) && "skip";
readColumns(files("rows.csv", { threads: 2, [Symbol.for("byteconv.tuning")]: tuning }), { columns: { n: "int32" }, onProblem })
  .then(({ rows, columns }) => console.log([rows, columns.n.reduce((a, b) => a + b), lines, requests > 5].join(" ")));`;

function check(app, usesWorkers, program, ...args) {
  const rows = Array.from({ length: ROWS }, (_, n) => `${n},"a\nb"\n`);
  writeFileSync(join(app, "rows.csv"), `n,note\n${rows.join("")}bad,\n`);
  writeFileSync(
    join(app, "threads.mjs"),
    loading(([names, from]) => `import ${names} from "${from}";`) + BODY,
  );
  writeFileSync(
    join(app, "threads.cjs"),
    loading(([names, from]) => `const ${names} = require("${from}");`) + BODY,
  );
  for (const [format, outfile] of usesWorkers
    ? []
    : [
        ["esm", "bundle.mjs"],
        ["cjs", "bundle.cjs"],
      ])
    buildSync({
      absWorkingDir: app,
      entryPoints: ["threads.mjs"],
      bundle: true,
      platform: "node",
      format,
      outfile,
      logLevel: "error",
    });
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const { stdout, stderr, status } = spawnSync(program, args, {
    cwd: app,
    encoding: "utf8",
    env,
    timeout: 60000,
  });
  same(
    [stdout, stderr, status],
    [`${ROWS} ${(ROWS * (ROWS - 1)) / 2} ${2 * ROWS + 2} ${usesWorkers}\n`, "", 0],
    args.join(" "),
  );
}

export const THREADS = {
  "workers start with import and with require"(app) {
    for (const node of [node20, node26])
      for (const file of ["threads.mjs", "threads.cjs"]) check(app, true, node, file);
  },
  "in a bundle, one thread does the work"(app) {
    for (const file of ["bundle.mjs", "bundle.cjs"]) check(app, false, node26, file);
  },
  "workers start on Bun": (app) => check(app, true, bun, "threads.mjs"),
  "workers start on Deno": (app) =>
    check(app, true, deno, "run", "--no-lock", "--allow-read", "--allow-sys", "threads.mjs"),
};
