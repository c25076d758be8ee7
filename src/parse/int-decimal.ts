// The fast path for integers: base 10, an optional minus, and a value strictly inside its limits.

import { Ascii } from "../ascii.js";
import { isBitSize, LIMITS } from "../math/magnitude.js";
import type { IntResult } from "../results.js";

/** The answer for an input that the general path has to judge. */
const DECLINED = -1;
/** This many digits are a small integer in every engine. */
const SHORT_DIGITS = 9;

/**
 * Stores the integer at the start of a valid range and returns the index after it, or declines.
 * @param signBits 1 for a signed type, 0 for an unsigned one.
 */
export function readDecimalInt(
  out: IntResult,
  bytes: Uint8Array,
  signBits: number,
  bitSize: number,
  start: number,
  end: number,
): number {
  if (start === end) return DECLINED;
  // 1 after a minus, found without a branch: in real data, signs are often random.
  const minus = (((bytes[start] ^ Ascii.Minus) - 1) >>> 31) & signBits;
  const first = start + minus;
  let i = first;
  let low = 0;
  for (; i < end; i++) {
    const digit = bytes[i] ^ Ascii.Zero;
    if (digit > 9) break;
    if (i - first === SHORT_DIGITS) return readLongInt(out, bytes, signBits, bitSize, minus, low, i, end);
    low = (Math.imul(low, 10) + digit) | 0;
  }
  if (i === first) return DECLINED;
  if (bitSize !== 64 && !(isBitSize(bitSize) && low << signBits < LIMITS[bitSize])) return DECLINED;
  const value = ((low ^ (0 - minus)) + minus) | 0;
  out.hi = value >> 31;
  out.lo = value >>> 0;
  out.value = value;
  return i;
}

/** Carries on at `start`, after digits worth `head`. `Magnitude` explains `approx` and `low`. */
function readLongInt(
  out: IntResult,
  bytes: Uint8Array,
  signBits: number,
  bitSize: number,
  minus: number,
  head: number,
  start: number,
  end: number,
): number {
  let approx = head;
  let low = head;
  let i = start;
  for (; i + 3 < end; i += 4) {
    const a = bytes[i] ^ Ascii.Zero;
    const b = bytes[i + 1] ^ Ascii.Zero;
    const c = bytes[i + 2] ^ Ascii.Zero;
    const d = bytes[i + 3] ^ Ascii.Zero;
    if (((a + 6) | (b + 6) | (c + 6) | (d + 6)) > 15) break;
    const four = (a * 10 + b) * 100 + c * 10 + d;
    approx = approx * 10000 + four;
    low = (Math.imul(low, 10000) + four) | 0;
  }
  for (; i < end; i++) {
    const digit = bytes[i] ^ Ascii.Zero;
    if (digit > 9) break;
    approx = approx * 10 + digit;
    low = (Math.imul(low, 10) + digit) | 0;
  }
  // The margin is wider than the error of `approx`.
  if (!(isBitSize(bitSize) && approx * (1 + signBits + 2 ** -40) < LIMITS[bitSize])) return DECLINED;
  const lo = ((low ^ (0 - minus)) + minus) >>> 0;
  const hi = Math.floor((approx * (1 - 2 * minus) - lo) * 2 ** -32 + 0.5);
  out.hi = hi;
  out.lo = lo;
  out.value = hi * 2 ** 32 + lo;
  return i;
}
