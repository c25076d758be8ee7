// The integer scanners, and their fast path: base 10, an optional minus, and a value inside its limits.

import { type Alphabet, isDecimal } from "../alphabet.js";
import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { fits, Half, isBitSize, LIMITS, storeSmall } from "../math/magnitude.js";
import {
  countLeading,
  joinFour,
  joinLeading,
  junkIn,
  QUAD_POWERS,
  quadAt,
  shortQuadAt,
} from "../math/quad.js";
import { Fast, isFastRange } from "../range.js";
import type { IntResult } from "../results.js";
import { scanAnyBase } from "./int-any-base.js";

/**
 * Reads the longest prefix that is an optional sign and digits, and sets `out.end` and `out.hitEnd`.
 * @param base 2 to 36, or an `Alphabet`.
 * @param bitSize 1 to 64, or 0 for 64. A value that does not fit is clamped, with `ErrRange`.
 */
export function scanInt(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  bitSize: number,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  return isDecimal(base) && isFastRange(bytes, start, end)
    ? scanDecimal(out, bytes, 1, bitSize, start, end)
    : scanAnyBase(out, bytes, base, true, bitSize, start, end);
}

/** Like `scanInt`, for an unsigned integer: digits only. */
export function scanUint(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  bitSize: number,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  return isDecimal(base) && isFastRange(bytes, start, end)
    ? scanDecimal(out, bytes, 0, bitSize, start, end)
    : scanAnyBase(out, bytes, base, false, bitSize, start, end);
}

/**
 * Real lengths and signs are random, so it takes four digits a step and branches on no sign.
 * @param signBits 1 for a signed type, 0 for an unsigned one.
 */
function scanDecimal(
  out: IntResult,
  bytes: Uint8Array,
  signBits: number,
  bitSize: number,
  start: number,
  end: number,
): ErrorCode {
  let i = start & Fast.Index;
  const last = (end - 1) & Fast.Index;
  // A minus becomes a leading zero, and what lies beyond the range becomes junk.
  const minus = (((bytes[i] ^ Ascii.Minus) - 1) & (0 - signBits)) >> 31;
  let quad =
    i + 3 <= last ? quadAt(bytes, i) : shortQuadAt(bytes, i, (last - i) & 3) | (-256 << ((last - i) << 3));
  quad ^= minus & (Ascii.Minus ^ Ascii.Zero);
  let junk = junkIn(quad);
  if (junk !== 0) {
    const count = countLeading(junk);
    const size = joinLeading(quad, count);
    if (count + minus <= 0 || !(bitSize === 64 || fits(size, signBits, bitSize))) {
      return scanAnyBase(out, bytes, 10, signBits === 1, bitSize, start, end);
    }
    storeSmall(out, ((size ^ minus) - minus) | 0);
    out.end = i + count;
    out.hitEnd = i + count > last;
    return ErrorCode.Ok;
  }

  // `Magnitude` explains `scaled` and `low`.
  let low = joinFour(quad);
  let scaled = low * Half.Down;
  for (i += 4; i + 3 <= last; i = (i + 4) & Fast.Index) {
    quad = quadAt(bytes, i);
    junk = junkIn(quad);
    if (junk !== 0) break;
    const four = joinFour(quad);
    scaled = scaled * 10000 + four * Half.Down;
    low = (Math.imul(low, 10000) + four) | 0;
  }
  if (junk === 0) {
    // The range's last quad, without the bytes that were read.
    quad = ((quadAt(bytes, last - 3) >>> 8) | (1 << 31)) >> (((last + 1 - i) ^ 3) << 3);
    junk = junkIn(quad);
  }
  const count = countLeading(junk) & 3;
  const rest = joinLeading(quad, count);
  scaled = scaled * QUAD_POWERS[count] + rest * Half.Down;
  low = (Math.imul(low, QUAD_POWERS[count]) + rest) | 0;
  if (
    scaled * (signBits + 1) <
    (bitSize === 64 ? Half.Limit : isBitSize(bitSize) ? LIMITS[bitSize] * Half.Margin : 0)
  ) {
    // These lines end `parseLong` too. A shared function would box `scaled` wherever it was not inlined.
    const lo = ((low ^ minus) - minus) >>> 0;
    const fraction = lo * Half.Down;
    const hi = Math.floor(scaled * (minus | 1) - fraction + 0.5);
    out.hi = hi;
    out.lo = lo;
    out.value = (hi + fraction) * Half.Up;
    out.end = i + count;
    out.hitEnd = i + count > last;
    return ErrorCode.Ok;
  }
  return scanAnyBase(out, bytes, 10, signBits === 1, bitSize, start, end);
}
