// The integer scanners, and their fast path: base 10, an optional minus, and a value inside its limits.

import { type Alphabet, isDecimal } from "../alphabet.js";
import { Ascii, isDigit } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isBitSize, LIMITS } from "../math/magnitude.js";
import { countLeading, joinFour, joinLeading, QUAD_POWERS, Quad } from "../math/quad.js";
import { isRange } from "../range.js";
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
  end: number = bytes.length,
): ErrorCode {
  return scanInteger(out, bytes, base, 1, bitSize, start, end);
}

/** Like `scanInt`, for an unsigned integer: digits only. */
export function scanUint(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  bitSize: number,
  start = 0,
  end: number = bytes.length,
): ErrorCode {
  return scanInteger(out, bytes, base, 0, bitSize, start, end);
}

/**
 * Each `| 0` spares an overflow check.
 * @param signBits 1 for a signed type, 0 for an unsigned one.
 */
function scanInteger(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  signBits: number,
  bitSize: number,
  start: number,
  end: number,
): ErrorCode {
  if (isDecimal(base) && isRange(bytes, start, end) && start < end && (end | 0) === end) {
    // 1 after a minus, found without a branch: in real data, signs are often random.
    const minus = (((bytes[start] ^ Ascii.Minus) - 1) >>> 31) & signBits;
    const first = start + minus;
    // `Magnitude` explains `approx` and `low`.
    let approx = 0;
    let low = 0;
    let i = first;
    let quad = 0;
    let junk = 0;
    for (; ((end - i) | 0) >= 4; i = (i + 4) | 0) {
      quad = bytes[i] | (bytes[(i + 1) | 0] << 8) | (bytes[(i + 2) | 0] << 16) | (bytes[(i + 3) | 0] << 24);
      quad ^= Quad.Zeros;
      junk = (quad | (quad + Quad.AboveNine)) & Quad.TopBits;
      if (junk !== 0) break;
      const four = joinFour(quad);
      approx = approx * 10000 + four;
      low = (Math.imul(low, 10000) + four) | 0;
    }
    if (junk !== 0) {
      // Lengths are often random too, so the quad's zero to three digits are also taken without a branch.
      const count = countLeading(junk);
      const rest = joinLeading(quad, count);
      approx = approx * QUAD_POWERS[count] + rest;
      low = (Math.imul(low, QUAD_POWERS[count]) + rest) | 0;
      i += count;
    } else {
      for (; i < end && isDigit(bytes[i]); i++) {
        approx = approx * 10 + (bytes[i] ^ Ascii.Zero);
        low = (Math.imul(low, 10) + (bytes[i] ^ Ascii.Zero)) | 0;
      }
    }
    // The margin is wider than the error of `approx`.
    const reach = approx * (1 + 2 ** -40 + signBits);
    const limit = bitSize === 64 ? 2 ** 64 : isBitSize(bitSize) ? LIMITS[bitSize] : 0;
    if (i > first && reach < limit) {
      const lo = ((low ^ (0 - minus)) + minus) >>> 0;
      const hi = Math.floor((approx * ((0 - minus) | 1) - lo) * 2 ** -32 + 0.5);
      out.hi = hi;
      out.lo = lo;
      out.value = hi * 2 ** 32 + lo;
      out.end = i;
      out.hitEnd = i === end;
      return ErrorCode.Ok;
    }
  }
  return scanAnyBase(out, bytes, base, signBits === 1, bitSize, start, end);
}
