// Reads digits without a branch, from vectors that end where the digits end.

import { Ascii } from "../../../ascii";
import { Address, Vector } from "../memory";
import { lastLanes, splat } from "../vectors";

/** The answer for bytes that are not digits, or too many. No number that is read is this large. */
export const FAILED: u64 = u64.MAX_VALUE;
export const SHORT = 16;
export const LONG = 32;
/** Upper digits below this leave room in 64 bits for any sixteen more. */
const MAX_UPPER: u64 = 1844;

/** What a short field needs, for each length and each place of its point. constants.ts fills them in. */
export const enum ShortField {
  /** For each lane, the byte that holds its digit. */
  Order = 0,
  /** `0` in the lanes that get a digit. A shape that is no number has 0xff, and so fails. */
  Zeros = 16,
  /** The power of ten to divide by, and then its negative. */
  Divisors = 32,
  Size = 64,
}

/** The shape of a field with no sign. `places` is from 0 to 16, and at least `length` for no point. */
export function shapeOf(length: i32, places: i32): i32 {
  return (i32(min<u32>(length, SHORT + 1)) * (SHORT + 1) + places) * ShortField.Size;
}

/** The digit values of the short field before `end`, with zeros before them and no point. */
export function loadShort(end: i32, shape: i32): v128 {
  const ordered = i8x16.swizzle(v128.load(end - SHORT), v128.load(shape, Address.Shapes + ShortField.Order));
  return v128.xor(ordered, v128.load(shape, Address.Shapes + ShortField.Zeros));
}

/** The digit values of the last `count` bytes, with zeros before them. */
export function keepDigits(bytes: v128, count: i32): v128 {
  return v128.and(v128.xor(bytes, splat(Ascii.Zero)), lastLanes(count));
}

/** One bit for each lane that is not a digit's value. */
export function junkLanes(digits: v128): i32 {
  return i8x16.bitmask(i8x16.add_sat_u(digits, splat(0x7f - 9)));
}

/** Sixteen digits as four numbers of four. */
export function joinFours(digits: v128): v128 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, v128.load(Address.Vectors + Vector.Ten)), 8);
  return i32x4.dot_i16x8_s(pairs, v128.load(Address.Vectors + Vector.Hundred));
}

/** Two sets of fours as four numbers of eight digits. */
export function joinEights(first: v128, second: v128): v128 {
  return i32x4.dot_i16x8_s(
    i16x8.narrow_i32x4_u(first, second),
    v128.load(Address.Vectors + Vector.TenThousand),
  );
}

export function joinSixteen(eights: u64): u64 {
  return u64(u32(eights)) * 100000000 + (eights >> 32);
}

/** Two short fields as the upper eight digits of each, and then the lower eight of each. */
export function joinTwo(first: v128, second: v128): v128 {
  const eights = joinEights(joinFours(first), joinFours(second));
  return i32x4.shuffle(eights, eights, 0, 2, 1, 3);
}

/** The number that two vectors spell, or `FAILED`. They hold `count` digits, if that is from 1 to 31. */
export function joinLong(upperDigits: v128, lowerDigits: v128, count: i32): u64 {
  const eights = joinEights(joinFours(upperDigits), joinFours(lowerDigits));
  const upper = joinSixteen(i64x2.extract_lane(eights, 0));
  const value = upper * 10000000000000000 + joinSixteen(i64x2.extract_lane(eights, 1));
  // Each term is negative when it fails.
  const junk = -junkLanes(i8x16.max_u(upperDigits, lowerDigits));
  return value | u64((i64(junk | (count - 1) | (LONG - 1 - count)) | i64(MAX_UPPER - 1 - upper)) >> 63);
}

/** One bit for each of the 16 bytes before `end` that equals `wanted`. */
function findBefore(end: i32, wanted: v128): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(end - SHORT), wanted));
}

/** How many bytes follow the last point before `end`, or 16 with none in reach. */
export function placesInShort(end: i32, points: v128): i32 {
  return clz(findBefore(end, points)) - SHORT;
}

/** Like `placesInShort`, with a reach of 32. */
export function placesInLong(end: i32, points: v128): i32 {
  return clz((findBefore(end, points) << SHORT) | findBefore(end - SHORT, points));
}

/** The 16 bytes before `end`, stepping over the one before the last `places`. */
function loadAroundPoint(end: i32, places: i32): v128 {
  return v128.bitselect(v128.load(end - SHORT), v128.load(end - SHORT - 1), lastLanes(places));
}

/** The `length` bytes before `end` as one integer, without the point if `places` is within them. */
export function readLong(end: i32, length: i32, places: i32): u64 {
  const count = length - i32(places < length);
  const kept = count & (LONG - 1);
  const upper = keepDigits(loadAroundPoint(end - SHORT, places - SHORT), kept - SHORT);
  return joinLong(upper, keepDigits(loadAroundPoint(end, places), kept), count);
}
