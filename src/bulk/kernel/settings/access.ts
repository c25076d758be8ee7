// The settings that the kernel is given for access logs. Both sides compile this file.

/** The words of an access log's format. An `AccessWord` for each field follows them, and a `Slot` for each slot. */
export const enum Access {
  Slots,
  /** 1 if text after the last field is ordinary. */
  AllowsMore,
  /** 1 if a clock or an offset after a `Part.BareTime` is ordinary. */
  AllowsPartOfTime,
  /** 1 if a backslash starts an escape. */
  HasEscapes,
  /** The fields that show a line of another format, or 0: one that must be an address, and `%l` before the user. */
  Address,
  Identity,
  /** 1 if some field has a `Sign`, and a line that shows it is not ordinary. */
  HasSigns,
  FieldsEnd,
  /** The first is an empty one, for the text that a line starts with. */
  Fields,
}

export const enum AccessWord {
  Ending,
  MinWidth,
  /** How many of the format's colons follow an address, with only numbers between them. */
  Colons,
  /** The index and the length of the text that follows it. */
  Literal,
  LiteralLength,
  /** That text as an int32, and the bits that it fills. They match nothing if it is longer, or does not simply end the field. */
  Head,
  HeadMask,
  /** A field that holds either byte is not ordinary. */
  UnsupportedByte,
  OtherUnsupportedByte,
  Sign,
  /** Each line leaves its range here, and 1 if it has escapes. */
  Start,
  End,
  IsEscaped,
  /** 1 if it may have several entries. */
  IsList,
  Size,
}

/** Where a field ends. */
export const enum Ending {
  /** At its literal. */
  Literal,
  /** It is a user's name, or the time after one. */
  User,
  Time,
  /** At its literal, where that is no part of a joiner. */
  List,
  /** At a colon that is not its own. The second may have a port of its own too. */
  Address,
  HostAndPort,
  /** It is empty, or the last of its line: a word ends at a blank, and a word list at one that joins nothing. */
  Nothing,
  Word,
  WordList,
  Rest,
}

/** What in a field's value shows that a header before it held its separator, and so moved it. */
export const enum Sign {
  None,
  NoNumber,
  NoFirstDigit,
  /** It holds the text that stands before it. In a list, a joiner does not count. */
  Separator,
  SeparatorInList,
}

export const enum Slot {
  AccessWord,
  Part,
  /** Of a `Part.Span`. */
  LastField,
  /** Of a `Part.Url`: two `Cut`s, and 1 if a `-` stands for the query when there is none. */
  From,
  To,
  HasDash,
  Size,
}

/** The places at which a URL can be split. */
export const enum Cut {
  Start,
  /** At the first slash. */
  Path,
  /** At the first question mark, and after it. */
  Query,
  Args,
  End,
}

export const enum Ipv6 {
  /** An address has at most a bracket and four digits before its first colon. */
  LastFirstColon = 5,
}

export const enum Part {
  Whole,
  /** Of a list. */
  SumOfTimes,
  SumOfCounts,
  Last,
  /** All of a field that is read as a time, though the format does not say that it is one. */
  BareTime,
  /** Several fields, with the text between them. */
  Span,
  /** Of fields that touch. */
  Url,
  /** Of a request. */
  Method,
  Target,
  Protocol,
}

/** Whether the first sight of its literal ends the field. */
export function endsAtLiteral(ending: Ending): boolean {
  return ending <= Ending.Time;
}

/** Whether the field has no literal after it, so that a blank or the line's end ends it. */
export function isLastField(ending: Ending): boolean {
  return ending >= Ending.Word;
}

export function isListPart(part: Part): boolean {
  return part !== Part.Whole && part <= Part.Last;
}

export function isRequestPart(part: Part): boolean {
  return part >= Part.Method;
}

/** Whether the cell must be cut from its field or checked, whatever the field holds. */
export function isCutPart(part: Part): boolean {
  return part > Part.Last;
}
