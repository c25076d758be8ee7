// Measures one contender on one set, in a process of its own, and prints the result as JSON.

import { pathToFileURL } from "node:url";
import v8 from "node:v8";
import { Bench } from "tinybench";

/** A large input is read again for about so long, unless its first pass took four times that. */
const LARGE_MILLISECONDS = 500;
const MAX_PASSES = 200;

const { suite, contender, set, sets, parser, milliseconds } = JSON.parse(process.argv[2]);
const { contenders, load, isLarge, withParser } = await import(`./suites/${suite}.js`);
const listed = contenders.find(({ name }) => name === contender);

process.on("uncaughtException", (error) => {
  const isAbsent = listed && /MODULE_NOT_FOUND/.test(error.code);
  if (isAbsent) console.log(JSON.stringify({ isAbsent }));
  else console.error(error.cause?.message ?? error.message ?? error);
  process.exit(isAbsent ? 0 : 1);
});

async function usersContender() {
  const { default: parse } = await import(pathToFileURL(parser));
  if (typeof parse !== "function") throw new Error("Its default export must be a function. See --help.");
  return { prepare: withParser(parse) };
}

const { prepare, warmed } = listed ?? (await usersContender());

// A real program meets every kind of number, so the engine cannot compile for one alone.
for (const other of warmed ? sets : []) {
  const { run } = await prepare(await load(other));
  for (let pass = 0; pass < 5; pass++) await run();
}

const data = await load(set);
const { run, wrong, reset, size = data.size, count = data.count } = await prepare(data);

reset?.();
const started = performance.now();
await run();
const firstPass = performance.now() - started;
const wrongAnswers = await wrong();

/** What V8's heap gains in a run, with what is collected meanwhile. */
async function heapInNode(runs) {
  const profiler = new v8.GCProfiler();
  profiler.start();
  const before = v8.getHeapStatistics().used_heap_size;
  for (let i = 0; i < runs; i++) await run();
  const grown = v8.getHeapStatistics().used_heap_size - before;
  const used = (moment) => moment.heapStatistics.usedHeapSize;
  return (
    profiler.stop().statistics.reduce((sum, gc) => sum + used(gc.beforeGC) - used(gc.afterGC), grown) / runs
  );
}

const perValue = (bytes) => Math.max(0, bytes) / data.count;

const bench = new Bench({
  time: milliseconds,
  // A pass of seconds is warm enough, and is not repeated.
  iterations: isLarge ? Math.max(Math.min(Math.floor(LARGE_MILLISECONDS / firstPass), MAX_PASSES), 1) : 5,
  warmup: !isLarge,
  warmupTime: milliseconds,
  warmupIterations: 5,
  throws: true,
});
const [task] =
  isLarge && firstPass > 4 * LARGE_MILLISECONDS
    ? []
    : await bench.add(contender, run, { async: isLarge || undefined, beforeEach: reset }).run();
const seconds = Math.min(task?.result.latency.min ?? Infinity, firstPass) / 1000;
const heap = process.versions.bun || isLarge ? undefined : perValue(await heapInNode(4));
const [ns, mbps] = [(seconds * 1e9) / count, size / seconds / 1e6];
console.log(
  JSON.stringify({ ns, mbps, heap, count, wrong: Math.max(wrongAnswers, isLarge ? 0 : await wrong()) }),
);
