// What the encoders of every kind of output have in common.

import type { Table } from "../bulk/index.js";

/** What it yields lasts until more is asked for. It may be called again for another try, and repeats no warning. */
export type Encoder = (batches: AsyncIterable<Table>) => AsyncIterable<Uint8Array>;

export interface EncoderOptions {
  readonly keepsFormulas?: boolean;
  readonly cutsToMicros?: boolean;
  readonly threads?: number;
  /** The tests give a smaller limit. */
  readonly maxParquetBytes?: number;
}
