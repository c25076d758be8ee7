// The signals that stop the command.

import { constants } from "node:os";
import { clearProgress } from "./terminal.js";

/** A shell reports the death of a process by a signal as this plus the signal's number. */
const KILLED = 128;

/** Aborts a conversion when the process ends, which removes its unfinished file. */
export function abortAtExit(): AbortSignal {
  const controller = new AbortController();
  const abort = () => {
    clearProgress();
    controller.abort();
  };
  process.on("exit", abort);
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(name, () => {
      abort();
      process.kill(process.pid, name);
      // As process 1 in a container, it is still alive.
      process.exit(KILLED + constants.signals[name]);
    });
  }
  return controller.signal;
}
