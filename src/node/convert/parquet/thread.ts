// Has another thread encode, while this one parses. It is sent each piece, and then null.

import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { PieceMemory } from "./memory.js";
import type { Piece } from "./writer.js";

/** Some output, or else that it has started, has taken a piece, or has finished. */
export type Reply = Uint8Array | "started" | "taken" | "done";

/** The pieces that wait for the thread have at most about this size. */
const MAX_WAITING_BYTES = 2 ** 23;

/** What a message may take with it, in place of a copy. */
export function ownBuffer({ buffer, length }: Uint8Array): ArrayBuffer[] {
  return length === buffer.byteLength ? [buffer as ArrayBuffer] : [];
}

export class EncoderThread {
  private readonly replies: AsyncIterator<Reply[]>;

  private constructor(private readonly worker: Worker) {
    this.replies = on(worker, "message", { close: ["exit"] });
    worker.unref();
  }

  /** It does not keep the process alive until it is asked for something. */
  static start(): EncoderThread | undefined {
    try {
      return new EncoderThread(new Worker(new URL("byteconv-encoder.js", import.meta.url)));
    } catch {
      return undefined;
    }
  }

  async hasStarted(): Promise<boolean> {
    this.worker.ref();
    return this.next().then(
      () => true,
      () => false,
    );
  }

  /** Each array that it yields lasts until the next is asked for. */
  async *write(pieces: AsyncIterable<Piece>, memory: PieceMemory): AsyncGenerator<Uint8Array> {
    for await (const piece of pieces) {
      this.worker.postMessage(piece);
      yield* this.hear(memory, () => memory.bytes > MAX_WAITING_BYTES);
    }
    this.worker.postMessage(null);
    yield* this.hear(memory, () => true);
  }

  stop(): void {
    void this.worker.terminate();
  }

  private async *hear(memory: PieceMemory, mustWait: () => boolean): AsyncGenerator<Uint8Array> {
    while (mustWait()) {
      const reply = await this.next();
      if (reply === "done") return;
      if (reply === "taken") memory.releaseOldest();
      if (typeof reply === "string") continue;
      yield reply;
    }
  }

  private async next(): Promise<Reply> {
    const { done, value } = await this.replies.next();
    if (done) throw new Error("The thread that encodes Parquet has ended early. Try again with one thread.");
    return value[0];
  }
}
