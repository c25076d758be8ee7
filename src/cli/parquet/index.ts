// Turns batches into a Parquet file.

import { availableParallelism } from "node:os";
import type { Table } from "../../bulk/index.js";
import { loadArrow } from "../arrow.js";
import type { Encoder, EncoderOptions } from "../encoder.js";
import { Chooser } from "./choices.js";
import { EncoderThread } from "./thread.js";
import { GROUP_BYTES, GROUP_ROWS, writeParquet } from "./writer.js";

/** parquet-wasm counts its offsets in 32 bits. */
const MAX_PARQUET_BYTES = 2 ** 32 - 1;
const TOO_LARGE =
  "The Parquet output would reach 4 GiB, which is more than parquet-wasm can write. Convert the input in parts, or to another kind with --to arrows.";

export async function parquet(options: EncoderOptions): Promise<Encoder> {
  const { maxParquetBytes = MAX_PARQUET_BYTES, threads = availableParallelism() } = options;
  // This throws if the package is missing.
  import.meta.resolve("parquet-wasm/node");
  const start = () => (threads > 1 ? EncoderThread.start() : undefined);
  // The first loads its package while the input is sampled.
  const started = [start()];
  const { arrow, recordsOf } = await loadArrow(options);
  const pieceOf = (batch: Table) => arrow.tableToIPC(new arrow.Table(recordsOf(batch)), "stream");

  return async function* (source) {
    const thread = started.pop() ?? start();
    const batches = (async function* () {
      yield* source;
    })();
    const chooser = new Chooser();
    const first: Uint8Array[] = [];
    async function* pieces(): AsyncGenerator<Uint8Array> {
      while (first.length > 0) yield first.shift() as Uint8Array;
      for (let next = await batches.next(); !next.done; next = await batches.next())
        yield pieceOf(next.value);
    }
    try {
      for (let rows = 0, bytes = 0; rows < GROUP_ROWS && bytes < GROUP_BYTES; ) {
        const { done, value } = await batches.next();
        if (done) break;
        chooser.add(value);
        rows += value.rows;
        bytes += first[first.push(pieceOf(value)) - 1].length;
      }
      const output = (await thread?.hasStarted())
        ? (thread as EncoderThread).write(chooser.choices(), pieces())
        : writeParquet(await import("parquet-wasm/node"), chooser.choices(), pieces());
      let size = 0;
      for await (const bytes of output) {
        size += bytes.length;
        if (size > maxParquetBytes) throw new Error(TOO_LARGE);
        yield bytes;
      }
    } finally {
      thread?.stop();
      await batches.return(undefined);
    }
  };
}
