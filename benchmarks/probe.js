// Takes one figure for footprint.js, in a process of its own.

import { Random } from "../tests/support/random.js";

const random = new Random(1);
const lines = (count, line) => Buffer.from(Array.from({ length: count }, () => `${line()}\n`).join(""));

async function time(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

const PROBES = {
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
    return (process.resourceUsage().maxRSS * 1024) / 1e6;
  },
};

console.log(await PROBES[process.argv[2]](Number(process.argv[3])));
