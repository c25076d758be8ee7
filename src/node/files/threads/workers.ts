// The workers of one reading. None is ever needed: where one cannot start or dies, its chunks come back unread.

import { existsSync } from "node:fs";
import type { ChunkSettings } from "../../../bulk/read/threads/parsed-chunk.js";
import type { OpenFile } from "../open-file.js";
import { Helper, type Task } from "./helper.js";
import { identityOf, WORKER_FILE } from "./messages.js";

export interface Tuning {
  readonly chunkBytes: number;
  /** A worker takes a while to start and to warm up, so each needs this much of the input to pay. */
  readonly bytesPerWorker: number;
  /** The most chunks that are left for the caller at a time. */
  readonly maxLead: number;
  /** How long a worker and its memory are kept for a later reading. */
  readonly restMilliseconds: number;
  /** The tests' settings: another module, and whether to wait for the workers to start. */
  readonly module?: URL;
  readonly waits?: boolean;
}

const DEFAULTS: Tuning = {
  chunkBytes: 2 ** 20,
  bytesPerWorker: 96 * 2 ** 20,
  maxLead: 6,
  restMilliseconds: 2000,
};
/** The caller hears replies only between its own chunks, so a worker needs more requests waiting. */
const MAX_REQUESTS = 4;

export class Workers {
  readonly tuning: Tuning;
  private helpers: Helper[] | undefined;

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

  /** Takes as many as so many bytes pay for, once. */
  async start(bytes: number): Promise<void> {
    if (this.helpers) return;
    this.helpers = [];
    try {
      // In a bundle, the module is not there.
      const module = this.tuning.module ?? new URL(WORKER_FILE, import.meta.url);
      const count = existsSync(module)
        ? Math.min(this.most, Math.floor(bytes / this.tuning.bytesPerWorker))
        : 0;
      while (this.helpers.length < count) this.helpers.push(Helper.of(module));
    } catch {
      // The caller's thread does the work.
    }
    if (this.tuning.waits) for (const helper of this.helpers) await helper.settle();
  }

  /** Whether some worker could take a request, and whether one of those has memory for it. */
  get hasIdle(): boolean {
    return this.idle().length > 0;
  }

  get hasBuffers(): boolean {
    return this.idle().some((helper) => helper.hasBuffers);
  }

  request(file: OpenFile, position: number, length: number, settings: ChunkSettings): Task {
    const [helper] = this.idle()
      .filter(({ hasBuffers }) => hasBuffers)
      .sort((a, b) => a.load - b.load);
    return helper.request({
      path: file.fullPath,
      identity: identityOf(file.stats),
      position,
      length,
      settings,
    });
  }

  async close(): Promise<void> {
    const { helpers = [] } = this;
    this.helpers = [];
    await Promise.all(helpers.map((helper) => helper.rest(this.tuning.restMilliseconds)));
  }

  private idle(): Helper[] {
    return (this.helpers ?? []).filter(({ isReady, load }) => isReady && load < MAX_REQUESTS);
  }
}
