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
import { printable } from "../bulk/table/printable.js";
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

export class Pipe {
  private stream: (Readable & Partial<Pick<Socket, "ref" | "unref">>) | undefined;
  private iterator: AsyncIterator<Uint8Array> | undefined;
  /** What has been taken from the stream and not yet given out for good. */
  private readonly held: Uint8Array[] = [];
  /** A sample may end while this is awaited, and the next reading then waits for the same chunk. */
  private taking: Promise<boolean> | undefined;
  private isUsed = false;

  constructor(private readonly path: string) {}

  /** Starts a reading, and gives its first bytes: as many as were asked for, unless a line or the stream ends sooner. */
  async peek(length: number, isSample: boolean): Promise<Uint8Array> {
    if (this.isUsed) throw new Error(printable(`${this.path} is a pipe, and has been read already`));
    this.isUsed = !isSample;
    this.stream?.ref?.();
    for (;;) {
      const head = Buffer.concat(this.held.slice(0, length));
      if (head.length >= length || head.includes("\n") || !(await this.take())) return head;
    }
  }

  async *chunks(isSample: boolean): AsyncGenerator<Uint8Array> {
    for (let n = 0; n < this.held.length || (await this.take()); ) {
      if (isSample && this.isUsed) return;
      yield (isSample ? this.held[n++] : this.held.shift()) as Uint8Array;
    }
  }

  /** After a sample it stays open, but does not keep the process alive. */
  close(isSample: boolean): void {
    if (!isSample) this.stream?.destroy();
    else if (!this.isUsed) this.stream?.unref?.();
  }

  private take(): Promise<boolean> {
    this.stream ??= openStream(this.path);
    this.iterator ??= this.stream[Symbol.asyncIterator]();
    this.taking ??= this.iterator.next().then(({ done, value }) => {
      this.taking = undefined;
      if (!done) this.held.push(value);
      return !done;
    });
    return this.taking;
  }
}
