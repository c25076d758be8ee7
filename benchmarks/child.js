// Measures one contender on one set, in a process of its own, and prints the result as JSON.

import v8 from "node:v8";
import { Bench } from "tinybench";

const { suite, contender, set, milliseconds } = JSON.parse(process.argv[2]);
const { contenders, load } = await import(`./suites/${suite}.js`);
const data = await load(set);
const {
  run,
  wrong,
  size = data.size,
} = await contenders.find(({ name }) => name === contender).prepare(data);

await run();
const wrongAnswers = wrong();

const bench = new Bench({
  time: milliseconds,
  iterations: 5,
  warmupTime: milliseconds / 2,
  warmupIterations: 5,
  throws: true,
});
const [task] = await bench.add(contender, run).run();

/** What the JavaScript heap gained in a few runs, with what was collected meanwhile. */
async function heapBytes(runs) {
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

const seconds = task.result.latency.p50 / 1000;
const heap = process.versions.bun ? undefined : Math.max(0, await heapBytes(4)) / data.count;
console.log(
  JSON.stringify({
    ns: (seconds * 1e9) / data.count,
    mbps: size / seconds / 1e6,
    heap,
    wrong: wrongAnswers + wrong(),
  }),
);
