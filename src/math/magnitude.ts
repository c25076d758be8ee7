import { ErrorCode } from "../errors.js";
import type { IntResult } from "../results.js";

/**
 * An unsigned integer on its way between functions, as a double and its exact low half.
 *
 * A digit loop runs `approx = approx * base + digit` in doubles, and the same step in wrapping int32
 * arithmetic for `low`. The double is exact up to 2^53. From there to 2^65 it takes at most 13 steps of
 * two roundings, each at most 2^-53 of the value, so it is off by less than 2^17. That is far below
 * 2^31, so `(approx - low) / 2^32` rounds to the exact high half. Beyond 2^65 only "too big" matters,
 * and a double cannot wrap, so the loop needs no overflow check.
 */
class Magnitude {
  approx = NaN;
  /** The integer modulo 2^32, as an int32. */
  low = 0;
}
export const magnitude = /* @__PURE__ */ new Magnitude();

/**
 * The fast paths keep `approx` divided by 2^32, as `scaled`. That rounds alike, and its sums are fractions.
 * V8 would move a sum that has always been whole to an integer register and back, with checks.
 */
export const enum Half {
  Up = 2 ** 32,
  Down = 2 ** -32,
  /** `Down`, less a margin that is wider than the error of `approx`. */
  Margin = 2 ** -32 - 2 ** -72,
  Limit = 2 ** 64 * Margin,
}

/** The bit size of Go's `int`: what `atoi` and a bit size of 0 use. */
export const IntSize = 64;
/** The largest scale of an exact decimal: 10^18 is the last power of ten in an int64. */
const MAX_SCALE = 18;

export function isBitSize(bitSize: number): boolean {
  return Number.isInteger(bitSize) && bitSize >= 0 && bitSize <= 64;
}

export function isScale(scale: number): boolean {
  return Number.isInteger(scale) && scale >= 0 && scale <= MAX_SCALE;
}

function limits(): Float64Array {
  const table = new Float64Array(65).fill(2 ** 64);
  for (let bits = 63; bits > 0; bits--) table[bits] = table[bits + 1] / 2;
  return table;
}

/** 2^bitSize for each valid bit size. */
export const LIMITS = /* @__PURE__ */ limits();

/** Whether an int32 that is not negative fits a bit size, with either sign. */
export function fits(value: number, signBits: number, bitSize: number): boolean {
  return isBitSize(bitSize) && 32 - Math.clz32(value) + signBits <= bitSize;
}

/** Whether `magnitude` is beyond every unsigned integer of a valid bit size. */
export function overflowsUnsigned(bitSize: number): boolean {
  const lo = magnitude.low >>> 0;
  const hi = Math.floor((magnitude.approx - lo) * 2 ** -32 + 0.5);
  return hi * 2 ** 32 - LIMITS[bitSize] + lo >= 0;
}

/** Stores an integer of up to 31 bits. @inline */
export function storeSmall(out: IntResult, value: number): void {
  out.hi = value >> 31;
  out.lo = value >>> 0;
  out.value = value;
}

/** Stores `magnitude` with its sign, clamped to a valid bit size. */
export function storeMagnitude(
  out: IntResult,
  negative: boolean,
  signed: boolean,
  bitSize: number,
): ErrorCode {
  let lo = magnitude.low >>> 0;
  let hi = Math.floor((magnitude.approx - lo) * 2 ** -32 + 0.5);
  let code = ErrorCode.Ok;
  const limit = LIMITS[bitSize] * (signed ? 0.5 : 1);
  // The largest magnitude is `limit - gap`. Near the limit, each step of this comparison is exact.
  const gap = negative ? 0 : 1;
  if (hi * 2 ** 32 - limit + lo + gap > 0) {
    lo = ((limit >>> 0) - gap) >>> 0;
    hi = Math.floor((limit - lo) * 2 ** -32 + 0.5);
    code = ErrorCode.ErrRange;
  }
  if (negative) {
    hi = (lo === 0 ? 0 : -1) - hi;
    lo = (0 - lo) >>> 0;
  }
  out.hi = hi;
  out.lo = lo;
  out.value = hi * 2 ** 32 + lo;
  return code;
}
