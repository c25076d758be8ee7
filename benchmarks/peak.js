// A process's peak memory. Given to `--import` with PRINT_PEAK set, it prints that as the process ends.

import { readFileSync, writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

/** Not `maxRSS`, which on Linux starts from the size of the parent process. */
const peakMegabytes = () =>
  (/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1] * 1024) / 1e6;

if (isMainThread && process.env.PRINT_PEAK) process.on("exit", () => writeSync(1, `${peakMegabytes()}`));
