// The steps of a compiled layout. The core and the kernel both compile this file.

/** The steps up to `Fraction` are numbers. Those up to `Second` have two digits. */
export const enum Step {
  Month = 0x100,
  Day,
  PaddedDay,
  ShortYear,
  Hour,
  ClockHour,
  Minute,
  Second,
  Year,
  Fraction,
  MonthName,
  Weekday,
  HalfDay,
  Zone,
  Spaces,
  /** `%.f`: a point and digits, or nothing. */
  OptionalFraction,
  /** Only the kernel has these: `%Z`, and a fraction or a zone that may be absent. */
  ZoneName,
  AnyFraction,
  AnyZone,
}

export const enum Flag {
  Step = 0x1ff,
  /** It reads one width only: two digits, a short name, one space or `±hhmm`. */
  Fixed = 0x200,
  /** It writes a full name, or a colon in an offset. */
  Long = 0x400,
  /** Above this lies the number of digits that a fraction writes. */
  DigitsShift = 12,
}

/** Two digits from this one up mean the 1900s. */
export const enum ShortYear {
  First = 69,
}

/** A step below the named ones is a byte of the layout's own text. @inline */
export function isLiteralStep(kind: Step): boolean {
  return kind < Step.Month;
}

/** These two are for a step that is no literal. @inline */
export function isTwoDigitStep(kind: Step): boolean {
  return kind <= Step.Second;
}

/** @inline */
export function isNumberStep(kind: Step): boolean {
  return kind <= Step.Fraction;
}
