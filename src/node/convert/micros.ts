// Cuts the nanosecond timestamps of an Arrow table to microseconds.

import type * as Arrow from "apache-arrow";

const NANOS_PER_MICRO = 1000;

/** Divides each value as two halves, of which the high one has the sign. It rounds toward the past. */
function toMicros({ buffer, byteOffset, length }: BigInt64Array): BigInt64Array {
  const nanos = new Int32Array(buffer, byteOffset, 2 * length);
  const micros = new Int32Array(2 * length);
  for (let i = 0; i < nanos.length; i += 2) {
    const high = Math.floor(nanos[i + 1] / NANOS_PER_MICRO);
    const rest = (nanos[i + 1] - high * NANOS_PER_MICRO) * 2 ** 32 + (nanos[i] >>> 0);
    micros[i] = Math.floor(rest / NANOS_PER_MICRO);
    micros[i + 1] = high;
  }
  return new BigInt64Array(micros.buffer);
}

function cutColumn(arrow: typeof Arrow, column: Arrow.Data): Arrow.Data {
  const { type, length, nullCount, nullBitmap, values } = column;
  if (!arrow.DataType.isTimestamp(type) || type.unit !== arrow.TimeUnit.NANOSECOND) return column;
  const cut = new arrow.Timestamp(arrow.TimeUnit.MICROSECOND, type.timezone);
  return arrow.makeData({ type: cut, length, nullCount, nullBitmap, data: toMicros(values) });
}

/** @param arrow The package, which is loaded only for the output that needs it. */
export function cutToMicros(arrow: typeof Arrow, { schema, data }: Arrow.RecordBatch): Arrow.RecordBatch {
  const children = data.children.map((column) => cutColumn(arrow, column));
  const fields = schema.fields.map((field, n) => field.clone({ type: children[n].type }));
  return new arrow.RecordBatch(
    new arrow.Schema(fields),
    arrow.makeData({ type: new arrow.Struct(fields), length: data.length, nullCount: 0, children }),
  );
}
