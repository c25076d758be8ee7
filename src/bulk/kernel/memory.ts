// The kernel's memory. The kernel and its loader both compile this file.

export const enum Size {
  /** The most input that is copied in at once, and so the longest row. Memory that is never touched costs nothing. */
  Block = 0x100000,
  /** The input that is split and converted at once, unless its rows are long: a file stream's chunk, and the line before it. */
  Window = 0x11000,
  /** The most rows in a window, and the most cells. */
  Rows = 0x8000,
  Cells = 0x10000,
  Settings = 0x20000,
  Rewritten = 4 * Block,
  /** The cache of categories: its entries, and the tails of long keys. */
  Cache = 0x400000,
  Tails = Cache,
  /** The hashes of the cells that inference has seen. */
  Seen = 0x400000,
  /** The steps that records of JSON follow. */
  Templates = 0x40000,
  /** Room for the vectors and unrolled stores that run over the edge of an area. */
  Margin = 0x140,
}

/**
 * A cell is the address of a field's first byte and the address after its last, as two u32s. At `Stride.Shared`, each cell starts one byte after the last one's end.
 */
export const enum Stride {
  Shared = 4,
  Pairs = 8,
}

/** What a tokenizer leaves, besides its rows. */
export const enum Status {
  /** 1 if it stopped at a row that is not ordinary. */
  IsBlocked = 0x7e80,
  /** The end of the list at `Address.Escaped`. */
  EscapedEnd = 0x7e84,
  /** Where the next rewritten cell goes. */
  RewrittenEnd = 0x7e88,
  /** The line ends from its start up to an address, which is 0 if it has not counted them. */
  LineEnds = 0x7e8c,
  CountedTo = 0x7e90,
}

/** A spelling is two vectors: its lower-case bytes with its length in the last lane, and its case bits. */
export const enum Spelling {
  MaxLength = 15,
  CaseBits = 16,
  Size = 32,
  MaxCount = 12,
}

/** Constants, which constants.ts fills in. The first five are factors that join digits. */
export const enum Vector {
  Ten = 0,
  Hundred = 16,
  TenThousand = 32,
  Group = 48,
  GroupAsDouble = 64,
  Distances = 80,
  /** `0000-00-00T00:00`, and the most that each byte may differ from it. */
  IsoText = 96,
  IsoLimits = 112,
  /** What turns the marks of another spelling into those. */
  SlashedMarks = 128,
  DottedMarks = 144,
  CommonLogMarks = 160,
}

export const enum Address {
  /** 32 bytes of 0x00, then 32 of 0xff. The optimiser takes the first 1 KB to be unused. */
  Masks = 0x400,
  /** The doubles 10^0 to 10^22. */
  Tens = 0x440,
  /** The top 128 bits of each power of five. */
  Fives = 0x500,
  /** Up to `Spelling.MaxCount` spellings of a missing value. */
  Spellings = 0x2e00,
  /** A `ShortField` for each length and place of a point. */
  Shapes = 0x3000,
  /** The integers 5^0 to 5^22. */
  SmallFives = 0x7d00,
  /** The digit 0, which stands in for a missing cell. */
  Zero = 0x7e40,
  /** Where an empty cell points if its row has no such field, or has it with no value. */
  Absent = 0x7e50,
  Null = 0x7e51,
  /** Takes the cells that no column reads. */
  Unread = 0x7e60,
  /** A random u64, for hashing. */
  Seed = 0x7ea0,
  /** The bytes 0 to 47. */
  Counting = 0x7f00,
  /** The four digits of 0 to 9999. */
  Quads = 0x8000,
  /** A vector of each byte, and then each `Vector`. */
  Splats = 0x12000,
  Vectors = Splats + 0x1000,
  /** The months, indexed as in the core. */
  Months = Vectors + 0x200,
  /** The names of the months and then of the weekdays, as a vector each. */
  DateNames = Months + 0x80,
  /** The common abbreviations of zones, as a u32 each, and then zeros. */
  ZoneWords = DateNames + 0x140,
  ZoneWordsEnd = ZoneWords + 0x100,
  /** For each byte, what it stands for after a backslash in JSON, or 0. */
  Escapes = ZoneWordsEnd,
  /** The weekdays, indexed as in the core. */
  Weekdays = Escapes + 0x100,
  /** What the steps of a layout found. */
  Fields = Weekdays + 0x80,
  /** The `TimeSettings`. */
  Times = Fields + 0x40,
  /** A tokenizer's settings, or a zone's periods. */
  Settings = 0x14000,
  Input = Settings + Size.Settings + Size.Margin,
  /** The addresses of a table's delimiters, and later the trimmed cells of one column. */
  Marks = Input + Size.Block + Size.Margin,
  Cells = Marks + 4 * Size.Block + Size.Margin,
  /** The address at which each row starts. */
  Rows = Cells + 8 * Size.Window + Size.Margin,
  /** The address at which each row's record ends, before its line end. */
  RowEnds = Rows + 2 * Size.Window + Size.Margin,
  /** The indexes of the cells that a conversion left to the caller. */
  Odd = RowEnds + 2 * Size.Window + Size.Margin,
  /** What one pass of a conversion leaves for the next. */
  Work = Odd + 2 * Size.Window + Size.Margin,
  /** The converted values, or the end offset of each text. `copyOut` needs an eighth to spare here, in `Text` and in `Valid`. */
  Values = Work + 8 * Size.Block + Size.Margin,
  Text = Values + 5 * Size.Window + Size.Margin,
  /** 0 for each trimmed cell that is missing, and 1 for any other. */
  Valid = Text + 2 * Size.Block + Size.Rewritten + Size.Margin,
  /** The addresses of the cells whose bytes are not yet their value, and the room for those values. */
  Escaped = Valid + 2 * Size.Window + Size.Margin,
  Rewritten = Escaped + 4 * Size.Cells + Size.Margin,
  Cache = Rewritten + Size.Rewritten + Size.Margin,
  Tails = Cache + Size.Cache + Size.Margin,
  Seen = Tails + Size.Tails + Size.Margin,
  /** The steps, and the settings for which they hold. */
  Templates = Seen + Size.Seen + Size.Margin,
  TemplateSettings = Templates + Size.Templates + Size.Margin,
  End = TemplateSettings + Size.Settings + Size.Margin,
}
