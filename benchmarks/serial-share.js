// Prints the CPU time of the caller's thread when a worker parses every chunk, as a share of its time when it works alone.

import { convert, files } from "byteconv/node";

const [input, output] = process.argv.slice(2);

async function timeWith(options) {
  const before = process.threadCpuUsage();
  await convert(files(input, options), output);
  const { user, system } = process.threadCpuUsage(before);
  return user + system;
}

const helped = { threads: 2, [Symbol.for("byteconv.tuning")]: { maxLead: 0, waits: true } };
const best = [Infinity, Infinity];
for (let i = 0; i < 4; i++)
  best[i % 2] = Math.min(best[i % 2], await timeWith(i % 2 ? helped : { threads: 1 }));
console.log(`${best[1] / best[0]}`);
