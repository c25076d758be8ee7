// Go's integer parsers, and their fast path: base 10, an optional minus, and a value inside its limits.

import { type Alphabet, isDecimal } from "../alphabet.js";
import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { fits, Half, isBitSize, LIMITS, storeSmall } from "../math/magnitude.js";
import { joinFour, junkIn, quadAt, shortQuadAt } from "../math/quad.js";
import { Fast, isFastRange } from "../range.js";
import type { IntResult } from "../results.js";
import { parseAnyBase } from "./int-any-base.js";

/** Go's `Atoi`: the whole range as a decimal int64. */
export function atoi(out: IntResult, bytes: Uint8Array, start = 0, end: number = bytes?.length): ErrorCode {
  return parseDecimal(out, bytes, 1, 64, start, end);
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
  end: number = bytes?.length,
): ErrorCode {
  return isDecimal(base)
    ? parseDecimal(out, bytes, 1, bitSize, start, end)
    : parseAnyBase(out, bytes, base, true, bitSize, start, end);
}

/** Go's `ParseUint`: like `parseInt`, for an unsigned integer. A sign is `ErrSyntax`. */
export function parseUint(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  bitSize: number,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  return isDecimal(base)
    ? parseDecimal(out, bytes, 0, bitSize, start, end)
    : parseAnyBase(out, bytes, base, false, bitSize, start, end);
}

/**
 * The first tier: up to four bytes. It is small enough to inline, so that a short field costs no call. Real
 * lengths and signs are random, so it branches on neither.
 * @param signBits 1 for a signed type, 0 for an unsigned one.
 */
function parseDecimal(
  out: IntResult,
  bytes: Uint8Array,
  signBits: number,
  bitSize: number,
  start: number,
  end: number,
): ErrorCode {
  if (isFastRange(bytes, start, end)) {
    const first = start & Fast.Index;
    const more = (end - first - 1) & Fast.Index;
    if (more > 3)
      return more < 8
        ? parseMedium(out, bytes, signBits, bitSize, first, end)
        : parseLong(out, bytes, signBits, bitSize, start, end);
    // A minus becomes a leading zero, and the shift drops the copies of the last byte.
    const minus = (((bytes[first] ^ Ascii.Minus) - 1) & (0 - more) & (0 - signBits)) >> 31;
    const quad =
      (shortQuadAt(bytes, first, more) ^ (minus & (Ascii.Minus ^ Ascii.Zero))) << ((more ^ 3) << 3);
    const size = joinFour(quad);
    if (junkIn(quad) === 0 && (bitSize === 64 || fits(size, signBits, bitSize))) {
      storeSmall(out, ((size ^ minus) - minus) | 0);
      return ErrorCode.Ok;
    }
  }
  return parseAnyBase(out, bytes, 10, signBits === 1, bitSize, start, end);
}

/**
 * The second tier: 5 to 8 bytes, as a head of one to four and a quad. It starts as the third does, which measured
 * faster inside a row parser: with no double on the way, the caller keeps its values as small integers.
 */
function parseMedium(
  out: IntResult,
  bytes: Uint8Array,
  signBits: number,
  bitSize: number,
  from: number,
  to: number,
): ErrorCode {
  const first = from & Fast.Index;
  const end = to & Fast.Index;
  const minus = (((bytes[first] ^ Ascii.Minus) - 1) & (0 - signBits)) >> 31;
  const head = (quadAt(bytes, first) ^ (minus & (Ascii.Minus ^ Ascii.Zero))) << (((first - end) & 3) << 3);
  const tail = quadAt(bytes, end - 4);
  const junk = junkIn(head) | junkIn(tail);
  const size = (Math.imul(joinFour(head), 10000) + joinFour(tail)) | 0;
  if (junk !== 0 || (bitSize !== 64 && !fits(size, signBits, bitSize)))
    return parseAnyBase(out, bytes, 10, signBits === 1, bitSize, from, to);
  storeSmall(out, ((size ^ minus) - minus) | 0);
  return ErrorCode.Ok;
}

/** The third tier: 9 to 20 bytes, as a head of one to four and then whole quads. */
function parseLong(
  out: IntResult,
  bytes: Uint8Array,
  signBits: number,
  bitSize: number,
  from: number,
  to: number,
): ErrorCode {
  const first = from & Fast.Index;
  const more = (to - first - 1) & Fast.Index;
  if (more === 12 && bitSize === 64) {
    // Every time in milliseconds has 13 digits. Straight code for them measured a fifth faster.
    const lead = bytes[first] ^ Ascii.Zero;
    const a = quadAt(bytes, first + 1);
    const b = quadAt(bytes, first + 5);
    const c = quadAt(bytes, first + 9);
    if (lead >>> 0 <= 9 && (junkIn(a) | junkIn(b) | junkIn(c)) === 0) {
      const upper = (Math.imul(lead, 10000) + joinFour(a)) | 0;
      const lower = (Math.imul(joinFour(b), 10000) + joinFour(c)) | 0;
      const scaled = upper * (1e8 * Half.Down) + lower * Half.Down;
      out.hi = scaled | 0;
      out.lo = (Math.imul(upper, 1e8) + lower) >>> 0;
      out.value = scaled * Half.Up;
      return ErrorCode.Ok;
    }
  }

  const minus = (((bytes[first] ^ Ascii.Minus) - 1) & (0 - signBits)) >> 31;
  let quad = (quadAt(bytes, first) ^ (minus & (Ascii.Minus ^ Ascii.Zero))) << ((~more & 3) << 3);
  let junk = junkIn(quad);
  let low = joinFour(quad);
  const i = first + (more & 3) + 1;
  quad = quadAt(bytes, i);
  junk |= junkIn(quad);
  low = (Math.imul(low, 10000) + joinFour(quad)) | 0;
  // `Magnitude` explains `scaled` and `low`.
  let scaled = low * Half.Down;
  quad = quadAt(bytes, i + 4);
  junk |= junkIn(quad);
  let next = joinFour(quad);
  let power = 10000;
  if (more >= 12) {
    quad = quadAt(bytes, i + 8);
    junk |= junkIn(quad);
    next = (Math.imul(next, 10000) + joinFour(quad)) | 0;
    power = 1e8;
  }
  scaled = scaled * power + next * Half.Down;
  low = (Math.imul(low, power) + next) | 0;
  if (more >= 16) {
    quad = quadAt(bytes, i + 12);
    junk |= more >= 20 ? -1 : junkIn(quad);
    next = joinFour(quad);
    scaled = scaled * 10000 + next * Half.Down;
    low = (Math.imul(low, 10000) + next) | 0;
  }
  if (junk === 0) {
    const lo = ((low ^ minus) - minus) >>> 0;
    const signed = scaled * (minus | 1) + 0; // Never -0.
    if (more < 15 && bitSize === 64) {
      out.hi = Math.floor(signed) | 0;
      out.lo = lo;
      out.value = signed * Half.Up;
      return ErrorCode.Ok;
    }
    if (
      scaled * (signBits + 1) <
      (bitSize === 64 ? Half.Limit : isBitSize(bitSize) ? LIMITS[bitSize] * Half.Margin : 0)
    ) {
      const fraction = lo * Half.Down;
      const hi = Math.floor(signed - fraction + 0.5);
      out.hi = hi;
      out.lo = lo;
      out.value = (hi + fraction) * Half.Up;
      return ErrorCode.Ok;
    }
  }
  return parseAnyBase(out, bytes, 10, signBits === 1, bitSize, from, to);
}
