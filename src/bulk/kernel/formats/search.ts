// Searches and compares bytes, 16 at a time.

import { Ascii } from "../../../ascii";
import { isBlank, splat } from "../vectors";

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

/** The first CR or LF from `start` on. */
export function findLineEnd(start: i32): i32 {
  let at = start;
  while (true) {
    const ends = findLineEndsIn(at) | (findLineEndsIn(at + 16) << 16);
    if (ends) return at + ctz(ends);
    at += 32;
  }
}

/** The same, but no further than `end`. */
export function findLineEndBefore(start: i32, end: i32): i32 {
  for (let at = start; at < end; at += 16) {
    const ends = findLineEndsIn(at);
    if (ends) return min(at + ctz(ends), end);
  }
  return end;
}

export function findLineEndsIn(at: i32): i32 {
  const bytes = v128.load(at);
  return i8x16.bitmask(v128.or(i8x16.eq(bytes, splat(Ascii.LineFeed)), i8x16.eq(bytes, splat(Ascii.Return))));
}

export function skipBlanks(start: i32): i32 {
  let at = start;
  while (isBlank(load<u8>(at))) at++;
  return at;
}

/** The address after the last byte of a range that is no blank, or `start`. */
export function trimBlanks(start: i32, end: i32): i32 {
  let at = end;
  while (at > start && isBlank(load<u8>(at - 1))) at--;
  return at;
}
