// Where each tokenizer's settings lie, as indexes of words from `Address.Program`. Both sides compile this file.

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
