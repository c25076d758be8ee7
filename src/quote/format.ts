import { PLAIN_DIGITS } from "../alphabet.js";
import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { argumentError, isTarget } from "../format/bytes.js";
import { isRange } from "../range.js";
import { readCodePoint, sequenceLength } from "../utf8.js";
import { CONTROL_LETTERS, FIRST_CONTROL, hasLetter, IS_PLAIN, type QuoteStyle } from "./escapes.js";

/**
 * Go's `AppendQuoteToASCII`, or `JSON.stringify`: writes the range between double quotes. In `"json"`, bytes
 * that are not UTF-8 are `ErrSyntax`.
 * @returns The position after the last byte, or a negated `ErrorCode`. After a failure, the bytes from `pos` on
 * are unspecified.
 */
export function appendQuoted(
  dst: Uint8Array,
  pos: number,
  bytes: Uint8Array,
  style: QuoteStyle,
  start = 0,
  end: number = bytes?.length,
): number {
  if (!isTarget(dst, pos) || (style !== "json" && style !== "go") || !isRange(bytes, start, end))
    return argumentError(pos);
  const isJson = style === "json";
  // The last byte of the room is kept for the closing quote.
  const room = dst.length - 1;
  if (pos >= room) return -ErrorCode.ErrRange;
  dst[pos] = Ascii.Quote;
  let out = pos + 1;
  for (let i = start; i < end; ) {
    const byte = bytes[i] & 0xff;
    if (IS_PLAIN[byte] === 1 && out < room) {
      dst[out++] = byte;
      i++;
      continue;
    }
    const length = sequenceLength(bytes, i, end);
    if (isJson && length < 0) return -ErrorCode.ErrSyntax;
    if (IS_PLAIN[byte] === 1 || (isJson && byte >= Ascii.Last)) {
      if (out + length > room) return -ErrorCode.ErrRange;
      for (let n = 0; n < length; n++) dst[out++] = bytes[i++] & 0xff;
      continue;
    }
    const value = length > 1 ? readCodePoint(bytes, i, length) : byte;
    const hasName = byte === Ascii.Quote || byte === Ascii.Backslash || hasLetter(byte, isJson);
    const digits = hasName ? 0 : value > 0xffff ? 8 : isJson || length > 1 ? 4 : 2;
    if (out + 2 + digits > room) return -ErrorCode.ErrRange;
    dst[out++] = Ascii.Backslash;
    if (hasName) dst[out++] = byte < Ascii.Space ? CONTROL_LETTERS[byte - FIRST_CONTROL] : byte;
    else dst[out++] = digits === 2 ? Ascii.LowerX : digits === 4 ? Ascii.LowerU : Ascii.UpperU;
    for (let n = digits - 1; n >= 0; n--) dst[out++] = PLAIN_DIGITS[(value >> (4 * n)) & 15];
    i += Math.max(length, 1);
  }
  dst[out] = Ascii.Quote;
  return out + 1;
}
