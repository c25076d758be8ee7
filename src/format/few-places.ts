// The fast path for a precision: an integer part below 10^9, and few digits after the point.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { binary } from "../math/binary.js";
import { countDigits, Group, writeDigits } from "../math/digits.js";
import { TENS } from "../math/powers.js";

export const DECLINED = 0;
const MAX_WHOLE = 1e9;

/** Writes `binary.value` with one to eight places. Close to halfway between two results, it is `DECLINED`. */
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
