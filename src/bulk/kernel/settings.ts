// The settings that the kernel is given. Both sides compile this file.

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

/** What a backslash does: nothing, or make a row not ordinary if a quote follows, or escape inside quotes. */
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

export const enum GrammarKind {
  Json,
  Logfmt,
  Access,
  Pattern,
  Syslog,
  /** From here on, only a line feed ends a line. */
  Cri,
  Docker,
}

/** The words of a list of patterns. Each pattern is a `PatternWord` for its start, for each field and for its end. */
export const enum Patterns {
  Slots,
  IsList,
  FieldsEnd,
  Fields,
}

export const enum PatternWord {
  Kind,
  /** -1 if no column reads it. */
  Slot,
  /** Its width, or the index of its layout's steps. */
  Argument,
  /** The index and the length of the text that follows it, in which a space stands for a run of blanks. */
  Literal,
  LiteralLength,
  IsBeforeLast,
  NextPattern,
  Size,
}

export const enum FieldKind {
  /** It ends where its literal starts, or with the line. */
  Plain,
  Last,
  Fixed,
  /** A time in any spelling, or in a layout. */
  Time,
  Layout,
  /** These two are no fields. */
  Start,
  End,
}

/** The fields of syslog, with those of RFC 5424 in its order. Its words are the slot of each, or -1. */
export const enum Syslog {
  Time,
  Host,
  App,
  Pid,
  MessageId,
  Data,
  Message,
  Facility,
  Severity,
  Count,
}

/** Syslog's `<PRI>` is eight times the facility, plus the severity. */
export const enum Priority {
  SeverityBits = 3,
  SeverityMask = 7,
  Max = 191,
  MaxDigits = 3,
}

/** The slots of a container's log. */
export const enum Container {
  Time,
  Stream,
  Message,
}

export const enum Stream {
  Out,
  Err,
  Other,
}

/** The words of a format with keys. Its `Node`s follow them, with the root first, then their tables, and then the keys' bytes. */
export const enum Keyed {
  Slots,
  /** In logfmt: 1 if a value that opens a single quote and does not close it is ordinary. */
  AllowsOpenQuotes,
  /** 1 if a value that no column reads is not ordinary. */
  WarnsOfUnread,
  Root,
}

/** A key is hashed four bytes at a time. */
export const enum KeyHash {
  /** 2^32 over the golden ratio, as an int32. */
  Factor = -0x61c88647,
  /** Brings the well-mixed high bits down before the next word. */
  Fold = 15,
}

/** A wanted key, or a step on the path to one. Other nodes are named by their index among the words. */
export const enum Node {
  /** The key's length, or `~index` in an array. */
  Length,
  /** The index of the key's first byte. */
  Key,
  /** -1 if only what lies inside it is wanted. The slots from `FirstSlot` to `SlotsEnd` are its own and those. */
  Slot,
  FirstSlot,
  SlotsEnd,
  /** Its children, with open addressing. A search starts at a key's hash, shifted right by `Shift`. */
  Table,
  Shift,
  /** A bit for each length of a child's key, modulo 32. */
  Lengths,
  /** The kernel notes here the last row that had it. */
  LastRow,
  Size,
}

/** The words of an access log's format. A `Field` for each field follows them, and a `Slot` for each slot. */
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
  FieldsEnd,
  /** The first is an empty one, for the text that a line starts with. */
  Fields,
}

export const enum Field {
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

export const enum Slot {
  Field,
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
