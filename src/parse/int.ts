// The integer parsers and scanners. Each tries the decimal fast path, then the general one.

import type { Alphabet } from "../alphabet.js";
import { ErrorCode } from "../errors.js";
import { isRange } from "../range.js";
import type { IntResult } from "../results.js";
import { parseAnyBase, scanAnyBase } from "./int-any-base.js";
import { readDecimalInt } from "./int-decimal.js";

/** Go's `Atoi`: the whole range as a decimal int64. */
export function atoi(out: IntResult, bytes: Uint8Array, start = 0, end: number = bytes.length): ErrorCode {
  if (isRange(bytes, start, end) && readDecimalInt(out, bytes, 1, 64, start, end) === end)
    return ErrorCode.Ok;
  return parseAnyBase(out, bytes, 10, true, 64, start, end);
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
  if (
    isDecimal(base) &&
    isRange(bytes, start, end) &&
    readDecimalInt(out, bytes, 1, bitSize, start, end) === end
  ) {
    return ErrorCode.Ok;
  }
  return parseAnyBase(out, bytes, base, true, bitSize, start, end);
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
  if (
    isDecimal(base) &&
    isRange(bytes, start, end) &&
    readDecimalInt(out, bytes, 0, bitSize, start, end) === end
  ) {
    return ErrorCode.Ok;
  }
  return parseAnyBase(out, bytes, base, false, bitSize, start, end);
}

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
  if (isDecimal(base) && scanDecimalInt(out, bytes, 1, bitSize, start, end)) return ErrorCode.Ok;
  return scanAnyBase(out, bytes, base, true, bitSize, start, end);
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
  if (isDecimal(base) && scanDecimalInt(out, bytes, 0, bitSize, start, end)) return ErrorCode.Ok;
  return scanAnyBase(out, bytes, base, false, bitSize, start, end);
}

/** The `typeof` keeps alphabets away from the comparison, which they would turn into a generic call. */
function isDecimal(base: number | Alphabet): boolean {
  return typeof base === "number" && base === 10;
}

function scanDecimalInt(
  out: IntResult,
  bytes: Uint8Array,
  signBits: number,
  bitSize: number,
  start: number,
  end: number,
): boolean {
  if (!isRange(bytes, start, end)) return false;
  const stop = readDecimalInt(out, bytes, signBits, bitSize, start, end);
  out.end = stop;
  out.hitEnd = stop === end;
  return stop >= 0;
}
