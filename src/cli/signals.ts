// The signals that stop the command, and the unfinished file that they must remove.

import { rmSync } from "node:fs";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { clearProgress } from "./terminal.js";

/** The processes of a group get a signal one after another, so a pipe's writer may die of it before we have ours. */
const GROUP_MILLIS = 50;

export function removeAtExit(path: string): void {
  const remove = () => {
    clearProgress();
    rmSync(path, { force: true });
  };
  process.on("exit", remove);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.once(signal, () => {
      remove();
      process.kill(process.pid, signal);
    });
  }
}

/** Lets a signal that has been sent end the process. A pipe ends in the same way whether its writer finished or was killed. */
export async function heedSignals(readsPipe: boolean): Promise<void> {
  if (readsPipe) await sleep(GROUP_MILLIS);
  // A handler runs only when the event loop polls, which it does between two turns.
  await nextTurn();
  await nextTurn();
}
