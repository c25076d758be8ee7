// Converts floats, in passes that each keep their work in registers. See cells.ts.

import { Ascii } from "../../../ascii";
import { Address, Vector } from "../memory";
import { MAX_TEN } from "../powers";
import { splat } from "../vectors";
import { endOf, leave, leaveAll, leaveTwo, oddIndex, SAMPLE, signLength, startOf, withSign } from "./cells";
import {
  FAILED,
  joinEights,
  joinFours,
  joinTwo,
  junkLanes,
  loadShort,
  placesInLong,
  placesInShort,
  readLong,
  SHORT,
  ShortField,
  shapeOf,
} from "./digits";
import { scale, UNSETTLED } from "./scale";

const FRACTION_BITS = 52;
const FRACTION: u64 = (u64(1) << FRACTION_BITS) - 1;
/** A normal double is its 53-bit significand times 2^(biased exponent - UNIT_BIAS). */
const UNIT_BIAS = 1023 + FRACTION_BITS;
/** A group is eight digits. */
const GROUP_DIGITS = 8;
const GROUP: u64 = 100000000;
/** Digits below this leave room in 63 bits for eight more. */
const MAX_UPPER: u64 = u64(i64.MAX_VALUE) / GROUP;
const MAX_EXPONENT_DIGITS = 3;
/** The 29 bits of a double that a float32 drops, and their value at a midpoint. */
const DROPPED: u64 = 0x1fffffff;
const MIDPOINT: u64 = 0x10000000;

/** What `splitLong` leaves at `Address.Work` for each cell: three groups, highest first, and a `Flags` word. */
const enum Long {
  High = 0,
  Middle = 4,
  Low = 8,
  Flags = 12,
  Size = 16,
}

/**
 * Bit 0 is set for a minus, and bit 31 if the cell has another form. Bits 3 to 7 hold the places before the last
 * group, so that masking them gives an offset into a table of 8-byte powers.
 */
const enum Flags {
  PlacesShift = 3,
  Places = 31 << PlacesShift,
  Failed = 1 << 31,
}

/** The shape of a cell's bytes before `end`, with 8 added if it has a minus. */
function signedShape(start: i32, end: i32, points: v128): i32 {
  const minus = i32(load<u8>(start) === Ascii.Minus);
  return shapeOf(end - start - minus, placesInShort(end, points)) + 8 * minus;
}

/** Converts the cells from `first` to `last` that are a minus and up to 16 bytes with no exponent, two at a time. */
function convertShort(cells: i32, stride: i32, first: i32, last: i32, points: v128, oddSoFar: i32): i32 {
  const lastCell = cells + (last - 1) * stride;
  let odd = oddSoFar;
  for (let i = first, cell = cells + first * stride; i < last; i += 2, cell += 2 * stride) {
    const next = min(cell + stride, lastCell);
    const shapeA = signedShape(startOf(cell, stride), endOf(cell), points);
    const shapeB = signedShape(startOf(next, stride), endOf(next), points);
    const a = loadShort(endOf(cell), shapeA & ~8);
    const b = loadShort(endOf(next), shapeB & ~8);
    const eights = joinTwo(a, b);
    const upper = f64x2.mul(
      f64x2.convert_low_i32x4_s(eights),
      v128.load(Address.Vectors + Vector.GroupAsDouble),
    );
    const digits = f64x2.add(upper, f64x2.convert_low_i32x4_s(i32x4.shuffle(eights, eights, 2, 3, 2, 3)));
    // With a point there are at most 15 digits, so only the division rounds. Without, only the sum.
    const divisors = v128.load64_lane(
      shapeB,
      v128.load64_zero(shapeA, Address.Shapes + ShortField.Divisors),
      1,
      Address.Shapes + ShortField.Divisors,
    );
    v128.store(8 * i, f64x2.div(digits, divisors), Address.Values);
    if (junkLanes(i8x16.max_u(a, b))) odd = leaveTwo(odd, i, last, junkLanes(a) !== 0, junkLanes(b) !== 0);
  }
  return odd;
}

/** Reads each odd cell as a short decimal and a last group, into a `Long`. */
function splitLong(cells: i32, stride: i32, count: i32, points: v128): void {
  for (let n = 0; n < count; n++) {
    const cell = cells + oddIndex(n) * stride;
    const start = startOf(cell, stride);
    const middle = endOf(cell) - GROUP_DIGITS;
    const minus = i32(load<u8>(start) === Ascii.Minus);
    const length = middle - start - minus;
    const places = placesInShort(middle, points);
    const head = loadShort(middle, shapeOf(length, places));
    const tail = v128.xor(v128.load64_splat(middle), splat(Ascii.Zero));
    v128.store(Long.Size * n, joinEights(joinFours(head), joinFours(tail)), Address.Work);
    // Each term is negative for one fault: a byte that is no digit, no point, or more places than `MAX_TEN`.
    const failed =
      -junkLanes(i8x16.max_u(head, tail)) | (length - 1 - places) | (MAX_TEN - GROUP_DIGITS - places);
    const flags = (failed & Flags.Failed) | (places << Flags.PlacesShift) | minus;
    store<i32>(Long.Size * n, flags, Address.Work + Long.Flags);
  }
}

/**
 * Divides each `Long` by its power of ten, and corrects the quotient by its exact remainder.
 *
 * The conversion and the division leave the quotient `m * 2^e` less than 1.5 units off. It is off by
 * `(digits * 2^(-e - places) - m * 5^places) / 5^places` units. That numerator is small, so wrapping
 * arithmetic gives it exactly, and the denominator is odd, so there is no tie.
 */
function roundLong(count: i32): i32 {
  let odd = 0;
  for (let n = 0; n < count; n++) {
    const i = oddIndex(n);
    const flags = load<i32>(Long.Size * n, Address.Work + Long.Flags);
    // The last group's places are not in the flags, so each use of `entry` adds them.
    const entry = flags & Flags.Places;
    const upper =
      u64(load<u32>(Long.Size * n, Address.Work + Long.High)) * GROUP +
      load<u32>(Long.Size * n, Address.Work + Long.Middle);
    const digits = upper * GROUP + load<u32>(Long.Size * n, Address.Work + Long.Low);
    const bits = reinterpret<u64>(f64(i64(digits)) / load<f64>(entry, Address.Tens + 8 * GROUP_DIGITS));
    const fraction = bits & FRACTION;
    // This is `-e - places`, and `twice` is twice the numerator.
    const shift =
      u32(UNIT_BIAS - GROUP_DIGITS) - u32(bits >> FRACTION_BITS) - u32(entry >> Flags.PlacesShift);
    const five = load<i64>(entry, Address.SmallFives + 8 * GROUP_DIGITS);
    const twice = 2 * i64((digits << shift) - (fraction + FRACTION + 1) * five);
    // Step up or down if it is off by over half a unit. The minus then moves from bit 0 to the sign.
    const rounded = bits + ((five - twice) >>> 63) - ((five + twice) >>> 63);
    store<u64>(8 * i, rounded | (u64(flags) << 63), Address.Values);
    // Next to a power of two, the unit may change.
    if (flags < 0 || upper >= MAX_UPPER || shift > 63 || fraction < 2) odd = leave(odd, i, 1);
  }
  return odd;
}

/**
 * Converts the odd cells that are a short decimal and eight more places, as a double's 17 digits are. It takes
 * two passes, because the processor overlaps more turns of a short loop.
 */
function convertLong(cells: i32, stride: i32, count: i32, points: v128): i32 {
  splitLong(cells, stride, count, points);
  return roundLong(count);
}

/** Whether most of the first odd cells end in eight digits. */
function isMostlyLong(cells: i32, stride: i32, count: i32): bool {
  let balance = 0;
  for (let n = 0; n < min(count, SAMPLE); n++) {
    const tail = v128.load64_splat(endOf(cells + oddIndex(n) * stride) - GROUP_DIGITS);
    balance += junkLanes(v128.xor(tail, splat(Ascii.Zero))) ? -1 : 1;
  }
  return balance > 0;
}

/** The exponent in the `length` bytes before `end`. One that is not ordinary is too large to be settled. */
function readExponent(end: i32, length: i32): i32 {
  const lead: i32 = load<u8>(end - length);
  const count = length - signLength(lead);
  // Four bytes at once, as in the core's `joinFour`.
  const word = (load<u32>(end - 4) ^ 0x30303030) & (u32.MAX_VALUE << (32 - 8 * count));
  if (u32(count - 1) >= u32(MAX_EXPONENT_DIGITS) || (word | (word + 0x76767676)) & 0x80808080)
    return i16.MAX_VALUE;
  const written = ((((word * ((10 << 8) + 1)) >> 8) & 0xff00ff) * ((100 << 16) + 1)) >> 16;
  return i32(withSign(written, u64(lead === Ascii.Minus)));
}

/** For each odd cell, puts its digits in its value's place, and `exponent << 1 | minus` at `Address.Work`. */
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
    store<i32>(4 * i, 2 * exponent + i32(lead === Ascii.Minus), Address.Work);
  } while (++n < count);
}

/** Rounds what `readDecimals` left. Rounded `fully`, a cell that stays odd gets a NaN. */
function roundDecimals(count: i32, fully: bool): i32 {
  let odd = 0;
  for (let n = 0; n < count; n++) {
    const i = oddIndex(n);
    const digits = load<u64>(8 * i, Address.Values);
    const packed = load<i32>(4 * i, Address.Work);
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
  const points = splat(point);
  const sampled = min(count, SAMPLE);
  let odd = convertShort(cells, stride, 0, sampled, points, 0);
  odd =
    odd > SAMPLE / 4
      ? leaveAll(odd, sampled, count)
      : convertShort(cells, stride, sampled, count, points, odd);
  if (isMostlyLong(cells, stride, odd)) odd = convertLong(cells, stride, odd, points);
  if (odd > 0) {
    readDecimals(cells, stride, odd, points);
    odd = roundDecimals(roundDecimals(odd, false), true);
  }
  return size === 8 ? odd : narrow(count);
}
