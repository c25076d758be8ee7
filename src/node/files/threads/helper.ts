// One worker as the caller sees it, with the memory that they share. After a reading it waits a while for the next.

import { clearTimeout, setTimeout } from "node:timers";
import { Worker } from "node:worker_threads";
import type { ParsedChunk, ReaderSetup } from "../../../bulk/read/threads/parsed-chunk.js";
import { copyShared } from "./copy.js";
import type { Reply, Request } from "./messages.js";

/** The chunks that may be in work, done or being merged. This bounds the memory. */
const BUFFERS = 8;
/** A worker makes little garbage that lasts, so V8's far larger default would only waste memory. */
const YOUNG_MEGABYTES = 6;

/** The memory of one chunk. */
type Buffers = { -readonly [Key in "input" | "output"]: Request[Key] };

/** A chunk that a worker has been asked for. */
export interface Task {
  isDone: boolean;
  /** Waits for it, and gives undefined if the worker failed. It lasts until `release`. */
  result(): Promise<ParsedChunk | undefined>;
  release(): void;
}

/** The helpers that no reading has. */
const resting = new Set<Helper>();

export class Helper {
  /** Whether it takes requests. It does not until it has started, nor once it has failed at one. */
  isReady = false;
  private hasExited = false;
  private readonly worker: Worker;
  /** What takes each reply that is still to come, and the last of those replies. */
  private readonly listeners: ((reply: Reply) => void)[] = [];
  private lastReply: Promise<unknown>;
  private readonly free: Buffers[] = [];
  private buffersInUse = 0;
  private waits = 0;
  /** What its reader was made from, if it has had a request in this reading. */
  private setup: ReaderSetup | undefined;
  private timer: NodeJS.Timeout | undefined;

  private constructor(private readonly module: URL) {
    // The caller's own flags, such as --input-type, could keep a worker from starting.
    this.worker = new Worker(module, {
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    this.lastReply = this.nextReply(() => {
      this.isReady = !this.hasExited;
    });
    this.worker.on("message", (reply: Reply) => this.listeners.shift()?.(reply));
    // It exits after an error.
    this.worker.on("error", () => {});
    this.worker.on("exit", () => {
      this.hasExited = true;
      this.isReady = false;
      resting.delete(this);
      for (const listener of this.listeners.splice(0)) listener(null);
    });
    this.worker.unref();
  }

  /** One that is resting, or else a new one. */
  static of(module: URL): Helper {
    const helper = [...resting].find((one) => one.module.href === module.href) ?? new Helper(module);
    resting.delete(helper);
    clearTimeout(helper.timer);
    return helper;
  }

  /** How many requests it has still to answer. */
  get load(): number {
    return this.listeners.length;
  }

  get hasBuffers(): boolean {
    return this.buffersInUse < BUFFERS;
  }

  /** Waits until it has started, and has answered every request. */
  async settle(): Promise<void> {
    await this.waitFor(this.lastReply);
  }

  request(wanted: Omit<Request, keyof Buffers>): Task {
    const { settings, length } = wanted;
    const buffers = this.free.pop() ?? { input: new SharedArrayBuffer(length), output: undefined };
    if (buffers.input.byteLength < length) buffers.input = new SharedArrayBuffer(length);
    this.buffersInUse++;
    const setup = settings.setup === this.setup ? undefined : settings.setup;
    this.setup = settings.setup;
    const replied = this.send({ ...wanted, ...buffers, settings: { ...settings, setup } }, (reply) => {
      task.isDone = true;
      buffers.output = reply?.output ?? buffers.output;
      this.isReady &&= reply !== null;
    });
    const task: Task = {
      isDone: false,
      result: async () => {
        const reply = await this.waitFor(replied);
        return reply ? chunkOf(reply, buffers, length) : undefined;
      },
      release: () =>
        void replied.then(() => {
          this.buffersInUse--;
          this.free.push(buffers);
        }),
    };
    return task;
  }

  /** Ends its part in a reading, whose files it then no longer has open. It stops unless another takes it in time. */
  async rest(milliseconds: number): Promise<void> {
    if (this.setup) await this.settle();
    const hasFailed = this.hasExited || (!this.isReady && this.load === 0);
    this.setup = undefined;
    const stop = () => {
      resting.delete(this);
      void this.worker.terminate();
    };
    if (hasFailed) return stop();
    resting.add(this);
    this.timer = setTimeout(stop, milliseconds).unref();
  }

  private send(request: Request, onReply: (reply: Reply) => void): Promise<Reply> {
    try {
      this.worker.postMessage(request);
    } catch {
      // The options hold something that cannot be cloned.
      this.isReady = false;
      return Promise.resolve(null);
    }
    const reply = this.nextReply(onReply);
    this.lastReply = reply;
    return reply;
  }

  private nextReply(onReply: (reply: Reply) => void): Promise<Reply> {
    return new Promise((resolve) => {
      this.listeners.push((reply) => {
        onReply(reply);
        resolve(reply);
      });
    });
  }

  /** A worker keeps the process alive only while the caller waits for it. */
  private async waitFor<T>(promise: Promise<T>): Promise<T> {
    if (this.waits++ === 0) this.worker.ref();
    const result = await promise;
    if (--this.waits === 0) this.worker.unref();
    return result;
  }
}

function chunkOf(
  { runs, columns }: NonNullable<Reply>,
  { input, output }: Buffers,
  length: number,
): ParsedChunk {
  return {
    bytes: new Uint8Array(input, 0, length),
    runs,
    columns: columns.map((arrays) =>
      arrays.map(([start, size]) => new Uint8Array(output as SharedArrayBuffer, start, size)),
    ),
    copy: copyShared,
  };
}
