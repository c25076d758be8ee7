// Keeps a job for one core on one core, where `taskset` is there to do it.

import { spawnSync } from "node:child_process";

const found = {};

/** The words of a command that runs with all its threads on the last core that this process may use. */
export function pinned(words) {
  found.core ??= /(\d+)\s*$/.exec(spawnSync("taskset", ["-cp", `${process.pid}`]).stdout ?? "")?.[1] ?? "";
  return found.core ? ["taskset", "-c", found.core, ...words] : words;
}
