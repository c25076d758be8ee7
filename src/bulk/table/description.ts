// What a table carries besides its keys, since a `Float64Array` does not say that it holds times.

import type { ColumnType } from "./api.js";

/** A registered symbol, so that a table from one build of the package works with another. */
export const DESCRIPTION: unique symbol = /* @__PURE__ */ Symbol.for("byteconv.description");

export interface ColumnDescription {
  readonly key: string;
  readonly type: ColumnType;
  readonly scale: number;
  /** Whether its times are wall-clock readings. */
  readonly isLocal: boolean;
}

/** The batches of one reading share one of these. */
export interface Description {
  readonly columns: readonly ColumnDescription[];
  /** Whether the arrays will be reused. */
  readonly isBatch: boolean;
}

/** Check the result where the table comes from a user, since only a reader's own has one. */
export function descriptionOf(table: object): Description {
  return (table as { [DESCRIPTION]: Description })?.[DESCRIPTION];
}
