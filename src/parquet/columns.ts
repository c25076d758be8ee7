// How each type of column is written.

import { isSigned, sizeOf, Type } from "../bulk/arrays.js";
import { COLUMN_TYPES, type ColumnKind } from "../bulk/table/column-types.js";
import type { ColumnDescription } from "../bulk/table/description.js";
import { Order, Physical, Widening } from "./kernel/layout.js";

export interface Column extends ColumnDescription {
  readonly kind: ColumnKind;
  readonly storage: Type;
  /** The bytes of each value as it is gathered. */
  readonly size: number;
  readonly widening: Widening;
  readonly physical: Physical;
  readonly order: Order;
}

/** The digits of a decimal of 128 bits. */
export const PRECISION = 38;

/** As both Parquet and Arrow number them. */
export const enum TimeUnit {
  Millis = 1,
  Micros,
  Nanos,
}

export function unitOf({ widening }: Column): TimeUnit {
  if (widening === Widening.WholeMillis) return TimeUnit.Millis;
  return widening === Widening.NanosToMicros ? TimeUnit.Micros : TimeUnit.Nanos;
}

function encodingOf(kind: ColumnKind, storage: Type, micros: boolean): [Widening, Physical, Order?] {
  switch (kind) {
    case "text":
    case "json":
    case "category":
      return [Widening.Text, Physical.ByteArray, Order.Text];
    case "bool":
      return [Widening.Uint8, Physical.Boolean];
    case "fixed":
      return [Widening.None, Physical.FixedLength];
    case "time":
      if (storage === Type.Float64) return [Widening.WholeMillis, Physical.Int64];
      return [micros ? Widening.NanosToMicros : Widening.None, Physical.Int64];
    case "duration":
      return [storage === Type.Float64 ? Widening.MillisToNanos : Widening.None, Physical.Int64];
    case "date":
    case "number":
      if (storage === Type.Float32) return [Widening.Float32, Physical.Float, Order.Float];
      if (storage === Type.Float64) return [Widening.None, Physical.Double, Order.Float];
      // The two lists start with the same integers.
      if (storage < Type.Int64) return [storage as number as Widening, Physical.Int32];
      return [Widening.None, Physical.Int64, isSigned(storage) ? Order.Signed : Order.Unsigned];
  }
}

export function columnOf(description: ColumnDescription, micros: boolean): Column {
  const { kind, storage } = COLUMN_TYPES[description.type];
  const [widening, physical, order = Order.Signed] = encodingOf(kind, storage, micros);
  const size = sizeOf(widening === Widening.Text ? Type.Uint32 : storage);
  return { ...description, kind, storage, size, widening, physical, order };
}

const nameOf = ({ type, scale, isLocal }: ColumnDescription): string =>
  `${type}${type === "fixed" ? ` of scale ${scale}` : ""}${isLocal ? " with no zone" : ""}`;

/** @throws A `TypeError` that names the first column in which a table differs from the file. */
export function checkSameColumns(
  file: readonly ColumnDescription[],
  table: readonly ColumnDescription[],
): void {
  const refuse = ({ key }: ColumnDescription, fact: string) => {
    throw new TypeError(`The column ${JSON.stringify(key)} ${fact}`);
  };
  const [inFile, inTable] = [file, table].map((columns) => new Set(columns.map(({ key }) => key)));
  for (const column of file)
    if (!inTable.has(column.key)) refuse(column, "is in the file, but not in this table");
  for (const column of table)
    if (!inFile.has(column.key)) refuse(column, "is in this table, but not in the file");
  for (const [n, column] of table.entries()) {
    if (column.key !== file[n].key) refuse(column, "has another place in this table than in the file");
    if (nameOf(column) !== nameOf(file[n]))
      refuse(column, `is ${nameOf(column)} in this table, but ${nameOf(file[n])} in the file`);
  }
}
