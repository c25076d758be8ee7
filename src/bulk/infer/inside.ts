// What `byteconv/node` needs of the inside of `byteconv/bulk`. It hangs on `inferOptions`, so that the package has one
// copy of the reader, and exports no more than it means to keep.

import type { FORMATS } from "../read/formats/registry.js";
import type { ColumnSource, chunksOf, useUp } from "../read/input/sources.js";
import type { Schema } from "./schema.js";
import type { Choices } from "./types.js";

/** A registered symbol, since each entry point has its own copy of this module. */
export const INSIDE: unique symbol = /* @__PURE__ */ Symbol.for("byteconv.inside");

export interface Inside {
  /** Samples a source that can be read again, for lossless inference. */
  schemaFromSample(source: ColumnSource, choices: Omit<Choices, "mode">): Promise<Schema>;
  readonly chunksOf: typeof chunksOf;
  readonly useUp: typeof useUp;
  readonly formats: typeof FORMATS;
}

export const insideOf = (inferOptions: object): Inside => (inferOptions as { [INSIDE]: Inside })[INSIDE];
