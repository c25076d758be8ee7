// Turns batches into a Parquet file.

import { availableParallelism } from "node:os";
import { loadArrow } from "../arrow.js";
import type { Encoder, EncoderOptions } from "../encoder.js";
import { Chooser } from "./choices.js";
import { Pieces } from "./pieces.js";
import { EncoderThread } from "./thread.js";
import { GROUP_BYTES, GROUP_ROWS, writeParquet } from "./writer.js";

/** parquet-wasm counts its offsets in 32 bits. */
const MAX_PARQUET_BYTES = 2 ** 32 - 1;
const TOO_LARGE =
  "The Parquet output would reach 4 GiB, which is more than parquet-wasm can write. Convert the input in parts, or to another kind with --to arrows.";

/** More than these would only wait for the one encoder. */
const MAX_THREADS = 3;

/** The encoder takes one thread, if there are two. */
export function splitThreads(threads = Math.min(availableParallelism(), MAX_THREADS)) {
  return { readers: Math.max(threads - 1, 1), hasEncoder: threads > 1 };
}

export async function parquet(options: EncoderOptions): Promise<Encoder> {
  const { maxParquetBytes = MAX_PARQUET_BYTES } = options;
  // This throws if the package is missing.
  import.meta.resolve("parquet-wasm/node");
  const start = () => (splitThreads(options.threads).hasEncoder ? EncoderThread.start() : undefined);
  // The first loads its package while the input is sampled.
  const started = [start()];
  const startStream = await loadArrow(options);

  return async function* (batches) {
    const thread = started.pop() ?? start();
    const pieces = new Pieces();
    const chooser = new Chooser();
    // The first row group waits for the choices that it leads to.
    async function* source(): AsyncGenerator<Uint8Array> {
      const first: Uint8Array[] = [];
      let isChoosing = true;
      for await (const batch of batches) {
        const stream = startStream();
        first.push(pieces.add([...stream.write(batch), ...stream.close()]));
        if (isChoosing) chooser.add(batch);
        isChoosing &&= chooser.rows < GROUP_ROWS && pieces.bytes < GROUP_BYTES;
        if (!isChoosing) yield* first.splice(0);
      }
      yield* first;
    }
    const choose = () => chooser.choices();
    try {
      const output = (await thread?.hasStarted())
        ? (thread as EncoderThread).write(source(), choose, pieces)
        : writeParquet(await import("parquet-wasm/node"), source(), choose, () => pieces.releaseOldest());
      let size = 0;
      for await (const bytes of output) {
        size += bytes.length;
        if (size > maxParquetBytes) throw new Error(TOO_LARGE);
        yield bytes;
      }
    } finally {
      thread?.stop();
    }
  };
}
