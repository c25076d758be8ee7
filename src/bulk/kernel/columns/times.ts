// Converts the common spellings of times and durations. See cells.ts.

import { Ascii } from "../../../ascii";
import { Address, Stride, Vector } from "../memory";
import { TimeForm } from "../settings";
import { lastLanes, splat } from "../vectors";
import { endOf, leave } from "./cells";
import { joinEights, joinFours, junkLanes } from "./digits";
import { NOT_FIXED, readFixed } from "./ints";

const DAY = 86400;
const NO_OFFSET = i32.MIN_VALUE;
/** The whole seconds whose nanoseconds surely fit an int64. */
const MAX_SECONDS: i64 = 9223372035;
/** A period of local time has its first second, its end and its offset, as doubles. */
const PERIOD = 24;

/** What `readTail` and `readOffset` leave. */
let nanos = 0;
let offset = 0;

/** The number that the two bytes at `at` spell, or one above 99. */
function pairAt(at: i32): u32 {
  const pair = u32(load<u16>(at)) ^ 0x3030;
  return (pair | (pair + 0x7676)) & 0x8080 ? 100 : ((pair * ((10 << 8) + 1)) >> 8) & 0xff;
}

/** Sets `offset` from its parts, and returns whether they are possible. */
function readOffset(sign: i32, hours: u32, minutes: u32): bool {
  offset = (Ascii.Comma - sign) * 60 * i32(60 * hours + minutes);
  return ((sign - Ascii.Plus) & ~2) === 0 && hours < 24 && minutes < 60;
}

/** Reads what follows the seconds at `start`: a fraction of up to nine digits, and a zone. */
function readTail(start: i32, end: i32, needsZone: bool): bool {
  let at = start;
  nanos = 0;
  offset = NO_OFFSET;
  if (at < end && load<u8>(at) === Ascii.Point) {
    const digits = v128.xor(v128.load(++at), splat(Ascii.Zero));
    const count = min(ctz(junkLanes(digits)), end - at);
    if (u32(count - 1) >= 9) return false;
    const fours = joinFours(v128.andnot(digits, lastLanes(16 - count)));
    nanos =
      i32x4.extract_lane(joinEights(fours, fours), 0) * 10 + ((i32x4.extract_lane(fours, 2) * 8389) >> 23);
    at += count;
  }
  const left = end - at;
  const sign: i32 = load<u8>(at);
  if (left === 0) return !needsZone;
  if (left === 1) {
    offset = 0;
    return sign === Ascii.UpperZ;
  }
  if (left === 6) return readOffset(sign, pairAt(at + 1), pairAt(at + 4)) && load<u8>(at + 3) === Ascii.Colon;
  return (
    !needsZone &&
    (left === 3 || left === 5) &&
    readOffset(sign, pairAt(at + 1), left === 5 ? pairAt(at + 3) : 0)
  );
}

/** The month whose name starts at `at`, or 0. It is found as in the core's `findName`. */
function monthAt(at: i32): i32 {
  const key = (load<i32>(at) & 0xffffff) | 0x202020;
  const entry = load<i32>(((key * 2596) >>> 27) << 2, Address.Months);
  return entry >> 4 === key ? (entry & 15) + 1 : 0;
}

/** The offset of a local time, from the sorted periods at `Address.Settings`. */
function findOffset(local: f64, periods: i32): i32 {
  let first = 0;
  for (let left = periods; left > 1; left -= left >> 1) {
    const middle = first + (left >> 1);
    first = select<i32>(middle, first, load<f64>(middle * PERIOD, Address.Settings) <= local);
  }
  const period = Address.Settings + first * PERIOD;
  return periods > 0 && local >= load<f64>(period) && local < load<f64>(period, 8)
    ? i32(load<f64>(period, 16))
    : NO_OFFSET;
}

export function convertTimes(cells: i32, count: i32, forms: i32, periods: i32, asNanos: bool): i32 {
  let odd = 0;
  for (let i = 0; i < count; i++) {
    const start = load<i32>(cells + i * Stride.Pairs);
    const end = endOf(cells + i * Stride.Pairs);
    const length = end - start;
    // Each spelling is brought to the order of `YYYY-MM-DDThh:mm`, and its marks to those too.
    let text = v128.load(start);
    let namedMonth = 0;
    let second: u32 = 0;
    let fits = true;
    if (load<u8>(start + 2) === Ascii.Slash) {
      namedMonth = monthAt(start + 3);
      text = i8x16.shuffle(
        text,
        v128.load(start + 16),
        7,
        8,
        9,
        10,
        2,
        20,
        20,
        6,
        0,
        1,
        11,
        12,
        13,
        14,
        15,
        16,
      );
      text = v128.xor(text, v128.load(Address.Vectors + Vector.CommonLogMarks));
      second = pairAt(start + 18);
      nanos = 0;
      const hasMarks =
        length === 26 && load<u8>(start + 17) === Ascii.Colon && load<u8>(start + 20) === Ascii.Space;
      fits =
        readOffset(load<u8>(start + 21), pairAt(start + 22), pairAt(start + 24)) &&
        hasMarks &&
        namedMonth > 0 &&
        (forms & TimeForm.CommonLog) !== 0;
    } else {
      if (load<u8>(start + 4) !== Ascii.Minus) {
        const isDotted = load<u8>(start + 2) === Ascii.Point;
        if (isDotted) text = i8x16.shuffle(text, text, 6, 7, 8, 9, 2, 3, 4, 5, 0, 1, 10, 11, 12, 13, 14, 15);
        text = v128.xor(
          text,
          v128.load(Address.Vectors + (isDotted ? Vector.DottedMarks : Vector.SlashedMarks)),
        );
        fits = (forms & TimeForm.Others) !== 0;
      }
      const isStrict = (forms & TimeForm.Iso) === 0;
      if (load<u8>(start + 10) === Ascii.Space && !isStrict)
        text = i8x16.replace_lane(text, 10, i8(Ascii.UpperT));
      if (length >= 19) {
        second = pairAt(start + 17);
        fits =
          readTail(start + 19, end, isStrict) &&
          fits &&
          load<u8>(start + 16) === Ascii.Colon &&
          (forms & TimeForm.Rfc3339) !== 0;
      } else {
        if (length === 10)
          text = v128.bitselect(v128.load(Address.Vectors + Vector.IsoText), text, lastLanes(6));
        nanos = 0;
        offset = NO_OFFSET;
        fits = fits && !isStrict && (length === 10 || length === 16);
      }
    }

    const digits = v128.xor(text, v128.load(Address.Vectors + Vector.IsoText));
    const ordered = i8x16.shuffle(digits, digits, 0, 1, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15, 4, 4, 4, 4);
    const pairs = i16x8.shr_u(i16x8.mul(ordered, v128.load(Address.Vectors + Vector.Ten)), 8);
    const year = 100 * i32(i16x8.extract_lane_u(pairs, 0)) + i16x8.extract_lane_u(pairs, 1);
    const month = namedMonth + i16x8.extract_lane_u(pairs, 2);
    const day: i32 = i16x8.extract_lane_u(pairs, 3);
    const hour: i32 = i16x8.extract_lane_u(pairs, 4);
    const minute: i32 = i16x8.extract_lane_u(pairs, 5);
    // These steps are the core's, in `storeTime` and `daysOf`.
    const lastDay = 28 + ((0x3bbeecc >> (month << 1)) & 3);
    const isDate =
      u32(month - 1) < 12 &&
      (u32(day - 1) < u32(lastDay) || (day === 29 && (year & (year % 100 === 0 ? 15 : 3)) === 0));
    const isEarly = (month - 3) >> 31;
    const years = year + 400 + isEarly;
    const centuries = (years * 5243) >> 19;
    const days =
      ((years * 1461) >> 2) -
      centuries +
      (centuries >> 2) +
      (((month + (isEarly & 12)) * 979 - 2919) >> 5) +
      day -
      865566;
    const local = i64(days) * DAY + i64(hour * 3600 + minute * 60 + i32(second));
    const east = offset === NO_OFFSET ? findOffset(f64(local), periods) : offset;
    const seconds = local - east;

    if (asNanos) store<i64>(8 * i, seconds * 1000000000 + nanos, Address.Values);
    else store<f64>(8 * i, f64(seconds * 1000 + i64(u32(nanos) / 1000000)), Address.Values);
    const hasJunk = v128.any_true(i8x16.sub_sat_u(digits, v128.load(Address.Vectors + Vector.IsoLimits)));
    if (
      !fits ||
      hasJunk ||
      !isDate ||
      hour > 23 ||
      minute > 59 ||
      second > 59 ||
      east === NO_OFFSET ||
      (asNanos && abs(seconds) > MAX_SECONDS)
    ) {
      // The digit that stands in for a missing cell must give zero.
      store<i64>(8 * i, 0, Address.Values);
      odd = leave(odd, i, i32(start !== Address.Zero));
    }
  }
  return odd;
}

/** Converts numbers with a unit from `ns` to `s`. Bare numbers have `bareScale` places, unless that is negative. */
export function convertDurations(cells: i32, count: i32, bareScale: i32, point: i32): i32 {
  let odd = 0;
  for (let i = 0; i < count; i++) {
    const start = load<i32>(cells + i * Stride.Pairs);
    let end = endOf(cells + i * Stride.Pairs);
    let scale = start === Address.Zero ? 0 : bareScale;
    let mark = point;
    if (load<u8>(end - 1) === Ascii.LowerS) {
      const prefix: i32 = load<u8>(end - 2);
      const isMicroSign = load<u16>(end - 3) === 0xb5c2;
      scale =
        prefix === Ascii.LowerM
          ? 6
          : prefix === Ascii.LowerN
            ? 0
            : prefix === Ascii.LowerU || isMicroSign
              ? 3
              : 9;
      end -= 1 + i32(scale < 9) + i32(isMicroSign);
      mark = Ascii.Point;
    }
    const value = readFixed(start, end, scale, splat(mark));
    store<i64>(8 * i, value, Address.Values);
    odd = leave(odd, i, i32(value === NOT_FIXED));
  }
  return odd;
}

/** Turns the converted nanoseconds into milliseconds, as doubles. */
export function toMillis(count: i32, roundsDown: bool): void {
  for (let at = 0; at < 8 * count; at += 8) {
    const value = load<i64>(at, Address.Values);
    const sign = value >> 63;
    store<f64>(
      at,
      roundsDown ? f64(i64(u64(value ^ sign) / 1000000) ^ sign) : f64(value) / 1e6,
      Address.Values,
    );
  }
}
