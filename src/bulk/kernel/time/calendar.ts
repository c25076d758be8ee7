// The core's calendar and names of months, in integers. See time/calendar.ts and time/names.ts there.

import { Ascii } from "../../../ascii";
import { Calendar, Centuries, MonthLine, NameIndex } from "../../../time/constants";
import { Address } from "../memory";

const THREE_BYTES = 0xffffff;

/** The number from 1 of the name whose first three letters stand at `at`, in any case, or 0. */
function findName(index: i32, at: i32): i32 {
  const key = (load<i32>(at) & THREE_BYTES) | (Ascii.LowerBit * 0x10101);
  const entry = load<i32>(index + (((key * NameIndex.Factor) >>> NameIndex.Shift) << 2));
  return entry >> NameIndex.NumberBits === key ? (entry & NameIndex.NumberMask) + 1 : 0;
}

export function monthAt(at: i32): i32 {
  return findName(Address.Months, at);
}

export function weekdayAt(at: i32): i32 {
  return findName(Address.Weekdays, at);
}

/** A multiple of 100 is one of 400 just if it is one of 16. */
function isLeapYear(year: i32): bool {
  return (year & (year % 100 === 0 ? 15 : 3)) === 0;
}

/** The days of a month in a year that is no leap year. */
function daysIn(month: i32): i32 {
  return 28 + ((Calendar.ExtraDays >> (month << 1)) & 3);
}

export function isDate(year: i32, month: i32, day: i32): bool {
  return u32(month - 1) < 12 && (u32(day - 1) < u32(daysIn(month)) || (day === 29 && isLeapYear(year)));
}

/** The days since 1970, for a year from 0 to 9999. January and February count as the end of the year before. */
export function daysOf(year: i32, month: i32, day: i32): i32 {
  const isEarly = (month - 3) >> 31;
  const years = year + Calendar.Era + isEarly;
  const centuries = (years * Centuries.Factor) >> Centuries.Shift;
  const beforeYear = ((years * Calendar.DaysInFourYears) >> 2) - centuries + (centuries >> 2);
  const beforeMonth = ((month + (isEarly & 12)) * MonthLine.Slope - MonthLine.Start) >> MonthLine.Shift;
  return beforeYear + beforeMonth + day - (1 + Calendar.Epoch);
}

/** Whether fields that are not negative make a time of day. A leap second is left to the core. */
export function isClock(hour: i32, minute: i32, second: u32): bool {
  return hour <= 23 && minute <= 59 && second <= 59;
}

/** The seconds since 1970. */
export function secondsOf(days: i32, hour: i32, minute: i32, second: u32): i64 {
  return i64(days) * Calendar.Day + i64(hour * Calendar.Hour + minute * Calendar.Minute + i32(second));
}
