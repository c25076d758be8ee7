// Fits lines to patterns, as the plain path's matcher.ts does.

import { Ascii } from "../../../ascii";
import { Calendar } from "../../../time/constants";
import { Address, Status } from "../memory";
import { Part } from "../settings/access";
import { Check, FieldKind, Patterns, PatternWord, Trail } from "../settings/pattern";
import { offset } from "../time/pieces";
import { skipLogTime, warnsOfTimeEnd } from "../time/shapes";
import { followSteps } from "../time/steps";
import { isBlank, isLineEnd, splat } from "../vectors";
import { narrowRequest } from "./access";
import { findLineEnd, findStop, skipBlanks, trimBlanks } from "./search";
import {
  cellOf,
  clearCells,
  listEscaped,
  MISFIT,
  setCell,
  setLastCell,
  setting,
  UNSUPPORTED,
} from "./tokenizer";

const LETTERS: u32 = 26;

/** Whether the line fitted some pattern up to the end of a time. */
let hasTime = false;
/** How many words of the last pattern came before the field at which it failed. */
let reached = 0;

function note(index: i32, value: i32): void {
  store<i32>(4 * index, value, Address.Settings);
}

/** The end of a field's literal if it stands at `start`, or `MISFIT`. */
function afterLiteral(field: i32, start: i32): i32 {
  let literal = Address.Settings + setting(field + PatternWord.Literal);
  const end = literal + setting(field + PatternWord.LiteralLength);
  let at = start;
  for (; literal < end; literal++) {
    const wanted: i32 = load<u8>(literal);
    const byte: i32 = load<u8>(at);
    if (wanted !== Ascii.Space) {
      if (byte !== wanted) return MISFIT;
      at++;
    } else if (isBlank(byte)) {
      at = skipBlanks(at + 1);
    } else {
      return isLineEnd(byte) && literal + 1 === end && setting(field + PatternWord.IsBeforeLast)
        ? at
        : MISFIT;
    }
  }
  return at;
}

/** Where to look next for a literal that is not at `at`. It would fail in the same way from every blank of a run. */
function nextTry(at: i32, lead: i32): i32 {
  return lead === Ascii.Space ? max(skipBlanks(at), at + 1) : at + 1;
}

/** Notes a plain field, and returns the end of its literal. */
function readPlain(field: i32, start: i32, lead: i32, cell: i32): i32 {
  let at = start;
  while (true) {
    at = findStop(at, splat(lead), splat(lead), splat(Ascii.Return));
    const after = afterLiteral(field, at);
    if (after !== MISFIT) {
      setCell(cell, start, trimBlanks(start, at));
      return after;
    }
    if (isLineEnd(load<u8>(at))) return MISFIT;
    at = nextTry(at, lead);
  }
}

/** The same for a word. */
function readWord(field: i32, start: i32, lead: i32, cell: i32): i32 {
  let at = start;
  while (true) {
    at = findStop(at, splat(lead), splat(lead), splat(Ascii.Space));
    // Most words end at a literal of one byte.
    const isShort = load<u8>(at) === u8(lead) && setting(field + PatternWord.LiteralLength) === 1;
    let after = isShort && !isBlank(load<u8>(at + 1)) ? at + 1 : afterLiteral(field, at);
    if (at === start) after = MISFIT;
    if (after !== MISFIT) {
      setCell(cell, start, at);
      return after;
    }
    if (isBlank(load<u8>(at)) || isLineEnd(load<u8>(at))) return MISFIT;
    at++;
  }
}

function isInCapitals(cell: i32): bool {
  for (let at = load<i32>(cell); at < load<i32>(cell, 4); at++)
    if (u32(load<u8>(at) - Ascii.UpperA) >= LETTERS) return false;
  return true;
}

/** The plain path reads a line with a field that fails its check. */
function passes(check: i32, cell: i32): bool {
  let quotes = 0;
  for (let at = load<i32>(cell); at < load<i32>(cell, 4); at++) {
    if (check === Check.Paired) quotes += i32(load<u8>(at) === Ascii.Quote);
    else if (!load<u8>(check + min<i32>(load<u8>(at), Ascii.Last), Address.Settings)) return false;
  }
  return (quotes & 1) === 0;
}

/** The same as `readPlain` for a quoted field, which is listed if it has escapes. */
function readQuoted(field: i32, start: i32, lead: i32, cell: i32): i32 {
  let isEscaped = false;
  let at = start;
  while (true) {
    at = findStop(at, splat(lead), splat(Ascii.Backslash), splat(Ascii.Return));
    const after = afterLiteral(field, at);
    if (after !== MISFIT) {
      setCell(cell, start, at);
      if (isEscaped && cell !== Address.Unread) listEscaped(cell);
      return after;
    }
    if (isLineEnd(load<u8>(at))) return MISFIT;
    if (load<u8>(at) === Ascii.Backslash && !isLineEnd(load<u8>(at + 1))) {
      isEscaped = true;
      at += 2;
    } else {
      at = nextTry(at, lead);
    }
  }
}

/** The end of so many bytes. Any that is not ASCII could be part of a character, and is left to the plain path. */
function skipFixed(start: i32, width: i32): i32 {
  for (let at = start; at - start < width; at++) {
    if (isLineEnd(load<u8>(at))) return MISFIT;
    if (load<u8>(at) > u8(Ascii.Last)) return UNSUPPORTED;
  }
  return start + width;
}

/** Takes back what the last pattern read after the words that the next one shares, and returns where those ended. */
function goBack(shared: i32): i32 {
  const trail = setting(Patterns.FieldsEnd);
  for (let words = max<i32>(shared, PatternWord.Size); words <= reached; words += PatternWord.Size)
    setCell(setting(trail + words + Trail.Cell), Address.Absent, Address.Absent);
  store<i32>(Status.EscapedEnd, setting(trail + shared + Trail.EscapedEnd));
  reached = shared;
  return setting(trail + shared + Trail.Position);
}

/** Reads on from the words that it shares, which end at `from`. Returns the line's end, `UNSUPPORTED` or `MISFIT`. */
function readPattern(first: i32, from: i32, cells: i32, pitch: i32): i32 {
  const shared = setting(first + PatternWord.Shared);
  const trail = setting(Patterns.FieldsEnd);
  let at = shared > 0 ? from : afterLiteral(first, from);
  for (let field = first + max<i32>(shared, PatternWord.Size); at > MISFIT; field += PatternWord.Size) {
    const kind = setting(field + PatternWord.Kind);
    const cell = cellOf(cells, pitch, setting(field + PatternWord.Slot));
    reached = field - first;
    note(trail + reached + Trail.Position, at);
    note(trail + reached + Trail.EscapedEnd, load<i32>(Status.EscapedEnd));
    note(trail + reached + Trail.Cell, cell);
    const lead: i32 = setting(field + PatternWord.LiteralLength)
      ? load<u8>(setting(field + PatternWord.Literal), Address.Settings)
      : Ascii.Space;
    const check = setting(field + PatternWord.Check);
    if (kind === FieldKind.Word) {
      // Most words end at a literal of one byte, with no blank after it. This is `readWord` for those.
      const stop = findStop(at, splat(lead), splat(lead), splat(Ascii.Space));
      const isUsual =
        i32(setting(field + PatternWord.LiteralLength) === 1) &
        i32(stop > at) &
        i32(i32(load<u8>(stop)) === lead) &
        i32(i32(load<u8>(stop, 1)) > Ascii.Space);
      if (isUsual) setCell(cell, at, stop);
      at = isUsual ? stop + 1 : readWord(field, at, lead, cell);
      if (setting(field + PatternWord.Argument) && at > MISFIT && !isInCapitals(cell)) return MISFIT;
      if (check !== Check.None && at > MISFIT && !passes(check, cell)) return UNSUPPORTED;
      continue;
    }
    let start = at;
    if (lead !== Ascii.Tab) start = skipBlanks(at);
    else while (load<u8>(start) === Ascii.Space) start++;

    if (kind === FieldKind.Plain) {
      at = readPlain(field, start, lead, cell);
      if (check !== Check.None && at > MISFIT && !passes(check, cell)) return UNSUPPORTED;
    } else if (kind === FieldKind.Quoted) {
      at = readQuoted(field, at, lead, cell);
    } else if (kind === FieldKind.Last) {
      at = findLineEnd(start);
      setCell(cell, start, at);
      setLastCell(cell);
      return at;
    } else if (kind === FieldKind.End) {
      setLastCell(0);
      return isLineEnd(load<u8>(start)) ? start : MISFIT;
    } else {
      const argument = setting(field + PatternWord.Argument);
      let stop: i32;
      if (kind === FieldKind.Time) stop = skipLogTime(start);
      else
        stop =
          kind === FieldKind.Fixed
            ? skipFixed(at, argument)
            : followSteps(Address.Settings + argument, start);
      if (stop <= MISFIT) return stop;
      // With no literal to claim it, a colon may start the seconds of an offset.
      if (
        kind === FieldKind.Time &&
        load<u8>(stop) === Ascii.Colon &&
        offset !== Calendar.NoOffset &&
        setting(field + PatternWord.LiteralLength) === 0
      )
        return UNSUPPORTED;
      // A comma after the seconds may be the pattern's, and start no fraction.
      if (
        kind === FieldKind.Time &&
        lead === Ascii.Comma &&
        warnsOfTimeEnd() &&
        findStop(start, splat(lead), splat(lead), splat(Ascii.Return)) < stop
      )
        return UNSUPPORTED;
      hasTime = hasTime || kind !== FieldKind.Fixed;
      start = min(start, stop);
      setCell(cell, start, trimBlanks(start, stop));
      at = afterLiteral(field, isBlank(lead) ? stop : skipBlanks(stop));
    }
  }
  return at;
}

/** Gives a part of the request its cell. It is false if the plain path must. */
function takePart(request: i32, cell: i32, part: i32): bool {
  if (cell === Address.Unread) return true;
  const start = load<i32>(request);
  const end = load<i32>(request, 4);
  const isWord = start < end && u32((load<u8>(start) | Ascii.LowerBit) - Ascii.LowerA) < LETTERS;
  setCell(cell, isWord ? start : Address.Absent, isWord ? end : Address.Absent);
  return !isWord || narrowRequest(cell, part);
}

/** The same for all its parts. A request with escapes is left to the plain path. */
function splitRequest(cells: i32, pitch: i32, listed: i32): bool {
  const request = cellOf(cells, pitch, setting(Patterns.Request));
  for (let at = listed; at < load<i32>(Status.EscapedEnd); at += 4)
    if (load<i32>(at) === request) return false;
  return (
    takePart(request, cellOf(cells, pitch, setting(Patterns.Method)), Part.Method) &&
    takePart(request, cellOf(cells, pitch, setting(Patterns.Target)), Part.Target) &&
    takePart(request, cellOf(cells, pitch, setting(Patterns.Protocol)), Part.Protocol)
  );
}

export function readPatternLine(start: i32, cells: i32, pitch: i32): i32 {
  const listed = load<i32>(Status.EscapedEnd);
  hasTime = false;
  reached = 0;
  note(setting(Patterns.FieldsEnd) + Trail.Position, start);
  note(setting(Patterns.FieldsEnd) + Trail.EscapedEnd, listed);
  if (setting(Patterns.IsList)) clearCells(cells, pitch, setting(Patterns.Slots));
  for (
    let first: i32 = Patterns.Fields;
    first < setting(Patterns.FieldsEnd);
    first = setting(first + PatternWord.NextPattern)
  ) {
    const shared = setting(first + PatternWord.Shared);
    // It has the field at which the last one failed.
    if (shared > reached) continue;
    const end = readPattern(first, goBack(shared), cells, pitch);
    if (end > MISFIT && setting(first + PatternWord.Argument) !== setting(Patterns.Group)) return UNSUPPORTED;
    if (end > MISFIT && setting(Patterns.Request) >= 0 && !splitRequest(cells, pitch, listed))
      return UNSUPPORTED;
    if (end !== MISFIT) return end;
  }
  store<i32>(Status.EscapedEnd, listed);
  return hasTime ? UNSUPPORTED : MISFIT;
}
