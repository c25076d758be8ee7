// Writes `decimal` as text. `minus` is 1 for a minus sign, or 0. Each function returns the end of the
// text or `-ErrRange`, and with `write` false it only measures.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { countDigits, writeDigits } from "../math/digits.js";
import { writeZeros } from "./bytes.js";
import { decimal, writeDecimal } from "./decimal.js";

/** `123.450`, with `places` digits after the point: enough for every digit of the decimal. */
export function writePlain(
  dst: Uint8Array,
  pos: number,
  minus: number,
  places: number,
  write: boolean,
): number {
  const { count, point } = decimal;
  const first = pos + minus;
  const dot = first + Math.max(point, 1);
  const end = places > 0 ? dot + 1 + places : dot;
  if (end > dst.length) return -ErrorCode.ErrRange;
  if (!write) return end;

  dst[pos] = Ascii.Minus; // A digit covers it when there is no sign.
  let digits = first;
  if (point <= 0) {
    digits = dot + 1 - point;
    writeZeros(dst, first, digits);
  } else if (point < count) {
    digits++;
  }
  writeDecimal(dst, digits);
  // Digits on both sides of the point were written as one run. Those before it move left.
  if (point > 0 && point < count) for (let i = first; i < dot; i++) dst[i] = dst[i + 1];
  writeZeros(dst, digits + count, end);
  if (places > 0) dst[dot] = Ascii.Point;
  return end;
}

/** `1.23450e+02`, with `places` digits after the point, and at least `width` in the exponent. */
export function writeScientific(
  dst: Uint8Array,
  pos: number,
  minus: number,
  places: number,
  letter: number,
  width: number,
  write: boolean,
): number {
  const { count, point } = decimal;
  const first = pos + minus;
  const digitsEnd = places > 0 ? first + 2 + places : first + 1;
  const end = digitsEnd + exponentLength(point - 1, width);
  if (end > dst.length) return -ErrorCode.ErrRange;
  if (!write) return end;

  dst[pos] = Ascii.Minus;
  writeDecimal(dst, first + 1);
  dst[first] = count > 0 ? dst[first + 1] : Ascii.Zero;
  writeZeros(dst, first + 1 + count, digitsEnd);
  dst[first + 1] = Ascii.Point; // The letter covers it when there are no places.
  writeExponent(dst, digitsEnd, end, letter, point - 1);
  return end;
}

/** The length of a letter, a sign and at least `width` digits. */
export function exponentLength(exponent: number, width: number): number {
  return 2 + Math.max(width, countDigits(Math.abs(exponent)));
}

export function writeExponent(
  dst: Uint8Array,
  start: number,
  end: number,
  letter: number,
  exponent: number,
): void {
  dst[start] = letter;
  dst[start + 1] = Ascii.Plus + ((exponent >> 31) & (Ascii.Minus - Ascii.Plus));
  writeDigits(dst, start + 2, end, Math.abs(exponent));
}
