// A long seeded run, outside CI. It shares numbered batches among worker threads.

import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { buildGoOracle, go } from "../support/go.js";
import { MUTATED_PER_BATCH, mutationBatch } from "./mutations.js";
import { SWEEP_BATCHES, sweepBatch } from "./sweep.js";

const USAGE = `npm run soak -- [options]

  --cases N    mutated cases to run (default: 100000000)
  --seed N     the seed of the first batch; each later batch takes the next (default: 1)
  --sweep      instead, format and parse all 2^32 float32 values
  --parquet    instead, write a Parquet file of over 4 GiB and read it back
  --threads N  worker threads (default: one for each core)`;

function work() {
  parentPort.on("message", async ({ sweep, batch }) => {
    try {
      parentPort.postMessage({ counts: await (sweep ? sweepBatch : mutationBatch)(batch) });
    } catch (error) {
      parentPort.postMessage({ failure: `${sweep ? "batch" : "seed"} ${batch}: ${error.stack}` });
    }
  });
}

function lead() {
  const { values: options } = parseArgs({
    options: {
      cases: { type: "string", default: "1e8" },
      seed: { type: "string", default: "1" },
      threads: { type: "string", default: `${availableParallelism()}` },
      sweep: { type: "boolean" },
      parquet: { type: "boolean" },
      help: { type: "boolean" },
    },
  });
  if (options.parquet)
    return import("./large-parquet.js").then(({ checkLargeParquet }) => checkLargeParquet());
  const { sweep } = options;
  const first = sweep ? 0 : Number(options.seed);
  const batches = sweep ? SWEEP_BATCHES : Math.ceil(options.cases / MUTATED_PER_BATCH);
  if (options.help || !(batches > 0 && Number.isInteger(first) && options.threads >= 1)) {
    console.log(USAGE);
    process.exit(options.help ? 0 : 2);
  }
  if (go) buildGoOracle();
  else console.log("Go is not on the PATH, so nothing is compared with it.");
  if (!globalThis.Temporal)
    console.log("This Node has no Temporal, so TimeZone is not checked. Use Node 26.");

  const totals = {};
  let [started, done, lastReport] = [0, 0, 0];
  function report() {
    const counts = Object.entries(totals).map(([name, count]) => `${count.toLocaleString("en")} ${name}`);
    console.log(
      `${Math.round(performance.now() / 1000)} s, ${done} of ${batches} batches: ${counts.join(", ")}`,
    );
    lastReport = performance.now();
  }
  for (let n = 0; n < options.threads; n++) {
    const worker = new Worker(new URL(import.meta.url));
    const next = () =>
      started < batches ? worker.postMessage({ sweep, batch: first + started++ }) : worker.terminate();
    worker.on("message", ({ counts, failure }) => {
      if (failure) {
        console.error(`FAILED at ${failure}`);
        process.exit(1);
      }
      for (const [name, count] of Object.entries(counts)) totals[name] = (totals[name] ?? 0) + count;
      if (++done === batches || performance.now() - lastReport > 10000) report();
      if (done === batches) console.log("No failure.");
      next();
    });
    next();
  }
}

if (isMainThread) lead();
else work();
