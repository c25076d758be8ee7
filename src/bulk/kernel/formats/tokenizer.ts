// What every tokenizer is given, and what it leaves.

import { Address, Status } from "../memory";

/** What a function returns in place of an address, at anything that the plain path must read. */
export const UNSUPPORTED = 0;
/** Likewise, where the plain path would surely find no fit. For a line, it means that it starts no entry. */
export const MISFIT = 1;
export const UNCOUNTED = -1;

export function setting(index: i32): i32 {
  return load<i32>(4 * index, Address.Settings);
}

export function setCell(cell: i32, start: i32, end: i32): void {
  store<i32>(cell, start);
  store<i32>(cell, end, 4);
}

/** Notes a cell whose bytes are not yet its value. */
export function listEscaped(cell: i32): void {
  const end = load<i32>(Status.EscapedEnd);
  store<i32>(end, cell);
  store<i32>(Status.EscapedEnd, end + 4);
}

/** Ends a tokenizer's work, with the next row at `next`, after so many line ends. */
export function finish(rows: i32, next: i32, lines: i32, isBlocked: bool, escapedEnd: i32): i32 {
  store<i32>(4 * rows, next, Address.Rows);
  store<i32>(Status.CountedTo, lines === UNCOUNTED ? 0 : next);
  store<i32>(Status.LineEnds, lines);
  store<i32>(Status.IsBlocked, i32(isBlocked));
  store<i32>(Status.EscapedEnd, escapedEnd);
  return rows;
}

export function setRow(row: i32, start: i32, end: i32): void {
  store<i32>(4 * row, start, Address.Rows);
  store<i32>(4 * row, end, Address.RowEnds);
}

/** Makes a row's first cells absent. */
export function clearCells(cells: i32, pitch: i32, slots: i32): void {
  for (let slot = 0; slot < slots; slot++) setCell(cells + slot * pitch, Address.Absent, Address.Absent);
}

/** Where a slot's cell goes. A negative slot is one that no column reads. */
export function cellOf(cells: i32, pitch: i32, slot: i32): i32 {
  return select<i32>(Address.Unread, cells + slot * pitch, slot < 0);
}

/** The cell of the last entry's last field, or 0 if it has none. */
export let lastCell = 0;

export function setLastCell(cell: i32): void {
  lastCell = cell;
}
