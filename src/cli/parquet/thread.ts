// Has another thread encode, while this one parses. It is sent the choices, then each piece, and then null.

import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { Choice } from "./writer.js";

/** Some output, the size of a piece that it has taken, which is 0 once it has started, or null at the end. */
export type Reply = Uint8Array | number | null;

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

  async *write(choices: readonly Choice[], pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const { worker } = this;
    let waiting = 0;
    worker.postMessage(choices);
    for await (const piece of pieces) {
      waiting += piece.length;
      worker.postMessage(piece, ownBuffer(piece));
      while (waiting > MAX_WAITING_BYTES) {
        const reply = await this.next();
        if (typeof reply === "number") waiting -= reply;
        else if (reply) yield reply;
      }
    }
    worker.postMessage(null);
    for (let reply = await this.next(); reply !== null; reply = await this.next())
      if (typeof reply !== "number") yield reply;
  }

  stop(): void {
    void this.worker.terminate();
  }

  private async next(): Promise<Reply> {
    const { done, value } = await this.replies.next();
    if (done) throw new Error("The thread that encodes Parquet has ended early. Try again with --threads 1");
    return value[0];
  }
}
