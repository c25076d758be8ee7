// Takes one figure for footprint.js, in a process of its own.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Random } from "../tests/support/random.js";
import { peakMegabytes } from "./peak.js";

const random = new Random(1);
const lines = (count, line) => Buffer.from(Array.from({ length: count }, () => `${line()}\n`).join(""));

async function time(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

const LOG = {
  format: "jsonl",
  columns: { time: { type: "time", unit: "ms" }, level: "category", took: "float64" },
  onProblem: () => "skip",
};
const logLine = () =>
  JSON.stringify({
    time: 1.7e12 + random.uint32(),
    level: random.pick(["info", "warn"]),
    took: random.int(0, 1e4) / 8,
    msg: random.text(100, "abc "),
  });

async function readLog(chunk, megabytes) {
  const { readBatches } = await import("byteconv/bulk");
  for await (const _ of readBatches(Array(Math.ceil((megabytes * 1e6) / chunk.length)).fill(chunk), LOG));
}

/** The source and the options for a suite's first set, or another. A process of its own finds it, as the peers would add to the memory. */
async function firstFile(suite, fileOptions, index = 0) {
  const script = `console.log(JSON.stringify((await import("${import.meta.resolve(`./suites/${suite}.js`)}")).sets([]).at(${index})))`;
  const { path, options } = JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "--eval", script]),
  );
  return [(await import("byteconv/node")).files(path, fileOptions), options];
}

/** Reads a file and does nothing with its batches. It gives the CPU time of this thread. */
async function drain(suite, fileOptions, index) {
  const { readBatches } = await import("byteconv/bulk");
  const batches = readBatches(...(await firstFile(suite, fileOptions, index)));
  const before = process.threadCpuUsage();
  for await (const _ of batches);
  const { user, system } = process.threadCpuUsage(before);
  return user + system;
}

const PROBES = {
  async describe() {
    const [{ paths }] = await firstFile("logs");
    const best = async (...args) => {
      const times = [];
      while (times.length < 15) times.push(await time(() => execFileSync(process.execPath, args)));
      return Math.min(...times);
    };
    return (
      (await best(fileURLToPath(new URL("../dist/cli.js", import.meta.url)), paths[0])) -
      (await best("--eval", "0"))
    );
  },
  async batches(threads, suite) {
    await drain(suite, { threads });
    return peakMegabytes();
  },
  async gzipped() {
    await drain("hard-files", {}, -1);
    return peakMegabytes();
  },
  async callerShare(_, suite) {
    const helped = { threads: 2, [Symbol.for("byteconv.tuning")]: { maxLead: 0, waits: true } };
    const best = [Infinity, Infinity];
    for (let i = 0; i < 12; i++)
      best[i % 2] = Math.min(best[i % 2], await drain(suite, i % 2 ? helped : { threads: 1 }));
    return best[1] / best[0];
  },
  async log(megabytes) {
    await readLog(lines(400, logLine), megabytes);
    return peakMegabytes();
  },
  async badLines() {
    let n = 0;
    const chunks = [lines(400, logLine), lines(400, () => (++n % 100 ? logLine() : logLine().slice(0, 90)))];
    const best = [Infinity, Infinity];
    for (let i = 0; i < 16; i++)
      best[i % 2] = Math.min(best[i % 2], await time(() => readLog(chunks[i % 2], 50)));
    return best[0] / best[1];
  },
  async whole() {
    const { readColumns } = await import("byteconv/bulk");
    const { columns, valid } = await readColumns(...(await firstFile("table-files", { threads: 1 })));
    const size = [...Object.values(columns), ...Object.values(valid)].reduce(
      (sum, { byteLength }) => sum + byteLength,
      0,
    );
    return peakMegabytes() - size / 1e6;
  },
  async import() {
    await import("./ratios.js"); // The first dynamic import pays for the loader.
    const url = import.meta.resolve("byteconv");
    return time(() => import(url));
  },
  kernel: async () => time((await import("byteconv/bulk")).activePath),
  async list(megabytes) {
    const { ListResult, parseList } = await import("byteconv/bulk");
    const count = 52000;
    const bytes = Buffer.concat(Array(megabytes).fill(lines(count, () => random.unit())));
    const [out, dst] = [new ListResult(), new Float64Array(count * megabytes)];
    const times = [];
    while (times.length < 400 / megabytes) times.push(await time(() => parseList(out, dst, bytes)));
    if (out.count !== dst.length) throw new Error("The list was not read whole");
    return (Math.min(...times) * 1e6) / out.count;
  },
  async stream(megabytes) {
    const { ColumnReader } = await import("byteconv/bulk");
    const chunk = lines(2000, () => `${random.uint32()},${random.unit()},${random.text(9, "abc")}`);
    let [written, rows] = [0, 0];
    const reader = new ColumnReader({
      columns: { a: "int64", b: "float64", c: "text" },
      onBatch(batch) {
        rows += batch.rows;
      },
    });
    reader.write(Buffer.from("a,b,c\n"));
    for (; written * chunk.length < megabytes * 1e6; written++) reader.write(chunk);
    if (reader.end() !== 0 || rows !== 2000 * written) throw new Error("The stream was not read whole");
    return peakMegabytes();
  },
};

console.log(`${await PROBES[process.argv[2]](Number(process.argv[3]), process.argv[4])}`);
