import { PLAIN_VALUES } from "../alphabet.js";
import { Ascii, isDigit } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isScale, magnitude, storeMagnitude } from "../math/magnitude.js";
import { isRange } from "../range.js";
import type { IntResult } from "../results.js";
import { appendDigits, failInt, readDigits, skipSign } from "./int-any-base.js";

/**
 * Reads the whole range as a decimal times `10 ** scale`, exactly: `19.99` at scale 2 is 1999.
 * The grammar is a sign, digits and a point. `ErrRange` comes with the clamped int64 on overflow, and with
 * the value cut toward zero when a digit beyond the scale is not zero.
 * @param scale 0 to 18.
 */
export function parseFixed(
  out: IntResult,
  bytes: Uint8Array,
  scale: number,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  const code = scanFixed(out, bytes, scale, start, end);
  return code <= ErrorCode.ErrRange && out.end !== end ? failInt(out, ErrorCode.ErrSyntax) : code;
}

/** Like `parseFixed`, for the longest prefix. It sets `out.end` and `out.hitEnd`. */
export function scanFixed(
  out: IntResult,
  bytes: Uint8Array,
  scale: number,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  out.end = start;
  out.hitEnd = false;
  if (!isRange(bytes, start, end)) return failInt(out, ErrorCode.ErrSyntax);
  if (!isScale(scale)) return failInt(out, ErrorCode.ErrBitSize);

  const first = skipSign(bytes, PLAIN_VALUES, start, end);
  let i = readDigits(bytes, PLAIN_VALUES, 10, first, end);
  let digits = i - first;
  let places = 0;
  let cut = false;
  if (i < end && bytes[i] === Ascii.Point) {
    const fraction = i + 1;
    i = appendDigits(bytes, PLAIN_VALUES, 10, fraction, Math.min(end, fraction + scale));
    places = i - fraction;
    for (; i < end && isDigit(bytes[i]); i++) cut ||= bytes[i] !== Ascii.Zero;
    digits += i - fraction;
  }
  out.hitEnd = i === end;
  if (digits === 0) return failInt(out, ErrorCode.ErrSyntax);
  out.end = i;

  for (; places < scale; places++) {
    magnitude.approx *= 10;
    magnitude.low = Math.imul(magnitude.low, 10);
  }
  const code = storeMagnitude(out, bytes[start] === Ascii.Minus, true, 64);
  return cut ? ErrorCode.ErrRange : code;
}
