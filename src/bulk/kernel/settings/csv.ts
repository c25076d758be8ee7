// The settings that the kernel is given for CSV. Both sides compile this file.

/** The indexes of a tokenizer's words, from `Address.Settings` on. */
export const enum Csv {
  /** -1 for whitespace. */
  Delimiter,
  /** These three are -1 for none. A row that starts with either of the last two is not ordinary. */
  Quote,
  Comment,
  Directive,
  Backslashes,
  KeepsEmpty,
  /** The address of the text of a null, and its length, which is -1 for none. */
  Nulls,
  NullsLength,
  /** An ordinary row has this many fields, or a number in the range of the next two. */
  Width,
  MinFields,
  MaxFields,
  /** Any field beyond this many must be empty. */
  MaxFilled,
  Slots,
  /** How many of the header's fingerprints follow the fields. A row whose first cell has one is not ordinary. */
  Names,
  /** The field of each slot. */
  Fields,
}

/** A name's first four bytes in lower case, plus its length and last byte times this odd factor. */
export const enum Fingerprint {
  Factor = 0x2545f491,
  LowerBits = 0x20202020,
}

/** What a backslash does: nothing, or make a row not ordinary if a quote follows, or escape inside quotes or anywhere. */
export const enum Backslashes {
  None,
  BeforeQuote,
  InQuotes,
  Anywhere,
}
