// The Arrow schema that a Parquet file may carry. It is how pyarrow and Polars know a duration or a category, which
// Parquet has no type for. It is a FlatBuffer, as Arrow's Message.fbs and Schema.fbs lay it out.

import { isFloat, isSigned } from "../bulk/arrays.js";
import { encodeLong } from "../bulk/utf8.js";
import { type Column, PRECISION, TimeUnit, unitOf } from "./columns.js";

/** A table has its fields in the order of its declaration. Any scalar is a number, and a vector is of tables. */
type Value = number | string | FlatTable | { readonly vector: readonly FlatTable[] } | undefined;
type FlatTable = readonly Value[];

/** The members of the union Type. */
const enum ArrowType {
  Int = 2,
  FloatingPoint,
  Utf8 = 5,
  Bool,
  Decimal,
  Date,
  Timestamp = 10,
  Duration = 18,
}
const [VERSION_5, SCHEMA_MESSAGE, LITTLE_ENDIAN, IN_DAYS] = [4, 1, 0, 0];
/** A message starts with this word and its length. */
const CONTINUATION = -1;
const BASE_64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

function typeOf(column: Column): [ArrowType, FlatTable] {
  const { kind, storage, size, scale, isLocal } = column;
  switch (kind) {
    case "number":
      // A float's precision is 1 for four bytes, and 2 for eight.
      return isFloat(storage)
        ? [ArrowType.FloatingPoint, [size / 4]]
        : [ArrowType.Int, [8 * size, +isSigned(storage)]];
    case "fixed":
      return [ArrowType.Decimal, [PRECISION, scale]];
    case "bool":
      return [ArrowType.Bool, []];
    case "date":
      return [ArrowType.Date, [IN_DAYS]];
    case "time":
      return [ArrowType.Timestamp, [unitOf(column), isLocal ? undefined : "UTC"]];
    case "duration":
      return [ArrowType.Duration, [TimeUnit.Nanos]];
    case "text":
    case "json":
    case "category":
      return [ArrowType.Utf8, []];
  }
}

/** A name, that it is nullable, its type, a dictionary with an id and codes of 32 signed bits, and no children. */
const fieldOf = (column: Column, id: number): FlatTable => [
  column.key,
  1,
  ...typeOf(column),
  column.kind === "category" ? [id, [32, 1]] : undefined,
  { vector: [] },
];

/** Writes from front to back, since each offset must point forward. */
class FlatBuffer {
  readonly bytes: number[] = [];

  /** Writes what a word points to, and then that word. */
  link(word: number, value: Exclude<Value, number | undefined>): void {
    this.alignTo(4);
    const at =
      typeof value === "string"
        ? this.string(value)
        : "vector" in value
          ? this.vector(value.vector)
          : this.table(value);
    this.set(word, at - word);
  }

  /** Adds a number, and returns its place. */
  add(value: number, size = 4): number {
    const at = this.bytes.length;
    this.set(at, value, size);
    return at;
  }

  set(at: number, value: number, size = 4): void {
    for (let i = 0; i < size; i++) this.bytes[at + i] = (value >> (8 * i)) & 0xff;
  }

  alignTo(size: number, rest = 0): void {
    while (this.bytes.length % size !== rest) this.bytes.push(0);
  }

  private string(text: string): number {
    const bytes = encodeLong(text);
    const at = this.add(bytes.length);
    for (const byte of [...bytes, 0]) this.bytes.push(byte);
    return at;
  }

  private vector(tables: readonly FlatTable[]): number {
    const at = this.add(tables.length);
    for (const [n, word] of tables.map(() => this.add(0)).entries()) this.link(word, tables[n]);
    return at;
  }

  /** Each field gets a word. The first gets two, on a multiple of eight, since a dictionary's id has 64 bits. */
  private table(fields: FlatTable): number {
    const placeOf = (n: number) => (n === 0 ? 4 : 8 + 4 * n);
    const index = this.add(4 + 2 * fields.length, 2);
    this.add(placeOf(fields.length), 2);
    for (const [n, field] of fields.entries()) this.add(field === undefined ? 0 : placeOf(n), 2);
    this.alignTo(8, 4);
    const at = this.add(this.bytes.length - index);
    while (this.bytes.length < at + placeOf(fields.length)) this.add(0);
    for (const [n, field] of fields.entries()) {
      if (typeof field === "number") this.set(at + placeOf(n), field);
      else if (field !== undefined) this.link(at + placeOf(n), field);
    }
    return at;
  }
}

export function arrowSchemaOf(columns: readonly Column[]): string {
  const out = new FlatBuffer();
  out.add(CONTINUATION);
  const length = out.add(0);
  out.link(out.add(0), [VERSION_5, SCHEMA_MESSAGE, [LITTLE_ENDIAN, { vector: columns.map(fieldOf) }]]);
  // A message has whole words of eight bytes, and with whole groups of three, base64 needs no padding.
  out.alignTo(8 * 3);
  const { bytes } = out;
  out.set(length, bytes.length - 8);
  let text = "";
  for (let i = 0; i < bytes.length; i += 3) {
    const bits = (bytes[i] << 16) | (bytes[i + 1] << 8) | bytes[i + 2];
    for (let shift = 18; shift >= 0; shift -= 6) text += BASE_64[(bits >> shift) % 64];
  }
  return text;
}
