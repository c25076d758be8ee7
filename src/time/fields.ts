// The pieces of a time that every layout reads alike. Each leaves its value in `piece`, and returns its end.

import { Ascii, asciiBytes, isDigit, isSign, matchLetters } from "../ascii.js";
import { joinFour, junkIn, quadAt } from "../math/quad.js";
import { Calendar } from "./calendar.js";

class Piece {
  value = 0;
  /** Whether more bytes could have made it another. */
  hitEnd = false;
}
export const piece = /* @__PURE__ */ new Piece();

const NANO_DIGITS = 9;
const NANO_SCALES = /* @__PURE__ */ new Int32Array([0, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1]);
const UTC = /* @__PURE__ */ asciiBytes("utc");
const GMT = /* @__PURE__ */ asciiBytes("gmt");

/** The number that the two bytes at `i` spell, or a negative one. @inline */
export function pairAt(bytes: Uint8Array, i: number): number {
  const tens = bytes[i] ^ Ascii.Zero;
  const ones = bytes[i + 1] ^ Ascii.Zero;
  return tens >>> 0 > 9 || ones >>> 0 > 9 ? -1 : (Math.imul(tens, 10) + ones) | 0;
}

/** The same for four bytes. @inline */
export function fourAt(bytes: Uint8Array, i: number): number {
  const quad = quadAt(bytes, i);
  return junkIn(quad) === 0 ? joinFour(quad) : -1;
}

/** Seconds east of UTC, given the byte of the sign. Impossible minutes give a whole day. @inline */
export function offsetOf(sign: number, hours: number, minutes: number): number {
  return minutes > 59 || hours > 23
    ? Calendar.Day
    : Math.imul(Math.imul(hours, 60) + minutes, Math.imul(Ascii.Comma - sign, 60));
}

/** Reads any number of digits as nanoseconds, and drops those after the ninth. */
export function readFraction(bytes: Uint8Array, start: number, end: number): number {
  const last = Math.min(start + NANO_DIGITS, end);
  let nanos = 0;
  let i = start;
  for (; i < last; i++) {
    const digit = bytes[i] ^ Ascii.Zero;
    if (digit >>> 0 > 9) break;
    nanos = (Math.imul(nanos, 10) + digit) | 0;
  }
  piece.value = Math.imul(nanos, NANO_SCALES[i - start]);
  if (i === last) while (i < end && isDigit(bytes[i])) i++;
  return i;
}

/** Reads a point and its digits. With none, the value is 0 and it returns `start`. */
export function readOptionalFraction(bytes: Uint8Array, start: number, end: number): number {
  piece.value = 0;
  const stop = start < end && bytes[start] === Ascii.Point ? readFraction(bytes, start + 1, end) : start;
  piece.hitEnd = stop === end;
  return stop > start + 1 ? stop : start;
}

/** Whether the range, which is under two bytes long, could be the start of two digits. */
function startsPair(bytes: Uint8Array, start: number, end: number): boolean {
  return start === end || (start + 1 === end && isDigit(bytes[start]));
}

/** Reads the longest of `Z`, `UTC`, `GMT`, `±hh`, `±hhmm` and `±hh:mm`. With none, it returns `start`. */
export function readZone(bytes: Uint8Array, start: number, end: number): number {
  piece.value = 0;
  piece.hitEnd = start === end;
  if (start === end) return start;
  const lead = bytes[start];
  if (!isSign(lead)) {
    if ((lead | Ascii.LowerBit) === Ascii.LowerZ) return start + 1;
    const matched = matchLetters(bytes, start, end, (lead | Ascii.LowerBit) === Ascii.LowerU ? UTC : GMT);
    piece.hitEnd = matched < 3 && start + matched === end;
    return matched < 3 ? start : start + 3;
  }
  const hours = start + 3 <= end ? pairAt(bytes, start + 1) : -1;
  if (hours < 0) {
    piece.hitEnd = startsPair(bytes, start + 1, end);
    return start;
  }
  const at = start + 3 < end && bytes[start + 3] === Ascii.Colon ? start + 4 : start + 3;
  const minutes = at + 2 <= end ? pairAt(bytes, at) : -1;
  piece.hitEnd = startsPair(bytes, at, end);
  piece.value = offsetOf(lead, hours, Math.max(minutes, 0));
  return minutes < 0 ? start + 3 : at + 2;
}
