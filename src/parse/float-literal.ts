// Where Go's float grammar differs from the data grammar: underscores, hex floats, and no sign on NaN.

import { PLAIN_VALUES } from "../alphabet.js";
import { Ascii, isSign } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import type { FloatResult } from "../results.js";
import { narrowDecimal, roundDecimal } from "./float-exact.js";
import { roundHex } from "./float-hex.js";

/** The index after a run of digits, with single underscores between them. */
function skipDigits(bytes: Uint8Array, radix: number, start: number, end: number): number {
  let i = start;
  while (i < end) {
    const digit = i > start && bytes[i] === Ascii.Underscore ? i + 1 : i;
    if (digit === end || !(PLAIN_VALUES[bytes[digit]] < radix)) break;
    i = digit + 1;
  }
  return i;
}

/**
 * Given what `readFloat` returned and left in `out`, reads the prefix that Go would.
 * With `ErrSyntax`, `out` means nothing.
 */
export function extendToGoFloat(
  out: FloatResult,
  bytes: Uint8Array,
  bitSize: number,
  start: number,
  end: number,
  code: ErrorCode,
): ErrorCode {
  if (code === ErrorCode.ErrSyntax) return code;
  const first = isSign(bytes[start]) ? start + 1 : start;
  if (Number.isNaN(out.value)) return first === start ? code : ErrorCode.ErrSyntax;
  if (out.end === end) return code;
  const next = bytes[out.end];
  const hex =
    out.end === first + 1 && bytes[first] === Ascii.Zero && (next | Ascii.LowerBit) === Ascii.LowerX;
  if (!hex && next !== Ascii.Underscore) return code;

  // One underscore may follow the prefix, if a digit comes next.
  const radix = hex ? 16 : 10;
  const afterPrefix = hex ? first + 2 : first;
  const from = afterPrefix < end && bytes[afterPrefix] === Ascii.Underscore ? afterPrefix + 1 : afterPrefix;
  let digitsEnd = skipDigits(bytes, radix, from, end);
  let hasDigits = digitsEnd > from;
  if (from > afterPrefix && !hasDigits) return ErrorCode.ErrSyntax;
  if (digitsEnd < end && bytes[digitsEnd] === Ascii.Point) {
    const fraction = digitsEnd + 1;
    digitsEnd = skipDigits(bytes, radix, fraction, end);
    hasDigits ||= digitsEnd > fraction;
  }
  if (!hasDigits) return ErrorCode.ErrSyntax;

  let stop = digitsEnd;
  if (stop < end && (bytes[stop] | Ascii.LowerBit) === (hex ? Ascii.LowerP : Ascii.LowerE)) {
    const exponent = stop + 1 < end && isSign(bytes[stop + 1]) ? stop + 2 : stop + 1;
    stop = skipDigits(bytes, 10, exponent, end);
    if (stop === exponent) return ErrorCode.ErrSyntax;
  } else if (hex) {
    return ErrorCode.ErrSyntax;
  }

  if (hex) {
    roundHex(out, bytes, bitSize, from, digitsEnd, stop);
  } else {
    roundDecimal(out, bytes, from, digitsEnd, stop);
    if (bitSize === 32) narrowDecimal(out, bytes, from, digitsEnd, stop);
  }
  const overflowed = out.value === Infinity;
  if (bytes[start] === Ascii.Minus) out.value = -out.value;
  out.end = stop;
  return overflowed ? ErrorCode.ErrRange : ErrorCode.Ok;
}
