// Rounds any decimal, however long, small or close to a tie.
//
// These functions take the places of a number that is already known to be well formed: digits with at
// most one point from `start` to `digitsEnd`, then an optional exponent up to `end`. They skip
// underscores and leave the magnitude in `out.value`.

import { Ascii, isDigit } from "../ascii.js";
import { binary, decompose } from "../math/binary.js";
import { compareWithExpansion, expand } from "../math/expansion.js";
import { MAX_POWER, multiplyByPowerOfFive, product, TWOS } from "../math/powers.js";
import type { FloatResult } from "../results.js";

export const enum Scaling {
  /** Digits below this are exact in a double. It is under 2^53, so that 16-digit input takes one path. */
  MaxShort = 1e15,
  /**
   * Below 10^22 < 2^74, the 16 or fewer roundings of `approx` add up to under 2^25. So the low halves
   * give its exact error, which goes to `multiplyByPowerOfFive` as the residual.
   */
  MaxLong = 1e22,
  MaxDigits = 22,
  /**
   * Bounds the relative error of a scaled decimal. The product errs by 2^-76, adding the slack by 2^-78,
   * and dropping the digits after the 22nd by 10^-21 < 0.6 * 2^-69. Rounding is monotonic, so when both
   * ends of the interval round to one double, so does the true value.
   */
  Slack = 2 ** -69,
}

/** `0.digits * 10^point` is infinite above the first of these, and rounds to zero below the second. */
const MAX_POINT = 309;
const MIN_POINT = -323;
/** An exponent this far out gives zero or infinity in any base. */
const FAR_EXPONENT = 1e5;

/** `offset` plus the exponent whose letter is at `start`, if any, clamped to a small integer. */
export function addExponent(bytes: Uint8Array, start: number, end: number, offset: number): number {
  let written = 0;
  for (let i = start + 1; i < end; i++)
    if (isDigit(bytes[i])) written = written * 10 + (bytes[i] - Ascii.Zero);
  const sum = start < end && bytes[start + 1] === Ascii.Minus ? offset - written : offset + written;
  return Math.max(-FAR_EXPONENT, Math.min(FAR_EXPONENT, sum)) | 0;
}

/** The index of the first digit that is not zero, or `digitsEnd`. */
function firstSignificant(bytes: Uint8Array, start: number, digitsEnd: number): number {
  let i = start;
  while (i < digitsEnd && (bytes[i] === Ascii.Zero || !isDigit(bytes[i]))) i++;
  return i;
}

/** The `point` for which the number is `0.digits * 10^point`, with its digits from `lead` on. */
function pointOf(bytes: Uint8Array, start: number, lead: number, digitsEnd: number, end: number): number {
  let point = 0;
  let i = start;
  for (; i < digitsEnd && bytes[i] !== Ascii.Point; i++) if (i >= lead && isDigit(bytes[i])) point++;
  for (; i < lead; i++) if (isDigit(bytes[i])) point--;
  return addExponent(bytes, digitsEnd, end, point);
}

/** Rounds to a double. */
export function roundDecimal(
  out: FloatResult,
  bytes: Uint8Array,
  start: number,
  digitsEnd: number,
  end: number,
): void {
  const lead = firstSignificant(bytes, start, digitsEnd);
  const point = pointOf(bytes, start, lead, digitsEnd, end);
  if (lead === digitsEnd || point < MIN_POINT || point > MAX_POINT) {
    out.value = lead < digitsEnd && point > 0 ? Infinity : 0;
    return;
  }

  let approx = 0;
  let low = 0;
  let taken = 0;
  for (let i = lead; i < digitsEnd && taken < Scaling.MaxDigits; i++) {
    const digit = bytes[i] ^ Ascii.Zero;
    if (digit > 9) continue;
    approx = approx * 10 + digit;
    low = (Math.imul(low, 10) + digit) | 0;
    taken++;
  }
  product.head = approx;
  multiplyByPowerOfFive(point - taken, (low - (approx | 0)) | 0);
  const two = TWOS[point - taken + MAX_POWER];

  // A subnormal has its last bit where the smallest normal has, so adding that rounds in the right place.
  const smallestNormal = 2 ** -1022 / two;
  const bias = product.head + product.tail < smallestNormal ? smallestNormal : 0;
  const head = bias + product.head;
  const tail = product.head - (head - bias) + product.tail;
  const slack = head * Scaling.Slack;
  const below = (head + (tail - slack) - bias) * two;
  const above = (head + (tail + slack) - bias) * two;
  out.value = below;
  if (below === above) return;

  binary.value = below;
  decompose(64);
  expand(1);
  const side = compareWithExpansion(bytes, lead, digitsEnd, point);
  if (side > 0 || (side === 0 && (below / binary.unit) & 1)) out.value = above;
}

/**
 * Turns the nearest double, in `out.value`, into the nearest float32. Rounding again is right unless the
 * double is halfway between two float32s: then the digits say which side the decimal is on.
 */
export function narrowDecimal(
  out: FloatResult,
  bytes: Uint8Array,
  start: number,
  digitsEnd: number,
  end: number,
): void {
  const wide = out.value;
  const rounded = Math.fround(wide);
  out.value = rounded;
  if (rounded === wide || wide >= 2 ** 128) return;
  // 2^128 stands for infinity, so that the edge of overflow is a midpoint like any other.
  const near = rounded === Infinity ? 2 ** 128 : rounded;
  const far = wide + (wide - near);
  if (Math.fround(far) !== far) return;

  binary.value = wide;
  decompose(64);
  expand(0);
  const lead = firstSignificant(bytes, start, digitsEnd);
  const side = compareWithExpansion(bytes, lead, digitsEnd, pointOf(bytes, start, lead, digitsEnd, end));
  if (side !== 0 && side > 0 === far > near) out.value = far;
}
