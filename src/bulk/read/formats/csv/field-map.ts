// Where a table's columns are, and how wide its rows may be.

import { Cell, type Row, type Wanted } from "../../spans.js";
import type { Splitter } from "./splitter.js";

export const NO_LIMIT = 2 ** 30 - 1;

export interface FieldMap {
  readonly delimiter: number;
  /** The field of each column. */
  readonly fields: readonly number[];
  /** The fields that the columns need. */
  readonly minFields: number;
  /** The header's fields up to its last name, or 0 with no header. */
  readonly named: number;
  /** A filled field beyond the first of these is a warning, and beyond the second a problem. */
  readonly maxNamed: number;
  readonly maxFilled: number;
  /** The names, if the header is a `#Fields:` line. */
  readonly directive?: string;
}

export function fieldsNeeded(fields: readonly number[]): number {
  return fields.reduce((needed, field) => Math.max(needed, field < 0 ? -field : field + 1), 0);
}

/** Whether rows may be as wide as they like, because every column counts from the end. */
export function countsFromEnd(fields: readonly number[]): boolean {
  return fields.every((field) => field < 0);
}

/** Whether the last split would be read with no problem. `row` has a slot for each column. */
export function readsAsRow(
  splitter: Splitter,
  bytes: Uint8Array,
  fieldMap: FieldMap,
  wanted: readonly Wanted[],
  row: Row,
): boolean {
  if (splitter.count < fieldMap.minFields || splitter.filled > fieldMap.maxFilled) return false;
  splitter.fill(row, bytes, fieldMap.fields);
  return wanted.every(
    (column, n) => row.cells[n] !== Cell.Absent && column.accepts(row.bytesOf(n), row.starts[n], row.ends[n]),
  );
}
