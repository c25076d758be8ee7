// Where the output goes. A regular file is written beside its place, and takes that place only when it is complete.

import * as fs from "node:fs";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { isStandardInput, STDIN_FD } from "../files/standard-input.js";
import type { Output, Signal } from "./api.js";
import { unlessAborted } from "./input.js";
import { folderOf, placeOf } from "./place.js";
import { badOption } from "./wording.js";

export interface Target {
  write(bytes: Uint8Array): Promise<void>;
  /** Empties the output, so that a conversion can start again. Only a temporary file has this. */
  restart?(): void;
  commit(): Promise<void>;
  /** Comes last, and discards what has not been committed. */
  close(): Promise<void>;
}

/** A file's id may not fit a double. A file that is not there has no stats. */
type Stats = fs.BigIntStats | undefined;
const BIG = { bigint: true, throwIfNoEntry: false } as const;

/** How long to leave a full pipe to its reader. */
const RETRY_MILLIS = 1;
/** The disk is asked to take each so many bytes while more are converted, so that little is left to wait for at the end. */
const SYNC_BYTES = 2 ** 23;
/** The processes of a group get a signal one after another, so a pipe's writer may die of it before we have ours. */
const GROUP_MILLIS = 50;

const nothing = async () => {};

/** Puts the user's path in Node's error, which has the temporary one or none. */
function failing(path: string, error: unknown): never {
  const failure = error as NodeJS.ErrnoException;
  throw failure.syscall
    ? Object.assign(failure, { path, message: `Cannot write ${path}: ${failure.message.split(",")[0]}` })
    : error;
}

export async function openTarget(
  output: string | Output,
  inputPaths: readonly string[],
  signal: Signal | undefined,
): Promise<Target> {
  if (signal?.aborted) throw signal.reason;
  const inputs = inputPaths.map((path) =>
    isStandardInput(path) ? fs.fstatSync(STDIN_FD, BIG) : fs.statSync(path, BIG),
  );
  if (typeof output !== "string") return streamTarget(output, signal);
  try {
    const place = placeOf(output);
    const old = typeof place === "number" ? fs.fstatSync(place, BIG) : fs.statSync(output, BIG);
    if (old?.isFile() && inputs.some((input) => input?.ino === old.ino && input.dev === old.dev))
      throw badOption(`${output} is an input too. Write to another file.`);
    if (typeof place === "number") return descriptorTarget(output, place, signal, nothing);
    if (!old || old.isFile())
      return temporaryTarget(
        output,
        place,
        old,
        inputs.some((input) => !input?.isFile()),
        signal,
      );
    // A device or a pipe cannot be replaced.
    const fd = await unlessAborted(promisify(fs.open)(output, "w"), signal);
    return descriptorTarget(output, fd, signal, () => promisify(fs.close)(fd));
  } catch (error) {
    return failing(output, error);
  }
}

function streamTarget(output: Output, signal: Signal | undefined): Target {
  // The write that meets an error gets it too, and the event would end the process if nothing heard it.
  const events = output as Partial<NodeJS.EventEmitter>;
  let onClose = () => {};
  const [hearClose, hearError] = [() => onClose(), () => {}];
  events.on?.("close", hearClose).on("error", hearError);
  const write = (bytes: Uint8Array) =>
    new Promise<void>((resolve, reject) => {
      onClose = () => reject(new Error("The output was closed before it had all the rows."));
      output.write(bytes, (error) => (error ? reject((output as Writable).errored ?? error) : resolve()));
    });
  return {
    write: (bytes) => unlessAborted(write(bytes), signal),
    commit: nothing,
    async close() {
      await sleep(0);
      events.off?.("close", hearClose).off("error", hearError);
    },
  };
}

/** Writes to a descriptor as it was opened, which may be for appending. */
function descriptorTarget(
  path: string,
  fd: number,
  signal: Signal | undefined,
  close: Target["close"],
): Target {
  async function write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; ) {
      try {
        done += (await promisify(fs.write)(fd, bytes, done, bytes.length - done)).bytesWritten;
      } catch (error) {
        // An inherited pipe may be one that does not block.
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") failing(path, error);
        await sleep(RETRY_MILLIS);
      }
    }
  }
  return { write: (bytes) => unlessAborted(write(bytes), signal), commit: nothing, close };
}

/** @param readsPipe A pipe ends in the same way whether its writer finished or was killed, so an abort may be on its way. */
function temporaryTarget(
  path: string,
  place: string,
  old: Stats,
  readsPipe: boolean,
  signal: Signal | undefined,
): Target {
  const temporary = join(
    folderOf(place),
    `.byteconv-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
  const create = () => {
    const made = fs.openSync(temporary, "wx");
    if (old) fs.fchmodSync(made, Number(old.mode));
    return made;
  };
  let fd = create();
  // The file is gone as soon as `abort` returns, so that a signal's handler may end the process at once.
  const remove = () => fs.rmSync(temporary, { force: true });
  signal?.addEventListener("abort", remove);
  /** The work on the disk that has been asked for. A failure waits in it for `commit`. */
  let pending: Promise<unknown> = Promise.resolve();
  const queue = (work: (fd: number) => Promise<void>, of = fd) => {
    pending = pending.then(() => work(of));
    pending.catch(nothing);
  };
  const closeLast = (of = fd) => pending.catch(nothing).then(() => promisify(fs.close)(of));
  let unsynced = 0;
  return {
    async write(bytes) {
      try {
        for (let done = 0; done < bytes.length; ) done += fs.writeSync(fd, bytes, done);
      } catch (error) {
        failing(path, error);
      }
      unsynced += bytes.length;
      if (unsynced >= SYNC_BYTES) queue(promisify(fs.fdatasync));
      unsynced %= SYNC_BYTES;
    },
    // Linux would flush a truncated file to the disk when it is closed.
    restart() {
      if (signal?.aborted) throw signal.reason;
      remove();
      const stale = fd;
      fd = create();
      pending = closeLast(stale);
    },
    async commit() {
      queue(promisify(fs.fsync));
      await Promise.all([pending, signal && sleep(readsPipe ? GROUP_MILLIS : 0)]).catch((error) =>
        failing(path, error),
      );
      if (signal?.aborted) throw signal.reason;
      try {
        fs.renameSync(temporary, place);
      } catch (error) {
        failing(path, error);
      }
    },
    async close() {
      signal?.removeEventListener("abort", remove);
      remove();
      await closeLast();
    },
  };
}
