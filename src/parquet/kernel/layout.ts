// What the kernel and its caller agree on. Both compilers read this file.

/** The most rows that are gathered at a time. */
export const enum Slice {
  Rows = 16384,
}

/** The fixed places in the kernel's memory. Each has room for a vector after its end. */
export const enum Address {
  /** The bytes of text in the column that was joined last. */
  TextSize = 0x100,
  /** The least and the greatest value. */
  Bounds = 0x110,
  /** For the slice of a column that is being gathered: a bit and a byte for each row, and its values. */
  Mask = 0x200,
  Valid = 0x1000,
  Values = 0x6000,
  SnappyTable = 0x28000,
  /** The gathered rows, and after them the room for encoding one column. */
  Rows = 0x30000,
}

/** A gathered slice of a column has this header, then its text, the values that are not missing, and their mask if some are. */
export const enum Header {
  Rows = 0,
  Count = 4,
  TextSize = 8,
  /** The values of text are where each cell ends, and this is where the first starts. */
  TextStart = 12,
  Size = 16,
}

/** How a gathered value becomes 64 bits. Floats become doubles, and text an address with a length above it. */
export const enum Widening {
  Int8,
  Uint8,
  Int16,
  Uint16,
  Int32,
  Uint32,
  Text,
  Float32,
  None,
  WholeMillis,
  MillisToNanos,
  NanosToMicros,
}

/** Parquet's physical types, with its numbers. The only fixed length here is that of a decimal. */
export const enum Physical {
  Boolean = 0,
  Int32 = 1,
  Int64 = 2,
  Float = 4,
  Double = 5,
  ByteArray = 6,
  FixedLength = 7,
}

export const enum Order {
  Signed,
  Unsigned,
  Float,
  Text,
}
