// Turns a table into one of Arrow's record batches.

import type * as Arrow from "apache-arrow";
import { Type } from "../bulk/arrays.js";
import type { Table } from "../bulk/table/api.js";
import { COLUMN_TYPES } from "../bulk/table/column-types.js";
import { type Description, descriptionOf } from "../bulk/table/description.js";
import type { CategoryColumn, TextColumn } from "../bulk/table/text-columns.js";
import { countZeros, toBits, toDecimals, toInt64s } from "./buffers.js";
import { type ArrowPackage, arrowTypeOf } from "./types.js";

const MAX_TEXT_BYTES = 2 ** 31 - 1;

/** What the batches of one reading share. */
interface SharedTypes {
  readonly schema: Arrow.Schema;
  /** Each column's last dictionary. The writer sends one again only if it is another object. */
  readonly dictionaries: Arrow.Vector[];
}
const readings = new WeakMap<Description, SharedTypes>();

/** @param copies Whether it must outlast the table's arrays. */
export function recordsOf(arrow: ArrowPackage, table: Table, copies: boolean): Arrow.RecordBatch {
  const description = descriptionOf(table);
  const reading = readings.get(description) ?? {
    schema: new arrow.Schema(
      description.columns.map((column) => new arrow.Field(column.key, arrowTypeOf(arrow, column), true)),
    ),
    dictionaries: [],
  };
  readings.set(description, reading);
  const { fields } = reading.schema;
  const children = fields.map((_, n) => dataOf(arrow, table, reading, n, copies));
  const data = arrow.makeData({ type: new arrow.Struct(fields), length: table.rows, nullCount: 0, children });
  return new arrow.RecordBatch(reading.schema, data);
}

function dataOf(
  arrow: ArrowPackage,
  table: Table,
  { schema, dictionaries }: SharedTypes,
  n: number,
  copies: boolean,
): Arrow.Data {
  const { key, type } = descriptionOf(table).columns[n];
  const { kind, storage } = COLUMN_TYPES[type];
  const column = table.columns[key];
  const valid = table.valid[key];
  const nullCount = countZeros(valid);
  const make = (buffers: object): Arrow.Data =>
    arrow.makeData({
      type: schema.fields[n].type,
      length: table.rows,
      nullCount,
      nullBitmap: nullCount > 0 ? toBits(valid) : undefined,
      ...buffers,
    });
  const own = <T extends { slice(): unknown }>(array: T) => (copies ? (array.slice() as T) : array);

  switch (kind) {
    case "json":
    case "text": {
      const { data, valueOffsets } = textBuffers(column as TextColumn);
      return make({ data: own(data), valueOffsets: own(valueOffsets) });
    }
    case "category": {
      // A dictionary only grows, so its memory can always be shared.
      const { codes, values } = column as CategoryColumn;
      if (dictionaries[n]?.length !== values.length) {
        dictionaries[n] = arrow.makeVector(
          arrow.makeData({
            type: new arrow.Utf8(),
            length: values.length,
            nullCount: 0,
            ...textBuffers(values),
          }),
        );
      }
      return make({ data: own(asInt32s(codes)), dictionary: dictionaries[n] });
    }
    case "bool":
      return make({ data: toBits(column as Uint8Array) });
    case "fixed":
      return make({ data: toDecimals(column as BigInt64Array) });
    case "time":
    case "duration":
      if (kind === "time" && storage !== Type.Int64 && hasInfinity(column as Float64Array))
        throw new RangeError(
          `The column ${JSON.stringify(key)} has an infinite time, which Arrow cannot hold`,
        );
      if (storage === Type.Int64) return make({ data: own(column as BigInt64Array) });
      return make({ data: toInt64s(column as Float64Array, kind === "time" ? 1 : 1e6) });
    case "date":
    case "number":
      return make({ data: own(column as Float64Array) });
  }
}

function hasInfinity(values: Float64Array): boolean {
  return values.includes(Infinity) || values.includes(-Infinity);
}

function asInt32s({ buffer, byteOffset, length }: Uint32Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length);
}

function textBuffers({ bytes, offsets, length }: TextColumn): { data: Uint8Array; valueOffsets: Int32Array } {
  if (offsets[length] > MAX_TEXT_BYTES)
    throw new RangeError("A column of Arrow's text holds 2 GiB. Use readBatches.");
  return { data: bytes.subarray(0, offsets[length]), valueOffsets: asInt32s(offsets) };
}
