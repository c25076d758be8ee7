import { ErrorCode } from "../errors.js";
import { isByte, isRange } from "../range.js";

/**
 * The first index of a byte in a range. Unlike `indexOf`, it never looks beyond `end`.
 * @returns The index, or `end` if the byte is not there. It is `-ErrSyntax` for a bad range, or a `byte` that is not 0 to 255.
 */
export function findByte(bytes: Uint8Array, byte: number, start = 0, end: number = bytes?.length): number {
  if (!isRange(bytes, start, end) || !isByte(byte)) return -ErrorCode.ErrSyntax;
  let i = start;
  while (i < end && (bytes[i] & 0xff) !== byte) i++;
  return i;
}
