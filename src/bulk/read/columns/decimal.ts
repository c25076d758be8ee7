// A decimal with any fraction and exponent, read exactly, digit by digit. This is the slow path of columns.

import { Ascii, isSign } from "../../../ascii.js";
import { ErrorCode } from "../../../errors.js";
import { magnitude, storeMagnitude } from "../../../math/magnitude.js";
import { addExponent } from "../../../parse/float-exact.js";
import { NO_BYTES, skipDigits } from "../../bytes.js";
import { int } from "../../values.js";

/** More digits than this overflow any integer. */
const MAX_DIGITS = 21;

/** What follows the digits that are kept. */
export const enum Rest {
  Nothing,
  UnderHalf,
  Half,
  OverHalf,
}

/** The number `0.digits * 10^point`. Its first digit is not zero, and zero has none. */
export class Decimal {
  negative = false;
  point = 0;
  private count = 0;
  private bytes: Uint8Array = NO_BYTES;
  private lead = 0;
  /** How many of the digits stand before the written point. */
  private before = 0;

  /** Returns whether the whole range is a sign, digits with a point, and an exponent. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    const first = start < end && isSign(bytes[start]) ? start + 1 : start;
    const dot = skipDigits(bytes, first, end);
    const hasDot = dot < end && bytes[dot] === Ascii.Point;
    const digitsEnd = hasDot ? skipDigits(bytes, dot + 1, end) : dot;
    if (digitsEnd - first === +hasDot) return false;
    if (digitsEnd < end) {
      const exponent = digitsEnd + 1 < end && isSign(bytes[digitsEnd + 1]) ? digitsEnd + 2 : digitsEnd + 1;
      if (
        (bytes[digitsEnd] | Ascii.LowerBit) !== Ascii.LowerE ||
        exponent >= end ||
        skipDigits(bytes, exponent, end) < end
      )
        return false;
    }
    let lead = first;
    while (lead < digitsEnd && (bytes[lead] === Ascii.Zero || lead === dot)) lead++;
    this.negative = bytes[start] === Ascii.Minus;
    this.bytes = bytes;
    this.lead = lead;
    this.count = digitsEnd - lead - +(hasDot && lead < dot);
    this.before = lead < dot ? dot - lead : this.count;
    this.point =
      this.count === 0 ? 0 : addExponent(bytes, digitsEnd, end, lead < dot ? dot - lead : dot + 1 - lead);
    return true;
  }

  /** The digit at an index from the first, which is 0 beyond either end. */
  digit(index: number): number {
    return index < 0 || index >= this.count
      ? 0
      : this.bytes[this.lead + index + +(index >= this.before)] - Ascii.Zero;
  }

  /** Its digits, without the zeros at their end. */
  get significant(): number {
    let count = this.count;
    while (count > 0 && this.digit(count - 1) === 0) count--;
    return count;
  }

  /** Whether another has the same magnitude. */
  equals(other: Decimal): boolean {
    for (let i = Math.max(this.count, other.count) - 1; i >= 0; i--)
      if (this.digit(i) !== other.digit(i)) return false;
    return this.point === other.point;
  }

  /** The decimal places that are written, zeros included. */
  get places(): number {
    return Math.max(this.count - this.point, 0);
  }

  /** What lies beyond `scale` places. */
  restAfter(scale: number): Rest {
    const index = this.point + scale;
    let hasMore = false;
    for (let i = Math.max(index + 1, 0); i < this.count && !hasMore; i++) hasMore = this.digit(i) !== 0;
    const next = this.digit(index);
    if (next === 5) return hasMore ? Rest.OverHalf : Rest.Half;
    return next > 5 ? Rest.OverHalf : next > 0 || hasMore ? Rest.UnderHalf : Rest.Nothing;
  }

  /** Leaves the number times `10^scale` in `int`, cut toward zero or else rounded, ties to even. */
  toInteger(scale: number, rounds: boolean, signed: boolean, bitSize: number): ErrorCode {
    const digits = Math.min(this.point + scale, MAX_DIGITS);
    magnitude.approx = 0;
    magnitude.low = 0;
    for (let i = 0; i < digits; i++) {
      magnitude.approx = magnitude.approx * 10 + this.digit(i);
      magnitude.low = (Math.imul(magnitude.low, 10) + this.digit(i)) | 0;
    }
    if (rounds && this.restAfter(scale) + (magnitude.low & 1) > Rest.Half) {
      magnitude.approx++;
      magnitude.low = (magnitude.low + 1) | 0;
    }
    const negative = this.negative && magnitude.approx > 0;
    const code = storeMagnitude(int, negative, signed, bitSize);
    return negative && !signed ? ErrorCode.ErrRange : code;
  }
}

export const decimal = /* @__PURE__ */ new Decimal();
