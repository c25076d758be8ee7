// A time with no year is first read in a leap year, and then moved.

import { ErrorCode } from "../../../errors.js";
import { TimeLayout, type TimeResult } from "../../../index.js";
import { Calendar, dateOf, daysOf, isLeapYear } from "../../../time/calendar.js";
import type { ZoneRules } from "../../../time/zone-rules.js";

/** The middle of 2000. */
const IN_A_LEAP_YEAR = 962496000000;
/** `dateOf` packs a date as `year << 9 | month << 5 | day`. */
const LEAP_DAY = (2 << 5) | 29;
/** How far after `until` a time may lie, for a writer whose clock or zone is ahead. */
const GRACE = 2 * Calendar.Day;

/** A layout that needs no year. */
export function lenientLayout(pattern: string): TimeLayout {
  return new TimeLayout(pattern, { near: IN_A_LEAP_YEAR });
}

/** Moves a time to another year, and returns whether that year has its day. */
export function setYear(time: TimeResult, year: number): boolean {
  const days = Math.floor((time.seconds + time.offset) / Calendar.Day) | 0;
  const date = dateOf(days);
  if ((date & 0x1ff) === LEAP_DAY && !isLeapYear(year)) return false;
  time.seconds += (daysOf(year, (date >> 5) & 15, date & 31) - days) * Calendar.Day;
  return true;
}

/** The option `until`. */
export class YearRule {
  /** The last second that a time may have, and the latest year that it could be in, in any zone. */
  readonly limit: number;
  readonly lastYear: number;

  constructor(until: number) {
    this.limit = until / 1000 + GRACE;
    this.lastYear = dateOf(Math.floor(this.limit / Calendar.Day + 1) | 0) >> 9;
  }

  /** The day of `until`. */
  describe(): string {
    return new Date(1000 * (this.limit - GRACE)).toISOString().slice(0, "2026-03-01".length);
  }

  /** Gives a time the latest year that keeps it within the limit, and its zone's offset if it has none. */
  settle(time: TimeResult, zone: ZoneRules): ErrorCode {
    for (let year = Math.min(this.lastYear, Calendar.MaxYear); year >= 0; year--) {
      if (!setYear(time, year)) continue;
      const east = time.hasOffset ? 0 : zone.offsetOfLocal(time);
      if (time.seconds - east + time.nanos / 1e9 > this.limit) continue;
      time.seconds -= east;
      return ErrorCode.Ok;
    }
    return ErrorCode.ErrRange;
  }
}
