// The settings that the kernel is given for patterns. Both sides compile this file.

/** The words of a list of patterns. Each pattern is a `PatternWord` for its start, for each field and for its end. */
export const enum Patterns {
  Slots,
  IsList,
  /** The `Trail` comes next. */
  FieldsEnd,
  /** The group whose lines the kernel takes. The patterns of a group have the same layouts for their times. */
  Group,
  /** The slot of a request that is split, and those of its parts, in the order of `Part`. Each may be -1. */
  Request,
  Method,
  Target,
  Protocol,
  Fields,
}

export const enum PatternWord {
  Kind,
  /** -1 if no column reads it. */
  Slot,
  /** Its width, or the index of its layout's steps. For a word, whether it must be in capitals. For a pattern's start, its group. */
  Argument,
  /** The index and the length of the text that follows it, in which a space stands for a run of blanks. */
  Literal,
  LiteralLength,
  IsBeforeLast,
  /** A `Check`, or the index of a table with 1 for each ASCII byte that the field may have. Its last entry stands for all later bytes. */
  Check,
  /** For a pattern's start: the next one's, and how many words it starts with that read as those of the pattern before it. */
  NextPattern,
  Shared,
  Size,
}

export const enum Check {
  None = 0,
  /** Its double quotes must be in pairs. */
  Paired = -1,
}

/** What the kernel notes before each field, so that the next pattern can go on from there. It has the stride of a `PatternWord`. */
export const enum Trail {
  Position,
  EscapedEnd,
  Cell,
}

export const enum FieldKind {
  /** It ends where its literal starts, or with the line. */
  Plain,
  Last,
  /** It ends where its literal starts, but never at an escaped character. It keeps its blanks. */
  Quoted,
  /** A plain field that is not empty, and has no blank in it or before it. */
  Word,
  Fixed,
  /** A time in any spelling, or in a layout. */
  Time,
  Layout,
  /** These two are no fields. */
  Start,
  End,
}
