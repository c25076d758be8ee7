// The settings that the kernel is given for columns of times. Both sides compile this file.

/** The spellings that a column of times may have, as bits. */
export const enum TimeForm {
  Rfc3339 = 1,
  /** With `Rfc3339`: a space for the `T`, and no zone, seconds or time. */
  Iso = 2,
  CommonLog = 4,
  /** With both of the first: `2024/01/31` and `31.01.2024`. */
  Others = 8,
  /** What the steps at `Address.Times` read. */
  Steps = 16,
}

/** The bytes at `Address.Times`. */
export const enum TimeSettings {
  /** A time with no year takes the latest one up to `LastYear` that keeps it from `Floor` to `Limit`, which are doubles. */
  Limit = 0,
  Floor = 8,
  LastYear = 16,
  /** What a time with no zone has, which is mostly `Calendar.NoOffset`. */
  Offset = 20,
  /** 1 if a time whose end is in doubt, as before a zone's abbreviation, is not ordinary. */
  WarnsOfTimeEnd = 24,
  NameCount = 28,
  /** The option `abbreviations`: each is a name, with zeros after it, and then its offset. */
  Names = 32,
  MaxNameLength = 8,
  NameSize = MaxNameLength + 4,
  MaxNames = 32,
  /** Their number, and then each, in 16 bits. */
  Steps = Names + MaxNames * NameSize,
  MaxStepBytes = 256,
}
