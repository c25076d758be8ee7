// The Gregorian calendar, by multiplying and shifting (Neri and Schneider, "Euclidean affine functions and
// their application to calendar algorithms", 2023). Its years start in March, so that a leap day comes last.

import { ErrorCode } from "../errors.js";
import { Half } from "../math/magnitude.js";
import type { TimeResult } from "../results.js";
import { Calendar, Centuries, MonthLine } from "./constants.js";

export { Calendar };

export function isLeapYear(year: number): boolean {
  return (year & (year % 100 === 0 ? 15 : 3)) === 0;
}

/** The days since 1970. @inline */
export function daysOf(year: number, month: number, day: number): number {
  const isEarly = (month - 3) >> 31;
  const years = (year + Calendar.Era + isEarly) | 0;
  const centuries = Math.imul(years, Centuries.Factor) >> Centuries.Shift;
  const beforeMonth =
    (Math.imul(month + (isEarly & 12), MonthLine.Slope) - MonthLine.Start) >> MonthLine.Shift;
  return (
    ((Math.imul(years, Calendar.DaysInFourYears) >> 2) -
      centuries +
      (centuries >> 2) +
      beforeMonth +
      day -
      1 -
      Calendar.Epoch) |
    0
  );
}

/** The date of a day since 1970, as `year << 9 | month << 5 | day`. */
export function dateOf(days: number): number {
  const quarters = (((days + Calendar.Epoch) << 2) | 3) >>> 0;
  const centuries = (quarters / Calendar.DaysInEra) | 0;
  const inCentury = ((quarters - Math.imul(centuries, Calendar.DaysInEra)) | 3) >>> 0;
  const years = (inCentury / Calendar.DaysInFourYears) | 0;
  const inYear = (inCentury - Math.imul(years, Calendar.DaysInFourYears)) >> 2;
  const months = (Math.imul(inYear, 2141) + 197913) | 0;
  const isLate = (305 - inYear) >> 31;
  const year = Math.imul(centuries, 100) + years - Calendar.Era - isLate;
  return (year << 9) | (((months >> 16) - (isLate & 12)) << 5) | ((((months & 0xffff) / 2141) | 0) + 1);
}

/** Stores the zeros that go with an error. */
export function failTime(out: TimeResult, code: ErrorCode): ErrorCode {
  out.seconds = 0;
  out.nanos = 0;
  out.millis = 0;
  out.offset = 0;
  out.hasOffset = false;
  return code;
}

/** The same, where no time starts at `start`. */
export function failShape(out: TimeResult, start: number, hitEnd: boolean): ErrorCode {
  out.end = start;
  out.hitEnd = hitEnd;
  return failTime(out, ErrorCode.ErrSyntax);
}

/** The days of a month in a year that is no leap year. @inline */
export function daysIn(month: number): number {
  return 28 + ((Calendar.ExtraDays >> (month << 1)) & 3);
}

/** Stores a time, given its days since 1970 and the seconds from there in UTC. @inline */
export function storeInstant(
  out: TimeResult,
  days: number,
  clock: number,
  nanos: number,
  east: number,
  hasOffset: boolean,
): void {
  const scaled = days * (Calendar.Day * Half.Down) + clock * Half.Down;
  out.seconds = scaled * Half.Up;
  out.nanos = nanos;
  out.millis = (scaled * 1000 + (((nanos >>> 0) / 1e6) | 0) * Half.Down) * Half.Up;
  out.offset = east;
  out.hasOffset = hasOffset;
}

/** Checks the fields, which are not negative, and stores their time. An `offset` of a day or more is impossible. */
export function storeTime(
  out: TimeResult,
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
  nanos: number,
  offset: number,
): ErrorCode {
  const hasOffset = offset !== Calendar.NoOffset;
  const east = hasOffset ? offset : 0;
  const isDate =
    (month - 1) >>> 0 < 12 && day > 0 && (day <= daysIn(month) || (day === 29 && isLeapYear(year)));
  if (!isDate || hour > 23 || minute > 59 || east >= Calendar.Day || east <= -Calendar.Day)
    return failTime(out, ErrorCode.ErrRange);
  let clock = (Math.imul(hour, Calendar.Hour) + Math.imul(minute, Calendar.Minute) + second - east) | 0;
  if (second > 59) {
    if (second > 60 || (clock + Calendar.Day) % Calendar.Day !== 0) return failTime(out, ErrorCode.ErrRange);
    clock--;
  }
  storeInstant(out, daysOf(year, month, day), clock, nanos, east, hasOffset);
  return ErrorCode.Ok;
}
