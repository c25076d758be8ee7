import type * as Arrow from "apache-arrow";
import type { ColumnType } from "../bulk/table/api.js";
import type { ColumnDescription } from "../bulk/table/description.js";

/** It is passed in, since the command loads another build of it than `toArrow` does. */
export type ArrowPackage = typeof Arrow;

/** The most digits that a 128-bit decimal has. */
const PRECISION = 38;

/**
 * By column key. Arrow's writer closes at a schema with another id, so equal columns must share theirs. Columns of
 * other names must not, or they could not be put in one table.
 */
const dictionaryIds = new Map<string, number>();

/** Not every reader takes unsigned codes. */
function dictionaryOf(arrow: ArrowPackage, { key }: ColumnDescription): Arrow.DataType {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32(), dictionaryIds.get(key));
  dictionaryIds.set(key, type.id);
  return type;
}

const TYPES: Record<ColumnType, (arrow: ArrowPackage, column: ColumnDescription) => Arrow.DataType> = {
  int8: (arrow) => new arrow.Int8(),
  int16: (arrow) => new arrow.Int16(),
  int32: (arrow) => new arrow.Int32(),
  int64: (arrow) => new arrow.Int64(),
  uint8: (arrow) => new arrow.Uint8(),
  uint16: (arrow) => new arrow.Uint16(),
  uint32: (arrow) => new arrow.Uint32(),
  uint64: (arrow) => new arrow.Uint64(),
  float32: (arrow) => new arrow.Float32(),
  float64: (arrow) => new arrow.Float64(),
  fixed: (arrow, { scale }) => new arrow.Decimal(scale, PRECISION, 128),
  bool: (arrow) => new arrow.Bool(),
  text: (arrow) => new arrow.Utf8(),
  line: (arrow) => new arrow.Utf8(),
  json: (arrow) => new arrow.Utf8(),
  rejected: (arrow) => new arrow.Utf8(),
  category: dictionaryOf,
  file: dictionaryOf,
  date: (arrow) => new arrow.DateDay(),
  time: (arrow, { isLocal }) => new arrow.Timestamp(arrow.TimeUnit.MILLISECOND, isLocal ? null : "UTC"),
  time64: (arrow, { isLocal }) => new arrow.Timestamp(arrow.TimeUnit.NANOSECOND, isLocal ? null : "UTC"),
  duration: (arrow) => new arrow.Duration(arrow.TimeUnit.NANOSECOND),
  duration64: (arrow) => new arrow.Duration(arrow.TimeUnit.NANOSECOND),
};

export function arrowTypeOf(arrow: ArrowPackage, column: ColumnDescription): Arrow.DataType {
  return TYPES[column.type](arrow, column);
}
