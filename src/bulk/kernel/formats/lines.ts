// What the tokenizers share.

import { Ascii } from "../../../ascii";
import { Address, Status } from "../memory";
import { before, find, isLineEnd, splat, WORD } from "../vectors";

/** What a step returns in place of an address, at anything that the plain path must read. */
export const ODD = 0;

/** Notes a cell whose bytes are not yet its value. */
export function listEscaped(cell: i32): void {
  const end = load<i32>(Status.EscapedEnd);
  store<i32>(end, cell);
  store<i32>(Status.EscapedEnd, end + 4);
}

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

/** Where the last whole line in a range ends. A tokenizer that stops at every line end then stays within it. */
export function endOfLines(start: i32, end: i32): i32 {
  let at = end;
  while (at > start && !isLineEnd(load<u8>(at - 1))) at--;
  return at;
}

/** The first byte from `start` on that is `a`, `b` or at most `last`. A line end always is. */
export function findStop(start: i32, a: v128, b: v128, last: v128): i32 {
  let at = start;
  while (true) {
    const bytes = v128.load(at);
    const stops = i8x16.bitmask(
      v128.or(v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b)), i8x16.le_u(bytes, last)),
    );
    if (stops) return at + ctz(stops);
    at += 16;
  }
}

/** Whether `length` bytes at two addresses are the same. */
export function equals(a: i32, b: i32, length: i32): bool {
  let at = 0;
  for (; length - at > 16; at += 16)
    if (v128.any_true(v128.xor(v128.load(a + at), v128.load(b + at)))) return false;
  return ctz(i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)))) >= length - at;
}
