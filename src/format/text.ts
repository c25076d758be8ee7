// Writes what is no number into a chain of formatters: a string, or a range of bytes.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isRange } from "../range.js";
import { codePointAt, codePointLength, FIRST_PAIR, writeCodePoint } from "../utf8.js";
import { argumentError, copyBytes, isTarget } from "./bytes.js";

const MOST_BYTES_PER_UNIT = 3;

/**
 * Writes a string as UTF-8. A lone surrogate becomes U+FFFD.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendText(dst: Uint8Array, pos: number, text: string): number {
  if (!isTarget(dst, pos) || typeof text !== "string") return argumentError(pos);
  const { length } = text;
  const room = dst.length - pos;
  if (MOST_BYTES_PER_UNIT * length > room && (length > room || encodedLength(text) > room))
    return -ErrorCode.ErrRange;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > Ascii.Last) return writeRest(dst, pos + i, text, i);
    dst[pos + i] = unit;
  }
  return pos + length;
}

function encodedLength(text: string): number {
  let length = 0;
  for (let i = 0; i < text.length; ) {
    const point = codePointAt(text, i);
    length += codePointLength(point);
    i += point < FIRST_PAIR ? 1 : 2;
  }
  return length;
}

function writeRest(dst: Uint8Array, pos: number, text: string, start: number): number {
  let end = pos;
  for (let i = start; i < text.length; ) {
    const point = codePointAt(text, i);
    end = writeCodePoint(dst, end, point);
    i += point < FIRST_PAIR ? 1 : 2;
  }
  return end;
}

/**
 * Copies a range of bytes, which may overlap the place that they go to.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendBytes(
  dst: Uint8Array,
  pos: number,
  bytes: Uint8Array,
  start = 0,
  end: number = bytes?.length,
): number {
  if (!isTarget(dst, pos) || !isRange(bytes, start, end)) return argumentError(pos);
  const shift = pos - start;
  if (end + shift > dst.length) return -ErrorCode.ErrRange;
  // Two views may share their memory, so a move up goes backwards. A plain array has no offset.
  if ((dst.byteOffset ?? 0) + shift <= (bytes.byteOffset ?? 0)) return copyBytes(dst, pos, bytes, start, end);
  for (let i = end - 1; i >= start; i--) dst[i + shift] = bytes[i];
  return end + shift;
}
