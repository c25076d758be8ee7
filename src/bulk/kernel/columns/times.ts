// Converts the common spellings of times. See cells.ts.
//
// Each spelling is rearranged into one vector, its head, that reads `YYYY-MM-DDThh:mm`. Its own marks are turned
// into those by an XOR, so a wrong mark stays wrong. One comparison then checks the head, and one multiply gives
// its fields. The seconds, the fraction and the zone are read on their own.

import { Ascii } from "../../../ascii";
import { Calendar } from "../../../time/constants";
import { Step } from "../../../time/steps";
import { Address, Stride, Vector } from "../memory";
import { TimeForm, TimeSettings } from "../settings/time";
import { daysOf, isClock, isDate, monthAt, secondsOf } from "../time/calendar";
import { NANO_DIGITS, nanos, nanosOf, offset, pairAt, readOffset, readZone, setTail } from "../time/pieces";
import { afternoon, fieldOf, followSteps, lacksOffset } from "../time/steps";
import { lastLanes, splat } from "../vectors";
import { endOf, leave } from "./cells";
import { junkLanes } from "./digits";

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
const STRICT_ZONE_LENGTH = 6;
const NANOS_IN_SECOND = 1000000000;
const NANOS_IN_MILLI = 1000000;
/** The whole seconds whose nanoseconds surely fit an int64. */
const MAX_SECONDS: i64 = i64.MAX_VALUE / NANOS_IN_SECOND - 1;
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

/** Reads `Z` or `+01:00`. Unless it `isStrict`, it also takes any other zone after an optional space, or nothing. */
function readWholeZone(at: i32, end: i32, isStrict: bool): bool {
  if (at === end) return !isStrict;
  if (at + 1 === end && load<u8>(at) === Ascii.UpperZ) {
    setTail(nanos, 0);
    return true;
  }
  const first = at + i32(!isStrict && load<u8>(at) === Ascii.Space);
  return first < end && readZone(first) === end && (!isStrict || end - at === STRICT_ZONE_LENGTH);
}

/** Reads what follows the seconds at `start`: a fraction of up to nine digits, and a zone. */
function readIsoTail(start: i32, end: i32, isStrict: bool): bool {
  let at = start;
  setTail(0, Calendar.NoOffset);
  if (at < end && (load<u8>(at) === Ascii.Point || (load<u8>(at) === Ascii.Comma && !isStrict))) {
    const digits = v128.xor(v128.load(++at), splat(Ascii.Zero));
    const count = min(ctz(junkLanes(digits)), end - at);
    if (u32(count - 1) >= u32(NANO_DIGITS)) return false;
    setTail(nanosOf(digits, count), Calendar.NoOffset);
    at += count;
  }
  return readWholeZone(at, end, isStrict);
}

/** Reads the zone of the common log time at `start`, and checks the marks around its seconds. */
function readCommonLogTail(start: i32, length: i32): bool {
  setTail(0, Calendar.NoOffset);
  const hasMarks =
    length === CommonLog.Length &&
    load<u8>(start + (CommonLog.Second - 1)) === Ascii.Colon &&
    load<u8>(start + (CommonLog.Zone - 1)) === Ascii.Space;
  const zone = start + CommonLog.Zone;
  return readOffset(load<u8>(zone), pairAt(zone + 1), pairAt(zone + 3)) && hasMarks;
}

// Phase 3: turn the fields into an instant.

/** The offset of a local time, from the sorted periods at `Address.Settings`, or `Calendar.NoOffset`. */
function findOffset(local: f64, periods: i32): i32 {
  let first = 0;
  for (let left = periods; left > 1; left -= left >> 1) {
    const middle = first + (left >> 1);
    first = select<i32>(middle, first, load<f64>(middle * Period.Size, Address.Settings) <= local);
  }
  const period = Address.Settings + first * Period.Size;
  return periods > 0 && local >= load<f64>(period) && local < load<f64>(period, Period.End)
    ? i32(load<f64>(period, Period.Offset))
    : Calendar.NoOffset;
}

/** Stores value `i` from a local time, `nanos` and `offset`. It returns whether its offset is known and it fits. */
function storeInstant(i: i32, local: i64, periods: i32, asNanos: bool): bool {
  const east = offset === Calendar.NoOffset ? findOffset(f64(local), periods) : offset;
  const seconds = local - east;
  if (asNanos) store<i64>(8 * i, seconds * NANOS_IN_SECOND + nanos, Address.Values);
  else store<f64>(8 * i, f64(seconds * 1000 + i64(u32(nanos) / NANOS_IN_MILLI)), Address.Values);
  return !(east === Calendar.NoOffset || (asNanos && abs(seconds) > MAX_SECONDS));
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

/** Stores value `i` if it has one of the common spellings among the `forms`. */
function convertCommon(i: i32, start: i32, end: i32, forms: i32, periods: i32, asNanos: bool): bool {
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
      setTail(0, Calendar.NoOffset);
      fits = fits && !isStrict && (length === Iso.DateEnd || length === Iso.MinuteEnd);
    }
  }
  return fits && storeTime(i, head, namedMonth, second, periods, asNanos);
}

/** The instant of a local time, as a double. It is NaN if its offset is not known. */
function instantOf(local: i64, periods: i32): f64 {
  const east = offset === Calendar.NoOffset ? findOffset(f64(local), periods) : offset;
  return east === Calendar.NoOffset ? NaN : f64(local - east) + f64(nanos) / NANOS_IN_SECOND;
}

/** Stores value `i` if the steps at `Address.Times` read all of it. */
function convertBySteps(i: i32, start: i32, end: i32, periods: i32, asNanos: bool): bool {
  if (start === Address.Zero || followSteps(Address.Times + TimeSettings.Steps, start) !== end || lacksOffset)
    return false;
  if (offset === Calendar.NoOffset) setTail(nanos, load<i32>(Address.Times + TimeSettings.Offset));
  // An absent field is -1, whose absolute value is the first month or day.
  const month = abs(fieldOf(Step.Month));
  const day = abs(fieldOf(Step.Day));
  const clockHour = fieldOf(Step.ClockHour);
  const hour =
    clockHour < 0
      ? max(fieldOf(Step.Hour), 0)
      : u32(clockHour - 1) < 12
        ? (clockHour % 12) + 12 * afternoon
        : 24;
  const minute = max(fieldOf(Step.Minute), 0);
  const second = max(fieldOf(Step.Second), 0);
  const hasYear = fieldOf(Step.Year) >= 0;
  if (!isClock(hour, minute, second)) return false;
  // With no year, the latest that keeps it within the limit is this one or the one before.
  const lastYear = hasYear ? fieldOf(Step.Year) : load<i32>(Address.Times + TimeSettings.LastYear);
  const limit = load<f64>(Address.Times + TimeSettings.Limit);
  for (
    let year = lastYear;
    year >= lastYear - 1 && u32(year) <= u32(Calendar.MaxYear) && isDate(year, month, day);
    year--
  ) {
    const local = secondsOf(daysOf(year, month, day), hour, minute, second);
    if (!hasYear) {
      // An offset is under a day, so a time that is further beyond the limit needs none.
      const instant = f64(local - Calendar.Day) > limit ? Infinity : instantOf(local, periods);
      if (instant > limit) continue;
      if (!(instant >= load<f64>(Address.Times + TimeSettings.Floor))) return false;
    }
    return storeInstant(i, local, periods, asNanos);
  }
  return false;
}

/** Converts cells whose spelling is among the `forms`. One with no zone takes its offset from the `periods`. */
export function convertTimes(cells: i32, count: i32, forms: i32, periods: i32, asNanos: bool): i32 {
  let odd = 0;
  // Most cells are spelt like the one before.
  let prefersSteps = forms === TimeForm.Steps;
  for (let i = 0; i < count; i++) {
    const start = load<i32>(cells + i * Stride.Pairs);
    const end = endOf(cells + i * Stride.Pairs);
    if (!prefersSteps && convertCommon(i, start, end, forms, periods, asNanos)) continue;
    const triedCommon = !prefersSteps;
    prefersSteps = (forms & TimeForm.Steps) !== 0 && convertBySteps(i, start, end, periods, asNanos);
    if (prefersSteps || (!triedCommon && convertCommon(i, start, end, forms, periods, asNanos))) continue;
    // The digit that stands in for a missing cell must give zero.
    store<i64>(8 * i, 0, Address.Values);
    odd = leave(odd, i, i32(start !== Address.Zero));
  }
  return odd;
}
