// A pipe, a socket or a terminal. A plain read of one would block a thread until bytes come, which nothing can cancel
// and which keeps the process alive. So it is read as a stream.

import {
  closeSync,
  constants,
  createReadStream,
  fstatSync,
  openSync,
  read,
  readSync,
  statSync,
} from "node:fs";
import { Socket } from "node:net";
import { Readable } from "node:stream";
import { isatty } from "node:tty";
import { printable } from "../../bulk/table/printable.js";
import { compressionOf, decompress, MAGIC_LENGTH } from "./decompress.js";
import { isStandardInput, STDIN_FD } from "./standard-input.js";

/** The most that Linux lets a pipe hold, by default. */
const PIPE_BYTES = 2 ** 20;

/** All that a pipe holds. It is empty at the end, and undefined if its writer has yet to write more. */
function readNow(fd: number): Uint8Array | undefined {
  const buffer = new Uint8Array(PIPE_BYTES);
  try {
    return buffer.subarray(0, readSync(fd, buffer));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") return undefined;
    throw error;
  }
}

function openStandardInput(): Readable {
  if (!fstatSync(STDIN_FD).isCharacterDevice() || isatty(STDIN_FD)) return process.stdin;
  // For a device such as /dev/null, `process.stdin` would close the descriptor as it is destroyed.
  return createReadStream("", { fd: STDIN_FD, fs: { read, close: (_: number, done: () => void) => done() } });
}

function openStream(path: string): Readable {
  if (isStandardInput(path)) return openStandardInput();
  // Only Node makes a socket of a descriptor.
  if (process.versions.bun || process.versions.deno || !statSync(path).isFIFO())
    return createReadStream(path);
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  // The writer of an inherited FIFO may have gone already, and then no event would tell of its end.
  const head = /^\/(dev|proc\/self)\/fd\//.test(path) ? [readNow(fd), readNow(fd)] : [];
  const bytes = Buffer.concat(head.filter((chunk) => chunk !== undefined));
  if (head[1]?.length === 0) {
    closeSync(fd);
    return Readable.from([bytes]);
  }
  const socket = new Socket({ fd, readable: true, writable: false });
  socket.unshift(bytes);
  return socket;
}

/** What a pipe takes its chunks from. */
export interface Tap {
  /** It is undefined at the end. */
  next(): Promise<Uint8Array | undefined>;
  /** Says whether to keep the process alive. */
  hold?(isHeld: boolean): void;
  close(isWaiting: boolean): void;
}

export function tapAt(path: string): Tap {
  const stream: Readable & Partial<Pick<Socket, "ref" | "unref">> = openStream(path);
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: async () => (await iterator.next()).value,
    hold: (isHeld) => (isHeld ? stream.ref?.() : stream.unref?.()),
    close: () => stream.destroy(),
  };
}

/** A stream that can be sampled any number of times, and then read once. */
export class Pipe {
  /** What has been taken from the stream and not yet given out for good. */
  private readonly held: Uint8Array[] = [];
  /** A sample may end while this is awaited, and the next reading then waits for the same chunk. */
  private taking: Promise<boolean> | undefined;
  private isUsed = false;
  private isClosed = false;

  constructor(
    private readonly name: string,
    private readonly tap: Tap,
  ) {}

  /** @param onRead Gets the length of each chunk as it came, once it has been read. */
  async *read(isSample: boolean, onRead: (length: number) => void): AsyncGenerator<Uint8Array> {
    if (this.isUsed) throw new Error(printable(`${this.name} is a pipe, and has been read already`));
    this.isUsed = !isSample;
    this.tap.hold?.(true);
    try {
      const kind = compressionOf(await this.peek(MAGIC_LENGTH));
      const chunks = this.chunks(isSample, onRead);
      yield* kind ? decompress(kind, this.name, chunks) : chunks;
    } finally {
      this.close(isSample);
    }
  }

  /** After a sample it stays open, but does not keep the process alive. */
  close(isSample: boolean): void {
    if (isSample && !this.isUsed) this.tap.hold?.(false);
    if (isSample || this.isClosed) return;
    this.isClosed = true;
    this.tap.close(this.taking !== undefined);
  }

  /** The first bytes: as many as were asked for, unless a line or the stream ends sooner. */
  private async peek(length: number): Promise<Uint8Array> {
    for (;;) {
      const head = Buffer.concat(this.held.slice(0, length));
      if (head.length >= length || head.includes("\n") || !(await this.take())) return head;
    }
  }

  private async *chunks(isSample: boolean, onRead: (length: number) => void): AsyncGenerator<Uint8Array> {
    for (let n = 0; n < this.held.length || (await this.take()); ) {
      if (isSample && this.isUsed) return;
      const chunk = (isSample ? this.held[n++] : this.held.shift()) as Uint8Array;
      yield chunk;
      onRead(chunk.length);
    }
  }

  private take(): Promise<boolean> {
    this.taking ??= this.tap.next().then((chunk) => {
      this.taking = undefined;
      if (chunk) this.held.push(chunk);
      return chunk !== undefined;
    });
    return this.taking;
  }
}
