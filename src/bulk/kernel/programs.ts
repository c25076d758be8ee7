// The settings that the kernel is given. Both sides compile this file.

/** The indexes of a tokenizer's words, from `Address.Program` on. */
export const enum Csv {
  /** -1 for whitespace. */
  Delimiter,
  /** These three are -1 for none. A row that starts with either of the last two is not ordinary. */
  Quote,
  Comment,
  Directive,
  Backslashes,
  KeepsEmpty,
  MinFields,
  MaxFields,
  /** Any field beyond this many must be empty. */
  MaxFilled,
  Slots,
  /** The field of each slot. */
  Fields,
}

/** Which backslashes make a row not ordinary. */
export const enum Backslashes {
  None,
  BeforeQuote,
  InQuotes,
}

/** The spellings that a column of times may have, as bits. */
export const enum TimeForm {
  Rfc3339 = 1,
  /** With `Rfc3339`: a space for the `T`, and no zone, seconds or time. */
  Iso = 2,
  CommonLog = 4,
  /** With both of the first: `2024/01/31` and `31.01.2024`. */
  Others = 8,
}
