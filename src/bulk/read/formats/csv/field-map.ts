// Where a table's columns are, and how wide its rows may be.

import { Cell, type Row, type Wanted } from "../../spans.js";
import type { Frame } from "../state.js";
import { ABSENT, type Splitter } from "./splitter.js";

export const NO_LIMIT = 2 ** 30 - 1;

export interface FieldMap extends Frame {
  /** The field of each column. */
  readonly fields: readonly number[];
  /** The fields that a row must have, and those that it needs for the optional columns too. */
  readonly minFields: number;
  readonly reach: number;
  /** A filled field beyond the first of these is a warning, and beyond the second a problem. */
  readonly maxNamed: number;
  readonly maxFilled: number;
}

export function mapFields(frame: Frame, fields: readonly number[], wanted: readonly Wanted[]): FieldMap {
  const reach = fieldsNeeded(fields);
  const least = countsFromEnd(fields) ? NO_LIMIT : reach;
  return {
    ...frame,
    fields,
    minFields: fieldsNeeded(fields.filter((_, n) => !wanted[n].isOptional)),
    reach,
    maxNamed: Math.max(frame.named || frame.allowed, least),
    maxFilled: Math.max(frame.allowed, least),
  };
}

/** How many fields a row needs to have this one. */
export function widthFor(field: number): number {
  return field === ABSENT ? 0 : Math.max(-field, field + 1);
}

export function fieldsNeeded(fields: readonly number[]): number {
  return fields.reduce((needed, field) => Math.max(needed, widthFor(field)), 0);
}

/** Whether rows may be as wide as they like, because every column counts from the end. */
export function countsFromEnd(fields: readonly number[]): boolean {
  return fields.every((field) => field < 0);
}

/** Whether the last split has some column's field, and would be read with no problem. `row` has a slot for each column. */
export function readsAsRow(
  splitter: Splitter,
  bytes: Uint8Array,
  fieldMap: FieldMap,
  wanted: readonly Wanted[],
  row: Row,
): boolean {
  if (splitter.count < fieldMap.minFields || splitter.filled > fieldMap.maxFilled) return false;
  splitter.fill(row, bytes, fieldMap.fields);
  return (
    (fieldMap.reach === 0 || row.cells.some((cell) => cell !== Cell.Absent)) &&
    wanted.every(
      (column, n) =>
        row.cells[n] !== Cell.Plain || column.accepts(row.bytesOf(n), row.starts[n], row.ends[n]),
    )
  );
}
