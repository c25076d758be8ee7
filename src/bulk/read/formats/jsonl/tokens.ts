// JSON's tokens. Each function returns the index after its token, or `BAD`.

import { Ascii, asciiBytes, isSign } from "../../../../ascii.js";
import { readJsonEscape } from "../../../../quote/escapes.js";
import { skipDigits, startsWith } from "../../../bytes.js";

export const BAD = -1;
const WORDS = /* @__PURE__ */ ["true", "false", "null"].map(asciiBytes);
const NON_FINITE = /* @__PURE__ */ ["NaN", "Infinity", "-Infinity"].map(asciiBytes);

/** What the last string held. */
export const string = { hasEscapes: false };

/** @param spansLines Whether a line feed is a space too, and does not end the line. */
export function skipSpace(bytes: Uint8Array, start: number, end: number, spansLines: boolean): number {
  let i = start;
  while (
    i < end &&
    (bytes[i] === Ascii.Space ||
      bytes[i] === Ascii.Tab ||
      bytes[i] === Ascii.Return ||
      (spansLines && bytes[i] === Ascii.LineFeed))
  )
    i++;
  return i;
}

/** Unlike `scanQuoted`, it takes bytes that are not UTF-8. */
export function skipString(bytes: Uint8Array, start: number, end: number): number {
  string.hasEscapes = false;
  if (bytes[start] !== Ascii.Quote) return BAD;
  for (let i = start + 1; i < end && bytes[i] >= Ascii.Space; ) {
    const byte = bytes[i++];
    if (byte === Ascii.Quote) return i;
    if (byte !== Ascii.Backslash) continue;
    string.hasEscapes = true;
    i = readJsonEscape(bytes, i, end);
    if (i < 0) break;
  }
  return BAD;
}

function skipSomeDigits(bytes: Uint8Array, start: number, end: number): number {
  const i = skipDigits(bytes, start, end);
  return i > start ? i : BAD;
}

/** A number, `true`, `false` or `null`. */
export function skipBare(bytes: Uint8Array, start: number, end: number): number {
  if (bytes[start] >= Ascii.LowerA) {
    for (let n = 0; n < WORDS.length; n++)
      if (startsWith(bytes, start, end, WORDS[n])) return start + WORDS[n].length;
    return BAD;
  }
  const first = bytes[start] === Ascii.Minus ? start + 1 : start;
  let i = first < end && bytes[first] === Ascii.Zero ? first + 1 : skipSomeDigits(bytes, first, end);
  if (i !== BAD && i < end && bytes[i] === Ascii.Point) i = skipSomeDigits(bytes, i + 1, end);
  if (i === BAD || i === end || (bytes[i] | Ascii.LowerBit) !== Ascii.LowerE) return i;
  return skipSomeDigits(bytes, i + 1 < end && isSign(bytes[i + 1]) ? i + 2 : i + 1, end);
}

/** What Python writes for a float that JSON has no number for. */
export function skipNonFinite(bytes: Uint8Array, start: number, end: number): number {
  for (let n = 0; n < NON_FINITE.length; n++)
    if (startsWith(bytes, start, end, NON_FINITE[n])) return start + NON_FINITE[n].length;
  return BAD;
}
