// What follows a date: a time of day, a fraction and a zone.

import { Ascii, isDigit, isLetter, isSign, matchLetters } from "../../../ascii.js";
import { ErrorCode } from "../../../errors.js";
import type { TimeResult } from "../../../index.js";
import { Calendar, dateOf, storeTime } from "../../../time/calendar.js";
import { pairAt, piece, readFraction, readZone } from "../../../time/fields.js";
import { HALF_DAYS } from "../../../time/names.js";
import { trimStart } from "../spaces.js";

/** Reads `(. | ,) digits` into `piece`. With none, that is 0 and it returns `start`. */
export function readAnyFraction(bytes: Uint8Array, start: number, end: number): number {
  piece.value = 0;
  const hasMark = start + 1 < end && (bytes[start] === Ascii.Point || bytes[start] === Ascii.Comma);
  return hasMark && isDigit(bytes[start + 1]) ? readFraction(bytes, start + 1, end) : start;
}

/** In a cell any spaces may come before a word of its time, and in a line only one. */
function skipGap(bytes: Uint8Array, start: number, end: number, isCell: boolean): number {
  return isCell ? trimStart(bytes, start, end) : start + +(start < end && bytes[start] === Ascii.Space);
}

/** Whether a word goes on at `at`. In a line, a time may be followed by `Zookeeper` or `AMQP`. */
function goesOn(bytes: Uint8Array, at: number, end: number): boolean {
  return at < end && (isLetter(bytes[at]) || isDigit(bytes[at]) || isSign(bytes[at]));
}

/** Reads a zone into `piece`. With none, that is `Calendar.NoOffset` and it returns `start`. */
export function readAnyZone(bytes: Uint8Array, start: number, end: number, isCell: boolean): number {
  const first = skipGap(bytes, start, end, isCell);
  const stop = readZone(bytes, first, end);
  // In a line, `-12 items` may follow.
  const isCount = !isCell && first > start && stop === first + 3 && isSign(bytes[first]);
  if (stop > first && !isCount && !goesOn(bytes, stop, end)) return stop;
  piece.value = Calendar.NoOffset;
  return start;
}

/**
 * Scans `[,] (T | spaces) h:mm[:ss[.digits]] [AM | PM] [zone]`, on the day that is in `out`.
 * @param isCell Whether the range is known to be one time, and not the rest of a line.
 */
export function scanTimeOfDay(
  out: TimeResult,
  bytes: Uint8Array,
  start: number,
  end: number,
  isCell: boolean,
): ErrorCode {
  if (start === end) return ErrorCode.ErrSyntax;
  const gap = bytes[start] === Ascii.Comma ? start + 1 : start;
  let i = (bytes[start] | Ascii.LowerBit) === Ascii.LowerT ? start + 1 : trimStart(bytes, gap, end);
  if (i === gap || end - i < 4 || !isDigit(bytes[i])) return ErrorCode.ErrSyntax;
  let hour = bytes[i++] - Ascii.Zero;
  if (isDigit(bytes[i])) hour = 10 * hour + bytes[i++] - Ascii.Zero;
  const minute = end - i >= 3 && bytes[i] === Ascii.Colon ? pairAt(bytes, i + 1) : -1;
  if (minute < 0) return ErrorCode.ErrSyntax;
  i += 3;
  const second = end - i >= 3 && bytes[i] === Ascii.Colon ? pairAt(bytes, i + 1) : -1;
  if (second >= 0) i = readAnyFraction(bytes, i + 3, end);
  const nanos = second >= 0 ? piece.value : 0;
  const word = skipGap(bytes, i, end, isCell);
  for (let half = 0; half < HALF_DAYS.length; half++) {
    if (matchLetters(bytes, word, end, HALF_DAYS[half]) < 2 || (!isCell && goesOn(bytes, word + 2, end)))
      continue;
    hour = hour < 1 || hour > 12 ? 24 : (hour % 12) + 12 * half;
    i = word + 2;
  }
  out.end = readAnyZone(bytes, i, end, isCell);
  const date = dateOf((out.seconds / Calendar.Day) | 0);
  return storeTime(
    out,
    date >> 9,
    (date >> 5) & 15,
    date & 31,
    hour,
    minute,
    Math.max(second, 0),
    nanos,
    piece.value,
  );
}
