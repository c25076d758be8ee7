// The settings that the kernel is given for JSON Lines and logfmt. Both sides compile this file.

/** The words of a format with keys. Its `Node`s follow them, with the root first, then their tables, and then the keys' bytes. */
export const enum Keyed {
  Slots,
  /** In logfmt: 1 if a value that opens a single quote and does not close it is ordinary. */
  AllowsOpenQuotes,
  /** 1 if a value that no column reads is not ordinary. */
  WarnsOfUnread,
  /** 1 if neither is an unread null or empty value, nor a new key in an object that is also read whole, nor a bare word. */
  IsAudited,
  /** The size of all these settings. */
  Bytes,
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
  /** Likewise for the sum of each key's first and last byte. An empty key has its quotes for those. */
  Edges,
  /** The kernel notes here the last row that had it. */
  LastRow,
  Size,
}

/** What a value is, as bits. Every value in logfmt is `Bare`, as JSON's numbers are. */
export const enum Holds {
  Null = 1,
  Bare = 2,
  String = 4,
  Bool = 8,
  Array = 16,
  Object = 32,
  EmptyObject = 64,
  /** A key alone. */
  Flag = 128,
}
