// Syslog, whose grammar is in the plain path's syslog/index.ts. Fields with one space between them are ordinary.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import { Priority, Syslog } from "../settings/syslog";
import { weekdayAt } from "../time/calendar";
import { pairAt } from "../time/pieces";
import { isSurelyNoTime, isZoneWord, skipIsoTime, skipSyslogTime, warnsOfTimeEnd } from "../time/shapes";
import { isBlank, isBom, isDigit, isLineEnd, splat } from "../vectors";
import { NO_PRIORITY, priorityEnd, readPriorityWord } from "./priority-words";
import { findLineEnd, findStop, skipBlanks } from "./search";
import { cellOf, MISFIT, setCell, setLastCell, setting, UNSUPPORTED } from "./tokenizer";

/** `1 ` and `--`, with the first in the lowest byte. */
const VERSION = 0x2031;
const DASHES = 0x2d2d;
const BOM_LENGTH = 3;
/** That of `GMT+01:00`. */
const MAX_ZONE_LENGTH = 9;
/** Those of `Sun ` and ` 2026`. */
const WEEKDAY_LENGTH = 4;
const YEAR_LENGTH = 5;

/** Whether the line's priority has been read. */
let hasPriority = false;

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

function notePriority(cells: i32, pitch: i32, priority: i32): void {
  hasPriority = true;
  noteNumber(Syslog.Facility, cells, pitch, priority >> Priority.SeverityBits);
  noteNumber(Syslog.Severity, cells, pitch, priority & Priority.SeverityMask);
}

/** Notes the word at `start` if it is the line's first priority, and returns whether it is. */
function notePriorityWord(start: i32, hasBrackets: bool, cells: i32, pitch: i32): bool {
  const priority = hasPriority ? NO_PRIORITY : readPriorityWord(start, hasBrackets);
  if (priority !== NO_PRIORITY) notePriority(cells, pitch, priority);
  return priority !== NO_PRIORITY;
}

/** The end of a word, or `UNSUPPORTED` if it holds a control character. */
function findWordEnd(start: i32): i32 {
  const end = findStop(start, splat(Ascii.Space), splat(Ascii.Space), splat(Ascii.Return));
  return isBlank(load<u8>(end)) || isLineEnd(load<u8>(end)) ? end : UNSUPPORTED;
}

/** Returns where the message starts, as do the readers below. */
function readRfc3164(timeEnd: i32, cells: i32, pitch: i32): i32 {
  let word = skipBlanks(timeEnd);
  if (word === timeEnd) return UNSUPPORTED;
  if (load<u8>(word) === Ascii.LessThan && notePriorityWord(word, true, cells, pitch))
    word = skipBlanks(priorityEnd);
  let end = findWordEnd(word);
  if (end <= word) return UNSUPPORTED;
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
  if (load<u8>(end - 1) === Ascii.Colon) return readTag(word, end, cells, pitch);
  return notePriorityWord(word, false, cells, pitch)
    ? readAfterPriority(cells, pitch)
    : readTag(word, end, cells, pitch);
}

function readAfterPriority(cells: i32, pitch: i32): i32 {
  const word = skipBlanks(priorityEnd);
  const end = findWordEnd(word);
  return end === UNSUPPORTED ? UNSUPPORTED : readTag(word, end, cells, pitch);
}

/** Notes the app and the pid, if this word has them. */
function readTag(word: i32, end: i32, cells: i32, pitch: i32): i32 {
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

/** Notes the message, and returns the line's end. */
function readMessage(start: i32, cells: i32, pitch: i32): i32 {
  if (start === UNSUPPORTED) return UNSUPPORTED;
  const end = findLineEnd(start);
  const cell = cellOf(cells, pitch, setting(Syslog.Message));
  setCell(cell, start, end);
  setLastCell(cell);
  return end;
}

/** Reads a line that starts like `Sun Mar  1 09:00:00 2026`, which is ordinary only if a priority follows that. */
function readOpenWrtLine(start: i32, cells: i32, pitch: i32): i32 {
  if (weekdayAt(start) === 0 || load<u8>(start + WEEKDAY_LENGTH - 1) !== Ascii.Space) return UNSUPPORTED;
  const gap = skipSyslogTime(start + WEEKDAY_LENGTH);
  if (gap === UNSUPPORTED || load<u8>(gap) !== Ascii.Space || pairAt(gap + 1) > 99 || pairAt(gap + 3) > 99)
    return UNSUPPORTED;
  const end = gap + YEAR_LENGTH;
  if (!isBlank(load<u8>(end)) || !notePriorityWord(skipBlanks(end), false, cells, pitch)) return UNSUPPORTED;
  note(Syslog.Time, cells, pitch, start, end);
  note(Syslog.Host, cells, pitch, 0, 0);
  return readMessage(readAfterPriority(cells, pitch), cells, pitch);
}

/** Returns the line's end, `UNSUPPORTED` or `MISFIT`. */
export function readSyslogLine(start: i32, cells: i32, pitch: i32): i32 {
  let at = start;
  if (load<u8>(at) === Ascii.LessThan) {
    let priority = 0;
    for (at++; at <= start + Priority.MaxDigits && isDigit(load<u8>(at)); at++)
      priority = 10 * priority + load<u8>(at) - Ascii.Zero;
    if (at === start + 1 || load<u8>(at++) !== Ascii.GreaterThan || priority > Priority.Max) return MISFIT;
    notePriority(cells, pitch, priority);
  } else {
    hasPriority = false;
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
  if (timeEnd === UNSUPPORTED) {
    if (isRfc5424 || i32(load<u16>(start)) === DASHES) return UNSUPPORTED;
    return isSurelyNoTime(time) ? MISFIT : readOpenWrtLine(time, cells, pitch);
  }
  if (isRfc5424 && findWordEnd(time) !== timeEnd) return UNSUPPORTED;
  note(Syslog.Time, cells, pitch, time, timeEnd);
  const message = isRfc5424 ? readRfc5424(timeEnd, cells, pitch) : readRfc3164(timeEnd, cells, pitch);
  return readMessage(message, cells, pitch);
}
