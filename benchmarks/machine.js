// What keeps a comparison fair on a shared machine: one core for a one-core job, and a check of the machine's speed.

import { spawnSync } from "node:child_process";

const taskset = (...cores) => `${spawnSync("taskset", ["-cp", ...cores, `${process.pid}`]).stdout ?? ""}`;

/** The cores that this process may use, if `taskset` is there to tell, and the last of them. */
const [cores, core] = /[\d,-]*?(\d+)$/.exec(taskset().trim()) ?? [];

export const canPin = core !== undefined;

/** The words of a command that runs with all its threads on one core. */
export const pinned = (words) => (canPin ? ["taskset", "-c", core, ...words] : words);

/** Two speeds differ if one is this many times the other. */
export const SPEED_CHANGE = 1.2;

const sums = new Int32Array(2 ** 12);

/** The time of a fixed loop on that core. Its steps do not wait for each other, so it also slows when the core is shared. */
export function timeOfFixedLoop() {
  if (canPin) taskset(core);
  const times = Array.from({ length: 9 }, () => {
    const started = performance.now();
    for (let pass = 0; pass < 2000; pass++) for (let i = 0; i < sums.length; i++) sums[i] += i ^ pass;
    return performance.now() - started;
  });
  if (canPin) taskset(cores);
  return times.sort((a, b) => a - b)[times.length >> 1];
}
