// What every formatter does with its destination.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";

/** The answer for a `pos` that is no index. A negative one is an earlier failure, and passes through. */
export function positionError(pos: number): number {
  return pos < 0 ? pos : -ErrorCode.ErrRange;
}

export function copyBytes(
  dst: Uint8Array,
  pos: number,
  source: Uint8Array,
  start: number,
  end: number,
): number {
  for (let i = start; i < end; i++) dst[pos + i - start] = source[i];
  return pos + end - start;
}

export function writeZeros(dst: Uint8Array, start: number, end: number): void {
  for (let i = start; i < end; i++) dst[i] = Ascii.Zero;
}

/** Appends a constant. With `write` false it only measures. */
export function appendWord(dst: Uint8Array, pos: number, word: Uint8Array, write: boolean): number {
  if (pos + word.length > dst.length) return -ErrorCode.ErrRange;
  return write ? copyBytes(dst, pos, word, 0, word.length) : pos + word.length;
}
