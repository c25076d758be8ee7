// Syslog, whose grammar is in the plain path's syslog/index.ts. Fields with one space between them are ordinary.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import { Priority, Syslog } from "../settings/syslog";
import { pairAt } from "../time/pieces";
import { isSurelyNoTime, isZoneWord, skipIsoTime, skipSyslogTime, warnsOfTimeEnd } from "../time/shapes";
import { isBlank, isBom, isDigit, isLineEnd, splat } from "../vectors";
import { findLineEnd, findStop, skipBlanks } from "./search";
import { cellOf, MISFIT, setCell, setLastCell, setting, UNSUPPORTED } from "./tokenizer";

/** `1 ` and `--`, with the first in the lowest byte. */
const VERSION = 0x2031;
const DASHES = 0x2d2d;
const BOM_LENGTH = 3;
/** That of `GMT+01:00`. */
const MAX_ZONE_LENGTH = 9;

/** Notes a field, which is absent if it is empty or `-`. */
function note(field: Syslog, cells: i32, pitch: i32, start: i32, end: i32): void {
  const isAbsent = start === end || (end - start === 1 && load<u8>(start) === Ascii.Minus);
  setCell(
    cellOf(cells, pitch, setting(field)),
    isAbsent ? Address.Absent : start,
    isAbsent ? Address.Absent : end,
  );
}

/** Notes a number under 100, by pointing into the table of digits. */
function noteNumber(field: Syslog, cells: i32, pitch: i32, value: i32): void {
  const end = Address.Quads + 4 * (value + 1);
  note(field, cells, pitch, end - 1 - i32(value > 9), end);
}

/** The end of a word, or `UNSUPPORTED` if it holds a control character. */
function findWordEnd(start: i32): i32 {
  const end = findStop(start, splat(Ascii.Space), splat(Ascii.Space), splat(Ascii.Return));
  return isBlank(load<u8>(end)) || isLineEnd(load<u8>(end)) ? end : UNSUPPORTED;
}

/** These two return where the message starts, given the end of the time. */
function readRfc3164(timeEnd: i32, cells: i32, pitch: i32): i32 {
  let word = skipBlanks(timeEnd);
  let end = findWordEnd(word);
  if (word === timeEnd || end <= word) return UNSUPPORTED;
  // A year or a zone may stand in the place of the host.
  if (
    warnsOfTimeEnd() &&
    end - word <= MAX_ZONE_LENGTH &&
    (isZoneWord(word) || (end - word === 4 && pairAt(word) <= 99))
  )
    return UNSUPPORTED;
  const hasHost = load<u8>(end - 1) !== Ascii.Colon || load<u8>(end - 2) === Ascii.Colon;
  note(Syslog.Host, cells, pitch, word, hasHost ? end : word);
  if (hasHost) {
    word = skipBlanks(end);
    end = findWordEnd(word);
    if (end === UNSUPPORTED) return UNSUPPORTED;
  }
  const hasTag = end - word >= 2 && load<u8>(end - 1) === Ascii.Colon;
  let open = word;
  if (hasTag && load<u8>(end - 2) === Ascii.CloseBracket) {
    // The last opening bracket among the 16 bytes before the colon. A longer pid is not ordinary.
    const brackets = i8x16.bitmask(i8x16.eq(v128.load(end - 17), splat(Ascii.OpenBracket)));
    if (brackets === 0) return UNSUPPORTED;
    open = max(end - 17 + (31 - clz(brackets)), word);
  }
  note(Syslog.App, cells, pitch, word, open > word ? open : hasTag ? end - 1 : word);
  note(Syslog.Pid, cells, pitch, open + 1, open > word ? end - 2 : open + 1);
  note(Syslog.MessageId, cells, pitch, 0, 0);
  note(Syslog.Data, cells, pitch, 0, 0);
  return hasTag ? skipBlanks(end) : word;
}

/** The end of structured data in brackets, or `UNSUPPORTED`. */
function skipData(start: i32): i32 {
  let isQuoted = false;
  let at = start - 1;
  while (true) {
    at = findStop(
      at + 1,
      splat(Ascii.Quote),
      splat(isQuoted ? Ascii.Backslash : Ascii.CloseBracket),
      splat(Ascii.Return),
    );
    const byte: i32 = load<u8>(at);
    if (byte === Ascii.Backslash) at++;
    if (isLineEnd(load<u8>(at))) return UNSUPPORTED;
    if (byte === Ascii.Quote) isQuoted = !isQuoted;
    else if (byte === Ascii.CloseBracket && load<u8>(at + 1) !== Ascii.OpenBracket) return at + 1;
  }
}

function readRfc5424(timeEnd: i32, cells: i32, pitch: i32): i32 {
  let at = timeEnd;
  for (let field: i32 = Syslog.Host; field <= Syslog.Data; field++) {
    if (load<u8>(at) !== Ascii.Space) return UNSUPPORTED;
    const first = at + 1;
    const lead: i32 = load<u8>(first);
    if (field < Syslog.Data) at = findWordEnd(first);
    else at = lead === Ascii.Minus ? first + 1 : lead === Ascii.OpenBracket ? skipData(first) : UNSUPPORTED;
    if (at <= first) return UNSUPPORTED;
    note(field, cells, pitch, first, at);
  }
  if (isLineEnd(load<u8>(at))) return at;
  return load<u8>(at) === Ascii.Space ? at + 1 + (isBom(at + 1) ? BOM_LENGTH : 0) : UNSUPPORTED;
}

/** Returns the line's end, `UNSUPPORTED` or `MISFIT`. */
export function readSyslogLine(start: i32, cells: i32, pitch: i32): i32 {
  let at = start;
  if (load<u8>(at) === Ascii.LessThan) {
    let priority = 0;
    for (at++; at <= start + Priority.MaxDigits && isDigit(load<u8>(at)); at++)
      priority = 10 * priority + load<u8>(at) - Ascii.Zero;
    if (at === start + 1 || load<u8>(at++) !== Ascii.GreaterThan || priority > Priority.Max) return MISFIT;
    noteNumber(Syslog.Facility, cells, pitch, priority >> Priority.SeverityBits);
    noteNumber(Syslog.Severity, cells, pitch, priority & Priority.SeverityMask);
  } else {
    note(Syslog.Facility, cells, pitch, 0, 0);
    note(Syslog.Severity, cells, pitch, 0, 0);
  }

  const isRfc5424 = i32(load<u16>(at)) === VERSION;
  const time = isRfc5424 ? at + 2 : at;
  const timeEnd = isDigit(load<u8>(time))
    ? skipIsoTime(time)
    : isRfc5424
      ? UNSUPPORTED
      : skipSyslogTime(time);
  if (timeEnd === UNSUPPORTED)
    return !isRfc5424 && i32(load<u16>(start)) !== DASHES && isSurelyNoTime(time) ? MISFIT : UNSUPPORTED;
  if (isRfc5424 && findWordEnd(time) !== timeEnd) return UNSUPPORTED;
  note(Syslog.Time, cells, pitch, time, timeEnd);
  const message = isRfc5424 ? readRfc5424(timeEnd, cells, pitch) : readRfc3164(timeEnd, cells, pitch);
  if (message === UNSUPPORTED) return UNSUPPORTED;
  const end = findLineEnd(message);
  const cell = cellOf(cells, pitch, setting(Syslog.Message));
  setCell(cell, message, end);
  setLastCell(cell);
  return end;
}
