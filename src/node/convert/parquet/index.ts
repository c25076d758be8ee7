// Turns batches into a Parquet file.

import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Table } from "../../../bulk/index.js";
import { descriptionOf } from "../../../bulk/table/description.js";
import type { ConvertOptions } from "../api.js";
import { loadArrow, loadPeer } from "../arrow.js";
import type { Encoder } from "../encoder.js";
import { PieceMemory } from "./memory.js";
import { EncoderThread } from "./thread.js";
import { type Field, type Piece, writeParquet } from "./writer.js";

/** parquet-wasm counts its offsets in 32 bits. */
const MAX_PARQUET_BYTES = 2 ** 32 - 1;
const TOO_LARGE =
  "The Parquet output would reach 4 GiB, which is more than parquet-wasm can write. Convert the input in parts, or to another kind.";

const PEER = "parquet-wasm/node";

/** More than these would only wait for the one encoder. */
const MAX_THREADS = 3;

/** The encoder takes one thread, if there are two. */
export function splitThreads(threads = Math.min(availableParallelism(), MAX_THREADS)) {
  return { readers: Math.max(threads - 1, 1), hasEncoder: threads > 1 };
}

function fieldsOf(batch: Table): Field[] {
  return descriptionOf(batch).columns.map(({ key }) => ({
    name: key,
    isText: !ArrayBuffer.isView(batch.columns[key]),
  }));
}

export async function parquet(options: ConvertOptions): Promise<Encoder> {
  // This throws if the package is missing.
  createRequire(import.meta.url).resolve(PEER);
  const start = () => (splitThreads(options.threads).hasEncoder ? EncoderThread.start() : undefined);
  const startStream = loadArrow(options);

  return async function* (batches, notes) {
    const thread = start();
    const memory = new PieceMemory();
    async function* pieces(): AsyncGenerator<Piece> {
      let isFirst = true;
      for await (const batch of batches) {
        const stream = startStream(notes);
        const bytes = memory.add([...stream.write(batch), ...stream.close()]);
        yield { bytes, rows: batch.rows, fields: isFirst ? fieldsOf(batch) : undefined };
        isFirst = false;
      }
    }
    try {
      const output = (await thread?.hasStarted())
        ? (thread as EncoderThread).write(pieces(), memory)
        : writeParquet(loadPeer(PEER), pieces(), () => memory.releaseOldest());
      let size = 0;
      for await (const bytes of output) {
        size += bytes.length;
        if (size > MAX_PARQUET_BYTES) throw new Error(TOO_LARGE);
        yield bytes;
      }
    } finally {
      thread?.stop();
    }
  };
}
