// Writes values as text, each with a separator after it. Every store may run over the end of its text.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import { LOG2_TEN, MIN_POWER } from "../powers";
import { splat } from "../vectors";

const GROUP: u64 = 100000000;
const ZEROS: u64 = (u64.MAX_VALUE / 0xff) * Ascii.Zero;
/** log10(2) times 2^20. */
const LOG10_TWO = 315653;

/** A double is a sign bit, 11 bits of biased exponent and 52 of fraction. A float32 is widened to one first. */
const SIGN: u64 = 1 << 63;
const EXPONENT_BITS = 11;
const DOUBLE_BITS = 52;
const SINGLE_BITS = 23;
const BIAS = 1023;
/** The biased exponent of an infinity or a NaN. */
const NOT_FINITE = (1 << EXPONENT_BITS) - 1;
/** The exponent of the last bit of the least normal double, and of the least normal float32. */
const LOWEST_DOUBLE = -1022 - DOUBLE_BITS;
const LOWEST_SINGLE = -126 - SINGLE_BITS;
/** The last power of ten that an int64 holds. */
const MAX_WHOLE_DIGITS = 18;

/**
 * A scaled float has 96 bits: 60 whole ones, and 36 of fraction. The word `top` has the whole ones and the first
 * `TOP_FRACTION` of the rest, and the low half of `middle` has the other 32.
 */
const TOP_FRACTION = 4;
const FRACTION: u64 = 32 + TOP_FRACTION;
const ONE: u64 = 1 << FRACTION;
/** The fraction errs by under 5 units. Ten times that is still in doubt. */
const DOUBT: u64 = 64;

function quadOf(value: u32): u64 {
  return load<u32>(value << 2, Address.Quads);
}

/** The eight digits of a group, with the first in the lowest byte. */
function digitsOf(group: u32): u64 {
  const high = u32((u64(group) * 109951163) >> 40); // group / 10000
  return quadOf(high) | (quadOf(group - high * 10000) << 32);
}

/** Writes a group with no leading zeros. */
function writeLead(out: i32, digits: u64): i32 {
  const zeros = ctz((digits ^ ZEROS) | (1 << 56)) & 56;
  store<u64>(out, digits >> zeros);
  return out + 8 - i32(zeros >> 3);
}

function writeMagnitude(start: i32, magnitude: u64): i32 {
  if (magnitude < GROUP) return writeLead(start, digitsOf(u32(magnitude)));
  const upper = magnitude / GROUP;
  let out: i32;
  if (upper < GROUP) {
    out = writeLead(start, digitsOf(u32(upper)));
  } else {
    const top = upper / GROUP;
    out = writeLead(start, (quadOf(u32(top)) << 32) | u32(ZEROS));
    store<u64>(out, digitsOf(u32(upper - top * GROUP)));
    out += 8;
  }
  store<u64>(out, digitsOf(u32(magnitude - upper * GROUP)));
  return out + 8;
}

export function writeInts(count: i32, size: i32, signBits: i32, separator: i32): i32 {
  const unused = u64(64 - 8 * size);
  const signMask = -i64(signBits);
  const kept = (u64.MAX_VALUE >> unused) | signMask;
  let out: i32 = Address.Marks;
  for (let at = 0; at < count * size; at += size) {
    const value = ((load<i64>(at, Address.Input) << unused) >> unused) & kept;
    const minus = (value >> 63) & signMask;
    store<u8>(out, Ascii.Minus);
    out = writeMagnitude(out - i32(minus), (value ^ minus) - minus);
    store<u8>(out++, u8(separator));
  }
  return out;
}

/** The digits from `first` on, with zero bytes after them. */
function shifted(digits: v128, first: i32): v128 {
  return i8x16.swizzle(digits, v128.load(first, Address.Counting));
}

/**
 * Writes `(tens * 10 + last) * 10^-q`, where `tens` has up to 16 digits. It has an exponent if its point is
 * outside `minPoint` to `maxPoint`. It returns 0 if that needs a `letter` and there is none.
 */
function writeDecimal(
  start: i32,
  tens: u64,
  last: i32,
  q: i32,
  minPoint: i32,
  maxPoint: i32,
  letter: i32,
  width: i32,
): i32 {
  const upper = tens / GROUP;
  const digits = i64x2(digitsOf(u32(upper)), digitsOf(u32(tens - upper * GROUP)));
  const used = i8x16.bitmask(i8x16.gt_s(digits, splat(Ascii.Zero))) | (i32(last > 0) << 16);
  const zeros = ctz(used);
  const count = 32 - clz(used) - zeros;
  const point = 17 - zeros - q;
  const isPlain = point >= minPoint && point <= maxPoint;
  if (isPlain && point <= 0) {
    store<u64>(start, ZEROS ^ ((Ascii.Zero ^ Ascii.Point) << 8));
    const out = start + 2 - point;
    v128.store(out, shifted(digits, zeros));
    store<u8>(out + 16 - zeros, u8(Ascii.Zero + last));
    return out + count;
  }
  v128.store(start, shifted(digits, zeros));
  if (isPlain && point >= count) {
    v128.store(start + 16 - zeros, splat(Ascii.Zero));
    store<u8>(start + 16 - zeros, u8(Ascii.Zero + last));
    return start + point;
  }
  const whole = isPlain ? point : 1;
  store<u8>(start + whole, Ascii.Point);
  v128.store(start + whole + 1, shifted(digits, zeros + whole));
  store<u8>(start + 17 - zeros, u8(Ascii.Zero + last));
  const out = start + count + i32(count > 1);
  if (isPlain) return out;
  if (letter === 0) return 0;
  const size = abs(point - 1);
  const length = max(width, 1 + i32(size > 9) + i32(size > 99));
  store<u8>(out, u8(letter));
  store<u8>(out + 1, u8(Ascii.Plus + (((point - 1) >> 31) & (Ascii.Minus - Ascii.Plus))));
  store<u32>(out + 2, u32(quadOf(size)) >> (32 - 8 * length));
  return out + 2 + length;
}

/** Whether a difference, which wraps if it is negative, is too near zero to trust its sign. */
function isNearZero(difference: u64): bool {
  return difference + DOUBT < 2 * DOUBT;
}

function isNearWhole(scaled: u64): bool {
  return ((scaled + DOUBT) & (ONE - 1)) < 2 * DOUBT;
}

/**
 * Writes the shortest digits of the floats from `first` on, chosen as in the core's `findShortest`. It stops at
 * a close call, a subnormal or no number, and leaves that index at `Address.Odd`.
 */
export function writeFloats(
  start: i32,
  first: i32,
  count: i32,
  size: i32,
  separator: i32,
  minPoint: i32,
  maxPoint: i32,
  letter: i32,
  width: i32,
): i32 {
  const fractionBits: u64 = size === 8 ? DOUBLE_BITS : SINGLE_BITS;
  const lowest = size === 8 ? LOWEST_DOUBLE : LOWEST_SINGLE;
  // Integers below this are their own shortest digits, and have no exponent.
  const wholeLimit = min(
    f64(2 << fractionBits),
    load<f64>(8 * min(maxPoint, MAX_WHOLE_DIGITS), Address.Tens),
  );
  let out = start;
  let i = first;
  for (; i < count; i++) {
    const value = size === 8 ? load<f64>(8 * i, Address.Input) : f64(load<f32>(4 * i, Address.Input));
    const bits = reinterpret<u64>(value);
    const magnitude = abs(value);
    store<u8>(out, Ascii.Minus);
    let end = out + i32(bits >> 63);
    if (magnitude === floor(magnitude) && magnitude < wholeLimit && maxPoint > 0) {
      if (bits === SIGN) break;
      end = writeMagnitude(end, u64(i64(magnitude)));
    } else {
      const biased = i32(bits >> DOUBLE_BITS) & NOT_FINITE;
      const exponent = biased - BIAS - i32(fractionBits);
      if (exponent < lowest || biased === NOT_FINITE) break;
      // The implicit bit goes on top of the fraction, and the bits that a float32 lacks are dropped.
      const significand = ((bits << EXPONENT_BITS) | (1 << 63)) >> (63 - fractionBits);

      // Times 10^k, the interval that rounds to the float is 0.1 to 1 wide. 96 bits of the power are enough.
      const k = -1 - ((exponent * LOG10_TWO) >> 20);
      // The power's first word is 10^k with its top bit at 63. This shift, of 1 to 4, puts the point in its place.
      const shift = exponent + ((k * LOG2_TEN) >> 16) + (TOP_FRACTION + 1);
      // An entry is two words, the high one first. So its top three 32-bit parts are at bytes 4, 0 and 12.
      const entry = (k - MIN_POWER) << 4;
      const powerHigh: u64 = load<u32>(entry, Address.Fives + 4);
      const powerLow: u64 = load<u32>(entry, Address.Fives);
      const high = (significand << shift) >> 32;
      const low = u64(u32(significand << shift));
      const cross = low * powerHigh;
      const middle =
        high * powerLow +
        u64(u32(cross)) +
        ((low * powerLow) >> 32) +
        ((high * load<u32>(entry, Address.Fives + 12)) >> 32);
      const top = high * powerHigh + (cross >> 32) + (middle >> 32);
      const fraction = ((top & ((1 << TOP_FRACTION) - 1)) << 32) | u64(u32(middle));
      // Half the interval, in units of the fraction: the same product, for a significand of one half.
      const reach = load<u64>(entry, Address.Fives) >> u64(32 + 1 - shift);

      // Each of these is negative if that neighbouring integer is inside the interval.
      const down = fraction - reach;
      const up = ONE - fraction - reach;
      const tenths = fraction * 10 + (ONE >> 1);
      if (isNearZero(down) || isNearZero(up) || isNearWhole(tenths)) break;
      // At a power of two the interval is lopsided, so only a value that is its own digits is sure.
      if (bits << (1 + EXPONENT_BITS) === 0 && !isNearWhole(fraction)) break;
      // An integer inside the interval is the answer. Otherwise one more digit is, the nearest tenth.
      const last = i32(tenths >> FRACTION) & ~i32(i64(down | up) >> 63);
      end = writeDecimal(
        end,
        (top >> TOP_FRACTION) + (up >> 63),
        last,
        k + 1,
        minPoint,
        maxPoint,
        letter,
        width,
      );
      if (end === 0) break;
    }
    store<u8>(end, u8(separator));
    out = end + 1;
  }
  store<i32>(Address.Odd, i);
  return out;
}
