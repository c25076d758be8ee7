// Finds the converted numbers and times that their type may have changed. The plain path's exact.ts has the rules, and decides.

import { Ascii } from "../../../ascii";
import { Address, Stride } from "../memory";
import { isDigit, splat } from "../vectors";
import { endOf } from "./cells";

/** A decimal with no more digits is its double's shortest form, and no integer with so few is beyond 2^53. */
const SAFE_DIGITS = 15;
const MAX_DIGITS = 19;
/** The last power in the table at `Address.SmallFives`. */
const MAX_FIVE = 22;
const FRACTION_BITS = 52;
/** A double is its 53 bits times two to the power of its exponent less this. */
const BIAS = 1023 + FRACTION_BITS;
const MAX_EXPONENT = 0x7ff;

/** The lanes of 32 bytes that lie from `first` to `first + count`. */
function lanesWithin(at: i32, first: i32, count: i32): u32 {
  const low = i8x16.le_u(i8x16.sub(v128.load(at), splat(first)), splat(count));
  const high = i8x16.le_u(i8x16.sub(v128.load(at, 16), splat(first)), splat(count));
  return i8x16.bitmask(low) | (i8x16.bitmask(high) << 16);
}

function fiveTo(power: i32): u64 {
  const part = min(power, MAX_FIVE);
  return load<u64>(8 * part, Address.SmallFives) * load<u64>(8 * (power - part), Address.SmallFives);
}

/**
 * Whether a double, rounded to `places`, has the digits that end at `end`. The two differ by under 12 units of the 17th
 * digit, and ten times that for each later one. So it is enough to compare k bits, which the last k digits give, and
 * which a product that wraps still has.
 */
function roundsTo(bits: u64, end: i32, digits: i32, places: i32): bool {
  const k = 4 * max(digits - SAFE_DIGITS - 1, 1);
  const shift = BIAS - i32(bits >> FRACTION_BITS) - places;
  if (places < 0 || places > 2 * MAX_FIVE || shift < 1 || shift + k > 64) return false;
  let written = 0;
  for (let at = end - 1, weight = 1; weight & ((1 << k) - 1); at--) {
    if (!isDigit(load<u8>(at))) continue;
    written += weight * (load<u8>(at) - Ascii.Zero);
    weight *= 10;
  }
  const mantissa = (bits & ((u64(1) << FRACTION_BITS) - 1)) | (u64(1) << FRACTION_BITS);
  const half = u64(1) << (shift - 1);
  const scaled = mantissa * fiveTo(places) + half;
  const isTie = (scaled & (2 * half - 1)) === 0;
  return !isTie && ((i32(scaled >> shift) - written) & ((1 << k) - 1)) === 0;
}

/** For a float that is long or has a letter, and no sign. */
function isSurelyKept(first: i32, end: i32, bits: u64, point: i32, checksRounding: bool): bool {
  const length = end - first;
  if (length >= 32) return false;
  const marks = ~lanesWithin(first, Ascii.Zero, 9) | (1 << length);
  const whole = i32(ctz(marks));
  const hasPoint = whole < length && i32(load<u8>(first + whole)) === point;
  const stop = hasPoint ? i32(ctz(marks & (marks - 1))) : whole;
  const lead = min(i32(ctz(lanesWithin(first, Ascii.One, 8))), stop);
  const digits = stop - lead - i32(hasPoint && lead < whole);
  if (whole > SAFE_DIGITS || digits > MAX_DIGITS) return false;
  if (!checksRounding || digits === 0) return !checksRounding || hasPoint;

  let places = hasPoint ? stop - whole - 1 : 0;
  if (stop < length) {
    const sign: i32 = load<u8>(first + stop + 1);
    if (!hasPoint && isDigit(sign)) return false;
    let power = 0;
    for (let at = first + stop + 2 - i32(isDigit(sign)); at < end; at++)
      power = min(10 * power + load<u8>(at) - Ascii.Zero, MAX_EXPONENT);
    places += sign === Ascii.Minus ? power : -power;
  }
  const exponent = i32(bits >> FRACTION_BITS);
  if (exponent === 0 || exponent === MAX_EXPONENT) return false;
  return digits <= SAFE_DIGITS || roundsTo(bits, first + stop, digits, places);
}

/**
 * Lists them at `Address.Work`, and returns how many there are.
 * @param checksRounding For doubles: whether one that does not give back its cell's digits is among them.
 */
export function findUnsure(cells: i32, count: i32, isFloat: bool, point: i32, checksRounding: bool): i32 {
  let found = 0;
  for (let i = 0; i < count; i++) {
    const start = load<i32>(cells + i * Stride.Pairs);
    const end = endOf(cells + i * Stride.Pairs);
    const lead: i32 = load<u8>(start);
    const first = start + i32(lead === Ascii.Minus);
    let isUnsure =
      i32(lead === Ascii.Plus) |
      (i32(load<u8>(first) === Ascii.Zero) & i32(isDigit(load<u8>(first + 1))) & i32(first + 1 < end));
    if (isFloat) {
      const letters = i8x16.bitmask(i8x16.gt_u(v128.load(first), splat(Ascii.Colon)));
      if (min(ctz(letters), SAFE_DIGITS) < end - first) {
        const bits = load<u64>(8 * i, Address.Values) & (u64.MAX_VALUE >> 1);
        isUnsure |= i32(!isSurelyKept(first, end, bits, point, checksRounding));
      }
    }
    store<i32>(4 * found, i, Address.Work);
    found += isUnsure;
  }
  return found;
}

/** The lanes of 32 bytes that are the same at two addresses. */
function lanesEqual(a: i32, b: i32): u32 {
  const low = i8x16.eq(v128.load(a), v128.load(b));
  return i8x16.bitmask(low) | (i8x16.bitmask(i8x16.eq(v128.load(a, 16), v128.load(b, 16))) << 16);
}

/**
 * The first row after `row` whose cell is unlike that row's, or `count`. Cells are alike if they differ only in digits,
 * and neither in their first digit nor in a fraction's digits after its third. A cell with no bytes is like any.
 */
export function skipAlike(cells: i32, row: i32, count: i32): i32 {
  const model = load<i32>(cells + row * Stride.Pairs);
  const length = endOf(cells + row * Stride.Pairs) - model;
  if (length > 32) return row + 1;
  const within = u32((u64(1) << length) - 1);
  const digits = lanesWithin(model, Ascii.Zero, 9) & within;
  const marks = lanesWithin(model, Ascii.Point, 0) | lanesWithin(model, Ascii.Comma, 0);
  const fourths = (marks << 4) & (digits << 3) & (digits << 2) & (digits << 1) & digits;
  // A carry from each fourth digit clears the rest of its fraction, and taking one away clears the first digit.
  const free = digits & (digits + fourths) & (digits - 1);
  for (let next = row + 1; next < count; next++) {
    const start = load<i32>(cells + next * Stride.Pairs);
    const size = endOf(cells + next * Stride.Pairs) - start;
    const unlike = within & ~(lanesEqual(start, model) | (lanesWithin(start, Ascii.Zero, 9) & free));
    if ((size !== length || unlike !== 0) && size !== 0) return next;
  }
  return count;
}
