// The step that Arrow's stream and Parquet share.

import { createRequire } from "node:module";
import type { RecordBatch } from "apache-arrow";
import { recordsOf } from "../arrow/records.js";
import type { ArrowPackage } from "../arrow/types.js";
import type { Table } from "../bulk/index.js";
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

/** The package's build in one file loads in a fifth of the time. */
async function importArrow(): Promise<ArrowPackage> {
  try {
    return createRequire(import.meta.url)("apache-arrow/Arrow.es2015.min");
  } catch {
    return await import("apache-arrow");
  }
}

/** Gives what starts a stream. */
export async function loadArrow({ cutsToMicros }: EncoderOptions): Promise<() => ArrowStream> {
  const arrow = await importArrow();
  const names: { checked?: RecordBatch["schema"]; hasWarned: boolean } = { hasWarned: false };
  function convert(batch: Table): RecordBatch {
    const records = recordsOf(arrow, batch, false);
    if (names.checked !== records.schema) names.hasWarned ||= warnOfCase(records.schema);
    names.checked = records.schema;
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
        writer.write(convert(batch));
        return chunks.splice(0);
      },
      close() {
        writer.close();
        return chunks.splice(0);
      },
    };
  };
}
