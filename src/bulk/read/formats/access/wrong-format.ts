// Signs that a line which fits its format was written in another.

import { Ascii, asciiBytes, isBlank, isDigit, isLetter, isSign } from "../../../../ascii.js";
import { skipBlanks, skipDigits, startsWith } from "../../../bytes.js";
import { Ipv6 } from "../../../kernel/settings/access.js";
import { COMMON_ZONES, RARE_ZONES } from "../../../zone-names.js";
import { UNIX } from "./address.js";

/** The digits of an offset such as `+0200`. */
const OFFSET_DIGITS = 4;
const wordsOf = (list: string): Uint8Array[] => list.split(" ").map(asciiBytes);
const UTC_NAMES = /* @__PURE__ */ wordsOf("UTC GMT");
/** The kernel leaves to the plain path a word with a `T` as its second to fourth letter, `MSK` and `WIB`. */
const ZONE_NAMES = /* @__PURE__ */ (() => [...COMMON_ZONES, ...RARE_ZONES.map(asciiBytes)])();
/** It also leaves a capitalised word that has a slash. */
const ZONE_AREAS = /* @__PURE__ */ wordsOf(
  "Africa America Antarctica Asia Atlantic Australia Europe Indian Pacific US",
);

export function hasBlank(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (isBlank(bytes[i])) return true;
  return false;
}

/** An address or a host's name has no blank and no colour code, and it has colons only as IPv6 and `unix:` do. */
export function couldBeAddress(bytes: Uint8Array, start: number, end: number): boolean {
  let firstColon = end;
  let colons = 0;
  for (let i = start; i < end; i++) {
    if (isBlank(bytes[i]) || bytes[i] === Ascii.Escape) return false;
    if (bytes[i] === Ascii.Colon && colons++ === 0) firstColon = i;
  }
  if (colons === 0 || startsWith(bytes, start, end, UNIX)) return true;
  return colons > 1 && firstColon - start <= Ipv6.LastFirstColon;
}

function skipLetters(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && isLetter(bytes[i])) i++;
  return i;
}

function isAmong(words: readonly Uint8Array[], bytes: Uint8Array, start: number, end: number): boolean {
  for (let n = 0; n < words.length; n++)
    if (words[n].length === end - start && startsWith(bytes, start, end, words[n])) return true;
  return false;
}

/** Whether what `%Z` wrote is UTC. */
export function isUtc(bytes: Uint8Array, start: number, end: number): boolean {
  let i = start + 1;
  while (i < end && bytes[i] === Ascii.Zero) i++;
  return (isSign(bytes[start]) && i > start + 1 && i === end) || isAmong(UTC_NAMES, bytes, start, end);
}

function startsClock(bytes: Uint8Array, start: number, end: number): boolean {
  const colon = skipDigits(bytes, start, end);
  const hasHour = colon > start && colon - start <= 2 && colon < end && bytes[colon] === Ascii.Colon;
  return hasHour && skipDigits(bytes, colon + 1, end) === colon + 3;
}

/** The end of the digits at `start`, or `start` if they go on as a decimal, an address or a clock does. */
function skipInteger(bytes: Uint8Array, start: number, end: number): number {
  const i = skipDigits(bytes, start, end);
  const goesOn =
    i + 1 < end && (bytes[i] === Ascii.Point || bytes[i] === Ascii.Colon) && isDigit(bytes[i + 1]);
  return goesOn ? start : i;
}

function startsZone(bytes: Uint8Array, start: number, end: number): boolean {
  if (isSign(bytes[start])) {
    const digits = skipInteger(bytes, start + 1, end) - start - 1;
    return digits === 2 || digits === OFFSET_DIGITS || startsClock(bytes, start + 1, end);
  }
  const stop = skipLetters(bytes, start, end);
  if (stop < end && bytes[stop] === Ascii.Slash) return isAmong(ZONE_AREAS, bytes, start, stop);
  if (isAmong(UTC_NAMES, bytes, start, stop))
    return stop + 1 < end && isSign(bytes[stop]) && isDigit(bytes[stop + 1]);
  return isAmong(ZONE_NAMES, bytes, start, stop);
}

/** Whether the text at `next` is the clock of the date from `start` to `stop`, or the fraction or zone of such a time. */
export function continuesTime(
  bytes: Uint8Array,
  start: number,
  stop: number,
  next: number,
  end: number,
): boolean {
  if (next >= end || stop - start <= 1) return false;
  let i = start;
  while (i < stop && bytes[i] !== Ascii.Colon) i++;
  if (i === stop) return startsClock(bytes, next, end);
  while (i < stop && (isDigit(bytes[i]) || bytes[i] === Ascii.Colon)) i++;
  if (bytes[i] === Ascii.Point || bytes[i] === Ascii.Comma) {
    if (next === i + 1 && i === stop && skipInteger(bytes, next, end) > next) return true;
    if (i < stop) i = skipDigits(bytes, i + 1, stop);
  }
  i = skipBlanks(bytes, i, stop);
  // AM and PM are no zone.
  if (
    i + 1 < stop &&
    skipLetters(bytes, i, stop) === i + 2 &&
    (bytes[i + 1] | Ascii.LowerBit) === Ascii.LowerM
  )
    i = skipBlanks(bytes, i + 2, stop);
  if (i < stop && (isSign(bytes[i]) || isLetter(bytes[i]))) return false;
  return startsZone(bytes, bytes[next - 1] === Ascii.Plus ? next - 1 : next, end);
}
