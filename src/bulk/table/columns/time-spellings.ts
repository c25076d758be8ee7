// Reads a time with no layout: every spelling that has one meaning. It also says what to set for the others.

import { Ascii, isDigit, matchLetters } from "../../../ascii.js";
import { ErrorCode } from "../../../errors.js";
import {
  CommonLogTime,
  HttpTime,
  IsoTime,
  parseTime,
  scanTime,
  TimeLayout,
  type TimeResult,
} from "../../../index.js";
import { Calendar, dateOf, storeTime } from "../../../time/calendar.js";
import { pairAt, piece, readFraction, readZone } from "../../../time/fields.js";
import { HALF_DAYS } from "../../../time/names.js";
import { trimStart } from "./notation.js";

const DATE_PATTERNS = ["%Y/%m/%d", "%d.%m.%Y", "%d %b %Y", "%d-%b-%Y", "%b %d, %Y", "%Y-%m-%d"];
const dates: TimeLayout[] = [];

export function readAnySpelling(out: TimeResult, bytes: Uint8Array, start: number, end: number): ErrorCode {
  let code = parseTime(out, bytes, IsoTime, start, end);
  if (code === ErrorCode.ErrSyntax && end - start >= 26)
    code = parseTime(out, bytes, isDigit(bytes[start]) ? CommonLogTime : HttpTime, start, end);
  for (let n = 0; n < DATE_PATTERNS.length && code === ErrorCode.ErrSyntax; n++) {
    dates[n] ??= new TimeLayout(DATE_PATTERNS[n]);
    code = scanTime(out, bytes, dates[n], start, end);
    if (code !== ErrorCode.ErrSyntax && out.end < end)
      code = Math.max(code, addClock(out, bytes, out.end, end));
  }
  return code;
}

/** Reads `[,] (T | spaces) h:mm[:ss[.digits]] [AM | PM] [zone]`, on the day that is in `out`. */
function addClock(out: TimeResult, bytes: Uint8Array, start: number, end: number): ErrorCode {
  const gap = bytes[start] === Ascii.Comma ? start + 1 : start;
  let i = bytes[start] === Ascii.UpperT ? start + 1 : trimStart(bytes, gap, end);
  if (i === gap || end - i < 4 || !isDigit(bytes[i])) return ErrorCode.ErrSyntax;
  let hour = bytes[i++] - Ascii.Zero;
  if (isDigit(bytes[i])) hour = 10 * hour + bytes[i++] - Ascii.Zero;
  const minute = end - i >= 3 && bytes[i] === Ascii.Colon ? pairAt(bytes, i + 1) : -1;
  i += 3;
  const hasSecond = end - i >= 3 && bytes[i] === Ascii.Colon;
  const second = hasSecond ? pairAt(bytes, i + 1) : 0;
  if ((minute | second) < 0) return ErrorCode.ErrSyntax;
  if (hasSecond) i += 3;
  let nanos = 0;
  if (
    hasSecond &&
    i + 1 < end &&
    (bytes[i] === Ascii.Point || bytes[i] === Ascii.Comma) &&
    isDigit(bytes[i + 1])
  ) {
    i = readFraction(bytes, i + 1, end);
    nanos = piece.value;
  }
  i = trimStart(bytes, i, end);
  for (let half = 0; half < HALF_DAYS.length; half++) {
    if (matchLetters(bytes, i, end, HALF_DAYS[half]) < 2) continue;
    hour = hour < 1 || hour > 12 ? 24 : (hour % 12) + 12 * half;
    i = trimStart(bytes, i + 2, end);
    break;
  }
  if (readZone(bytes, i, end) !== end) return ErrorCode.ErrSyntax;
  const date = dateOf((out.seconds / Calendar.Day) | 0);
  return storeTime(
    out,
    date >> 9,
    (date >> 5) & 15,
    date & 31,
    hour,
    minute,
    second,
    nanos,
    i < end ? piece.value : Calendar.NoOffset,
  );
}

/** The pattern of the clock that follows a date, or undefined for other text. */
function clockPatternOf(text: string): string | undefined {
  const match =
    /^(?:(,? +|T|:)\d\d?:\d\d(:\d\d(?:([.,])\d+)?)?(?:(\s?)([ap]m))?(?:( ?)(z|utc|gmt|[+-][\d:]+))?)?$/i.exec(
      text,
    );
  if (!match?.[0]) return match?.[0];
  const [, gap, seconds, point, halfGap, half, zoneGap, zone] = match;
  return `${gap}${half ? "%I" : "%H"}:%M${seconds ? ":%S" : ""}${point ? `${point}%f` : ""}${half ? `${halfGap}%p` : ""}${zone ? `${zoneGap}%z` : ""}`;
}

/** The patterns that a date with more than one meaning could have. */
export function patternsFor(text: string): string[] {
  const [, first, mark, middle, last, rest] =
    /^(\d\d?)([/. -])(\d\d?|[a-z]{3,9})\2(\d{4}|\d\d)(.*)$/i.exec(text) ?? [];
  const named = /^[a-z]{3,9} \d\d?(,?) (\d{4}|\d\d)(?!:)(.*)$/i.exec(text);
  const clock = clockPatternOf(rest ?? named?.[3] ?? "?");
  if (clock === undefined) return [];
  if (named) return [`%b %d${named[1]} ${named[2].length === 4 ? "%Y" : "%y"}${clock}`];
  const year = last.length === 4 ? "%Y" : "%y";
  const month = isDigit(middle.charCodeAt(0)) ? "%m" : "%b";
  const orders = [["%d", month, year]];
  if (month === "%m") orders.push(["%m", "%d", year]);
  if (year === "%y" && first.length === 2) orders.push([year, month, "%d"]);
  return orders.map((order) => order.join(mark) + clock);
}
