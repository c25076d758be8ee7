// The loops that the log formats share: over lines, over entries of several lines, and over the cells of a field.

import { Ascii } from "../../../ascii";
import { Address, Status, Stride } from "../memory";
import { GrammarKind, onlyFeedsEndLines } from "../settings/grammar";
import { isBom, isLineEnd } from "../vectors";
import { readAccessLine } from "./access";
import { readCriLine } from "./containers";
import { beginRange, beginRecords, readJsonLine } from "./json-records";
import { Framing } from "./jsonl";
import { forgetExpected } from "./keys";
import { afterLineEnd, endOfLines } from "./line-ends";
import { readLogfmtLine } from "./logfmt";
import { readPatternLine } from "./pattern";
import { findLineEnd, skipBlanks } from "./search";
import { readSyslogLine } from "./syslog";
import {
  clearCells,
  finish,
  lastCell,
  listEscaped,
  MISFIT,
  setRow,
  UNCOUNTED,
  UNSUPPORTED,
} from "./tokenizer";
import { unescapeListed } from "./unescape";

/** Returns the line's end, `UNSUPPORTED` or `MISFIT`. */
function readLine(kind: GrammarKind, start: i32, row: i32, cells: i32, pitch: i32): i32 {
  if (kind === GrammarKind.Pattern) return readPatternLine(start, cells, pitch);
  if (kind === GrammarKind.Syslog) return readSyslogLine(start, cells, pitch);
  if (load<u8>(start) <= u8(Ascii.Space)) return UNSUPPORTED;
  if (kind === GrammarKind.Logfmt) return readLogfmtLine(start, row, cells, pitch);
  if (kind === GrammarKind.Access) return readAccessLine(start, cells, pitch);
  return kind === GrammarKind.Cri ? readCriLine(start, cells, pitch) : readJsonLine(start, row, cells, pitch);
}

function isJson(kind: GrammarKind): bool {
  return kind === GrammarKind.Json || kind === GrammarKind.Docker;
}

function begin(): void {
  store<i32>(Status.EscapedEnd, Address.Escaped);
  forgetExpected();
}

/** Whether a line may be a comment or start with filler, given its first byte that is no blank. */
function isUnusual(first: i32, comment: i32): bool {
  const lead: i32 = load<u8>(first);
  return lead === 0 || lead === comment || isBom(first);
}

export function splitLines(
  kind: GrammarKind,
  start: i32,
  limit: i32,
  maxRows: i32,
  pitch: i32,
  comment: i32,
): i32 {
  const end = endOfLines(start, limit);
  let rows = 0;
  let line = start;
  let lines = 0;
  begin();
  if (isJson(kind)) beginRecords(Framing.Lines, end);
  for (; line < end && rows < maxRows; lines++) {
    const first = skipBlanks(line);
    const isEmpty = isLineEnd(load<u8>(first));
    const listed = load<i32>(Status.EscapedEnd);
    let at = first;
    if (!isEmpty)
      at = isUnusual(first, comment)
        ? UNSUPPORTED
        : readLine(kind, line, rows, Address.Cells + rows * Stride.Pairs, pitch);
    const next = afterLineEnd(at, end);
    if (at <= MISFIT || (onlyFeedsEndLines(kind) && load<u8>(next - 1) !== Ascii.LineFeed))
      return finish(rows, line, lines, true, listed);
    if (!isEmpty) setRow(rows++, line, at);
    line = next;
  }
  return finish(rows, line, lines, false, load<i32>(Status.EscapedEnd));
}

/** Reads an entry's first line. The list is kept for cells with a CR, so escapes are undone at once, and a rare one is not ordinary. */
function readFirstLine(kind: GrammarKind, start: i32, row: i32, pitch: i32): i32 {
  const listed = load<i32>(Status.EscapedEnd);
  const end = readLine(kind, start, row, Address.Cells + row * Stride.Pairs, pitch);
  if (load<i32>(Status.EscapedEnd) === listed) return end;
  unescapeListed(listed);
  const isDone = load<i32>(Status.EscapedEnd) === listed;
  store<i32>(Status.EscapedEnd, listed);
  return isDone ? end : UNSUPPORTED;
}

/** An entry is complete only once the next one starts, so the last is left. Cells with a CR are listed. */
export function splitEntries(
  kind: GrammarKind,
  start: i32,
  limit: i32,
  maxRows: i32,
  pitch: i32,
  comment: i32,
): i32 {
  const end = endOfLines(start, limit);
  let entries = 0;
  // The last entry's last field, and whether a CR has come since its start and it has been listed for that.
  let cell = 0;
  let hasReturn = false;
  let isListed = false;
  let isBlocked = false;
  begin();
  let line = start;
  while (line < end && entries <= maxRows) {
    const first = skipBlanks(line);
    let at = first;
    if (!isLineEnd(load<u8>(first))) {
      at = isUnusual(first, comment) ? UNSUPPORTED : readFirstLine(kind, line, entries, pitch);
      if (at > MISFIT) {
        setRow(entries++, line, at);
        cell = lastCell;
        hasReturn = isListed = false;
      } else if (at === MISFIT && cell !== 0) {
        at = findLineEnd(first);
        store<i32>(cell, at, 4);
        store<i32>(4 * (entries - 1), at, Address.RowEnds);
        if (hasReturn && !isListed && cell !== Address.Unread) listEscaped(cell);
        isListed = hasReturn;
      } else {
        isBlocked = true;
        break;
      }
    }
    hasReturn = hasReturn || load<u8>(at) === Ascii.Return;
    line = afterLineEnd(at, end);
  }
  const rows = max(entries - 1, 0);
  return finish(
    rows,
    entries > 0 ? load<i32>(4 * rows, Address.Rows) : line,
    UNCOUNTED,
    isBlocked,
    load<i32>(Status.EscapedEnd),
  );
}

/** Reads each of the cells at `source` as a line, and returns how many come before the first that is not ordinary. */
export function splitCells(
  kind: GrammarKind,
  source: i32,
  rows: i32,
  cells: i32,
  pitch: i32,
  slots: i32,
): i32 {
  begin();
  if (isJson(kind)) beginRecords(Framing.Message, 0);
  for (let row = 0; row < rows; row++) {
    const start = load<i32>(source + row * Stride.Pairs);
    const end = load<i32>(source + row * Stride.Pairs, 4);
    if (start === end) {
      clearCells(cells + row * Stride.Pairs, pitch, slots);
      continue;
    }
    // A tokenizer stops only at a line end, so a cell that has none after it borrows one.
    const after: i32 = load<u8>(end);
    if (!isLineEnd(after)) store<u8>(end, Ascii.LineFeed);
    if (isJson(kind)) beginRange(end + 1);
    const isSpace = isLineEnd(load<u8>(skipBlanks(start)));
    const at =
      isSpace || isUnusual(start, 0)
        ? UNSUPPORTED
        : readLine(kind, start, row, cells + row * Stride.Pairs, pitch);
    if (!isLineEnd(after)) store<u8>(end, u8(after));
    if (at !== end) return row;
  }
  return rows;
}
