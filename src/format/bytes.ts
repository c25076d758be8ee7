// What every formatter does with its destination.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { Fast, isBytes, isIndex } from "../range.js";

/** Whether a formatter can write to `dst` at `pos`, given room. */
export function isTarget(dst: Uint8Array, pos: number): boolean {
  return isIndex(pos) && isBytes(dst);
}

/** The target that the fast paths take: a typed array, and a small index. @inline */
export function isFastTarget(dst: Uint8Array, pos: number): boolean {
  return typeof pos === "number" && (pos & Fast.Index) === pos && dst != null && dst.BYTES_PER_ELEMENT === 1;
}

/** The answer for a bad target or kind of value. A negative `pos` is an earlier failure, and passes through. */
export function argumentError(pos: number): number {
  if (typeof pos === "number" && pos < 0) return pos;
  return isIndex(pos) ? -ErrorCode.ErrSyntax : -ErrorCode.ErrRange;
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
