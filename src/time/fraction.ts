// Writes a fraction of a second in the fewest digits.

import { Ascii } from "../ascii.js";
import { writeDigits } from "../math/digits.js";

/** A point and nine digits. */
const FULL_WIDTH = 10;

/** The bytes of the point and the digits, with no zeros at the end. A whole second has none. */
export function fractionWidth(nanos: number): number {
  if (nanos === 0) return 0;
  let width = FULL_WIDTH;
  for (let rest = nanos; rest % 10 === 0; rest = (rest / 10) | 0) width--;
  return width;
}

/** Writes those bytes, for which there must be room, and returns their end. */
export function writeFraction(dst: Uint8Array, pos: number, nanos: number): number {
  if (nanos === 0) return pos;
  let end = pos + FULL_WIDTH;
  let digits = nanos;
  for (; digits % 10 === 0; end--) digits = (digits / 10) | 0;
  dst[pos] = Ascii.Point;
  writeDigits(dst, pos + 1, end, digits);
  return end;
}
