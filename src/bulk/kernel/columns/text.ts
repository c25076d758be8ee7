// Copies and checks text.

import { Address, Stride } from "../memory";
import { lastLanes, splat } from "../vectors";
import { isAbsent, leave } from "./cells";

export function copyTexts(cells: i32, count: i32, offset: i32): i32 {
  let out: i32 = Address.Text;
  let odd = 0;
  for (let i = 0, cell = cells; i < count; i++, cell += Stride.Pairs) {
    let at = load<i32>(cell);
    const end = load<i32>(cell, 4);
    store<u8>(i, u8(!isAbsent(at)), Address.Valid);
    let seen = splat(0);
    for (; end - at > 16; at += 16, out += 16) {
      v128.store(out, v128.load(at));
      seen = v128.or(seen, v128.load(at));
    }
    const last = v128.andnot(v128.load(at), lastLanes(16 - (end - at)));
    v128.store(out, last);
    out += end - at;
    odd = leave(odd, i, i32(i8x16.bitmask(v128.or(seen, last)) !== 0));
    store<i32>(4 * i, offset + out - Address.Text, Address.Values);
  }
  return odd;
}

/** The lanes at `at` that break the rules of UTF-8, given the three bytes before each. */
function findInvalid(at: i32): v128 {
  const bytes = v128.load(at);
  const previous = v128.load(at - 1);
  const mustContinue = v128.or(
    i8x16.ge_u(previous, splat(0xc0)),
    v128.or(i8x16.ge_u(v128.load(at - 2), splat(0xe0)), i8x16.ge_u(v128.load(at - 3), splat(0xf0))),
  );
  const continues = i8x16.lt_s(bytes, splat(0xc0));
  const badLead = v128.or(i8x16.eq(v128.or(bytes, splat(1)), splat(0xc1)), i8x16.ge_u(bytes, splat(0xf5)));
  const badThree = v128.bitselect(
    i8x16.eq(previous, splat(0xe0)),
    i8x16.eq(previous, splat(0xed)),
    i8x16.lt_s(bytes, splat(0xa0)),
  );
  const badFour = v128.bitselect(
    i8x16.eq(previous, splat(0xf0)),
    i8x16.eq(previous, splat(0xf4)),
    i8x16.lt_s(bytes, splat(0x90)),
  );
  return v128.or(v128.or(v128.xor(mustContinue, continues), badLead), v128.or(badThree, badFour));
}

export function isSurelyUtf8(start: i32, end: i32): bool {
  let invalid = splat(0);
  // From the line end before `start`, so that a character cut short there cannot excuse a byte here.
  let at = start - 1;
  do {
    invalid = v128.or(invalid, findInvalid(at));
    at += 16;
  } while (at < end);
  return !v128.any_true(invalid);
}
