// Shares the chunks of a plain file between the caller's thread and the workers, and yields them in order.
//
// The caller can only read the chunk that is next, so the workers take later ones, and some are left for the caller
// in between. It is left more when it has had to wait for a worker, and fewer when a worker has had to wait for it.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { ChunkSettings, ParsedChunk } from "../../../bulk/read/threads/parsed-chunk.js";
import type { OpenFile } from "../open-file.js";
import type { Task } from "./helper.js";
import type { Workers } from "./workers.js";

interface Planned {
  readonly position: number;
  readonly length: number;
  /** A worker's chunk has a task. The caller's has its bytes, once they have been asked for. */
  task?: Task;
  bytes?: Promise<Uint8Array>;
}

class Plan {
  readonly queue: Planned[] = [];
  /** How many of the queue's chunks should be the caller's. */
  lead: number;

  constructor(
    private readonly file: OpenFile,
    private readonly workers: Workers,
    /** Where the chunks that are not planned yet start. */
    private position: number,
  ) {
    this.lead = workers.tuning.maxLead >> 1;
  }

  /** Gives the workers all that they can take, and makes sure that the caller has a next chunk. */
  extend(share: () => ChunkSettings | undefined): void {
    const { file, queue, workers } = this;
    const settings = workers.hasIdle ? share() : undefined;
    while (settings && workers.hasIdle && this.position < file.size) {
      if (!workers.hasBuffers) {
        this.lead = Math.max(this.lead - 1, 0);
        break;
      }
      const isOwn = queue.filter(({ task }) => !task).length < this.lead;
      const planned = this.add();
      if (!isOwn) planned.task = workers.request(file, planned.position, planned.length, settings);
    }
    if (queue.length === 0 && this.position < file.size) this.add();
  }

  /** Starts to read the caller's next chunk. */
  readAhead(): void {
    const own = this.queue.find(({ task }) => !task);
    if (own) own.bytes ??= this.file.readAt(own.position, own.length);
  }

  /** Frees the buffer that `readAhead` took. */
  async forgetReadAhead(): Promise<void> {
    for (const planned of this.queue) {
      await planned.bytes;
      planned.bytes = undefined;
    }
  }

  private add(): Planned {
    const planned = {
      position: this.position,
      length: Math.min(this.workers.tuning.chunkBytes, this.file.size - this.position),
    };
    this.position += planned.length;
    this.queue.push(planned);
    return planned;
  }
}

/**
 * @param first The chunk that the file gave first.
 * @param bytesLeft Those of this file and of all after it.
 */
export async function* shareChunks(
  file: OpenFile,
  first: Uint8Array,
  workers: Workers,
  share: () => ChunkSettings | undefined,
  bytesLeft: number,
): AsyncGenerator<Uint8Array | ParsedChunk> {
  if (!workers.wouldHelp(bytesLeft) || file.position >= file.size) return yield* file.chunks(first);
  await workers.start(bytesLeft);
  yield first;
  const plan = new Plan(file, workers, file.position);
  let current: Task | undefined;
  try {
    for (plan.extend(share); plan.queue.length > 0; ) {
      const [planned] = plan.queue;
      plan.readAhead();
      if (planned.task && !planned.task.isDone) plan.lead = Math.min(plan.lead + 1, workers.tuning.maxLead);
      const done = await planned.task?.result();
      // The bytes of a failed task take the turn of any that were read ahead.
      if (planned.task && !done) await plan.forgetReadAhead();
      const chunk = done ?? (await (planned.bytes ?? file.readAt(planned.position, planned.length)));
      const { length } = done?.bytes ?? (chunk as Uint8Array);
      plan.queue.shift();
      current = planned.task;
      // The workers' replies come in only when the event loop turns.
      await nextTurn();
      plan.extend(share);
      plan.readAhead();
      yield chunk;
      current?.release();
      current = undefined;
      file.position = planned.position + length;
      if (length < planned.length) break;
    }
  } finally {
    current?.release();
    for (const { task } of plan.queue) task?.release();
  }
  // The file may have grown or shrunk since it was opened.
  await plan.forgetReadAhead();
  yield* file.chunks(await file.next());
}
