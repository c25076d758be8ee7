// Turns batches into one of Arrow's streams.

import { createRequire } from "node:module";
import { recordsOf } from "../../arrow/records.js";
import type { ArrowPackage } from "../../arrow/types.js";
import type { ConvertOptions } from "./api.js";
import type { Encoder } from "./encoder.js";
import { cutToMicros } from "./micros.js";

/** Loads the optional peer, in a way that a bundler does not follow. Its build in one file loads in a fifth of the time. */
function loadPackage(): ArrowPackage {
  for (const name of ["apache-arrow/Arrow.es2015.min", "apache-arrow"]) {
    try {
      return createRequire(import.meta.url)(name);
    } catch (error) {
      if (!/MODULE_NOT_FOUND|NOT_EXPORTED/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }
  throw new Error("Writing arrows needs another package beside byteconv. Run: npm install apache-arrow");
}

export function arrowStream({ micros }: ConvertOptions): Encoder {
  const arrow = loadPackage();
  return async function* (batches) {
    const writer = new arrow.RecordBatchStreamWriter();
    const chunks: Uint8Array[] = [];
    // The writer's own queue has no limit, so its bytes are taken as they come.
    const queue = new arrow.AsyncByteQueue();
    queue.write = (chunk) => void chunks.push(chunk as Uint8Array);
    writer.reset(queue);
    for await (const batch of batches) {
      const records = recordsOf(arrow, batch, false);
      writer.write(micros ? cutToMicros(arrow, records) : records);
      yield Buffer.concat(chunks.splice(0));
    }
    writer.close();
    yield Buffer.concat(chunks);
  };
}
