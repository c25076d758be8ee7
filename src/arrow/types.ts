import * as arrow from "apache-arrow";
import type { ColumnType } from "../bulk/table/api.js";
import type { ColumnDescription } from "../bulk/table/description.js";

/** The most digits that a 128-bit decimal has. */
const PRECISION = 38;

/**
 * By column key. Arrow's writer closes at a schema with another id, so equal columns must share theirs. Columns of
 * other names must not, or they could not be put in one table.
 */
const dictionaryIds = new Map<string, number>();

/** Not every reader takes unsigned codes. */
function dictionaryOf({ key }: ColumnDescription): arrow.DataType {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32(), dictionaryIds.get(key));
  dictionaryIds.set(key, type.id);
  return type;
}

const TYPES: Record<ColumnType, (column: ColumnDescription) => arrow.DataType> = {
  int8: () => new arrow.Int8(),
  int16: () => new arrow.Int16(),
  int32: () => new arrow.Int32(),
  int64: () => new arrow.Int64(),
  uint8: () => new arrow.Uint8(),
  uint16: () => new arrow.Uint16(),
  uint32: () => new arrow.Uint32(),
  uint64: () => new arrow.Uint64(),
  float32: () => new arrow.Float32(),
  float64: () => new arrow.Float64(),
  fixed: ({ scale }) => new arrow.Decimal(scale, PRECISION, 128),
  bool: () => new arrow.Bool(),
  text: () => new arrow.Utf8(),
  line: () => new arrow.Utf8(),
  json: () => new arrow.Utf8(),
  rejected: () => new arrow.Utf8(),
  category: dictionaryOf,
  file: dictionaryOf,
  date: () => new arrow.DateDay(),
  time: ({ isLocal }) => new arrow.Timestamp(arrow.TimeUnit.MILLISECOND, isLocal ? null : "UTC"),
  time64: ({ isLocal }) => new arrow.Timestamp(arrow.TimeUnit.NANOSECOND, isLocal ? null : "UTC"),
  duration: () => new arrow.Duration(arrow.TimeUnit.NANOSECOND),
  duration64: () => new arrow.Duration(arrow.TimeUnit.NANOSECOND),
};

export function arrowTypeOf(column: ColumnDescription): arrow.DataType {
  return TYPES[column.type](column);
}
