// A time of day or a span, as SQL has them:
//
//   [-] digits :MM:SS [.digits]

import { Ascii, asciiBytes, isDigit } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { magnitude, storeMagnitude } from "../math/magnitude.js";
import { failInt } from "../parse/int-any-base.js";
import { isRange } from "../range.js";
import type { IntResult } from "../results.js";
import { Calendar } from "./constants.js";
import { pairAt, piece, readOptionalFraction } from "./fields.js";
import { BILLION } from "./span.js";
import { startsTemplate } from "./template.js";

const AFTER_HOURS = /* @__PURE__ */ asciiBytes(":00:00");
/** An int64 holds fewer hours than this, so the count stops here. */
const TOO_MANY_HOURS = 3e6;

/**
 * Reads the whole range, such as `09:30:00` or `-838:59:59.5`, in nanoseconds. Minutes or seconds of 60 or more are
 * `ErrRange`, with zero. Overflow is `ErrRange`, with the clamped int64.
 */
export function parseClock(
  out: IntResult,
  bytes: Uint8Array,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  const code = scanClock(out, bytes, start, end);
  return out.end === end ? code : failInt(out, ErrorCode.ErrSyntax);
}

/** Like `parseClock`, for the longest prefix. It sets `out.end` and `out.hitEnd`. */
export function scanClock(
  out: IntResult,
  bytes: Uint8Array,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  if (!isRange(bytes, start, end)) return failClock(out, start, false);
  const isNegative = start < end && bytes[start] === Ascii.Minus;
  const first = start + +isNegative;
  let hours = 0;
  let i = first;
  for (; i < end && isDigit(bytes[i]); i++)
    hours = Math.min(Math.imul(hours, 10) + (bytes[i] ^ Ascii.Zero), TOO_MANY_HOURS);
  if (i === first) return failClock(out, start, i === end);
  if (end - i < AFTER_HOURS.length)
    return failClock(out, start, startsTemplate(bytes, i, end, AFTER_HOURS, false));
  const minutes = pairAt(bytes, i + 1);
  const seconds = pairAt(bytes, i + 4);
  if ((minutes | seconds) < 0 || bytes[i] !== Ascii.Colon || bytes[i + 3] !== Ascii.Colon)
    return failClock(out, start, false);

  out.end = readOptionalFraction(bytes, i + AFTER_HOURS.length, end);
  out.hitEnd = piece.hitEnd;
  if (minutes > 59 || seconds > 59) return failInt(out, ErrorCode.ErrRange);
  const whole = hours * Calendar.Hour + minutes * Calendar.Minute + seconds;
  magnitude.approx = whole * BILLION + piece.value;
  magnitude.low = (Math.imul(whole | 0, BILLION) + piece.value) | 0;
  return storeMagnitude(out, isNegative, true, 64);
}

/** No clock starts at `start`. */
function failClock(out: IntResult, start: number, hitEnd: boolean): ErrorCode {
  out.end = start;
  out.hitEnd = hitEnd;
  return failInt(out, ErrorCode.ErrSyntax);
}
