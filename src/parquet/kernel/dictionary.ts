// Gives each distinct value of a column a code, unless there are too many for that to pay.

import { addressOf, countSame, lengthOf } from "./bytes";

/** 2^64 and 2^32 over the golden ratio. Their multiples spread evenly (Knuth). */
const GOLDEN: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const GOLDEN_32: u32 = 0x9e3779b9;
/** The first sixteenth of a column is a trial. Then so many values from the rest are looked up. */
const TRIAL_SHARE = 16;
const LOOKS = 256;
/** The limits are checked after each block of values. */
const BLOCK = 512;
/** Values that were chosen to collide get no dictionary. */
const MAX_COLLISIONS_EACH = 8;

/** The table is open-addressed, and a slot holds a code plus one. */
let table = 0;
let tableBits = 0;
let entries = 0;
let size = 0;
let collisions = 0;

function mix(hash: u64, word: u64): u64 {
  return rotl<u64>((hash ^ word) * GOLDEN, 29);
}

function hashOfText(text: u64): u64 {
  const start = addressOf(text);
  const length = lengthOf(text);
  // It keeps the low bytes of a word. A shift by 64 would keep them all, so an empty text is apart.
  if (length < 8) return length === 0 ? 0 : mix(length, load<u64>(start) << (64 - 8 * length));
  const last = start + length - 8;
  let even = mix(length, load<u64>(start));
  let odd = load<u64>(last);
  for (let at = start + 8; at < last; at += 16) {
    odd = mix(odd * GOLDEN, load<u64>(at));
    even = mix(even, load<u64>(min(at + 8, last)));
  }
  return mix(even, odd);
}

function isSameText(a: u64, b: u64): bool {
  return lengthOf(a) === lengthOf(b) && countSame(addressOf(a), addressOf(b), lengthOf(a)) === lengthOf(a);
}

function codeOf(value: u64, isText: bool): i32 {
  // A double's low bits are often zero, so its high half is folded into them.
  const hash = isText ? hashOfText(value) : value ^ (value >> 32);
  let slot = i32((hash * GOLDEN) >> (64 - tableBits));
  for (let held = load<i32>(table + 4 * slot); held !== 0; held = load<i32>(table + 4 * slot)) {
    const entry = load<u64>(entries + 8 * (held - 1));
    if (isText ? isSameText(entry, value) : entry === value) return held - 1;
    slot = (slot + 1) & ((1 << tableBits) - 1);
    collisions++;
  }
  store<u64>(entries + 8 * size, value);
  store<i32>(table + 4 * slot, ++size);
  return size - 1;
}

/**
 * Whether the rest of a column has the trial's values often enough. If the column has k distinct values, a look finds
 * one of them with a chance of `trial / k`, whether they come at random or in a cycle.
 */
function recurs(values: i32, trial: i32, count: i32, isText: bool): bool {
  const before = size;
  for (let n: u32 = 1; n <= u32(LOOKS); n++)
    codeOf(load<u64>(values + 8 * (trial + i32((u64(n * GOLDEN_32) * (count - trial)) >> 32))), isText);
  return i64(LOOKS - (size - before)) * count > i64(LOOKS) * trial;
}

function encode(values: i32, count: i32, codes: i32, most: i32, isText: bool): bool {
  const trial = (count / (TRIAL_SHARE * BLOCK) + 1) * BLOCK;
  for (let first = 0; first < count; first += BLOCK) {
    if (first === trial && size > (trial >> 3) * 7 && !recurs(values, trial, count, isText)) return false;
    const end = min(first + BLOCK, count);
    for (let i = first; i < end; i++) store<i32>(codes + 4 * i, codeOf(load<u64>(values + 8 * i), isText));
    if (size > most || collisions > MAX_COLLISIONS_EACH * count) return false;
  }
  return true;
}

export function buildDictionary(values: i32, count: i32, isText: bool, most: i32, out: i32, codes: i32): i32 {
  entries = out;
  table = codes + 4 * count;
  // At least two slots for each value, and fewer than four.
  tableBits = 33 - clz(count - 1);
  size = 0;
  collisions = 0;
  memory.fill(table, 0, 4 << tableBits);
  // Each call is inlined, and then has no branch on the kind.
  const pays = isText ? encode(values, count, codes, most, true) : encode(values, count, codes, most, false);
  return pays ? size : 0;
}
