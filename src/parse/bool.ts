import { Ascii, asciiBytes, matchLetters } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isRange } from "../range.js";
import type { BoolResult } from "../results.js";

const TRUE = /* @__PURE__ */ asciiBytes("true");
const FALSE = /* @__PURE__ */ asciiBytes("false");

/** 1 or 0 for one of Go's spellings in any case, and -1 for any other valid range. */
export function readBool(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  if (length === 0) return -1;
  const first = bytes[start];
  if (length === 1 && (first === Ascii.Zero || first === Ascii.One)) return first - Ascii.Zero;
  const value = (first | Ascii.LowerBit) === Ascii.LowerT;
  const word = value ? TRUE : FALSE;
  if ((length !== 1 && length !== word.length) || matchLetters(bytes, start, end, word) !== length) return -1;
  return value ? 1 : 0;
}

/** Whether the letters are all small, all capitals, or small after one capital. */
function hasGoCase(bytes: Uint8Array, start: number, end: number): boolean {
  let small = 0;
  for (let i = start + 1; i < end; i++) if (bytes[i] & Ascii.LowerBit) small++;
  return small === end - start - 1 || (small === 0 && !(bytes[start] & Ascii.LowerBit));
}

/** Go's `ParseBool`: `1`, `t`, `T`, `true`, `True` or `TRUE`, and the same forms of false. */
export function parseBool(
  out: BoolResult,
  bytes: Uint8Array,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  const value = isRange(bytes, start, end) ? readBool(bytes, start, end) : -1;
  const valid = value >= 0 && hasGoCase(bytes, start, end);
  out.value = valid && value === 1;
  return valid ? ErrorCode.Ok : ErrorCode.ErrSyntax;
}
