// Finds and counts line ends.

import { Ascii } from "../../../ascii";
import { before, find, splat, WORD } from "../vectors";
import { findLineEndsIn } from "./search";

/** Where the line after the line end `at` starts. */
export function afterLineEnd(at: i32, end: i32): i32 {
  return at + 1 + (i32(load<u16>(at) === (Ascii.LineFeed << 8) + Ascii.Return) & i32(at + 1 < end));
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
  for (let at = end; at > start; at -= 16) {
    const ends = findLineEndsIn(at - 16);
    if (ends) return max(at + 16 - clz(ends), start);
  }
  return start;
}
