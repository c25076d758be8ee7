// Small jobs on lines of bytes.

import { Ascii, isLineEnd } from "../../ascii.js";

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

/** The line ends in a range that does not start inside a CRLF. */
export function countLines(bytes: Uint8Array, start: number, end: number): number {
  let lines = 0;
  for (let i = start; i < end; i++) {
    if (bytes[i] === Ascii.Return || (bytes[i] === Ascii.LineFeed && bytes[i - 1] !== Ascii.Return)) lines++;
  }
  return lines;
}
