// Times with no layout: every spelling that has one meaning, as a whole cell or at the start of the rest of a line.

import { Ascii, asciiBytes, isDigit, isSign } from "../../../ascii.js";
import { ErrorCode } from "../../../errors.js";
import { CommonLogTime, IsoTime, parseTime, scanTime, type TimeLayout, TimeResult } from "../../../index.js";
import { Calendar } from "../../../time/calendar.js";
import { fourAt, piece } from "../../../time/fields.js";
import { hasSecondsAt } from "../../../time/template.js";
import { skipDigits, startsWith } from "../../bytes.js";
import { trimStart } from "../spaces.js";
import { readAnyFraction, readAnyZone, scanTimeOfDay } from "./clock.js";
import { NO_TIME, setOffset } from "./column-layout.js";
import { lenientLayout, setYear } from "./years.js";
import { type Abbreviations, skipZoneName } from "./zone-words.js";

/** Any time of day may follow these. */
export const DATE_PATTERNS = [
  "%Y-%m-%d",
  "%Y/%m/%d",
  "%d.%m.%Y",
  "%d %b %Y",
  "%d-%b-%Y",
  "%b %d, %Y",
  "%b %d %Y",
  "%a, %d %b %Y",
];
/** A fraction may follow these. Then the first may have a zone, and the second has its year. */
export const COMPACT = "%Y%m%dT%H%M%S";
export const ASCTIME = "%a %b %e %T";
export const SYSLOG = "%b %e %T";
const MONOTONIC = /* @__PURE__ */ asciiBytes(" m=");

const layouts = /* @__PURE__ */ new Map<string, TimeLayout>();
/** What the last scan of a line found. */
export const logTime = /* @__PURE__ */ new TimeResult();

export function layoutOf(pattern: string): TimeLayout {
  if (!layouts.has(pattern)) layouts.set(pattern, lenientLayout(pattern));
  return layouts.get(pattern) as TimeLayout;
}

/** Scans a pattern that ends in seconds, and any fraction. */
function scanSeconds(
  out: TimeResult,
  pattern: string,
  bytes: Uint8Array,
  start: number,
  end: number,
): ErrorCode {
  const code = scanTime(out, bytes, layoutOf(pattern), start, end);
  if (code === ErrorCode.ErrSyntax) return code;
  out.end = readAnyFraction(bytes, out.end, end);
  out.nanos = piece.value;
  return code;
}

function scanCompact(
  out: TimeResult,
  bytes: Uint8Array,
  start: number,
  end: number,
  isCell: boolean,
): ErrorCode {
  const code = scanSeconds(out, COMPACT, bytes, start, end);
  if (code === ErrorCode.ErrSyntax) return code;
  out.end = readAnyZone(bytes, out.end, end, isCell);
  return piece.value === Calendar.NoOffset ? code : Math.max(code, setOffset(out, piece.value));
}

function scanAsctime(out: TimeResult, bytes: Uint8Array, start: number, end: number): ErrorCode {
  const code = scanSeconds(out, ASCTIME, bytes, start, end);
  if (code === ErrorCode.ErrSyntax) return code;
  let i = out.end;
  while (i < end && bytes[i] === Ascii.Space) i++;
  const year = i > out.end && end - i >= 4 ? fourAt(bytes, i) : -1;
  if (year < 0) return ErrorCode.ErrSyntax;
  out.end = i + 4;
  return setYear(out, year) ? code : ErrorCode.ErrRange;
}

/** Scans any spelling that has a year. A cell may also be a date alone. Of two codes, `ErrSyntax` is the greater. */
function scanSpelling(
  out: TimeResult,
  bytes: Uint8Array,
  start: number,
  end: number,
  isCell: boolean,
): ErrorCode {
  let code: ErrorCode = ErrorCode.ErrSyntax;
  for (let n = 0; n < DATE_PATTERNS.length && code === ErrorCode.ErrSyntax; n++) {
    code = scanTime(out, bytes, layoutOf(DATE_PATTERNS[n]), start, end);
    if (code !== ErrorCode.ErrSyntax && !(isCell && out.end === end))
      code = Math.max(code, scanTimeOfDay(out, bytes, out.end, end, isCell));
  }
  if (code === ErrorCode.ErrSyntax) code = scanTime(out, bytes, CommonLogTime, start, end);
  if (code === ErrorCode.ErrSyntax) code = scanCompact(out, bytes, start, end, isCell);
  return code === ErrorCode.ErrSyntax ? scanAsctime(out, bytes, start, end) : code;
}

/** Go names a zone in three or more capitals, or by its offset again. With any other word, it returns `start`. */
function skipOwnName(offset: number, bytes: Uint8Array, start: number, end: number): number {
  const stop = skipZoneName(bytes, start, end);
  if (stop - start < 3) return start;
  if (isSign(bytes[start])) return piece.value === offset ? stop : start;
  return ((bytes[start] | bytes[stop - 1]) & Ascii.LowerBit) === 0 ? stop : start;
}

/** Skips what may follow an offset and changes nothing: Go's ` CET m=+0.01`, Java's `[Europe/Paris]` and mail's ` (CET)`. */
function skipSuffix(offset: number, bytes: Uint8Array, start: number, end: number): number {
  if (bytes[start] === Ascii.OpenBracket) return bytes[end - 1] === Ascii.CloseBracket ? end : start;
  if (bytes[start] !== Ascii.Space) return start;
  if (start + 1 < end && bytes[start + 1] === Ascii.OpenParen)
    return bytes[end - 1] === Ascii.CloseParen ? end : start;
  const i = startsWith(bytes, start, end, MONOTONIC) ? start : skipOwnName(offset, bytes, start + 1, end);
  if (!startsWith(bytes, i, end, MONOTONIC)) return i;
  const digits = Math.min(i + MONOTONIC.length + 1, end);
  return digits < end && isDigit(bytes[digits])
    ? readAnyFraction(bytes, skipDigits(bytes, digits, end), end)
    : i;
}

/** Reads what follows a time in its cell, from `out.end` on. */
export function finishCell(
  out: TimeResult,
  code: ErrorCode,
  bytes: Uint8Array,
  end: number,
  abbreviations: Abbreviations,
): ErrorCode {
  if (code !== ErrorCode.Ok || out.end === end) return code;
  if (out.hasOffset) return skipSuffix(out.offset, bytes, out.end, end) === end ? code : ErrorCode.ErrSyntax;
  const word = trimStart(bytes, out.end, end);
  const offset = word > out.end ? abbreviations.offsetOf(bytes, word, end) : Calendar.NoOffset;
  return offset === Calendar.NoOffset ? ErrorCode.ErrSyntax : setOffset(out, offset);
}

/** Reads a whole cell that has a year. */
export function readAnySpelling(
  out: TimeResult,
  bytes: Uint8Array,
  start: number,
  end: number,
  abbreviations: Abbreviations,
): ErrorCode {
  const code = parseTime(out, bytes, IsoTime, start, end);
  return code === ErrorCode.ErrSyntax
    ? finishCell(out, scanSpelling(out, bytes, start, end, true), bytes, end, abbreviations)
    : code;
}

/** Reads a whole cell in syslog's spelling, which leaves the year to be chosen. */
export function readSyslogTime(out: TimeResult, bytes: Uint8Array, start: number, end: number): ErrorCode {
  const code = scanSeconds(out, SYSLOG, bytes, start, end);
  return out.end === end ? code : ErrorCode.ErrSyntax;
}

/** These two return the end of the time at `start` of a line, which may be an impossible one, or `NO_TIME`. */
export function scanSyslogTime(bytes: Uint8Array, start: number, end: number): number {
  return scanSeconds(logTime, SYSLOG, bytes, start, end) === ErrorCode.ErrSyntax ? NO_TIME : logTime.end;
}

export function scanLogTime(bytes: Uint8Array, start: number, end: number): number {
  return scanSpelling(logTime, bytes, start, end, false) === ErrorCode.ErrSyntax
    ? scanSyslogTime(bytes, start, end)
    : logTime.end;
}

/** Whether the time that `scanLogTime` has just found ends at an offset's minutes, with its seconds still to come. */
export function endsInsideOffset(bytes: Uint8Array, stop: number, end: number): boolean {
  const hasMinutes = logTime.hasOffset && isDigit(bytes[stop - 1]) && !isSign(bytes[stop - "+hh".length]);
  return hasMinutes && hasSecondsAt(bytes, stop, end);
}
