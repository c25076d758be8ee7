// Fast paths for the floats that people write: an integer part below 10^9, and few digits after the point.
// Each writes `binary.value` with no exponent, and returns the end, `-ErrRange` or `DECLINED`.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { binary } from "../math/binary.js";
import { countDigits, Group, writeDigits, writeGroup } from "../math/digits.js";
import { TENS } from "../math/powers.js";
import { Quad, quadOf, writeLeading } from "../math/quad.js";

export const DECLINED = 0;
const MAX_WHOLE = 1e9;
/** No two decimals of this many digits round to the same double. */
const UNIQUE_DIGITS = 15;
/** Below this, `String` writes an exponent. */
const MIN_PLAIN = 1e-6;

/** The shortest form, when it has a fraction and at most 15 digits. */
export function appendShort(dst: Uint8Array, pos: number, minus: number): number {
  const { value } = binary;
  if (!(value >= MIN_PLAIN && value < MAX_WHOLE)) return DECLINED;
  const whole = value | 0;
  const wholeCount = countDigits(whole);
  const power = TENS[UNIQUE_DIGITS - wholeCount];
  const digits = Math.floor(value * power + 0.5);
  // The division is what a parser does with these digits. If they read back, no other 15 digits do.
  if (digits / power !== value || whole === value) return DECLINED;

  // The fraction as 16 digits. It is even and below 2^54, so it is exact.
  const fraction = (digits - whole * power) * TENS[wholeCount + 1];
  const upper = (fraction / Group.Size) | 0;
  const lower = (fraction - upper * Group.Size) | 0;
  const group = lower === 0 ? upper : lower;
  const high = ((group >>> 0) / 10000) >>> 0;
  const low = (group - Math.imul(high, 10000)) | 0;
  const lastQuad = quadOf(low === 0 ? high : low);

  const dot = pos + minus + wholeCount;
  const groupAt = dot + (lower === 0 ? 1 : 1 + Group.Digits);
  const lastAt = low === 0 ? groupAt : groupAt + 4;
  const end = lastAt + 4 - (Math.clz32(lastQuad ^ Quad.Zeros) >> 3);
  if (end > dst.length) return -ErrorCode.ErrRange;
  dst[pos] = Ascii.Minus; // A digit covers it when there is no sign.
  writeDigits(dst, pos + minus, dot, whole);
  dst[dot] = Ascii.Point;
  if (lower !== 0) writeGroup(dst, dot + 1, upper);
  if (low !== 0) writeLeading(dst, groupAt, 4, quadOf(high));
  writeLeading(dst, lastAt, end - lastAt, lastQuad);
  return end;
}

/** One to eight places, unless the value is close to halfway between two results. */
export function appendFewPlaces(dst: Uint8Array, pos: number, minus: number, places: number): number {
  const { value } = binary;
  if (!(value < MAX_WHOLE) || places < 1 || places > Group.Digits) return DECLINED;
  let whole = value | 0;
  const power = TENS[places];
  // Only the product rounds. It is below 2^27, so it errs by at most 2^-27.
  const scaled = (value - whole) * power;
  let fraction = (scaled + 0.5) | 0;
  if (Math.abs(scaled - fraction) > 0.5 - 2 ** -26) return DECLINED;
  if (fraction === power) {
    fraction = 0;
    whole++;
  }
  const dot = pos + minus + countDigits(whole);
  const end = dot + 1 + places;
  if (end > dst.length) return -ErrorCode.ErrRange;
  dst[pos] = Ascii.Minus;
  writeDigits(dst, pos + minus, dot, whole);
  dst[dot] = Ascii.Point;
  writeDigits(dst, dot + 1, end, fraction);
  return end;
}
