// Writes the cells of times in nanoseconds, durations, decimals and bools.

import { appendBool, appendDuration, appendFixed, appendTime, Rfc3339 } from "../../index.js";
import { HIGH_HALF } from "../../math/binary.js";
import type { NumericArray } from "../arrays.js";
import type { Output } from "./output.js";

export const enum ValueKind {
  Fixed,
  Time64,
  Duration64,
  Bool,
  Duration,
}
const HALF = 0x100000000;
/** Just over 2^-53: adding this share of a double gives the next one. */
const NEXT_DOUBLE = 1.12e-16;

/** A field that starts as a fraction holds any double unboxed. */
const halves = { hi: 0.5, lo: 0.5 };
const instant = { seconds: 0.5, nanos: 0 };

export class ValueWriter {
  /** Every column is one of these two kinds of array, which keeps the loads fast. */
  private readonly doubles: Float64Array;
  private readonly words: Int32Array;

  constructor(
    values: NumericArray,
    private readonly kind: ValueKind,
    private readonly scale: number,
    private readonly isLocal: boolean,
  ) {
    const isWide = values instanceof BigInt64Array;
    this.words = isWide
      ? new Int32Array(values.buffer, values.byteOffset, 2 * values.length)
      : new Int32Array(0);
    this.doubles =
      values instanceof Float64Array ? values : new Float64Array(isWide ? [] : (values as Uint8Array));
  }

  /** Returns the position after the cell, which is negative for a time that RFC 3339 cannot hold. */
  write(out: Output, pos: number, row: number): number {
    if (this.kind === ValueKind.Fixed) return appendFixed(out.bytes, pos, this.halvesAt(row), this.scale);
    if (this.kind === ValueKind.Bool) return appendBool(out.bytes, pos, this.doubles[row] === 1);
    const end = this.writeTime(out.bytes, out.quote(pos), row);
    return end < 0 ? end : out.quote(end);
  }

  private writeTime(dst: Uint8Array, pos: number, row: number): number {
    if (this.kind === ValueKind.Duration) return appendDuration(dst, pos, this.nanosAt(row));
    const { hi, lo } = this.halvesAt(row);
    if (this.kind === ValueKind.Duration64) return appendDuration(dst, pos, halves);
    // The quotient may be one off. The remainder is then still an int32, so the low half gives it exactly.
    const seconds = Math.floor((hi * HALF + lo) / 1e9);
    const nanos = (lo - Math.imul(seconds | 0, 1e9)) | 0;
    const carry = nanos < 0 ? -1 : +(nanos >= 1e9);
    instant.seconds = seconds + carry;
    instant.nanos = (nanos - carry * 1e9) | 0;
    return appendTime(dst, pos, instant, Rfc3339) - +this.isLocal;
  }

  private halvesAt(row: number): typeof halves {
    halves.hi = this.words[2 * row + HIGH_HALF];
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
}
