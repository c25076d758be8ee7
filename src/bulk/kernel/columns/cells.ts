// What the conversions share. Each converts `count` cells into `Address.Values`, lists the cells that it
// left at `Address.Odd`, and returns how many those are.

import { Ascii } from "../../../ascii";
import { Address, Stride } from "../memory";

/** A conversion tries its short form on this many cells, and drops it if over a quarter do not fit. */
export const SAMPLE = 16;

export function startOf(cell: i32, stride: i32): i32 {
  return load<i32>(cell) + i32(stride === Stride.Shared);
}

export function endOf(cell: i32): i32 {
  return load<i32>(cell, 4);
}

/** Whether a cell that starts here has no value. */
export function isAbsent(start: i32): bool {
  return (start | 1) === Address.Null;
}

/** 1 for a plus or a minus, which differ in one bit once the plus is taken away. */
export function signLength(byte: i32): i32 {
  return i32(((byte - Ascii.Plus) & ~(Ascii.Minus - Ascii.Plus)) === 0);
}

export function withSign(magnitude: u64, minus: u64): u64 {
  return (magnitude ^ (0 - minus)) + minus;
}

/** Adds a cell to the odd ones if `failed` is 1, and returns their new count. */
export function leave(odd: i32, index: i32, failed: i32): i32 {
  store<i32>(4 * odd, index, Address.Odd);
  return odd + failed;
}

/** Adds either of two cells that failed. The second may lie beyond `count`. */
export function leaveTwo(odd: i32, index: i32, count: i32, firstFailed: bool, secondFailed: bool): i32 {
  return leave(leave(odd, index, i32(firstFailed)), index + 1, i32(secondFailed) & i32(index + 1 < count));
}

/** Adds all the cells from `first` on. */
export function leaveAll(odd: i32, first: i32, count: i32): i32 {
  let indexes = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  for (let n = odd; n < odd + count - first; n += 4) {
    v128.store(4 * n, indexes, Address.Odd);
    indexes = i32x4.add(indexes, i32x4.splat(4));
  }
  return odd + count - first;
}

export function oddIndex(n: i32): i32 {
  return load<i32>(4 * n, Address.Odd);
}
