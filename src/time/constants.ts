// The numbers of the calendar and of the index of names. The core and the kernel both compile this file.

export const enum Calendar {
  /** In seconds. */
  Minute = 60,
  Hour = 3600,
  Day = 86400,
  MaxYear = 9999,
  /** The days from 1970 to 1 January 0000, and to 31 December 9999. */
  FirstDay = -719528,
  LastDay = 2932896,
  /** The years after which the calendar repeats. */
  Era = 400,
  DaysInEra = 146097,
  /** Days are counted from 1 March of the year `-Era`, so that none is negative. 1970 starts on this one. */
  Epoch = 865565,
  DaysInFourYears = 4 * 365 + 1,
  /** The two bits at `2 * month` hold that month's days beyond 28, in a year that is no leap year. */
  ExtraDays = 0x3bbeecc,
  /** In place of an offset: the text has none. */
  NoOffset = 2 * Day,
}

/** The fields of a date as `dateOf` packs it. */
export const enum PackedDate {
  YearShift = 9,
  MonthShift = 5,
  MonthMask = 15,
  DayMask = 31,
}

/** `(years * Factor) >> Shift` is `years / 100`, up to 43,698 years. The factor is 2^19 / 100, rounded up. */
export const enum Centuries {
  Factor = 5243,
  Shift = 19,
}

/**
 * `(month * Slope - Start) >> Shift` is the days from 1 March to a month, where March is 3 and February is 14.
 * The slope is 30.6 days in 32nds, as each five months from March have 153 days.
 */
export const enum MonthLine {
  Slope = 979,
  Start = 2919,
  Shift = 5,
}

/**
 * A name's key is its first three bytes in lower case, with the first in the lowest byte. Its slot is
 * `(key * Factor) >>> Shift`, which holds `key << NumberBits | number`. Names are numbered from 0.
 */
export const enum NameIndex {
  /** The least factor that tells the months apart, and the weekdays too. */
  Factor = 2596,
  Shift = 27,
  Slots = 1 << (32 - Shift),
  NumberBits = 4,
  NumberMask = (1 << NumberBits) - 1,
}
