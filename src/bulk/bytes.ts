// Small jobs on bytes.

import { Ascii, isBlank, isDigit, isLetter, isLineEnd } from "../ascii.js";

export const UTF8_BOM = /* @__PURE__ */ Uint8Array.of(0xef, 0xbb, 0xbf);
export const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** The offsets of a text column have 32 bits. */
export const MAX_BYTES = 2 ** 32 - 1;

/** `bytes` if it holds `size` bytes, or else a copy with at least twice the room. */
export function withRoom(bytes: Uint8Array, size: number): Uint8Array {
  if (size <= bytes.length) return bytes;
  if (size > MAX_BYTES)
    throw new RangeError("A text column holds at most 4 GiB. Read it in smaller batches.");
  const larger = new Uint8Array(Math.min(Math.max(size, 2 * bytes.length), MAX_BYTES));
  larger.set(bytes);
  return larger;
}

/** The index of the first CR or LF, or `end`. */
export function findLineEnd(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && !isLineEnd(bytes[i])) i++;
  return i;
}

/** The index after the last line end in a range, or `start`. */
export function endOfLines(bytes: Uint8Array, start: number, end: number, onlyFeeds: boolean): number {
  let i = end;
  while (i > start) {
    // A line may be very long. Of four bytes above CR, each difference is negative, and so is what they have in common.
    while (
      i - 4 > start &&
      ((Ascii.Return - bytes[i - 1]) &
        (Ascii.Return - bytes[i - 2]) &
        (Ascii.Return - bytes[i - 3]) &
        (Ascii.Return - bytes[i - 4])) <
        0
    )
      i -= 4;
    if (bytes[i - 1] === Ascii.LineFeed || (bytes[i - 1] === Ascii.Return && !onlyFeeds)) break;
    i--;
  }
  return i;
}

/** The line ends in a range that does not start inside a CRLF. */
export function countLines(bytes: Uint8Array, start: number, end: number): number {
  let lines = 0;
  for (let i = start; i < end; i++) {
    if (bytes[i] === Ascii.Return || (bytes[i] === Ascii.LineFeed && bytes[i - 1] !== Ascii.Return)) lines++;
  }
  return lines;
}

/** The index of the first byte that is no space or tab, or `end`. */
export function skipBlanks(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && isBlank(bytes[i])) i++;
  return i;
}

/** The index of the first byte that is no digit, or `end`. */
export function skipDigits(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && isDigit(bytes[i])) i++;
  return i;
}

/** Whether a prefix that is not empty stands at `start`. */
export function startsWith(bytes: Uint8Array, start: number, end: number, prefix: Uint8Array): boolean {
  if (prefix.length === 0 || prefix.length > end - start) return false;
  for (let i = 0; i < prefix.length; i++) if (bytes[start + i] !== prefix[i]) return false;
  return true;
}

/** Not `subarray`, which on a Node `Buffer` makes a slower and larger object. */
export function viewOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

/**
 * Skips what may stand before a line and is no part of it: the BOM of a file that was joined on, and the hole of
 * zeros in a log that was emptied under its writer.
 */
export function skipFiller(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && (bytes[i] === 0 || startsWith(bytes, i, end, UTF8_BOM)))
    i += bytes[i] === 0 ? 1 : UTF8_BOM.length;
  return i;
}

/** The index after the last byte that is no space or tab, or `start`. */
export function trimBlanks(bytes: Uint8Array, start: number, end: number): number {
  let i = end;
  while (i > start && isBlank(bytes[i - 1])) i--;
  return i;
}

/** The index of the first space or tab, or `end`. */
export function findBlank(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && !isBlank(bytes[i])) i++;
  return i;
}

/** The index of the first byte that is no ASCII letter, or `end`. */
export function skipLetters(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && isLetter(bytes[i])) i++;
  return i;
}

/** Where the line after the line end `at` starts. */
export function afterLineEnd(bytes: Uint8Array, at: number, end: number): number {
  return at + 1 < end && bytes[at] === Ascii.Return && bytes[at + 1] === Ascii.LineFeed ? at + 2 : at + 1;
}
