import { createReadStream } from "node:fs";
import { createGunzip, gzipSync } from "node:zlib";
import { inBatches } from "../files.js";
import { seededSet } from "../log-files.js";

export { load } from "../files.js";
export const title = "Reading JSON Lines of any size, damaged or gzipped";
export const about =
  "The log is the one like pino's. The peer that only decompresses reads and writes 1 MB at a time.";
export const isLarge = true;
export const usesAllCores = true;
export const targets = [
  {
    of: "default",
    over: "one",
    label: "one thread (ours has the default, on files from 1 KB to 200 MB)",
    each: 0.9,
  },
  {
    of: "threads",
    over: "ours",
    label: "one core (ours has two, and one line in a thousand is bad)",
    each: 1.2,
  },
  { of: "ours", over: "inflate", label: "only decompressing the gzipped log", each: 0.7 },
];

const SIZES = { "1-kb": 1e3, "1-mb": 1e6, "20-mb": 20e6, "100-mb": 100e6, "200-mb": 200e6 };
const cutSome = (row, i) => (i % 1000 === 999 ? [row[0].slice(0, 50)] : row);

export const sets = (files) =>
  files.length > 0
    ? []
    : [
        ...Object.entries(SIZES).map(([name, size]) => ({
          ...seededSet("pino", name, { size }),
          kind: "sized",
        })),
        { ...seededSet("pino", "bad-lines", {}, cutSome), kind: "damaged" },
        { ...seededSet("pino", "gzipped", { pack: gzipSync }), kind: "gzipped" },
      ];

function inflate({ path, size }) {
  let bytes;
  return {
    async run() {
      bytes = 0;
      for await (const { length } of createReadStream(path, { highWaterMark: 1 << 20 }).pipe(
        createGunzip({ chunkSize: 1 << 20 }),
      ))
        bytes += length;
    },
    wrong: () => +(bytes !== size),
  };
}

export const contenders = [
  { name: "byteconv, default threads", role: "default", kinds: ["sized"], prepare: inBatches() },
  { name: "byteconv, on one", role: "one", kinds: ["sized"], prepare: inBatches(1) },
  {
    name: "byteconv, one core",
    role: "ours",
    kinds: ["damaged"],
    usesAllCores: false,
    prepare: inBatches(1),
  },
  { name: "byteconv, gzipped", role: "ours", kinds: ["gzipped"], prepare: inBatches(1) },
  { name: "byteconv, all cores", role: "threads", kinds: ["damaged"], prepare: inBatches() },
  { name: "decompressing only", role: "inflate", kinds: ["gzipped"], prepare: inflate },
];
