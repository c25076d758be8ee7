// The decimal digits of the float being written: found by scaling, and then laid out.

import { binary } from "../math/binary.js";
import { countDigits, Group, writeDigits } from "../math/digits.js";
import { expansionDigits } from "../math/expansion.js";
import { MAX_POWER, multiplyByPowerOfFive, product, TWOS } from "../math/powers.js";
import { copyBytes } from "./bytes.js";

/** The number `0.digits * 10^point`, with no zero at either end of its `count` digits. Zero has none. */
class Decimal {
  count = 0;
  point = 0;
  /** Whether the digits are in `expansionDigits`. If not, they are those of `upper`, then of `lower`. */
  expanded = false;
  upper = 0;
  lower = 0;
  /** How many digits `lower` stands for, with its leading zeros. */
  lowerCount = 0;
  /** After `scale`: what the integer falls short by, from -0.5 to 0.5. */
  fraction = NaN;
}
export const decimal = /* @__PURE__ */ new Decimal();

export const enum Shortest {
  /** The scaled float is below 10 * 2^53, so it errs by under 2^-19. A closer call than this is checked. */
  Doubt = 2 ** -18,
}

/** log10(2) and log10(4/3), times 2^20. */
const enum Log10 {
  Two = 315653,
  FourThirds = 131008,
}

/** `floor(log10(2^exponent))`, or that of three quarters of the power, for any exponent of a double. @inline */
export function floorLog10(exponent: number, threeQuarters: boolean): number {
  return (Math.imul(exponent, Log10.Two) - (threeQuarters ? Log10.FourThirds : 0)) >> 20;
}

/**
 * Splits `binary.value * 10^q`, which is below 2^31 * 10^8, into `upper * 10^8 + lower + fraction`.
 * The sum is within 2^-76 of its size, plus 2^-53. `lower` may stray a little outside its group.
 */
export function scale(q: number): void {
  product.head = binary.value * TWOS[q + MAX_POWER];
  multiplyByPowerOfFive(q, 0);
  const { head, tail } = product;
  const upper = ((head + tail) * 1e-8) | 0;
  // Exact: 10^8 has 19 significant bits, and the difference is no larger than the head.
  const rest = head - upper * Group.Size;
  const lower = Math.floor(rest + tail + 0.5);
  decimal.upper = upper;
  decimal.lower = lower | 0;
  decimal.fraction = rest - lower + tail;
}

/** Whether `binary.value * 10^q` is known to be an integer and a half. An odd 5^q keeps that property. */
export function isExactTie(q: number): boolean {
  if (q < 0) return false;
  const scaled = binary.value * TWOS[q + MAX_POWER];
  return scaled - Math.floor(scaled) === 0.5;
}

/** Makes the decimal `(decimal.upper * 10^8 + last) * 10^-q`. `last` may stray outside its group. */
export function setDigits(last: number, q: number): void {
  let upper = decimal.upper | 0;
  let lower = last | 0;
  if (lower >>> 0 >= Group.Size) {
    upper += lower < 0 ? -1 : 1;
    lower += lower < 0 ? Group.Size : -Group.Size;
  }
  decimal.expanded = false;
  let count = upper === 0 ? countDigits(lower) : countDigits(upper) + Group.Digits;
  decimal.point = count - q;
  let lowerCount = upper === 0 ? count : Group.Digits;
  if (lower === 0) {
    if (upper === 0) {
      setZero();
      return;
    }
    lower = upper;
    upper = 0;
    count -= Group.Digits;
    lowerCount = count;
  }
  let zeros = 0;
  if (lower % 10 === 0) {
    for (; lower % 10000 === 0; zeros += 4) lower = (lower / 10000) | 0;
    for (; lower % 10 === 0; zeros++) lower = (lower / 10) | 0;
  }
  decimal.upper = upper;
  decimal.lower = lower;
  decimal.lowerCount = lowerCount - zeros;
  decimal.count = count - zeros;
}

export function setZero(): void {
  decimal.expanded = true;
  decimal.count = 0;
  decimal.point = 1;
}

/** Writes the digits at `pos`. */
export function writeDecimal(dst: Uint8Array, pos: number): void {
  if (decimal.expanded) {
    copyBytes(dst, pos, expansionDigits, 0, decimal.count);
    return;
  }
  const end = pos + decimal.count;
  const middle = end - decimal.lowerCount;
  if (middle > pos) writeDigits(dst, pos, middle, decimal.upper);
  writeDigits(dst, middle, end, decimal.lower);
}
