import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { TENS } from "../math/powers.js";
import { isFastRange, isRange } from "../range.js";
import type { FloatResult } from "../results.js";
import { failFloat, isFloatSize, readFloat } from "./float-decimal.js";
import { extendToGoFloat } from "./float-literal.js";

/**
 * Go's `ParseFloat`: the whole range, correctly rounded. It takes decimals, hex floats, underscores
 * between digits, `inf`, `infinity` and `nan`. Overflow gives an infinity, with `ErrRange`.
 * @param bitSize 32 rounds once, to a float32. Any other size means 64.
 */
export function parseFloat(
  out: FloatResult,
  bytes: Uint8Array,
  bitSize: 32 | 64,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  if (bitSize !== 64 || !isFastRange(bytes, start, end))
    return parseAnyFloat(out, bytes, bitSize, start, end);
  // The first tier: up to nine bytes, in one int32. It is small enough to inline, so it costs no call.
  if (((end - start) | 0) <= 9) {
    const minus = +(bytes[start] === Ascii.Minus);
    let digits = 0;
    let point = -1;
    let i = (start + minus) | 0;
    for (; i < end; i = (i + 1) | 0) {
      const digit = bytes[i] ^ Ascii.Zero;
      if (digit >>> 0 <= 9) digits = (Math.imul(digits, 10) + digit) | 0;
      else if (digit === (Ascii.Point ^ Ascii.Zero) && point < 0) point = i;
      else break;
    }
    // All ones after a point, which is no digit.
    const hasPoint = ~point >> 31;
    if (i === end && ((end - start - minus + hasPoint) | 0) > 0) {
      out.value = (digits / TENS[(end - 1 - point) & hasPoint]) * ((0 - minus) | 1);
      out.end = end;
      out.hitEnd = true;
      return ErrorCode.Ok;
    }
  }
  const code = readFloat(out, bytes, 64, start, end);
  return out.end === end && !Number.isNaN(out.value) ? code : finishGoFloat(out, bytes, 64, start, end, code);
}

function parseAnyFloat(
  out: FloatResult,
  bytes: Uint8Array,
  bitSize: 32 | 64,
  start: number,
  end: number,
): ErrorCode {
  return finishGoFloat(out, bytes, bitSize, start, end, scanFloat(out, bytes, bitSize, start, end));
}

/** The whole range in Go's grammar, given what the scanner made of it. */
function finishGoFloat(
  out: FloatResult,
  bytes: Uint8Array,
  bitSize: number,
  start: number,
  end: number,
  scanned: ErrorCode,
): ErrorCode {
  if (scanned > ErrorCode.ErrRange) return scanned;
  const code = extendToGoFloat(out, bytes, bitSize, start, end, scanned);
  if (code !== ErrorCode.ErrSyntax && out.end === end) return code;
  out.value = 0;
  return ErrorCode.ErrSyntax;
}

/**
 * Reads the longest prefix that is a float, correctly rounded, and sets `out.end` and `out.hitEnd`.
 * The grammar is an optional sign, then decimal digits with an optional point and exponent, or `inf`,
 * `infinity` or `nan` in any case. Overflow gives an infinity, with `ErrRange`.
 * @param bitSize 32 rounds once, to a float32. Any other size means 64.
 */
export function scanFloat(
  out: FloatResult,
  bytes: Uint8Array,
  bitSize: 32 | 64,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  const inRange = isRange(bytes, start, end);
  if (inRange && isFloatSize(bitSize)) return readFloat(out, bytes, bitSize, start, end);
  failFloat(out, start, false);
  return inRange ? ErrorCode.ErrBitSize : ErrorCode.ErrSyntax;
}
