// Splits the ordinary rows of a table into cells, and stops at the first row that is anything else. It marks
// the whole window, checks each line's width, and then gathers the wanted fields a column at a time.

import { Ascii } from "../../../ascii";
import { Address, Stride } from "../memory";
import { Csv, Fingerprint } from "../settings/csv";
import { isBlank, isBom } from "../vectors";
import { DOUBLED, findMarks, hasPadding, hasQuotes, LINES, linesEnd, skipPadding } from "./csv-marks";
import { afterLineEnd } from "./line-ends";
import { equals, skipBlanks, trimBlanks } from "./search";
import { finish, setCell, setRow, setting, UNCOUNTED } from "./tokenizer";

/** Whether a row is no comment, and has anything but delimiters, blanks and quotes. With nulls, its width may be enough. */
function hasContent(start: i32, end: i32, fields: i32): bool {
  if (load<u8>(start) === 0 || isBom(start)) return false;
  for (let at = start; at < end; at++) {
    const byte: i32 = load<u8>(at);
    if (byte === setting(Csv.Comment) || byte === setting(Csv.Directive)) return false;
    if (byte !== setting(Csv.Delimiter) && byte !== setting(Csv.Quote) && !isBlank(byte)) return true;
  }
  return setting(Csv.NullsLength) >= 0 && setting(Csv.KeepsEmpty) !== 0 && fields === setting(Csv.Width);
}

function gather(field: i32, cells: i32, rows: i32): void {
  const edge = field < 0 ? LINES + 4 : LINES;
  if (setting(Csv.Delimiter) < 0) {
    for (let at = 0; at < 8 * rows; at += 8)
      store<u64>(cells + at, load<u64>(load<i32>(edge + at) + 8 * field));
    return;
  }
  if (field > 0) {
    for (let at = 0; at < 8 * rows; at += 8)
      store<u64>(cells + at, load<u64>(load<i32>(at, LINES) + 4 * field - 4) + 1);
    return;
  }
  for (let row = 0; row < rows; row++) {
    const mark = load<i32>(edge + 8 * row) + 4 * field;
    const isFirst = mark === load<i32>(8 * row, LINES);
    setCell(
      cells + 8 * row,
      select<i32>(load<i32>(4 * row, Address.Rows), load<i32>(mark - 4) + 1, isFirst),
      load<i32>(mark),
    );
  }
}

/** The same where some rows are too short for the field. */
function gatherSome(field: i32, cells: i32, rows: i32): void {
  const whitespace = setting(Csv.Delimiter) < 0;
  for (let row = 0; row < rows; row++) {
    const cell = cells + row * Stride.Pairs;
    const first = load<i32>(8 * row, LINES);
    const fields = (load<i32>(8 * row, LINES + 4) - first) >> (2 + i32(whitespace));
    const index = field < 0 ? fields + field : field;
    if (u32(index) >= u32(fields)) setCell(cell, Address.Absent, Address.Absent);
    else if (whitespace) store<u64>(cell, load<u64>(first + 8 * index));
    else if (index === 0) setCell(cell, load<i32>(4 * row, Address.Rows), load<i32>(first));
    else store<u64>(cell, load<u64>(first + 4 * index - 4) + 1);
  }
}

/** Makes the cells null that have the text of one. They still have their quotes and escapes. */
function markNulls(cells: i32, rows: i32): void {
  const text = setting(Csv.Nulls);
  const length = setting(Csv.NullsLength);
  for (let cell = cells; cell < cells + rows * Stride.Pairs; cell += Stride.Pairs) {
    const start = load<i32>(cell);
    if (load<i32>(cell, 4) - start === length && equals(start, text, length))
      setCell(cell, Address.Null, Address.Null);
  }
}

/** Takes the quotes off a column's cells, and lists those with doubled quotes at `escaped`. */
function unquote(cells: i32, rows: i32, escaped: i32): i32 {
  const quote = setting(Csv.Quote);
  let out = escaped;
  let doubled = DOUBLED;
  for (let cell = cells; cell < cells + rows * Stride.Pairs; cell += Stride.Pairs) {
    let start = load<i32>(cell);
    let end = load<i32>(cell, 4);
    if (hasPadding && i32(load<u8>(skipPadding(start, 1))) === quote) {
      start = skipPadding(start, 1);
      end = skipPadding(end - 1, -1) + 1;
    }
    const quoted = i32(i32(load<u8>(start)) === quote);
    setCell(cell, start + quoted, end - quoted);
    if (load<i32>(doubled) >= end) continue;
    while (load<i32>(doubled) < start) doubled += 4;
    store<i32>(out, cell);
    out += 4 * i32(load<i32>(doubled) < end);
  }
  return out;
}

function fingerprintOf(cell: i32): i32 {
  const start = min(skipBlanks(load<i32>(cell)), load<i32>(cell, 4));
  const end = trimBlanks(start, load<i32>(cell, 4));
  const head = (load<u32>(start) & (u32.MAX_VALUE >> (32 - 8 * min(end - start, 4)))) | Fingerprint.LowerBits;
  return head + (((end - start) << 8) | load<u8>(end - 1) | Ascii.LowerBit) * Fingerprint.Factor;
}

/** How many rows come before the first whose first cell may be one of the header's names. */
function rowsBeforeName(rows: i32): i32 {
  const names = Csv.Fields + setting(Csv.Slots);
  for (let row = 0; row < rows; row++) {
    const mark = i32x4.splat(fingerprintOf(Address.Cells + row * Stride.Pairs));
    for (let n = 0; n < setting(Csv.Names); n += 4) {
      const matches = i32x4.bitmask(i32x4.eq(mark, v128.load(4 * (names + n), Address.Settings)));
      if (matches && n + ctz(matches) < setting(Csv.Names)) return row;
    }
  }
  return rows;
}

export function splitCsv(start: i32, end: i32, maxRows: i32, pitch: i32): i32 {
  let isBlocked = findMarks(start, end);
  const whitespace = setting(Csv.Delimiter) < 0;
  const width = setting(Csv.Width);
  const maxFilled = setting(Csv.MaxFilled);
  const hasNulls = setting(Csv.NullsLength) >= 0;
  let rows = 0;
  let narrowest = width;
  let rowStart = start;
  let first: i32 = Address.Marks;
  let line = LINES;
  for (; line < linesEnd; line += 8) {
    const lineEnd = load<i32>(line);
    const after = load<i32>(line, 4);
    if (lineEnd > rowStart || setting(Csv.KeepsEmpty)) {
      const fields = (after - first) >> (2 + i32(whitespace));
      // Fields beyond the header's must be empty, which leaves only the delimiters between them.
      const extra = fields - maxFilled;
      const isTooWide = extra > 0 && (whitespace || lineEnd - load<i32>(after - 4 * extra - 4) > extra);
      let isOdd = isTooWide;
      if (fields !== width) {
        isOdd = isOdd || fields < setting(Csv.MinFields) || fields > setting(Csv.MaxFields);
        narrowest = min(narrowest, fields);
      }
      if (rows === maxRows || isOdd || !hasContent(rowStart, lineEnd, fields)) {
        isBlocked = rows < maxRows;
        break;
      }
      setCell(LINES + 8 * rows, first, after);
      setRow(rows++, rowStart, lineEnd);
    }
    first = after;
    rowStart = afterLineEnd(lineEnd, end);
  }

  let escaped: i32 = Address.Escaped;
  for (let slot = 0; slot < setting(Csv.Slots); slot++) {
    const field = setting(Csv.Fields + slot);
    const cells = Address.Cells + slot * pitch;
    if (max(field + 1, -field) <= narrowest) gather(field, cells, rows);
    else gatherSome(field, cells, rows);
    if (hasNulls) markNulls(cells, rows);
    if (hasQuotes) escaped = unquote(cells, rows, escaped);
  }
  const kept = setting(Csv.Names) ? rowsBeforeName(rows) : rows;
  if (kept < rows) return finish(kept, load<i32>(4 * kept, Address.Rows), UNCOUNTED, true, escaped);
  return finish(rows, rowStart, hasQuotes ? UNCOUNTED : (line - LINES) >> 3, isBlocked, escaped);
}
