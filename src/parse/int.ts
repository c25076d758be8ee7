// Go's integer parsers, and their fast path: base 10, an optional minus, and a value inside its limits.

import { type Alphabet, isDecimal } from "../alphabet.js";
import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isBitSize, LIMITS } from "../math/magnitude.js";
import { joinFour, Quad } from "../math/quad.js";
import { isRange } from "../range.js";
import type { IntResult } from "../results.js";
import { parseAnyBase } from "./int-any-base.js";

/** Go's `Atoi`: the whole range as a decimal int64. */
export function atoi(out: IntResult, bytes: Uint8Array, start = 0, end: number = bytes.length): ErrorCode {
  return parseInteger(out, bytes, 10, 1, 64, start, end);
}

/**
 * Go's `ParseInt`: the whole range as a signed integer.
 * @param base 2 to 36, an `Alphabet`, or 0 for Go's prefixes and underscores.
 * @param bitSize 1 to 64, or 0 for 64. A value that does not fit is clamped, with `ErrRange`.
 */
export function parseInt(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  bitSize: number,
  start = 0,
  end: number = bytes.length,
): ErrorCode {
  return parseInteger(out, bytes, base, 1, bitSize, start, end);
}

/** Go's `ParseUint`: like `parseInt`, for an unsigned integer. A sign is `ErrSyntax`. */
export function parseUint(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  bitSize: number,
  start = 0,
  end: number = bytes.length,
): ErrorCode {
  return parseInteger(out, bytes, base, 0, bitSize, start, end);
}

/**
 * The length is known, so this reads four digits a step and checks them all at the end. That doubles the
 * scanners' loop, for a measured gain of a tenth. Each `| 0` spares an overflow check.
 * @param signBits 1 for a signed type, 0 for an unsigned one.
 */
function parseInteger(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  signBits: number,
  bitSize: number,
  start: number,
  end: number,
): ErrorCode {
  if (isDecimal(base) && isRange(bytes, start, end) && start < end && (end | 0) === end) {
    // 1 after a minus, found without a branch: in real data, signs are often random. A lone minus is
    // taken for a digit, and fails as one.
    const minus = (((bytes[start] ^ Ascii.Minus) - 1) >>> 31) & signBits & ((start + 1 - end) >>> 31);
    const first = (start + minus) | 0;
    // The first quad holds `1 + more` digits. It repeats its last byte, and the shift drops the copies.
    const more = (end - first - 1) & 3;
    const second = bytes[(first + ((more + 3) >> 2)) | 0];
    const third = bytes[(first + (more & 2)) | 0];
    let quad = bytes[first] | (second << 8) | (third << 16) | (bytes[(first + more) | 0] << 24);
    quad = (quad ^ Quad.Zeros) << ((more ^ 3) << 3);
    let junk = quad | (quad + Quad.AboveNine);
    let low = joinFour(quad) | 0; // Were the call not inlined, its unknown type would box `approx`.
    let i = (first + more + 1) | 0;
    if (i === end && bitSize === 64 && (junk & Quad.TopBits) === 0) {
      const value = ((low ^ (0 - minus)) + minus) | 0;
      out.hi = value >> 31;
      out.lo = value >>> 0;
      out.value = value;
      return ErrorCode.Ok;
    }

    // `Magnitude` explains `approx` and `low`.
    let approx = low;
    for (; i < end; i = (i + 4) | 0) {
      quad = bytes[i] | (bytes[(i + 1) | 0] << 8) | (bytes[(i + 2) | 0] << 16) | (bytes[(i + 3) | 0] << 24);
      quad ^= Quad.Zeros;
      junk |= quad | (quad + Quad.AboveNine);
      const four = joinFour(quad);
      approx = approx * 10000 + four;
      low = (Math.imul(low, 10000) + four) | 0;
    }
    // The margin is wider than the error of `approx`.
    const reach = approx * (1 + 2 ** -40 + signBits);
    const limit = bitSize === 64 ? 2 ** 64 : isBitSize(bitSize) ? LIMITS[bitSize] : 0;
    if ((junk & Quad.TopBits) === 0 && reach < limit) {
      const lo = ((low ^ (0 - minus)) + minus) >>> 0;
      const hi = Math.floor((approx * ((0 - minus) | 1) - lo) * 2 ** -32 + 0.5);
      out.hi = hi;
      out.lo = lo;
      out.value = hi * 2 ** 32 + lo;
      return ErrorCode.Ok;
    }
  }
  return parseAnyBase(out, bytes, base, signBits === 1, bitSize, start, end);
}
