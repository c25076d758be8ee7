// Shares the parts of a plain file between the caller's thread and the workers, and yields them in order.
//
// The caller can only read the part that is next, so the workers take later ones, and some are left for the caller
// in between. It is left more when it has had to wait for a worker, and fewer when a worker has had to wait for it.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { Part, PartSettings } from "../bulk/read/threads/part.js";
import type { OpenFile } from "./open-file.js";
import type { Task, Workers } from "./workers.js";

interface Planned {
  readonly position: number;
  readonly length: number;
  /** A worker's part has a task. The caller's has its bytes, once they have been asked for. */
  task?: Task;
  bytes?: Promise<Uint8Array>;
}

class Plan {
  readonly queue: Planned[] = [];
  /** How many of the queue's parts should be the caller's. */
  lead: number;

  constructor(
    private readonly file: OpenFile,
    private readonly workers: Workers,
    /** Where the parts that are not planned yet start. */
    private position: number,
  ) {
    this.lead = workers.tuning.maxLead >> 1;
  }

  /** Gives the workers all that they can take, and makes sure that the caller has a next part. */
  extend(share: () => PartSettings | undefined): void {
    const { file, queue, workers } = this;
    const settings = workers.hasIdle ? share() : undefined;
    while (settings && workers.hasIdle && this.position < file.stats.size) {
      if (!workers.hasBuffers) {
        this.lead = Math.max(this.lead - 1, 0);
        break;
      }
      const isOwn = queue.filter(({ task }) => !task).length < this.lead;
      const part = this.add();
      if (!isOwn) part.task = workers.request(file, part.position, part.length, settings);
    }
    if (queue.length === 0 && this.position < file.stats.size) this.add();
  }

  /** Starts to read the caller's next part. */
  readAhead(): void {
    const own = this.queue.find(({ task }) => !task);
    if (own) own.bytes ??= this.file.readAt(own.position, own.length);
  }

  /** Frees the buffer that `readAhead` took. */
  async forgetReadAhead(): Promise<void> {
    for (const part of this.queue) {
      await part.bytes;
      part.bytes = undefined;
    }
  }

  private add(): Planned {
    const part = {
      position: this.position,
      length: Math.min(this.workers.tuning.partBytes, this.file.stats.size - this.position),
    };
    this.position += part.length;
    this.queue.push(part);
    return part;
  }
}

/**
 * @param first The chunk that the file gave first.
 * @param bytesLeft Those of this file and of all after it.
 */
export async function* readParts(
  file: OpenFile,
  first: Uint8Array,
  workers: Workers,
  share: () => PartSettings | undefined,
  bytesLeft: number,
): AsyncGenerator<Uint8Array | Part> {
  if (!workers.wouldHelp(bytesLeft) || file.position >= file.stats.size) return yield* file.chunks(first);
  await workers.start(bytesLeft);
  yield first;
  const plan = new Plan(file, workers, file.position);
  try {
    for (plan.extend(share); plan.queue.length > 0; ) {
      const [part] = plan.queue;
      plan.readAhead();
      if (part.task && !part.task.isDone) plan.lead = Math.min(plan.lead + 1, workers.tuning.maxLead);
      const done = await part.task?.result();
      // The bytes of a failed task take the turn of any that were read ahead.
      if (part.task && !done) await plan.forgetReadAhead();
      const chunk = done ?? (await (part.bytes ?? file.readAt(part.position, part.length)));
      const { length } = done?.bytes ?? (chunk as Uint8Array);
      plan.queue.shift();
      // The workers' replies come in only when the event loop turns.
      await nextTurn();
      plan.extend(share);
      plan.readAhead();
      yield chunk;
      part.task?.release();
      file.position = part.position + length;
      if (length < part.length) break;
    }
  } finally {
    for (const { task } of plan.queue) task?.release();
  }
  // The file may have grown or shrunk since it was opened.
  await plan.forgetReadAhead();
  yield* file.chunks(await file.next());
}
