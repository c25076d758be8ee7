// Prepares a table's cells for conversion, when many have blanks or are missing.

import { setCell } from "../formats/tokenizer";
import { Address, Spelling, Stride } from "../memory";
import { isBlank, lastLanes } from "../vectors";
import { isAbsent } from "./cells";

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

export function trimCells(cells: i32, count: i32, spellings: i32, isText: bool): i32 {
  const fillerStart = isText ? Address.Absent : Address.Zero;
  const fillerEnd = isText ? Address.Absent : Address.Zero + 1;
  let changed = 0;
  // A bit for the first byte of each spelling in either case, modulo 64.
  let leads: u64 = 0;
  for (let at = 0; at < spellings * Spelling.Size; at += Spelling.Size) {
    const lead = u64(load<u8>(at, Address.Spellings));
    leads |= (u64(1) << lead) | (u64(1) << (lead ^ load<u8>(at, Address.Spellings + Spelling.CaseBits)));
  }
  for (let i = 0; i < count; i++) {
    const from = load<i32>(cells + i * Stride.Pairs);
    const to = load<i32>(cells + i * Stride.Pairs, 4);
    // An absent cell is the usual reason to trim, and needs no look at its bytes.
    if (isAbsent(from)) {
      setCell(Address.Marks + i * Stride.Pairs, fillerStart, fillerEnd);
      store<u8>(i, 0, Address.Valid);
      changed++;
      continue;
    }
    let start = from;
    let end = to;
    while (isBlank(load<u8>(start)) && start < end) start++;
    while (isBlank(load<u8>(end - 1)) && start < end) end--;
    const missing =
      (leads >> u64(load<u8>(start))) & 1 || start === end ? isMissing(start, end - start, spellings) : 0;
    store<i32>(i * Stride.Pairs, select<i32>(fillerStart, isText ? from : start, missing), Address.Marks);
    store<i32>(i * Stride.Pairs, select<i32>(fillerEnd, isText ? to : end, missing), Address.Marks + 4);
    store<u8>(i, u8(1 - missing), Address.Valid);
    changed += missing | i32(end - start < to - from);
  }
  return changed;
}

export function dropValue(count: i32, size: i32): void {
  const mask = u64.MAX_VALUE >> u64(64 - 8 * size);
  for (let i = 0; i < count; i++) {
    const bits = load<u64>(size * i, Address.Values);
    if ((bits & mask) !== load<u64>(Address.Work)) continue;
    store<u64>(size * i, bits & ~mask, Address.Values);
    store<u8>(i, 0, Address.Valid);
  }
}

export function markMissing(count: i32, size: i32): void {
  // A missing float was read as zero. These bits, in its high word, make it NaN.
  const nan = size === 8 ? 0x7ff80000 : 0x7fc00000;
  for (let i = 0, at = size - 4; i < count; i++, at += size) {
    const bits = nan & (i32(load<u8>(i, Address.Valid)) - 1);
    store<i32>(at, load<i32>(at, Address.Values) | bits, Address.Values);
  }
}
