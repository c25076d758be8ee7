// The exact decimal digits of a float, or of the midpoint between two. This settles what scaling cannot.

import { Ascii, isDigit } from "../ascii.js";
import { binary } from "./binary.js";
import { countDigits, Group, writeDigits } from "./digits.js";

/** The longest expansion is that of 2^54 * 5^1075: 768 digits. */
const MAX_GROUPS = 97;
/** The most factors of two or five in one pass: a group times their product stays below 2^53. */
const TWOS_A_PASS = 26;
const FIVES_A_PASS = 11;

/** The number `0.digits * 10^point`, with no zero at either end of its `count` digits. */
class Expansion {
  count = 0;
  point = 0;
}
export const expansion = /* @__PURE__ */ new Expansion();
/** The digits of `expansion`, in ASCII. */
export const expansionDigits = /* @__PURE__ */ new Uint8Array(776);
/** The integer being built, lowest group first. */
const groups = /* @__PURE__ */ new Int32Array(MAX_GROUPS);

/** Sets the integer of `size` groups to `integer * factor + addend`, and returns its new size. */
function multiplyAdd(size: number, factor: number, addend: number): number {
  let carry = addend;
  for (let i = 0; i < size; i++) {
    const sum = groups[i] * factor + carry;
    // The quotient is below 2^27, so the division errs by under 10^-8 and its floor is exact.
    carry = Math.floor(sum / Group.Size);
    groups[i] = sum - carry * Group.Size;
  }
  if (carry === 0) return size;
  groups[size] = carry;
  return size + 1;
}

/** Expands `binary.value + halves * binary.unit / 2`, which is above zero. `halves` is -1, 0 or 1. */
export function expand(halves: number): void {
  const significand = binary.value / binary.unit;
  const upper = Math.floor(significand / Group.Size);
  groups[0] = significand - upper * Group.Size;
  groups[1] = upper;
  let size = multiplyAdd(2, 2, halves);

  // A negative power of two is that power of five, with the point moved.
  const exponent = binary.exponent - 1;
  for (let left = exponent; left > 0; left -= TWOS_A_PASS) {
    size = multiplyAdd(size, 1 << Math.min(left, TWOS_A_PASS), 0);
  }
  for (let left = 0 - exponent; left > 0; left -= FIVES_A_PASS) {
    let factor = 1;
    for (let n = Math.min(left, FIVES_A_PASS); n > 0; n--) factor *= 5;
    size = multiplyAdd(size, factor, 0);
  }

  while (groups[size - 1] === 0) size--;
  let count = countDigits(groups[size - 1]);
  writeDigits(expansionDigits, 0, count, groups[size - 1]);
  for (let i = size - 2; i >= 0; i--, count += Group.Digits)
    writeDigits(expansionDigits, count, count + Group.Digits, groups[i]);
  expansion.point = count + Math.min(exponent, 0);
  while (expansionDigits[count - 1] === Ascii.Zero) count--;
  expansion.count = count;
}

/**
 * The sign of `0.digits * 10^point` minus the expansion. The digits start with one that is not zero, and
 * any other bytes among them are skipped.
 */
export function compareWithExpansion(bytes: Uint8Array, start: number, end: number, point: number): number {
  if (point !== expansion.point) return point - expansion.point;
  let n = 0;
  for (let i = start; i < end; i++) {
    if (!isDigit(bytes[i])) continue;
    const difference = bytes[i] - (n < expansion.count ? expansionDigits[n++] : Ascii.Zero);
    if (difference !== 0) return difference;
  }
  return n - expansion.count;
}
