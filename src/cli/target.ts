// Where the output goes. A regular file is written beside its place, and takes that place only when it is complete.

import {
  closeSync,
  fchmodSync,
  fstatSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isatty } from "node:tty";
import { isStandardInput, STDIN_FD } from "../node/standard-input.js";
import { UsageError } from "./arguments.js";
import { folderOf, placeOf, STDOUT_FD } from "./place.js";
import { heedSignals, removeAtExit } from "./signals.js";

export interface Target {
  readonly isTerminal: boolean;
  /** Anything else may end up on the terminal, where progress would run into it. */
  readonly isFile: boolean;
  write(bytes: Uint8Array): Promise<void>;
  /** Empties the output, so that a conversion can start again. Only a temporary file has this. */
  restart?(): void;
  commit?(): Promise<void>;
}

/** An input that is not there has none. */
type InputStats = readonly (Stats | undefined)[];

/** How long to leave a full pipe to its reader. */
const RETRY_MILLIS = 1;

function refuseInput(name: string, stats: Stats | undefined, inputs: InputStats): void {
  if (stats?.isFile() && inputs.some((input) => input?.ino === stats.ino && input.dev === stats.dev))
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

async function writeAll(name: string, fd: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writing(name, () => writeSync(fd, bytes, done));
    } catch (error) {
      // An inherited pipe may be one that does not block.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      await sleep(RETRY_MILLIS);
    }
  }
}

function writeToStdout(bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) =>
    process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())),
  );
}

/** Writes to a descriptor as it was opened, which may be for appending. */
function descriptorTarget(path: string | undefined, fd: number, inputs: InputStats): Target {
  const name = path ?? "the output";
  const stats = writing(name, () => fstatSync(fd));
  refuseInput(path ?? "Standard output", stats, inputs);
  return {
    isTerminal: isatty(fd),
    isFile: stats.isFile(),
    // `process.stdout` takes a short write to a file for a whole one.
    write: fd === STDOUT_FD && !stats.isFile() ? writeToStdout : (bytes) => writeAll(name, fd, bytes),
  };
}

function temporaryTarget(path: string, place: string, old: Stats | undefined, inputs: InputStats): Target {
  refuseInput(path, old, inputs);
  const folder = writing(path, () => folderOf(place));
  const temporary = join(folder, `.byteconv-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  removeAtExit(temporary);
  const create = () => {
    const made = writing(path, () => openSync(temporary, "wx"));
    if (old) fchmodSync(made, old.mode);
    return made;
  };
  let fd = create();
  return {
    isTerminal: false,
    isFile: true,
    write: (bytes) => writeAll(path, fd, bytes),
    // Linux would flush a truncated file to the disk when it is closed.
    restart() {
      closeSync(fd);
      rmSync(temporary);
      fd = create();
    },
    async commit() {
      writing(path, () => closeSync(fd));
      await heedSignals(inputs.some((input) => !input?.isFile()));
      writing(path, () => renameSync(temporary, place));
    },
  };
}

export function openTarget(path: string | undefined, inputPaths: readonly string[]): Target {
  const inputs = inputPaths.map((input) =>
    isStandardInput(input) ? fstatSync(STDIN_FD) : statSync(input, { throwIfNoEntry: false }),
  );
  if (path === undefined) return descriptorTarget(path, STDOUT_FD, inputs);
  const place = writing(path, () => placeOf(path));
  if (typeof place === "number") return descriptorTarget(path, place, inputs);
  const old = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  if (!old || old.isFile()) return temporaryTarget(path, place, old, inputs);
  // A device or a pipe cannot be replaced.
  const fd = writing(path, () => openSync(path, "w"));
  return descriptorTarget(path, fd, inputs);
}
