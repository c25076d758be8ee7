// For inference: finds the cells that are unlike all that their column has had. A table of hashes remembers them.

import { Ascii } from "../../../ascii";
import { Address, Size, Stride } from "../memory";
import { isDigit, lastLanes, splat } from "../vectors";
import { isAbsent, leave } from "./cells";

/** 2^64 over the golden ratio. */
const FACTOR: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
/** Four bits for each first digit, from 0 up. The rules for types treat those with the same bits alike. */
const LEAD_CLASSES: u64 = 0x4333321110;
const PAIR = 16;

function mix(hash: u64, word: u64): u64 {
  const product = (hash ^ word) * FACTOR;
  return product ^ (product >> 32);
}

/** A cell's outline has a zero for each digit, but for the class of the first, and for an exponent's. */
function hashOf(start: i32, end: i32, seed: u64, isOutline: bool): u64 {
  let hash = seed + u64(end - start);
  if (isOutline) {
    let lead: i32 = load<u8>(start);
    for (let at = start + 1; !isDigit(lead) && at < end; at++) lead = load<u8>(at);
    hash += ((LEAD_CLASSES >> (4 * (lead & 15))) & 15) << 32;
  }
  const digits = isOutline ? splat(10) : splat(0);
  for (let at = start; at < end; at += 16) {
    const bytes = v128.andnot(v128.xor(v128.load(at), splat(Ascii.Zero)), lastLanes(16 - min(end - at, 16)));
    const outline = v128.andnot(bytes, i8x16.lt_u(bytes, digits));
    hash = mix(mix(hash, i64x2.extract_lane(outline, 0)), i64x2.extract_lane(outline, 1));
    const letters = i8x16.bitmask(
      i8x16.eq(v128.or(outline, splat(Ascii.LowerBit)), splat((Ascii.LowerE ^ Ascii.Zero) | Ascii.LowerBit)),
    );
    if (letters && end - at - ctz(letters) <= 5) hash = mix(hash, load<u32>(end - 4));
  }
  return hash | 1;
}

/** Lists them as a conversion lists the cells that it left, and remembers them for their owner. */
export function findNovel(cells: i32, count: i32, owner: i32, isOutline: bool): i32 {
  const seed = mix(load<u64>(Address.Seed), 2 * owner + i32(isOutline));
  let found = 0;
  for (let i = 0; i < count; i++) {
    const start = load<i32>(cells + i * Stride.Pairs);
    if (isAbsent(start)) continue;
    const hash = hashOf(start, load<i32>(cells + i * Stride.Pairs, 4), seed, isOutline);
    const pair = Address.Seen + (i32(hash >> 32) & (Size.Seen - PAIR));
    if (i32(load<u64>(pair) === hash) | i32(load<u64>(pair, 8) === hash)) continue;
    store<u64>(pair, load<u64>(pair), 8);
    store<u64>(pair, hash);
    found = leave(found, i, 1);
  }
  return found;
}
