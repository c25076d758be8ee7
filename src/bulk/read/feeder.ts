// Gives a pipeline the chunks of any source, one at a time, and flushes it while a live source keeps rows waiting.

import { hasInputs, INPUTS, type Inputs } from "./input/inputs.js";
import { Flush } from "./input/line-buffer.js";
import { type Chunks, type ColumnSource, chunksOf, iterate, sizeHint } from "./input/sources.js";
import type { Pipeline } from "./pipeline.js";

type Next = IteratorResult<unknown>;

/** What a chunk's promise gives, or undefined if the time comes first. */
export async function before(deadline: number, next: Promise<Next>): Promise<Next | undefined> {
  if (deadline === Infinity) return next;
  let timer: Parameters<typeof clearTimeout>[0];
  try {
    return await Promise.race([
      next,
      new Promise<undefined>((resolve) => {
        timer = setTimeout(resolve, Math.max(deadline - performance.now(), 0));
      }),
    ]);
  } finally {
    clearTimeout(timer);
  }
}

export class Feeder {
  /** Whether the last step flushed the pipeline, so that its rows are due. */
  isFlush = false;
  private inputs: Inputs | undefined;
  private opened = 0;
  private chunks: Chunks | undefined;
  private awaited: Promise<Next> | undefined;
  /** When the rows so far are due, and when the source will have been idle for long enough to end an entry. */
  private rowsDue = Infinity;
  private entryDue = Infinity;
  /** Whether the current input is flushed at all. */
  private isTimed = false;

  constructor(
    private readonly source: ColumnSource,
    private readonly pipeline: Pipeline,
    private readonly maxDelay = Infinity,
  ) {}

  /** The bytes that the source probably holds, or NaN. */
  get size(): number {
    return this.inputs?.size ?? sizeHint(this.source);
  }

  /** Gives the pipeline something to read, and returns false once there is nothing more. */
  async step(): Promise<boolean> {
    const { pipeline } = this;
    pipeline.setFlush(Flush.None);
    this.isFlush = false;
    if (pipeline.isOver) return false;
    this.chunks ??= await this.open();
    if (!this.chunks) return false;
    if (this.isTimed && performance.now() >= this.rowsDue) return this.flush(Flush.Rows);
    if (!this.awaited && this.isTimed) this.entryDue = performance.now() + this.maxDelay;
    this.awaited ??= Promise.resolve(this.chunks.next());
    const next = await before(Math.min(this.rowsDue, this.entryDue), this.awaited);
    if (!next) return this.flush(this.rowsDue < this.entryDue ? Flush.Rows : Flush.Entries);
    this.awaited = undefined;
    if (next.done) {
      await this.release();
      pipeline.finish(this.opened === (this.inputs?.list.length ?? 1));
    } else {
      pipeline.push(next.value);
      if (this.isTimed) this.rowsDue = Math.min(this.rowsDue, performance.now() + this.maxDelay);
    }
    return true;
  }

  async close(): Promise<void> {
    // What went wrong first is the error to report.
    await this.release().catch(() => {});
    await this.inputs?.close();
  }

  private flush(kind: Flush): true {
    this.pipeline.setFlush(kind);
    this.isFlush = true;
    this.rowsDue = Infinity;
    if (kind === Flush.Entries) this.entryDue = Infinity;
    return true;
  }

  private async open(): Promise<Chunks | undefined> {
    const { pipeline, source } = this;
    this.isTimed = this.maxDelay < Infinity;
    if (!hasInputs(source)) return this.opened++ === 0 ? chunksOf(source) : undefined;
    this.inputs ??= await source[INPUTS]();
    const input = this.inputs.list[this.opened++];
    if (!input) return undefined;
    pipeline.startInput(input);
    this.isTimed &&= input.isLive;
    this.entryDue = Infinity;
    this.rowsDue = this.isTimed && pipeline.rows > 0 ? performance.now() + this.maxDelay : Infinity;
    return iterate(input.chunks(() => pipeline.share()));
  }

  private async release(): Promise<void> {
    const { awaited, chunks } = this;
    this.chunks = undefined;
    awaited?.catch(() => {});
    await chunks?.release(awaited !== undefined);
  }
}
