// Converts floats, in passes that each keep their work in registers. See cells.ts.

import { Ascii } from "../../ascii";
import { endOf, leave, leaveAll, oddIndex, SAMPLE, signLength, startOf, withSign } from "./cells";
import {
  FAILED,
  hasJunk,
  joinShort,
  loadShort,
  placesInLong,
  placesInShort,
  readLong,
  SHORT,
  Shape,
  shapeOf,
} from "./digits";
import { Address } from "./layout";
import { scale, UNSETTLED } from "./scale";
import { splat } from "./vectors";

const MAX_EXPONENT_DIGITS = 3;
/** The 29 bits of a double that a float32 drops, and their value at a midpoint. */
const DROPPED: u64 = 0x1fffffff;
const MIDPOINT: u64 = 0x10000000;

/** Converts the cells from `first` to `last` that are a minus and up to 16 bytes, with no exponent. */
function convertShort(cells: i32, stride: i32, first: i32, last: i32, points: v128, oddSoFar: i32): i32 {
  let odd = oddSoFar;
  let i = first;
  let cell = cells + first * stride;
  do {
    const start = startOf(cell, stride);
    const end = endOf(cell);
    const minus = i32(load<u8>(start) === Ascii.Minus);
    const shape = shapeOf(end - start - minus, placesInShort(end, points));
    const digits = loadShort(end, shape);
    // With a point there are at most 15 digits, so only the division rounds. Without, only the conversion.
    const divisor = load<f64>(shape + 8 * minus, Address.Shapes + Shape.Divisors);
    store<f64>(8 * i, f64(i64(joinShort(digits))) / divisor, Address.Values);
    odd = leave(odd, i, hasJunk(digits));
    cell += stride;
  } while (++i < last);
  return odd;
}

/** The exponent in the `length` bytes before `end`. One that is not ordinary is too large to be settled. */
function readExponent(end: i32, length: i32): i32 {
  const lead: i32 = load<u8>(end - length);
  const count = length - signLength(lead);
  // Four bytes at once, as in the core's `parseInteger`.
  const word = (load<u32>(end - 4) ^ 0x30303030) & (u32.MAX_VALUE << (32 - 8 * count));
  if (u32(count - 1) >= u32(MAX_EXPONENT_DIGITS) || (word | (word + 0x76767676)) & 0x80808080)
    return i16.MAX_VALUE;
  const written = ((((word * ((10 << 8) + 1)) >> 8) & 0xff00ff) * ((100 << 16) + 1)) >> 16;
  return i32(withSign(written, u64(lead === Ascii.Minus)));
}

/** For each odd cell, puts its digits in its value's place, and its exponent and sign at `Address.Exponents`. */
function readDecimals(cells: i32, stride: i32, count: i32, points: v128): void {
  let n = 0;
  do {
    const i = oddIndex(n);
    const start = startOf(cells + i * stride, stride);
    let end = endOf(cells + i * stride);
    const lead: i32 = load<u8>(start);
    const first = start + signLength(lead);
    const small = v128.or(v128.load(end - SHORT), splat(Ascii.LowerBit));
    const letters = i8x16.bitmask(i8x16.eq(small, splat(Ascii.LowerE)));
    let exponent = 0;
    if (letters) {
      const after = clz(letters) - SHORT;
      if (end - after > first) {
        exponent = readExponent(end, after);
        end -= after + 1;
      }
    }
    const length = end - first;
    const places = placesInLong(end, points);
    store<u64>(8 * i, readLong(end, length, places), Address.Values);
    exponent -= places & -i32(places < length);
    store<i32>(4 * i, 2 * exponent + i32(lead === Ascii.Minus), Address.Exponents);
  } while (++n < count);
}

/** Rounds what `readDecimals` left. Rounded `fully`, a cell that stays odd gets a NaN. */
function roundDecimals(count: i32, fully: bool): i32 {
  let odd = 0;
  for (let n = 0; n < count; n++) {
    const i = oddIndex(n);
    const digits = load<u64>(8 * i, Address.Values);
    const packed = load<i32>(4 * i, Address.Exponents);
    const bits = digits === FAILED ? UNSETTLED : scale(digits, packed >> 1, fully);
    if (bits === UNSETTLED) {
      odd = leave(odd, i, 1);
      if (!fully) continue;
    }
    store<u64>(8 * i, bits | (u64(packed) << 63), Address.Values);
  }
  return odd;
}

/** Rounds the doubles to float32s. That is right except from a midpoint, and subnormals have other midpoints. */
function narrow(count: i32): i32 {
  let odd = 0;
  for (let i = 0; i < count; i++) {
    const wide = load<f64>(8 * i, Address.Values);
    const size = abs(wide);
    const normal = size <= f32.MAX_VALUE && (size >= f32.MIN_NORMAL_VALUE || size === 0);
    if (!normal || (load<u64>(8 * i, Address.Values) & DROPPED) === MIDPOINT) odd = leave(odd, i, 1);
    store<f32>(4 * i, f32(wide), Address.Values);
  }
  return odd;
}

export function convertFloats(cells: i32, stride: i32, count: i32, size: i32, point: i32): i32 {
  if (count === 0) return 0;
  const points = splat(point);
  let odd = convertShort(cells, stride, 0, min(count, SAMPLE), points, 0);
  if (count > SAMPLE) {
    odd =
      odd > SAMPLE / 2
        ? leaveAll(odd, SAMPLE, count)
        : convertShort(cells, stride, SAMPLE, count, points, odd);
  }
  if (odd > 0) {
    readDecimals(cells, stride, odd, points);
    odd = roundDecimals(roundDecimals(odd, false), true);
  }
  return size === 8 ? odd : narrow(count);
}
