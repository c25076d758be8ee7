// The step that Arrow's stream and Parquet share.

import type * as Arrow from "apache-arrow";
import type { RecordBatch } from "apache-arrow";
import type { Table } from "../bulk/index.js";
import { descriptionOf } from "./drift.js";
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

interface Loaded {
  readonly arrow: typeof Arrow;
  recordsOf(batch: Table): RecordBatch;
}

export async function loadArrow({ cutsToMicros }: EncoderOptions): Promise<Loaded> {
  const [{ toArrow }, arrow] = await Promise.all([import("../arrow/index.js"), import("apache-arrow")]);
  let _hasWarned = false;
  let checked: unknown;
  function recordsOf(batch: Table): RecordBatch {
    const [records] = toArrow(batch).batches;
    if (checked !== descriptionOf(batch)) _hasWarned ||= warnOfCase(records.schema);
    checked = descriptionOf(batch);
    return cutsToMicros ? cutToMicros(arrow, records) : records;
  }
  return { arrow, recordsOf };
}
