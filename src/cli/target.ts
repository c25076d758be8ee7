// Where the output goes. A regular file is written beside its place, and takes that place only when it is complete.

import { randomUUID } from "node:crypto";
import {
  closeSync,
  fchmodSync,
  fstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { isatty } from "node:tty";
import { UsageError } from "./arguments.js";
import { clearProgress } from "./terminal.js";

export interface Target {
  readonly isTerminal: boolean;
  /** Anything else may end up on the terminal, where progress would run into it. */
  readonly isFile: boolean;
  write(bytes: Uint8Array): Promise<void> | void;
  commit?(): void;
}

function refuseInput(name: string, stats: Stats | undefined, inputs: readonly string[]): void {
  const isSame = (other: Stats | undefined) => other?.ino === stats?.ino && other?.dev === stats?.dev;
  if (stats?.isFile() && inputs.some((path) => isSame(statSync(path, { throwIfNoEntry: false }))))
    throw new UsageError(`${name} is an input too. Write to another file.`);
}

/** Puts the user's path in the message, where Node has the temporary one or none. */
function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw Object.assign(new Error(`Cannot write ${path}: ${message.split(",")[0]}`), { code });
  }
}

export function openTarget(path: string | undefined, inputs: readonly string[]): Target {
  if (path === undefined) {
    const stats = fstatSync(1);
    refuseInput("Standard output", stats, inputs);
    // `process.stdout` takes a short write to a file for a whole one.
    if (stats.isFile())
      return {
        isTerminal: false,
        isFile: true,
        write: (bytes) => writing("the output", () => writeFileSync(1, bytes)),
      };
    return {
      isTerminal: isatty(1),
      isFile: false,
      write: (bytes) =>
        new Promise((resolve, reject) =>
          process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())),
        ),
    };
  }
  const old = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  refuseInput(path, old, inputs);
  if (/^\/(dev\/stdout|(dev|proc\/self)\/fd\/1)$/.test(path)) return openTarget(undefined, inputs);
  const place = old?.isFile() ? realpathSync.native(path) : path;
  // A device or a pipe cannot be replaced.
  const temporary = old && !old.isFile() ? undefined : join(dirname(place), `.byteconv-${randomUUID()}.tmp`);
  if (temporary) removeAtExit(temporary);
  const fd = writing(path, () => openSync(temporary ?? path, temporary ? "wx" : "w"));
  if (old && temporary) fchmodSync(fd, old.mode);
  return {
    isTerminal: isatty(fd),
    isFile: temporary !== undefined,
    write: (bytes) => writing(path, () => writeFileSync(fd, bytes)),
    commit: () =>
      writing(path, () => {
        closeSync(fd);
        if (temporary) renameSync(temporary, place);
      }),
  };
}

function removeAtExit(path: string): void {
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
