// Converts integers, exact decimals and bools. See cells.ts.

import { Ascii } from "../../../ascii";
import { Address, Stride, Vector } from "../memory";
import { splat } from "../vectors";
import { endOf, leave, leaveAll, leaveTwo, oddIndex, SAMPLE, signLength, startOf, withSign } from "./cells";
import {
  FAILED,
  joinEights,
  joinFours,
  joinLong,
  joinSixteen,
  joinTwo,
  junkLanes,
  keepDigits,
  LONG,
  loadShort,
  placesInLong,
  readLong,
  SHORT,
  shapeOf,
} from "./digits";

/** `true` and `false`, with the first letter in the lowest byte. */
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;
const LOWER_BITS: u64 = (u64.MAX_VALUE / 0xff) * Ascii.LowerBit;

/** The length of `-999.000`. */
const MAX_THOUSANDS = 8;
/** The most digits that any u64 holds. */
const MAX_DIGITS = 19;

/** The largest value of a type. */
function maxOf(size: i32, signBits: i32): u64 {
  return min(u64.MAX_VALUE >> u64(64 - 8 * size + signBits), FAILED - 1);
}

/** Converts the cells from `first` to `last` that are a minus and up to 16 digits, two at a time. */
function convertShort(
  cells: i32,
  stride: i32,
  first: i32,
  last: i32,
  max: u64,
  signBits: i32,
  oddSoFar: i32,
): i32 {
  const limit = i64x2.splat(min<u64>(max, i64.MAX_VALUE));
  const group = v128.load(Address.Vectors + Vector.Group);
  const minusByte = signBits ? Ascii.Minus : -1;
  const lastCell = cells + (last - 1) * stride;
  let odd = oddSoFar;
  for (let i = first, cell = cells + first * stride; i < last; i += 2, cell += 2 * stride) {
    const next = min(cell + stride, lastCell);
    const minusA = i32(i32(load<u8>(startOf(cell, stride))) === minusByte);
    const minusB = i32(i32(load<u8>(startOf(next, stride))) === minusByte);
    const a = loadShort(endOf(cell), shapeOf(endOf(cell) - startOf(cell, stride) - minusA, SHORT));
    const b = loadShort(endOf(next), shapeOf(endOf(next) - startOf(next, stride) - minusB, SHORT));
    const eights = joinTwo(a, b);
    const magnitudes = i64x2.add(i64x2.extmul_low_i32x4_u(eights, group), i64x2.extend_high_i32x4_u(eights));
    const signs = v128.load64_lane(
      Address.Masks + 24 + 8 * minusB,
      v128.load64_zero(8 * minusA, Address.Masks + 24),
      1,
    );
    v128.store(8 * i, i64x2.sub(v128.xor(magnitudes, signs), signs), Address.Values);
    const over = i64x2.gt_s(magnitudes, limit);
    if (junkLanes(v128.or(i8x16.max_u(a, b), over))) {
      const which = i64x2.bitmask(over);
      odd = leaveTwo(odd, i, last, (junkLanes(a) | (which & 1)) !== 0, (junkLanes(b) | (which & 2)) !== 0);
    }
  }
  return odd;
}

/** Converts cells of up to four digits, four at a time, and returns where it met any other. */
function convertTiny(cells: i32, stride: i32, count: i32, max: u64): i32 {
  const limit = i32x4.splat(i32(min<u64>(max, 9999)));
  const gap = i32x4.splat(i32(stride === Stride.Shared));
  let i = 0;
  for (let cell = cells; i + 4 <= count; i += 4, cell += 4 * stride) {
    let starts = v128.load(cell);
    let ends = v128.load(cell, 4);
    if (stride === Stride.Pairs) {
      const more = v128.load(cell, 16);
      ends = i32x4.shuffle(starts, more, 1, 3, 5, 7);
      starts = i32x4.shuffle(starts, more, 0, 2, 4, 6);
    }
    let bytes = v128.load32_zero(endOf(cell) - 4);
    bytes = v128.load32_lane(endOf(cell + stride) - 4, bytes, 1);
    bytes = v128.load32_lane(endOf(cell + 2 * stride) - 4, bytes, 2);
    bytes = v128.load32_lane(endOf(cell + 3 * stride) - 4, bytes, 3);
    const lengths = i32x4.sub(i32x4.sub(ends, starts), gap);
    // A byte is kept if the length is over its distance from the end, which is 3, 2, 1 or 0.
    const kept = i8x16.gt_s(
      i8x16.shuffle(lengths, lengths, 0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12),
      v128.load(Address.Vectors + Vector.Distances),
    );
    const digits = v128.and(v128.xor(bytes, splat(Ascii.Zero)), kept);
    const values = joinFours(digits);
    const isOther = i32x4.shr_u(i32x4.add(lengths, splat(0xff)), 2);
    if (
      v128.any_true(v128.or(v128.or(i8x16.sub_sat_u(digits, splat(9)), isOther), i32x4.gt_s(values, limit)))
    )
      break;
    v128.store(8 * i, i64x2.extend_low_i32x4_u(values), Address.Values);
    v128.store(8 * i, i64x2.extend_high_i32x4_u(values), Address.Values + 16);
  }
  return i;
}

/** Converts the odd cells again, with either sign and up to 20 digits. */
function convertLong(cells: i32, stride: i32, count: i32, max: u64, signBits: i32): i32 {
  let odd = 0;
  for (let n = 0; n < count; n++) {
    const i = oddIndex(n);
    const start = startOf(cells + i * stride, stride);
    const end = endOf(cells + i * stride);
    const lead: i32 = load<u8>(start);
    const minus = u64(u32(i32(lead === Ascii.Minus) & signBits));
    const length = end - start - (signLength(lead) & signBits);
    const kept = length & (LONG - 1);
    const upper = keepDigits(v128.load(end - LONG), kept - SHORT);
    const magnitude = joinLong(upper, keepDigits(v128.load(end - SHORT), kept), length);
    store<u64>(8 * i, withSign(magnitude, minus), Address.Values);
    if (magnitude > max + minus) odd = leave(odd, i, 1);
  }
  return odd;
}

/** Cuts values of eight bytes down to `size`, by halving them as often as it takes. */
function narrow(count: i32, size: i32): void {
  for (let width = 4; width >= size; width >>= 1) {
    for (let at = 0; at < count * width; at += 16) {
      const a = v128.load(2 * at, Address.Values);
      const b = v128.load(2 * at, Address.Values + 16);
      const halves =
        width === 4
          ? i32x4.shuffle(a, b, 0, 2, 4, 6)
          : width === 2
            ? i16x8.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14)
            : i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
      v128.store(at, halves, Address.Values);
    }
  }
}

/** Converts the odd cells that have a point and only zeros after it. */
function convertWhole(
  cells: i32,
  count: i32,
  max: u64,
  signBits: i32,
  point: i32,
  warnsOfThousands: bool,
): i32 {
  let odd = 0;
  for (let n = 0; n < count; n++) {
    const i = oddIndex(n);
    const start = load<i32>(cells + i * Stride.Pairs);
    const end = endOf(cells + i * Stride.Pairs);
    // Most have just one zero, and so need no division.
    const minus = i32(load<u8>(start) === Ascii.Minus);
    const digits = loadShort(end - 2, shapeOf(end - 2 - start - minus, SHORT));
    const isShort = i32(load<u16>(end - 2)) === (point | (Ascii.Zero << 8)) && !junkLanes(digits);
    const fours = joinFours(digits);
    const value = isShort
      ? i64(withSign(joinSixteen(i64x2.extract_lane(joinEights(fours, fours), 0)), u64(minus)))
      : readFixed(start, end, 0, splat(point), false);
    store<i64>(8 * i, value, Address.Values);
    const mayBeThousands =
      warnsOfThousands && end - start <= MAX_THOUSANDS && i32(load<u8>(end - 4)) === point;
    if (u64(abs(value)) > max || value === NOT_FIXED || (value < 0 && !signBits) || mayBeThousands)
      odd = leave(odd, i, 1);
  }
  return odd;
}

/** @param point The mark of a fraction of zeros, or 0 if there may be none. */
export function convertInts(
  cells: i32,
  stride: i32,
  count: i32,
  size: i32,
  signBits: i32,
  point: i32,
  warnsOfThousands: bool,
): i32 {
  const max = maxOf(size, signBits);
  const first = convertTiny(cells, stride, count, max);
  const sampled = min(count, first + SAMPLE);
  let odd = convertShort(cells, stride, first, sampled, max, signBits, 0);
  odd =
    odd > SAMPLE / 4
      ? leaveAll(odd, sampled, count)
      : convertShort(cells, stride, sampled, count, max, signBits, odd);
  const firstOdd = cells + oddIndex(0) * stride;
  const startsWhole =
    point !== 0 &&
    odd > 0 &&
    placesInLong(endOf(firstOdd), splat(point)) < endOf(firstOdd) - load<i32>(firstOdd);
  if (startsWhole) odd = convertWhole(cells, odd, max, signBits, point, warnsOfThousands);
  odd = convertLong(cells, stride, odd, max, signBits);
  if (point !== 0 && !startsWhole) odd = convertWhole(cells, odd, max, signBits, point, warnsOfThousands);
  narrow(count, size);
  return odd;
}

/** What `readFixed` gives for a cell that it leaves. */
export const NOT_FIXED: i64 = i64.MIN_VALUE;

/** A decimal times `10^scale`. A negative scale fits none. Further digits must be zeros, unless it `rounds`. */
export function readFixed(start: i32, end: i32, scale: i32, points: v128, rounds: bool): i64 {
  const lead: i32 = load<u8>(start);
  const length = end - start - signLength(lead);
  const places = placesInLong(end, points);
  let digits = readLong(end, length, places);
  let zeros = scale - (places & -i32(places < length));
  if (zeros < 0 && zeros > -MAX_DIGITS && scale >= 0 && i64(digits) >= 0) {
    const unit = load<u64>(-8 * zeros, Address.SmallFives) << u64(-zeros);
    const kept = digits / unit;
    const rest = digits - kept * unit;
    if (rest !== 0 && !rounds) return NOT_FIXED;
    // A tie goes to the even one.
    digits = kept + u64(2 * rest + (kept & 1) > unit);
    zeros = 0;
  }
  const power = load<f64>(8 * max(zeros, 0), Address.Tens);
  const value = withSign(digits * u64(i64(power)), u64(lead === Ascii.Minus));
  // 9.2e18 is below 2^63 by far more than these roundings.
  return zeros < 0 || i64(digits) < 0 || f64(i64(digits)) * power > 9.2e18 ? NOT_FIXED : value;
}

export function convertFixed(cells: i32, count: i32, scale: i32, point: i32, rounds: bool): i32 {
  let odd = 0;
  for (let i = 0, cell = cells; i < count; i++, cell += Stride.Pairs) {
    const value = readFixed(load<i32>(cell), endOf(cell), scale, splat(point), rounds);
    store<i64>(8 * i, value, Address.Values);
    odd = leave(odd, i, i32(value === NOT_FIXED));
  }
  return odd;
}

export function convertBools(cells: i32, stride: i32, count: i32): i32 {
  let odd = 0;
  for (let i = 0, cell = cells; i < count; i++, cell += stride) {
    const start = startOf(cell, stride);
    const length = endOf(cell) - start;
    const mask = (u64(1) << u64(8 * min(length, 7))) - 1;
    const bytes = load<u64>(start) & mask;
    const word = (bytes | LOWER_BITS) & mask;
    const digit = i32(length === 1) & i32((bytes | 1) === Ascii.One);
    const isTrue = i32(word === TRUE) | i32(word === Ascii.LowerT) | (digit & i32(bytes));
    store<u8>(i, u8(isTrue), Address.Values);
    odd = leave(odd, i, 1 ^ (isTrue | digit | i32(word === FALSE) | i32(word === Ascii.LowerF)));
  }
  return odd;
}
