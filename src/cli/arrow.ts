// The step that Arrow's stream and Parquet share.

import type { RecordBatch } from "apache-arrow";
import type { Table } from "../bulk/index.js";
import { descriptionOf } from "../bulk/table/description.js";
import type { EncoderOptions } from "./encoder.js";
import { cutToMicros } from "./micros.js";
import { say } from "./terminal.js";

/** Returns whether it has warned. */
function warnOfCase(schema: RecordBatch["schema"]): boolean {
  const seen = new Map<string, string>();
  for (const { name } of schema.fields) {
    const twin = seen.get(name.toLowerCase());
    if (twin !== undefined) {
      say(
        `The columns "${twin}" and "${name}" differ only in case, so a query engine may rename or refuse one. To choose between them, give --columns.`,
      );
      return true;
    }
    seen.set(name.toLowerCase(), name);
  }
  return false;
}

/** One of Arrow's streams. Each call gives its next bytes, as views that last only as long as the batch does. */
export interface ArrowStream {
  write(batch: Table): Uint8Array[];
  close(): Uint8Array[];
}

/** Gives what starts a stream. */
export async function loadArrow({ cutsToMicros }: EncoderOptions): Promise<() => ArrowStream> {
  const [{ toArrow }, arrow] = await Promise.all([import("../arrow/index.js"), import("apache-arrow")]);
  const state = { hasWarned: false };
  function recordsOf(batch: Table): RecordBatch {
    const description = descriptionOf(batch);
    const isFirst = !description.isUsedAtOnce;
    description.isUsedAtOnce = true;
    const [records] = toArrow(batch).batches;
    if (isFirst) state.hasWarned ||= warnOfCase(records.schema);
    return cutsToMicros ? cutToMicros(arrow, records) : records;
  }
  return () => {
    const writer = new arrow.RecordBatchStreamWriter();
    const chunks: Uint8Array[] = [];
    // The writer's own queue has no limit, so its bytes are taken as they come.
    const queue = new arrow.AsyncByteQueue();
    queue.write = (chunk) => void chunks.push(chunk as Uint8Array);
    writer.reset(queue);
    return {
      write(batch) {
        writer.write(recordsOf(batch));
        return chunks.splice(0);
      },
      close() {
        writer.close();
        return chunks.splice(0);
      },
    };
  };
}
