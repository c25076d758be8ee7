/** Byte values. The build replaces each member with its number. */
export const enum Ascii {
  Backspace = 0x08,
  Tab = 0x09,
  LineFeed = 0x0a,
  FormFeed = 0x0c,
  Return = 0x0d,
  Escape = 0x1b,
  Space = 0x20,
  Quote = 0x22,
  Hash = 0x23,
  Percent = 0x25,
  Apostrophe = 0x27,
  OpenParen = 0x28,
  CloseParen = 0x29,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  One = 0x31,
  Five = 0x35,
  Colon = 0x3a,
  Semicolon = 0x3b,
  LessThan = 0x3c,
  Equals = 0x3d,
  GreaterThan = 0x3e,
  Question = 0x3f,
  UpperA = 0x41,
  UpperB = 0x42,
  UpperF = 0x46,
  UpperI = 0x49,
  UpperK = 0x4b,
  UpperN = 0x4e,
  UpperP = 0x50,
  UpperT = 0x54,
  UpperU = 0x55,
  UpperZ = 0x5a,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  Underscore = 0x5f,
  Backquote = 0x60,
  LowerA = 0x61,
  LowerB = 0x62,
  LowerE = 0x65,
  LowerF = 0x66,
  LowerH = 0x68,
  LowerI = 0x69,
  LowerM = 0x6d,
  LowerN = 0x6e,
  LowerO = 0x6f,
  LowerP = 0x70,
  LowerR = 0x72,
  LowerS = 0x73,
  LowerT = 0x74,
  LowerU = 0x75,
  LowerX = 0x78,
  LowerZ = 0x7a,
  OpenBrace = 0x7b,
  Bar = 0x7c,
  CloseBrace = 0x7d,
  Last = 0x7f,
  /** Set in a lower-case letter, and clear in its capital. */
  LowerBit = Space,
}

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
