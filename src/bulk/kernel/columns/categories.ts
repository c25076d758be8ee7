// A cache of the codes of categories. Each column's dictionary lives outside the kernel, and its entries here
// carry its `owner` number. A key is looked for in a few places only, so no choice of keys makes this slow.

import { Address, Size, Stride } from "../memory";
import { lastLanes } from "../vectors";
import { endOf, isAbsent, leave } from "./cells";

/** An entry starts with its key's first 16 bytes. The rest of a longer key lies at `Address.Tails`. */
const enum Entry {
  Owner = 16,
  Length = 20,
  Code = 24,
  Tail = 28,
  Size = 32,
}
const WAYS = 4;

let tailsEnd: i32 = Address.Tails;
let evictions = 0;

/** Up to 16 bytes, with zeros after them. */
function loadUpTo(at: i32, end: i32): v128 {
  return v128.andnot(v128.load(at), lastLanes(16 - min(end - at, 16)));
}

function mix(hash: u64, bytes: v128, seed: u64): u64 {
  const first = (hash ^ i64x2.extract_lane(bytes, 0)) * seed;
  return rotl((rotl(first, 29) ^ i64x2.extract_lane(bytes, 1)) * seed, 29);
}

function firstEntryOf(start: i32, end: i32, owner: i32, seed: u64): i32 {
  let hash = mix(u64(owner + end - start) * seed, loadUpTo(start, end), seed);
  for (let at = start + 16; at < end; at += 16) hash = mix(hash, loadUpTo(at, end), seed);
  return Address.Cache + (i32((hash * seed) >> 40) & (Size.Cache - Entry.Size));
}

function holds(entry: i32, start: i32, end: i32, owner: i32): bool {
  const isOwn = load<u64>(entry, Entry.Owner) === ((u64(end - start) << 32) | u32(owner));
  if (!isOwn || v128.any_true(v128.xor(v128.load(entry), loadUpTo(start, end)))) return false;
  for (let at = start + 16, tail = load<i32>(entry, Entry.Tail); at < end; at += 16, tail += 16) {
    if (v128.any_true(v128.xor(v128.load(tail), loadUpTo(at, end)))) return false;
  }
  return true;
}

export function findCodes(cells: i32, count: i32, owner: i32): i32 {
  const seed = load<u64>(Address.Seed) | 1;
  let odd = 0;
  for (let i = 0; i < count; i++) {
    const start = load<i32>(cells + i * Stride.Pairs);
    const end = endOf(cells + i * Stride.Pairs);
    let code = 0;
    if (!isAbsent(start)) {
      let entry = firstEntryOf(start, end, owner, seed);
      const last = entry + WAYS * Entry.Size;
      while (entry < last && !holds(entry, start, end, owner)) entry += Entry.Size;
      if (entry < last) code = load<i32>(entry, Entry.Code);
      else odd = leave(odd, i, 1);
    }
    store<i32>(4 * i, code, Address.Values);
    store<u8>(i, u8(!isAbsent(start)), Address.Valid);
  }
  return odd;
}

export function rememberCode(start: i32, end: i32, owner: i32, code: i32): void {
  if (tailsEnd + end - start > Address.Tails + Size.Tails) {
    memory.fill(Address.Cache, 0, Size.Cache + WAYS * Entry.Size);
    tailsEnd = Address.Tails;
  }
  const first = firstEntryOf(start, end, owner, load<u64>(Address.Seed) | 1);
  let entry = first;
  for (; entry < first + WAYS * Entry.Size && load<i32>(entry, Entry.Owner) !== 0; entry += Entry.Size) {
    if (holds(entry, start, end, owner)) return;
  }
  if (entry === first + WAYS * Entry.Size) entry = first + (evictions++ & (WAYS - 1)) * Entry.Size;
  v128.store(entry, loadUpTo(start, end));
  store<i32>(entry, owner, Entry.Owner);
  store<i32>(entry, end - start, Entry.Length);
  store<i32>(entry, code, Entry.Code);
  store<i32>(entry, tailsEnd, Entry.Tail);
  for (let at = start + 16; at < end; at += 16, tailsEnd += 16) v128.store(tailsEnd, loadUpTo(at, end));
}
