// Splits the ordinary rows of a table into cells, and stops at the first row that is anything else.

import { Ascii } from "../../ascii";
import { Address, Stride } from "./layout";
import { before, find, isBlank, isLineEnd, splat, storeAddresses, WORD } from "./vectors";

/** Each bit becomes the parity of the bits up to it. */
function prefixParity(bits: u64): u64 {
  let parity = bits ^ (bits << 1);
  parity ^= parity << 2;
  parity ^= parity << 4;
  parity ^= parity << 8;
  parity ^= parity << 16;
  return parity ^ (parity << 32);
}

/** Lists the delimiters and line ends outside quotes, up to any quote that is not at a field's edge. */
function findMarks(start: i32, end: i32, delimiter: i32, quote: i32): i32 {
  const whitespace = delimiter < 0;
  const delimiters = splat(whitespace ? Ascii.Space : delimiter);
  const others = splat(whitespace ? Ascii.Tab : delimiter);
  const lineFeeds = splat(Ascii.LineFeed);
  const returns = splat(Ascii.Return);
  const quoteBytes = splat(quote);
  let out: i32 = Address.Marks;
  let afterEdge: u64 = 1;
  let afterClosing: u64 = 0;
  let open: u64 = 0;
  for (let at = start; at < end; at += WORD) {
    const lineEnds = find(at, lineFeeds, returns);
    const quotes = quote < 0 ? 0 : find(at, quoteBytes, quoteBytes);
    let marks = find(at, delimiters, others) | lineEnds;
    const edges = marks | quotes;
    let stray: u64 = 0;
    if (quotes | open | afterClosing) {
      // From each opening quote to just before its closing one. A doubled quote closes and opens again.
      const quoted = prefixParity(quotes) ^ open;
      const closing = quotes & ~quoted;
      stray = (quotes & quoted & ~((edges << 1) | afterEdge)) | (((closing << 1) | afterClosing) & ~edges);
      if (whitespace) stray |= lineEnds & quoted;
      marks &= ~quoted & (stray - 1) & ~stray;
      open = u64(i64(quoted) >> 63);
      afterClosing = closing >> 63;
    }
    afterEdge = edges >> 63;
    out = storeAddresses(out, at, marks & before(at, end));
    if (stray) break;
  }
  return out;
}

/** Whether a row has anything but delimiters, blanks and quotes. */
function hasContent(start: i32, end: i32, delimiter: i32, quote: i32): bool {
  for (let at = start; at < end; at++) {
    const byte: i32 = load<u8>(at);
    if (byte !== delimiter && byte !== quote && !isBlank(byte)) return true;
  }
  return false;
}

export function splitRows(
  start: i32,
  end: i32,
  delimiter: i32,
  quote: i32,
  comment: i32,
  minFields: i32,
  maxFields: i32,
  maxRows: i32,
): i32 {
  const marksEnd = findMarks(start, end, delimiter, quote);
  let rows = 0;
  let rowStart = start;
  let fieldStart = start;
  let rowCells: i32 = Address.Cells;
  let cell = rowCells;
  for (let mark: i32 = Address.Marks; mark < marksEnd; mark += 4) {
    const at = load<i32>(mark);
    store<i32>(cell, fieldStart);
    store<i32>(cell, at, 4);
    if (delimiter >= 0 || at > fieldStart) cell += Stride.Pairs;
    fieldStart = at + 1;
    if (!isLineEnd(load<u8>(at))) continue;

    if (at > rowStart) {
      const fields = (cell - rowCells) / Stride.Pairs;
      if (fields < minFields || i32(load<u8>(rowStart)) === comment) break;
      if (!hasContent(rowStart, at, delimiter, quote)) break;
      // Fields beyond the header's must be empty, which leaves only the delimiters between them.
      const extra = fields - maxFields;
      if (extra > 0 && at - load<i32>(rowCells + maxFields * Stride.Pairs) >= extra) break;
      if (rows === maxRows) break;
      store<i32>(4 * rows++, rowStart, Address.Rows);
      rowCells += minFields * Stride.Pairs;
    }
    cell = rowCells;
    rowStart = fieldStart;
  }
  store<i32>(4 * rows, rowStart, Address.Rows);
  return rows;
}

export function countLines(start: i32, end: i32): i32 {
  const lineFeeds = splat(Ascii.LineFeed);
  const returnBytes = splat(Ascii.Return);
  let lines: u64 = 0;
  let afterReturn: u64 = 0;
  for (let at = start; at < end; at += WORD) {
    const returns = find(at, returnBytes, returnBytes);
    const loneFeeds = find(at, lineFeeds, lineFeeds) & ~((returns << 1) | afterReturn);
    lines += popcnt((returns | loneFeeds) & before(at, end));
    afterReturn = returns >> 63;
  }
  return i32(lines);
}
