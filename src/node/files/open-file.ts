// A regular file, read through two buffers: one is filled while the other is parsed.

import { close, fstat, fstatSync, open, read, type Stats } from "node:fs";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { Fingerprint } from "./fingerprint.js";
import { isStandardInput, STDIN_FD } from "./standard-input.js";

export const CHUNK_BYTES = 2 ** 20;
/** A file may be larger than it says, as one under /proc is, or may grow. */
const MIN_BUFFER = 2 ** 14;
/**
 * Large arrays tend to start at the same place in a page, and a copy between two such arrays made a reading a quarter slower
 * on an AMD EPYC. So a buffer starts half a page in.
 */
const SKEW = 2048;

export class OpenFile {
  /** Where it ends, unless it grows or shrinks. */
  readonly size: number;
  private readonly buffers: Uint8Array[] = [];
  private reads = 0;
  private lastRead: Promise<unknown> = Promise.resolve();
  private closed: Promise<void> | undefined;

  private constructor(
    /** It stays right if the process changes its directory. Standard input has none, and is never closed. */
    readonly fullPath: string | undefined,
    private readonly fd: number,
    readonly stats: Stats,
    /** Where the next chunk starts. */
    public position: number,
    /** Nothing from here on is read. */
    private readonly end: number,
  ) {
    this.size = Math.min(stats.size, end);
  }

  /** Not a `FileHandle`, which ends the process if a reading is dropped with no `return` and is then collected. */
  static async open(path: string, start: number, end = Infinity): Promise<OpenFile> {
    const fullPath = isStandardInput(path) ? undefined : resolve(path);
    const fd = fullPath ? await promisify(open)(path, "r") : STDIN_FD;
    return new OpenFile(fullPath, fd, await promisify(fstat)(fd), start, end);
  }

  /** Reads at a position, into the buffer that the call before last gave. At the end of the file it is empty. */
  readAt(position: number, most: number): Promise<Uint8Array> {
    const length = Math.min(most, this.end - position);
    const size = Math.min(length, Math.max(this.size - position, MIN_BUFFER));
    const turn = this.reads++ & 1;
    if (!(this.buffers[turn]?.length >= size))
      this.buffers[turn] = new Uint8Array(SKEW + size).subarray(SKEW);
    const buffer = this.buffers[turn];
    const chunk = new Promise<Uint8Array>((fulfil, reject) => {
      if (this.closed || length === 0) fulfil(buffer.subarray(0, 0));
      else
        read(this.fd, buffer, 0, Math.min(length, buffer.length), position, (error, count) =>
          error ? reject(error) : fulfil(buffer.subarray(0, count)),
        );
    });
    // This also keeps a failure from counting as unhandled, while the chunk before it is parsed.
    this.lastRead = Promise.allSettled([this.lastRead, chunk]).then(() => {});
    return chunk;
  }

  async next(length = CHUNK_BYTES): Promise<Uint8Array> {
    const chunk = await this.readAt(this.position, length);
    this.position += chunk.length;
    return chunk;
  }

  /** The chunk that `next` gave last, and all after it. */
  async *chunks(first: Uint8Array): AsyncGenerator<Uint8Array> {
    for (let chunk = first; chunk.length > 0; this.position += chunk.length) {
      const next = this.readAt(this.position, CHUNK_BYTES);
      yield chunk;
      chunk = await next;
    }
  }

  fingerprint(): Fingerprint {
    return new Fingerprint(this.fd, this.stats);
  }

  /** The fingerprint of all that has been read, from the one that it had when it was opened. */
  extended(fingerprint: Fingerprint): Fingerprint {
    // One under /proc is longer than it says, but has not grown.
    const hasGrown = this.position > this.stats.size && fstatSync(this.fd).size !== this.stats.size;
    return hasGrown
      ? new Fingerprint(this.fd, { size: this.position, ctimeMs: this.stats.ctimeMs })
      : fingerprint;
  }

  /** Whether it has lost any of the bytes that it had then. */
  hasChangedSince(fingerprint: Fingerprint): boolean {
    return !this.closed && !fingerprint.matches(this.fd);
  }

  close(): Promise<void> {
    this.closed ??= this.lastRead.then(() => (this.fullPath ? promisify(close)(this.fd) : undefined));
    return this.closed;
  }
}
