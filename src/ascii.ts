/** Byte values. The build replaces each member with its number. */
export const enum Ascii {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Hash = 0x23,
  OpenParen = 0x28,
  CloseParen = 0x29,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  One = 0x31,
  Five = 0x35,
  Semicolon = 0x3b,
  Backslash = 0x5c,
  Underscore = 0x5f,
  LowerA = 0x61,
  LowerB = 0x62,
  LowerE = 0x65,
  LowerF = 0x66,
  LowerI = 0x69,
  LowerO = 0x6f,
  LowerP = 0x70,
  LowerT = 0x74,
  LowerX = 0x78,
  LowerZ = 0x7a,
  Bar = 0x7c,
  Last = 0x7f,
  /** Set in a lower-case letter, and clear in its capital. */
  LowerBit = Space,
}

/** @inline */
export function isDigit(byte: number): boolean {
  return (byte ^ Ascii.Zero) >>> 0 <= 9;
}

export function isLetter(byte: number): boolean {
  return (byte | Ascii.LowerBit) >= Ascii.LowerA && (byte | Ascii.LowerBit) <= Ascii.LowerZ;
}

export function isSign(byte: number): boolean {
  return byte === Ascii.Minus || byte === Ascii.Plus;
}

/** The bytes of an ASCII string, for constants. */
export function asciiBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** How many letters of a lower-case `word` stand at `start`, in any case. */
export function matchLetters(bytes: Uint8Array, start: number, end: number, word: Uint8Array): number {
  let n = 0;
  while (n < word.length && start + n < end && (bytes[start + n] | Ascii.LowerBit) === word[n]) n++;
  return n;
}

/** @inline */
export function isLineEnd(byte: number): boolean {
  return byte === Ascii.LineFeed || byte === Ascii.Return;
}

/** @inline */
export function isBlank(byte: number): boolean {
  return byte === Ascii.Space || byte === Ascii.Tab;
}
