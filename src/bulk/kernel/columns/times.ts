// Converts the common spellings of times. See cells.ts.
//
// Each spelling is rearranged into one vector, its head, that reads `YYYY-MM-DDThh:mm`. Its own marks are turned
// into those by an XOR, so a wrong mark stays wrong. One comparison then checks the head, and one multiply gives
// its fields. The seconds, the fraction and the zone are read on their own.

import { Ascii } from "../../../ascii";
import { Calendar } from "../../../time/constants";
import { Address, Stride, Vector } from "../memory";
import { TimeForm } from "../settings";
import { lastLanes, splat } from "../vectors";
import { daysOf, isClock, isDate, monthAt, secondsOf } from "./calendar";
import { endOf, leave } from "./cells";
import { joinEights, joinFours, junkLanes } from "./digits";

/** Where the parts of `2024-01-31T12:30:59` end. A mark follows each. */
const enum Iso {
  YearEnd = 4,
  DateEnd = 10,
  MinuteEnd = 16,
  SecondEnd = 19,
}

/** Where the parts of `31/Jan/2024:12:30:59 +0100` start. A mark comes before each. */
const enum CommonLog {
  Month = 3,
  Second = 18,
  Zone = 21,
  Length = 26,
}

/** A period of local time has its first second, its end and its offset, as doubles. */
const enum Period {
  End = 8,
  Offset = 16,
  Size = 24,
}

/** Where the first mark stands in a date that starts with its day. */
const DAY_END = 2;
const NO_OFFSET = i32.MIN_VALUE;
const NANO_DIGITS = 9;
const NANOS_IN_SECOND = 1000000000;
const NANOS_IN_MILLI = 1000000;
/** The whole seconds whose nanoseconds surely fit an int64. */
const MAX_SECONDS: i64 = i64.MAX_VALUE / NANOS_IN_SECOND - 1;
/** `(x * THOUSANDTH) >> 23` is `x / 1000` for up to four digits. It is 2^23 / 1000, rounded up. */
const THOUSANDTH = 8389;
/** For two bytes at once: the digit 0, what carries a value above 9 into its top bit, and that bit. */
const PAIR_ZEROS: u32 = Ascii.Zero * 0x101;
const PAIR_ABOVE_NINE: u32 = (0x80 - 10) * 0x101;
const PAIR_TOP_BITS: u32 = 0x80 * 0x101;

/** What the readers of tails leave: the fraction, and the seconds east of UTC or `NO_OFFSET`. */
let nanos = 0;
let offset = 0;

function vector(name: Vector): v128 {
  return v128.load(Address.Vectors + name);
}

// Phase 1: arrange the head.

/** The head of `31/Jan/2024:12:30:59 +0100`. The space stands in for the month's digits, and becomes `00`. */
function commonLogHead(text: v128, rest: v128): v128 {
  const head = i8x16.shuffle(text, rest, 7, 8, 9, 10, 2, 20, 20, 6, 0, 1, 11, 12, 13, 14, 15, 16);
  return v128.xor(head, vector(Vector.CommonLogMarks));
}

/** The head of `31.01.2024T12:30`, or else of `2024/01/31T12:30`. */
function otherHead(text: v128, isDotted: bool): v128 {
  let head = text;
  if (isDotted) head = i8x16.shuffle(text, text, 6, 7, 8, 9, 2, 3, 4, 5, 0, 1, 10, 11, 12, 13, 14, 15);
  return v128.xor(head, vector(isDotted ? Vector.DottedMarks : Vector.SlashedMarks));
}

/** Puts `T00:00` after a date. */
function atMidnight(head: v128): v128 {
  return v128.bitselect(vector(Vector.IsoText), head, lastLanes(Iso.MinuteEnd - Iso.DateEnd));
}

// Phase 2: read what follows the head.

/** The number that the two bytes at `at` spell, or one above 99. */
function pairAt(at: i32): u32 {
  const pair = u32(load<u16>(at)) ^ PAIR_ZEROS;
  return (pair | (pair + PAIR_ABOVE_NINE)) & PAIR_TOP_BITS ? 100 : ((pair * ((10 << 8) + 1)) >> 8) & 0xff;
}

/** The nanoseconds that the first one to nine digit values spell. */
function nanosOf(digits: v128, count: i32): i32 {
  const fours = joinFours(v128.andnot(digits, lastLanes(16 - count)));
  return (
    i32x4.extract_lane(joinEights(fours, fours), 0) * 10 + ((i32x4.extract_lane(fours, 2) * THOUSANDTH) >> 23)
  );
}

/** Sets `offset` from its parts, and returns whether they are possible. A comma lies between the two signs. */
function readOffset(sign: i32, hours: u32, minutes: u32): bool {
  offset = (Ascii.Comma - sign) * Calendar.Minute * i32(60 * hours + minutes);
  return ((sign - Ascii.Plus) & ~(Ascii.Minus - Ascii.Plus)) === 0 && hours < 24 && minutes < 60;
}

/** Reads `Z` or `+01:00`. Unless it `isStrict`, it also takes `+0100`, `+01` or nothing. */
function readZone(at: i32, end: i32, isStrict: bool): bool {
  const left = end - at;
  const sign: i32 = load<u8>(at);
  if (left === 0) return !isStrict;
  if (left === 1) {
    offset = 0;
    return sign === Ascii.UpperZ;
  }
  if (left === 6) return readOffset(sign, pairAt(at + 1), pairAt(at + 4)) && load<u8>(at + 3) === Ascii.Colon;
  return (
    !isStrict &&
    (left === 3 || left === 5) &&
    readOffset(sign, pairAt(at + 1), left === 5 ? pairAt(at + 3) : 0)
  );
}

function clearTail(): void {
  nanos = 0;
  offset = NO_OFFSET;
}

/** Reads what follows the seconds at `start`: a fraction of up to nine digits, and a zone. */
function readIsoTail(start: i32, end: i32, isStrict: bool): bool {
  let at = start;
  clearTail();
  if (at < end && load<u8>(at) === Ascii.Point) {
    const digits = v128.xor(v128.load(++at), splat(Ascii.Zero));
    const count = min(ctz(junkLanes(digits)), end - at);
    if (u32(count - 1) >= u32(NANO_DIGITS)) return false;
    nanos = nanosOf(digits, count);
    at += count;
  }
  return readZone(at, end, isStrict);
}

/** Reads the zone of the common log time at `start`, and checks the marks around its seconds. */
function readCommonLogTail(start: i32, length: i32): bool {
  nanos = 0;
  const hasMarks =
    length === CommonLog.Length &&
    load<u8>(start + (CommonLog.Second - 1)) === Ascii.Colon &&
    load<u8>(start + (CommonLog.Zone - 1)) === Ascii.Space;
  const zone = start + CommonLog.Zone;
  return readOffset(load<u8>(zone), pairAt(zone + 1), pairAt(zone + 3)) && hasMarks;
}

// Phase 3: turn the fields into an instant.

/** The offset of a local time, from the sorted periods at `Address.Settings`, or `NO_OFFSET`. */
function findOffset(local: f64, periods: i32): i32 {
  let first = 0;
  for (let left = periods; left > 1; left -= left >> 1) {
    const middle = first + (left >> 1);
    first = select<i32>(middle, first, load<f64>(middle * Period.Size, Address.Settings) <= local);
  }
  const period = Address.Settings + first * Period.Size;
  return periods > 0 && local >= load<f64>(period) && local < load<f64>(period, Period.End)
    ? i32(load<f64>(period, Period.Offset))
    : NO_OFFSET;
}

/** Stores value `i` from a local time, `nanos` and `offset`. It returns whether its offset is known and it fits. */
function storeInstant(i: i32, local: i64, periods: i32, asNanos: bool): bool {
  const east = offset === NO_OFFSET ? findOffset(f64(local), periods) : offset;
  const seconds = local - east;
  if (asNanos) store<i64>(8 * i, seconds * NANOS_IN_SECOND + nanos, Address.Values);
  else store<f64>(8 * i, f64(seconds * 1000 + i64(u32(nanos) / NANOS_IN_MILLI)), Address.Values);
  return !(east === NO_OFFSET || (asNanos && abs(seconds) > MAX_SECONDS));
}

/**
 * Stores value `i` from a head and its tail, and returns whether they are a valid time.
 * @param namedMonth The month if the head has `00` for it, and otherwise 0.
 */
function storeTime(i: i32, head: v128, namedMonth: i32, second: u32, periods: i32, asNanos: bool): bool {
  const digits = v128.xor(head, vector(Vector.IsoText));
  // Without the marks, each 16-bit lane has two digits: the century, year, month, day, hour and minute.
  const ordered = i8x16.shuffle(digits, digits, 0, 1, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15, 4, 4, 4, 4);
  const pairs = i16x8.shr_u(i16x8.mul(ordered, vector(Vector.Ten)), 8);
  const year = 100 * i32(i16x8.extract_lane_u(pairs, 0)) + i16x8.extract_lane_u(pairs, 1);
  const month = namedMonth + i16x8.extract_lane_u(pairs, 2);
  const day: i32 = i16x8.extract_lane_u(pairs, 3);
  const hour: i32 = i16x8.extract_lane_u(pairs, 4);
  const minute: i32 = i16x8.extract_lane_u(pairs, 5);
  if (v128.any_true(i8x16.sub_sat_u(digits, vector(Vector.IsoLimits)))) return false;
  if (!isDate(year, month, day) || !isClock(hour, minute, second)) return false;
  return storeInstant(i, secondsOf(daysOf(year, month, day), hour, minute, second), periods, asNanos);
}

/** Converts cells whose spelling is among the `forms`. One with no zone takes its offset from the `periods`. */
export function convertTimes(cells: i32, count: i32, forms: i32, periods: i32, asNanos: bool): i32 {
  let odd = 0;
  for (let i = 0; i < count; i++) {
    const start = load<i32>(cells + i * Stride.Pairs);
    const end = endOf(cells + i * Stride.Pairs);
    const length = end - start;
    let head = v128.load(start);
    let namedMonth = 0;
    let second: u32 = 0;
    let fits = true;
    if (load<u8>(start + DAY_END) === Ascii.Slash) {
      namedMonth = monthAt(start + CommonLog.Month);
      head = commonLogHead(head, v128.load(start + 16));
      second = pairAt(start + CommonLog.Second);
      fits = readCommonLogTail(start, length) && namedMonth > 0 && (forms & TimeForm.CommonLog) !== 0;
    } else {
      if (load<u8>(start + Iso.YearEnd) !== Ascii.Minus) {
        head = otherHead(head, load<u8>(start + DAY_END) === Ascii.Point);
        fits = (forms & TimeForm.Others) !== 0;
      }
      const isStrict = (forms & TimeForm.Iso) === 0;
      if (load<u8>(start + Iso.DateEnd) === Ascii.Space && !isStrict)
        head = i8x16.replace_lane(head, u8(Iso.DateEnd), i8(Ascii.UpperT));
      if (length >= Iso.SecondEnd) {
        second = pairAt(start + (Iso.MinuteEnd + 1));
        fits =
          readIsoTail(start + Iso.SecondEnd, end, isStrict) &&
          fits &&
          load<u8>(start + Iso.MinuteEnd) === Ascii.Colon &&
          (forms & TimeForm.Rfc3339) !== 0;
      } else {
        if (length === Iso.DateEnd) head = atMidnight(head);
        clearTail();
        fits = fits && !isStrict && (length === Iso.DateEnd || length === Iso.MinuteEnd);
      }
    }
    if (!fits || !storeTime(i, head, namedMonth, second, periods, asNanos)) {
      // The digit that stands in for a missing cell must give zero.
      store<i64>(8 * i, 0, Address.Values);
      odd = leave(odd, i, i32(start !== Address.Zero));
    }
  }
  return odd;
}
