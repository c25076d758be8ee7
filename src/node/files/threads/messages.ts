// What the caller's thread and a worker say to each other.

import type { ChunkSettings } from "../../../bulk/read/threads/parsed-chunk.js";

/** The name of the worker's module, beside this one. */
export const WORKER_FILE = "byteconv-worker.js";

/** Read so many bytes of a file into `input`, and leave their columns in `output`. */
export interface Request {
  /** Standard input has none. */
  readonly path: string | undefined;
  /** Its device and inode, since a log may be rotated while it is read. */
  readonly identity: string;
  readonly position: number;
  readonly length: number;
  /** They have a `setup` only if it is not that of the last request. */
  readonly settings: ChunkSettings;
  readonly input: SharedArrayBuffer;
  readonly output: SharedArrayBuffer | undefined;
}

/** It is null if the worker could not read the bytes. A worker's first message is null too, and says that it is ready. */
export type Reply = {
  /** A larger one, if the request's had no room. */
  readonly output: SharedArrayBuffer | undefined;
  /** For each column, the start and the length of each of its arrays. */
  readonly columns: readonly (readonly (readonly [start: number, length: number])[])[];
  readonly runs: Int32Array;
} | null;

export function identityOf({ dev, ino }: { dev: number; ino: number }): string {
  return `${dev}:${ino}`;
}
