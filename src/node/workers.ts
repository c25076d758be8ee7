// The workers of one reading. None is ever needed: where one cannot start or dies, its chunks come back unread.

import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { ChunkSettings, ParsedChunk } from "../bulk/read/threads/parsed-chunk.js";
import { identityOf, type Reply, type Request, WORKER_FILE } from "./messages.js";
import type { OpenFile } from "./open-file.js";

export interface Tuning {
  readonly chunkBytes: number;
  /** A worker takes a while to start and to warm up, so each needs this much of the input to pay. */
  readonly bytesPerWorker: number;
  /** The most chunks that are left for the caller at a time. */
  readonly maxLead: number;
  /** The tests' settings: another module, and whether to wait for the workers to start. */
  readonly module?: URL;
  readonly waits?: boolean;
}

const DEFAULTS: Tuning = { chunkBytes: 2 ** 21, bytesPerWorker: 96 * 2 ** 20, maxLead: 4 };
/** The caller hears replies only between its own chunks, so a worker needs more requests waiting. */
const MAX_REQUESTS = 3;
/** For each worker: the chunks that may be in work, done or being merged. This bounds the memory. */
const BUFFERS = 6;

/** The memory of one chunk, which both threads see. */
interface Buffers {
  readonly input: SharedArrayBuffer;
  output: SharedArrayBuffer | undefined;
}

/** A chunk that a worker has been asked for. */
export interface Task {
  isDone: boolean;
  /** Waits for it, and gives undefined if the worker failed. It lasts until the next task's result. */
  result(): Promise<ParsedChunk | undefined>;
  /** Says that the result is no longer needed. */
  release(): void;
}

class Helper {
  isReady = false;
  readonly started: Promise<void>;
  /** What takes each reply that is still to come. */
  readonly listeners: ((reply: Reply) => void)[] = [];

  constructor(readonly worker: Worker) {
    this.started = new Promise((resolve) => {
      this.listeners.push(() => resolve());
    });
    worker.on("message", (reply: Reply) => {
      this.isReady = true;
      this.listeners.shift()?.(reply);
    });
    // It exits after an error.
    worker.on("error", () => {});
    worker.on("exit", () => {
      this.isReady = false;
      for (const listener of this.listeners.splice(0)) listener(null);
    });
    worker.unref();
  }

  /** A worker keeps the process alive only while the caller waits for it. */
  async waitFor<T>(promise: Promise<T>): Promise<T> {
    this.worker.ref();
    const result = await promise;
    this.worker.unref();
    return result;
  }
}

export class Workers {
  readonly tuning: Tuning;
  private helpers: Helper[] | undefined;
  private readonly free: Buffers[] = [];
  private buffersInUse = 0;
  /** The columns of the chunk that is being merged. worker.ts says why they are copied. */
  private merged = new Uint8Array(0);

  constructor(
    private readonly most: number,
    tuning: Partial<Tuning> | undefined,
  ) {
    this.tuning = { ...DEFAULTS, ...tuning };
  }

  /** Whether there are workers, or would be for so many more bytes. */
  wouldHelp(bytes: number): boolean {
    return this.helpers ? this.helpers.length > 0 : this.most > 0 && bytes >= this.tuning.bytesPerWorker;
  }

  /** Starts as many as so many bytes pay for, once. */
  async start(bytes: number): Promise<void> {
    if (this.helpers) return;
    this.helpers = [];
    try {
      // In a bundle, the module is not there.
      const module = this.tuning.module ?? new URL(WORKER_FILE, import.meta.url);
      const count = existsSync(module)
        ? Math.min(this.most, Math.floor(bytes / this.tuning.bytesPerWorker))
        : 0;
      // The caller's own flags, such as --input-type, could keep a worker from starting.
      while (this.helpers.length < count) this.helpers.push(new Helper(new Worker(module, { execArgv: [] })));
    } catch {
      // The caller's thread does the work.
    }
    if (this.tuning.waits) for (const helper of this.helpers) await helper.waitFor(helper.started);
  }

  /** Whether some worker could take a request, and whether there is memory for one. */
  get hasIdle(): boolean {
    return this.idlest() !== undefined;
  }

  get hasBuffers(): boolean {
    return this.buffersInUse < BUFFERS * (this.helpers?.length ?? 0);
  }

  request(file: OpenFile, position: number, length: number, settings: ChunkSettings): Task {
    const helper = this.idlest() as Helper;
    const buffers = this.free.pop() ?? {
      input: new SharedArrayBuffer(this.tuning.chunkBytes),
      output: undefined,
    };
    const request: Request = {
      path: file.fullPath,
      identity: identityOf(file.stats),
      position,
      length,
      settings,
      ...buffers,
    };
    this.buffersInUse++;
    const replied = new Promise<Reply>((resolve) => {
      const listener = (reply: Reply) => {
        task.isDone = true;
        buffers.output = reply?.output ?? buffers.output;
        helper.isReady &&= reply !== null;
        resolve(reply);
      };
      try {
        helper.worker.postMessage(request);
        helper.listeners.push(listener);
      } catch {
        // The options hold something that cannot be cloned.
        helper.isReady = false;
        resolve(null);
      }
    });
    const task: Task = {
      isDone: false,
      result: async () => {
        const reply = await helper.waitFor(replied);
        return reply ? this.chunkOf(reply, buffers, length) : undefined;
      },
      release: () =>
        void replied.then(() => {
          this.buffersInUse--;
          this.free.push(buffers);
        }),
    };
    return task;
  }

  async close(): Promise<void> {
    const { helpers = [] } = this;
    this.helpers = [];
    await Promise.all(helpers.map((helper) => helper.waitFor(Promise.resolve(helper.worker.terminate()))));
  }

  private chunkOf(
    { runs, columns, size }: NonNullable<Reply>,
    { input, output }: Buffers,
    length: number,
  ): ParsedChunk {
    if (this.merged.length < size) this.merged = new Uint8Array(2 * size);
    this.merged.set(new Uint8Array(output as SharedArrayBuffer, 0, size));
    return {
      bytes: new Uint8Array(input, 0, length),
      runs,
      columns: columns.map((arrays) =>
        arrays.map(([start, bytes]) => this.merged.subarray(start, start + bytes)),
      ),
    };
  }

  private idlest(): Helper | undefined {
    let best: Helper | undefined;
    for (const helper of this.helpers ?? []) {
      if (helper.isReady && helper.listeners.length < (best?.listeners.length ?? MAX_REQUESTS)) best = helper;
    }
    return best;
  }
}
