import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { argumentError, isTarget } from "../format/bytes.js";
import { isRange } from "../range.js";
import { QuotedResult } from "../results.js";
import { codePointLength, REPLACEMENT, readCodePoint, sequenceLength, writeCodePoint } from "../utf8.js";
import { escaped, Fault, IS_PLAIN, type QuoteStyle, readGoEscape, readJsonEscape } from "./escapes.js";

const scratch = /* @__PURE__ */ new QuotedResult();

/**
 * Go's `QuotedPrefix`: checks the literal at `start`, and sets `out.end`, `out.hitEnd` and `out.hasEscapes`.
 * `"go"` reads all three of Go's quotes.
 */
export function scanQuoted(
  out: QuotedResult,
  bytes: Uint8Array,
  style: QuoteStyle,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  const isValid = (style === "json" || style === "go") && isRange(bytes, start, end);
  out.hasEscapes = false;
  const stop = isValid ? findEnd(out, bytes, start, end, style === "json") : Fault.Invalid;
  out.end = stop < 0 ? start : stop;
  out.hitEnd = stop === Fault.Short;
  out.hasEscapes &&= stop >= 0;
  return stop < 0 ? ErrorCode.ErrSyntax : ErrorCode.Ok;
}

/**
 * Go's `Unquote`, or `JSON.parse` of a string: writes the value of the one literal that is the range, as UTF-8.
 * @returns The position after the last byte, or a negated `ErrorCode`. After a failure, the bytes from `pos` on
 * are unspecified.
 */
export function appendUnquoted(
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
  // The usual literal is checked as it is copied. Any other, and any failure, is checked first.
  const isUsual = end - start >= 2 && bytes[start] === Ascii.Quote && bytes[end - 1] === Ascii.Quote;
  const next = isUsual ? copyValue(dst, pos, bytes, start, end - 1, isJson) : -ErrorCode.ErrRange;
  if (next !== -ErrorCode.ErrRange) return next;
  if (findEnd(scratch, bytes, start, end, isJson) !== end) return -ErrorCode.ErrSyntax;
  if (isUsual) return next;
  return bytes[start] === Ascii.Backquote
    ? copyRaw(dst, pos, bytes, start + 1, end - 1)
    : copyValue(dst, pos, bytes, start, end - 1, false);
}

/** Reads the character or the escape at `start` into `escaped`, and returns its end or a `Fault`. */
function readCharacter(
  bytes: Uint8Array,
  start: number,
  end: number,
  quote: number,
  isJson: boolean,
): number {
  const byte = bytes[start] & 0xff;
  if (byte === Ascii.Backslash)
    return isJson ? readJsonEscape(bytes, start + 1, end) : readGoEscape(bytes, start + 1, end, quote);
  if (byte === quote || (isJson ? byte < Ascii.Space : byte === Ascii.LineFeed)) return Fault.Invalid;
  const length = sequenceLength(bytes, start, end);
  escaped.isByte = false;
  escaped.value = length === 1 ? byte : length > 1 ? readCodePoint(bytes, start, length) : REPLACEMENT;
  if (length > 0) return start + length;
  const isCut = start - length === end && byte >= 0xc2 && byte <= 0xf4;
  // Go replaces each byte that is not UTF-8.
  return isCut && (isJson || quote === Ascii.Apostrophe) ? Fault.Short : isJson ? Fault.Invalid : start + 1;
}

/** The index after the literal at `start`, or a `Fault`. */
function findEnd(out: QuotedResult, bytes: Uint8Array, start: number, end: number, isJson: boolean): number {
  if (start === end) return Fault.Short;
  const quote = bytes[start];
  if (quote !== Ascii.Quote && (isJson || (quote !== Ascii.Apostrophe && quote !== Ascii.Backquote)))
    return Fault.Invalid;
  for (let i = start + 1; i < end; ) {
    const byte = bytes[i];
    if (byte === quote) return i + 1;
    if (quote === Ascii.Backquote) {
      out.hasEscapes ||= byte === Ascii.Return;
      i++;
    } else if (quote === Ascii.Quote && IS_PLAIN[byte] === 1) {
      i++;
    } else {
      // Single quotes hold one character.
      if (quote === Ascii.Apostrophe && i > start + 1) return Fault.Invalid;
      const next = readCharacter(bytes, i, end, quote, isJson);
      if (next < 0) return next;
      out.hasEscapes ||= byte === Ascii.Backslash || next - i !== codePointLength(escaped.value);
      i = next;
    }
  }
  return Fault.Short;
}

/** Writes the value between the quotes at `start` and `last`. */
function copyValue(
  dst: Uint8Array,
  pos: number,
  bytes: Uint8Array,
  start: number,
  last: number,
  isJson: boolean,
): number {
  const quote = bytes[start];
  const room = dst.length;
  let out = pos;
  for (let i = start + 1; i < last; ) {
    // Four bytes a step, because each turn checks both arrays again.
    for (const stop = Math.min(last, i + room - out) - 3; i < stop; i += 4, out += 4) {
      const a = bytes[i] & 0xff;
      const b = bytes[i + 1] & 0xff;
      const c = bytes[i + 2] & 0xff;
      const d = bytes[i + 3] & 0xff;
      if ((IS_PLAIN[a] & IS_PLAIN[b] & IS_PLAIN[c] & IS_PLAIN[d]) === 0) break;
      dst[out] = a;
      dst[out + 1] = b;
      dst[out + 2] = c;
      dst[out + 3] = d;
    }
    while (i < last && out < room && IS_PLAIN[bytes[i] & 0xff] === 1) dst[out++] = bytes[i++] & 0xff;
    if (i === last) break;
    i = readCharacter(bytes, i, last + 1, quote, isJson);
    if (i < 0 || i > last) return -ErrorCode.ErrSyntax;
    const { value, isByte } = escaped;
    if (out + (isByte ? 1 : codePointLength(value)) > room) return -ErrorCode.ErrRange;
    if (isByte || value <= Ascii.Last) dst[out++] = value;
    else out = writeCodePoint(dst, out, value);
  }
  return out > room ? -ErrorCode.ErrRange : out;
}

/** Go drops the carriage returns between backquotes. */
function copyRaw(dst: Uint8Array, pos: number, bytes: Uint8Array, start: number, end: number): number {
  let out = pos;
  for (let i = start; i < end; i++) {
    if (bytes[i] === Ascii.Return) continue;
    if (out >= dst.length) return -ErrorCode.ErrRange;
    dst[out++] = bytes[i] & 0xff;
  }
  return out > dst.length ? -ErrorCode.ErrRange : out;
}
