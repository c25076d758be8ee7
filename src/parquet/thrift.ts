// Writes Thrift's compact protocol, in which Parquet has its page headers and its footer.

import { encodeLong } from "../bulk/utf8.js";

export const enum Wire {
  True = 1,
  False,
  Byte,
  Int32 = 5,
  Int64,
  Binary = 8,
  List,
  Struct = 12,
}

/** A list's header holds a shorter length itself, in its high four bits. */
const LONG_LIST = 15;

/** The fields of a struct must come in order, and at most 15 ids apart. */
export class Thrift {
  length = 0;
  private bytes: Uint8Array<ArrayBuffer>;
  private lastId = 0;

  constructor(capacity = 256) {
    this.bytes = new Uint8Array(capacity);
  }

  /** All that has been written. */
  get written(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }

  /** Bytes as they are, outside the protocol. */
  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  bool(id: number, value: boolean): this {
    return this.field(id, value ? Wire.True : Wire.False);
  }

  int8(id: number, value: number): this {
    return this.field(id, Wire.Byte).byte(value);
  }

  int32(id: number, value: number): this {
    return this.field(id, Wire.Int32).number(value);
  }

  int64(id: number, value: number): this {
    return this.field(id, Wire.Int64).number(value);
  }

  binary(id: number, value: Uint8Array | string): this {
    return this.field(id, Wire.Binary).sized(value);
  }

  struct(id: number, write?: () => void): this {
    return this.field(id, Wire.Struct).fields(write);
  }

  /** The elements follow, each from `number`, `sized` or `fields`. */
  list(id: number, of: Wire, count: number): this {
    this.field(id, Wire.List).byte((Math.min(count, LONG_LIST) << 4) | of);
    return count < LONG_LIST ? this : this.varint(count);
  }

  /** A safe integer that is not negative. Its sign would be the low bit. */
  number(value: number): this {
    return this.varint(2 * value);
  }

  sized(value: Uint8Array | string): this {
    const bytes = typeof value === "string" ? encodeLong(value) : value;
    this.varint(bytes.length).raw(bytes);
    return this;
  }

  fields(write?: () => void): this {
    const outer = this.lastId;
    this.lastId = 0;
    write?.();
    this.lastId = outer;
    return this.byte(0);
  }

  private field(id: number, wire: Wire): this {
    const step = id - this.lastId;
    this.lastId = id;
    return this.byte((step << 4) | wire);
  }

  private varint(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.byte(0x80 + (rest % 0x80));
    return this.byte(rest);
  }

  private byte(value: number): this {
    this.reserve(1);
    this.bytes[this.length++] = value;
    return this;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const { written } = this;
    this.bytes = new Uint8Array(2 * this.length + more);
    this.bytes.set(written);
  }
}
