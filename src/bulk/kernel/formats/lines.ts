// What the tokenizers share.

import { Ascii } from "../../../ascii";
import { Address, Status } from "../memory";
import { before, find, splat, WORD } from "../vectors";

export function setting(index: i32): i32 {
  return load<i32>(4 * index, Address.Program);
}

/** Each bit becomes the parity of the bits up to it. */
export function prefixParity(bits: u64): u64 {
  let parity = bits ^ (bits << 1);
  parity ^= parity << 2;
  parity ^= parity << 4;
  parity ^= parity << 8;
  parity ^= parity << 16;
  return parity ^ (parity << 32);
}

/** Where the line after the line end `at` starts. */
export function afterLineEnd(at: i32, end: i32): i32 {
  return at + 1 + (i32(load<u16>(at) === (Ascii.LineFeed << 8) + Ascii.Return) & i32(at + 1 < end));
}

export function setCell(cell: i32, start: i32, end: i32): void {
  store<i32>(cell, start);
  store<i32>(cell, end, 4);
}

/** Ends a tokenizer's work, with the next row at `next`. */
export function finish(rows: i32, next: i32, isBlocked: bool, escapedEnd: i32): i32 {
  store<i32>(4 * rows, next, Address.Rows);
  store<i32>(Status.IsBlocked, i32(isBlocked));
  store<i32>(Status.EscapedEnd, escapedEnd);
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
