// Cells that hold whole records, or several lines of one.

import { Ascii } from "../../../ascii";
import { Address, Size, Status, Stride } from "../memory";
import { before, find, splat, WORD } from "../vectors";
import { afterLineEnd } from "./line-ends";
import { findLineEnd, findLineEndBefore } from "./search";
import { listEscaped, setCell } from "./tokenizer";

/** Gives each row a cell with its record, and lists those with a CR. */
export function listRecords(cells: i32, rows: i32): void {
  store<i32>(Status.EscapedEnd, Address.Escaped);
  for (let row = 0; row < rows; row++) {
    const start = load<i32>(4 * row, Address.Rows);
    const end = load<i32>(4 * row, Address.RowEnds);
    setCell(cells + row * Stride.Pairs, start, end);
    let at = findLineEndBefore(start, end);
    while (at < end && load<u8>(at) === Ascii.LineFeed) at = findLineEndBefore(at + 1, end);
    if (at < end) listEscaped(cells + row * Stride.Pairs);
  }
}

/** Copies the listed cells with line feeds for their line ends, and returns how many rows there was room for. */
export function dropReturns(rows: i32, pitch: i32): i32 {
  let out = load<i32>(Status.RewrittenEnd);
  for (let entry: i32 = Address.Escaped; entry < load<i32>(Status.EscapedEnd); entry += 4) {
    const cell = load<i32>(entry);
    const end = load<i32>(cell, 4);
    const first = out;
    if (out + end - load<i32>(cell) >= Address.Rewritten + Size.Rewritten)
      return min(rows, ((cell - Address.Cells) % pitch) / Stride.Pairs);
    for (let at = load<i32>(cell); at <= end; ) {
      const stop = findLineEndBefore(at, end);
      memory.copy(out, at, stop - at);
      out += stop - at;
      store<u8>(out++, Ascii.LineFeed);
      at = afterLineEnd(stop, end + 1);
    }
    setCell(cell, first, out - 1);
    store<i32>(Status.RewrittenEnd, out);
  }
  return rows;
}

/** The first row that has several lines, of which each that is not empty has `width` fields if quotes are plain text. */
export function findSwallower(rows: i32, delimiter: i32, width: i32): i32 {
  for (let row = 0; row < rows; row++) {
    const end = load<i32>(4 * row, Address.RowEnds);
    let line = load<i32>(4 * row, Address.Rows);
    if (findLineEnd(line) >= end) continue;
    for (let isAsWide = true; isAsWide; ) {
      if (line >= end) return row;
      const stop = findLineEnd(line);
      let fields = 1;
      for (let at = line; at < stop; at += WORD)
        fields += i32(popcnt(find(at, splat(delimiter), splat(delimiter)) & before(at, stop)));
      isAsWide = fields === width || stop === line;
      line = stop + 1;
    }
  }
  return rows;
}
