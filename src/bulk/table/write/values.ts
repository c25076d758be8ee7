// Writes the cells of a column that is not text, with the core's formatters.

import { Ascii } from "../../../ascii.js";
import {
  appendBool,
  appendDuration,
  appendFixed,
  appendFloat,
  appendInt,
  appendTime,
  Rfc3339,
} from "../../../index.js";
import { HIGH_HALF } from "../../../math/binary.js";
import type { NumericArray } from "../../arrays.js";
import type { ColumnType } from "../api.js";

const enum Kind {
  Small,
  Int64,
  Uint64,
  Fixed,
  Time64,
  Duration64,
  Bool,
  Float32,
  Float64,
  Time,
  Duration,
}
const KINDS: Partial<Record<ColumnType, Kind>> = {
  int64: Kind.Int64,
  uint64: Kind.Uint64,
  fixed: Kind.Fixed,
  time64: Kind.Time64,
  duration64: Kind.Duration64,
  bool: Kind.Bool,
  float32: Kind.Float32,
  float64: Kind.Float64,
  time: Kind.Time,
  duration: Kind.Duration,
};
const HALF = 0x100000000;
/** Just over 2^-53: adding this share of a double gives the next one. */
const NEXT_DOUBLE = 1.12e-16;

/** A field that starts as a fraction holds any double unboxed. */
const halves = { hi: 0.5, lo: 0.5 };
const instant = { seconds: 0.5, nanos: 0 };

export class ValueWriter {
  private readonly kind: Kind;
  /** Every column is one of these two kinds of array, which keeps the loads fast. */
  private readonly doubles: Float64Array;
  private readonly words: Int32Array;

  constructor(
    values: NumericArray,
    type: ColumnType,
    private readonly scale: number,
    private readonly isJson: boolean,
  ) {
    this.kind = KINDS[type] ?? Kind.Small;
    const isWide = this.kind >= Kind.Int64 && this.kind <= Kind.Duration64;
    this.words = isWide
      ? new Int32Array(values.buffer, values.byteOffset, 2 * values.length)
      : new Int32Array(0);
    this.doubles =
      values instanceof Float64Array ? values : new Float64Array(isWide ? [] : (values as Int32Array));
  }

  /** Returns the position after the cell, which is negative for a time that RFC 3339 cannot hold. */
  write(dst: Uint8Array, pos: number, row: number): number {
    switch (this.kind) {
      case Kind.Small:
        return appendInt(dst, pos, this.doubles[row]);
      case Kind.Int64:
      case Kind.Uint64:
        return appendInt(dst, pos, this.halvesAt(row));
      case Kind.Fixed:
        return appendFixed(dst, pos, this.halvesAt(row), this.scale);
      case Kind.Bool:
        return appendBool(dst, pos, this.doubles[row] === 1);
      case Kind.Float32:
      case Kind.Float64:
        return this.writeFloat(dst, pos, row);
      default:
        return this.close(dst, this.writeTime(dst, this.open(dst, pos), row));
    }
  }

  private writeFloat(dst: Uint8Array, pos: number, row: number): number {
    const value = this.doubles[row];
    if (!Number.isFinite(value)) return this.close(dst, appendFloat(dst, this.open(dst, pos), value));
    // JavaScript's form drops the sign of a zero.
    if (value === 0) return appendFloat(dst, pos, value, "g");
    return this.kind === Kind.Float64
      ? appendFloat(dst, pos, value)
      : appendFloat(dst, pos, value, "js", -1, 32);
  }

  private writeTime(dst: Uint8Array, pos: number, row: number): number {
    if (this.kind === Kind.Time) return appendTime(dst, pos, this.doubles[row], Rfc3339);
    if (this.kind === Kind.Duration) return appendDuration(dst, pos, this.nanosAt(row));
    const { hi, lo } = this.halvesAt(row);
    if (this.kind === Kind.Duration64) return appendDuration(dst, pos, halves);
    // The quotient may be one off. The remainder is then still an int32, so the low half gives it exactly.
    const seconds = Math.floor((hi * HALF + lo) / 1e9);
    const nanos = (lo - Math.imul(seconds | 0, 1e9)) | 0;
    const carry = nanos < 0 ? -1 : +(nanos >= 1e9);
    instant.seconds = seconds + carry;
    instant.nanos = (nanos - carry * 1e9) | 0;
    return appendTime(dst, pos, instant, Rfc3339);
  }

  private halvesAt(row: number): typeof halves {
    const hi = this.words[2 * row + HIGH_HALF];
    halves.hi = this.kind === Kind.Uint64 ? hi >>> 0 : hi;
    halves.lo = this.words[2 * row + 1 - HIGH_HALF] >>> 0;
    return halves;
  }

  /** Nanoseconds within an int64 that the reader, which divides them as a double, turns into these milliseconds. */
  private nanosAt(row: number): typeof halves {
    const millis = this.doubles[row];
    let nanos = Math.round(millis * 1e6);
    nanos += Math.sign(millis - nanos / 1e6) * Math.max(Math.abs(nanos) * NEXT_DOUBLE, 1);
    nanos = Math.round(nanos);
    const hi = Math.floor(nanos / HALF);
    const lo = nanos - hi * HALF;
    halves.hi = Math.min(Math.max(hi, -HALF / 2), HALF / 2 - 1);
    halves.lo = hi === halves.hi ? lo : hi > 0 ? HALF - 1 : 0;
    return halves;
  }

  /** These put a cell in quotes, in JSON. */
  private open(dst: Uint8Array, pos: number): number {
    dst[pos] = Ascii.Quote;
    return pos + +this.isJson;
  }

  private close(dst: Uint8Array, pos: number): number {
    return pos < 0 ? pos : this.open(dst, pos);
  }
}
