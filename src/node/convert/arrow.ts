// The step that Arrow's stream and Parquet share.

import { createRequire } from "node:module";
import type { RecordBatch } from "apache-arrow";
import { recordsOf } from "../../arrow/records.js";
import type { ArrowPackage } from "../../arrow/types.js";
import type { Table } from "../../bulk/index.js";
import type { ConvertOptions } from "./api.js";
import { cutToMicros } from "./micros.js";
import type { Notes } from "./notes.js";

function warnOfCase(schema: RecordBatch["schema"], notes: Notes): void {
  const seen = new Map<string, string>();
  for (const { name } of schema.fields) {
    const twin = seen.get(name.toLowerCase());
    const fact = `The columns "${twin}" and "${name}" differ only in case, so a query engine may rename or refuse one.`;
    if (twin !== undefined)
      notes.add("column-case", [`${fact} To choose between them, give `, { columns: undefined }, "."]);
    seen.set(name.toLowerCase(), name);
  }
}

/** One of Arrow's streams. Each call gives its next bytes, as views that last only as long as the batch does. */
export interface ArrowStream {
  write(batch: Table): Uint8Array[];
  close(): Uint8Array[];
}

/** Loads an optional peer, in a way that a bundler does not follow. */
export const loadPeer = (name: string) => createRequire(import.meta.url)(name);

/** The package's build in one file loads in a fifth of the time. */
function loadPackage(): ArrowPackage {
  try {
    return loadPeer("apache-arrow/Arrow.es2015.min");
  } catch {
    return loadPeer("apache-arrow");
  }
}

/** Gives what starts a stream. */
export function loadArrow({ micros }: ConvertOptions): (notes: Notes) => ArrowStream {
  const arrow = loadPackage();
  let checked: RecordBatch["schema"] | undefined;
  function convert(batch: Table, notes: Notes): RecordBatch {
    const records = recordsOf(arrow, batch, false);
    if (checked !== records.schema) warnOfCase(records.schema, notes);
    checked = records.schema;
    return micros ? cutToMicros(arrow, records) : records;
  }
  return (notes) => {
    const writer = new arrow.RecordBatchStreamWriter();
    const chunks: Uint8Array[] = [];
    // The writer's own queue has no limit, so its bytes are taken as they come.
    const queue = new arrow.AsyncByteQueue();
    queue.write = (chunk) => void chunks.push(chunk as Uint8Array);
    writer.reset(queue);
    return {
      write(batch) {
        writer.write(convert(batch, notes));
        return chunks.splice(0);
      },
      close() {
        writer.close();
        return chunks.splice(0);
      },
    };
  };
}
