// Prepares a table's cells for conversion, when many have quotes or blanks, or are missing.

import { Address, Spelling, Stride } from "./layout";
import { isBlank, lastLanes } from "./vectors";

function isMissing(start: i32, length: i32, spellings: i32): i32 {
  const kept = min(length, Spelling.MaxLength + 1);
  const bytes = v128.andnot(v128.load(start), lastLanes(16 - kept));
  const key = i8x16.replace_lane(bytes, u8(Spelling.MaxLength), i8(kept));
  let found = 0;
  for (let at = 0; at < spellings * Spelling.Size; at += Spelling.Size) {
    const lower = v128.or(key, v128.load(at, Address.Spellings + Spelling.CaseBits));
    found |= i32(i8x16.all_true(i8x16.eq(lower, v128.load(at, Address.Spellings))));
  }
  return found;
}

export function trimCells(cells: i32, stride: i32, count: i32, quote: i32, spellings: i32): i32 {
  let changed = 0;
  for (let i = 0, cell = cells; i < count; i++, cell += stride) {
    let start = load<i32>(cell);
    let end = load<i32>(cell, 4);
    const length = end - start;
    const quoted = i32(i32(load<u8>(start)) === quote);
    start += quoted;
    end -= quoted;
    while (isBlank(load<u8>(start)) && start < end) start++;
    while (isBlank(load<u8>(end - 1)) && start < end) end--;
    const missing = isMissing(start, end - start, spellings);
    store<i32>(i * Stride.Pairs, select<i32>(Address.Zero, start, missing), Address.Marks);
    store<i32>(i * Stride.Pairs, select<i32>(Address.Zero + 1, end, missing), Address.Marks + 4);
    store<u8>(i, u8(1 - missing), Address.Valid);
    changed += missing | i32(end - start < length);
  }
  return changed;
}

export function markMissing(count: i32, size: i32): void {
  // A missing float was read as zero. These bits, in its high word, make it NaN.
  const nan = size === 8 ? 0x7ff80000 : 0x7fc00000;
  for (let i = 0, at = size - 4; i < count; i++, at += size) {
    const bits = nan & (i32(load<u8>(i, Address.Valid)) - 1);
    store<i32>(at, load<i32>(at, Address.Values) | bits, Address.Values);
  }
}
