// Rounds `digits * 10^q` to a double (after Eisel and Lemire, "Number parsing at a gigabyte per second").

import { Address } from "../memory";
import { LOG2_TEN, MAX_POWER, MIN_POWER } from "../powers";

/** The answer for a tie, a subnormal or an overflow. These are the bits of a NaN. */
export const UNSETTLED: u64 = u64.MAX_VALUE;
const FRACTION_BITS = 52;
const BIAS = 1023;
/** The highest biased exponent that cannot round up to infinity. */
const MAX_BIASED = 2045;
/** The 11 of 64 bits that a double drops, and their value at a midpoint. */
const DROPPED: u64 = 0x7ff;
const HALF: u64 = 0x400;

function low(x: u64): u64 {
  return u64(u32(x));
}

function multiplyHigh(x: u64, y: u64): u64 {
  const cross = (x >> 32) * low(y) + ((low(x) * low(y)) >> 32);
  return (x >> 32) * (y >> 32) + (cross >> 32) + ((low(x) * (y >> 32) + low(cross)) >> 32);
}

/** A product's top bit is bit 62 or 63. This moves it to bit 63, which doubles any error. */
function normalise(product: u64): u64 {
  return product << clz(product);
}

/**
 * The top 64 bits of `x` times a power. This drops two fractions, the product of the low halves and the
 * power's second word. Each is under one unit, so the true product is less than 4 above it.
 */
function multiplyRoughly(x: u64, entry: i32): u64 {
  const high: u64 = load<u32>(entry, Address.Fives + 4);
  return (x >> 32) * high + (((x >> 32) * load<u32>(entry, Address.Fives)) >> 32) + ((low(x) * high) >> 32);
}

/** The same with all 128 bits of the power, or 0 when it may be a tie. */
function multiplyFully(x: u64, entry: i32): u64 {
  const power = load<u64>(entry, Address.Fives);
  const carried = multiplyHigh(x, load<u64>(entry, Address.Fives + 8));
  const lower = x * power + carried;
  const upper = multiplyHigh(x, power) + u64(lower < carried);
  // The cut power and the cut product each lose under one unit of `lower`.
  const justAbove = lower === 0 && (normalise(upper) & DROPPED) === HALF;
  const justBelow = lower >= u64.MAX_VALUE - 1 && (normalise(upper + 1) & DROPPED) === HALF;
  return justAbove || justBelow ? 0 : upper;
}

/**
 * The bits of the nearest double, or `UNSETTLED`.
 * @param fully A constant. Without it, a product that is just below a midpoint is unsettled too.
 */
export function scale(digits: u64, q: i32, fully: bool): u64 {
  if (u32(q - MIN_POWER) > u32(MAX_POWER - MIN_POWER)) return UNSETTLED;
  if (digits === 0) return 0;
  const zeros = clz(digits);
  const entry = (q - MIN_POWER) << 4;
  const product = fully ? multiplyFully(digits << zeros, entry) : multiplyRoughly(digits << zeros, entry);
  const bits = normalise(product);
  if (fully ? product === 0 : HALF - (bits & DROPPED) < 2 * 4) return UNSETTLED;
  // One less than the biased exponent. The significand's leading bit adds the 1, and a carry another.
  const exponent = ((q * LOG2_TEN) >> 16) + 63 + BIAS - i32(zeros + clz(product));
  if (u32(exponent) >= u32(MAX_BIASED)) return UNSETTLED;
  return (u64(u32(exponent)) << FRACTION_BITS) + (((bits >> (62 - FRACTION_BITS)) + 1) >> 1);
}
