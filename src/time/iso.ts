// RFC 3339, and the wider family of ISO 8601:
//
//   Rfc3339  YYYY-MM-DD (T | t) hh:mm:ss [.digits] (Z | z | ±hh:mm)
//   IsoTime  YYYY-MM-DD [(T | t | space) hh:mm [:ss [(. | ,) digits]] [[space] zone]]

import { Ascii, asciiBytes, isDigit, isLetter, isSign } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { joinFour, junkIn, quadAt } from "../math/quad.js";
import type { TimeResult } from "../results.js";
import { Calendar, daysIn, daysOf, failShape, storeInstant, storeTime } from "./calendar.js";
import { fourAt, offsetOf, pairAt, piece, readFraction, readZone } from "./fields.js";
import { COLON_PAIR, hasSecondsAt, startsTemplate } from "./template.js";

const DATE_TIME = /* @__PURE__ */ asciiBytes("0000-00-00t00:00:00");
const OFFSET = /* @__PURE__ */ asciiBytes("00:00");

export function scanRfc3339(out: TimeResult, bytes: Uint8Array, start: number, end: number): ErrorCode {
  if (end - start < 19) return failShape(out, start, startsTemplate(bytes, start, end, DATE_TIME, false));
  const year = fourAt(bytes, start);
  const month = pairAt(bytes, start + 5);
  const day = pairAt(bytes, start + 8);
  const hour = pairAt(bytes, start + 11);
  const minute = pairAt(bytes, start + 14);
  const second = pairAt(bytes, start + 17);
  const marks =
    (bytes[start + 4] ^ Ascii.Minus) |
    (bytes[start + 7] ^ Ascii.Minus) |
    ((bytes[start + 10] | Ascii.LowerBit) ^ Ascii.LowerT) |
    (bytes[start + 13] ^ Ascii.Colon) |
    (bytes[start + 16] ^ Ascii.Colon);
  if (marks !== 0 || (year | month | day | hour | minute | second) < 0) return failShape(out, start, false);

  let i = start + 19;
  let nanos = 0;
  if (i < end && bytes[i] === Ascii.Point) {
    const quad = end - i > 4 ? quadAt(bytes, i + 1) : -1;
    const next = end - i > 10 && junkIn(quad) === 0 ? quadAt(bytes, i + 5) : -1;
    // Three digits or nine are the usual fractions, and need no loop.
    if (junkIn(next) === 0 && isDigit(bytes[i + 9]) && !isDigit(bytes[i + 10])) {
      nanos =
        (Math.imul(Math.imul(joinFour(quad), 10000) + joinFour(next), 10) + (bytes[i + 9] ^ Ascii.Zero)) | 0;
      i += 10;
    } else if (junkIn(quad) === 1 << 31) {
      nanos = Math.imul(joinFour(quad << 8), 1e6);
      i += 4;
    } else {
      i = readFraction(bytes, i + 1, end);
      if (i === start + 20) return failShape(out, start, i === end);
      nanos = piece.value;
    }
  }
  if (i === end) return failShape(out, start, true);
  const sign = bytes[i++];
  let offset = 0;
  if ((sign | Ascii.LowerBit) !== Ascii.LowerZ) {
    // A plus and a minus differ in one bit, once the plus is taken away.
    if (((sign - Ascii.Plus) & ~2) !== 0) return failShape(out, start, false);
    if (end - i < 5) return failShape(out, start, startsTemplate(bytes, i, end, OFFSET, false));
    const hours = pairAt(bytes, i);
    const minutes = pairAt(bytes, i + 3);
    if ((hours | minutes) < 0 || bytes[i + 2] !== Ascii.Colon) return failShape(out, start, false);
    offset = offsetOf(sign, hours, minutes);
    i += 5;
  }
  out.end = i;
  out.hitEnd = false;
  // An ordinary time is stored with no further call, which measured a sixth faster.
  const isOrdinary =
    (month - 1) >>> 0 < 12 && (day - 1) >>> 0 < daysIn(month) && hour < 24 && minute < 60 && second < 60;
  if (!isOrdinary || offset === Calendar.Day)
    return storeTime(out, year, month, day, hour, minute, second, nanos, offset);
  storeInstant(
    out,
    daysOf(year, month, day),
    (Math.imul(hour, 3600) + Math.imul(minute, 60) + second - offset) | 0,
    nanos,
    offset,
    true,
  );
  return ErrorCode.Ok;
}

/** @param isWhole Whether the caller knows that the range is one time, so that its zone cannot be other text. */
export function scanIso(
  out: TimeResult,
  bytes: Uint8Array,
  start: number,
  end: number,
  isWhole: boolean,
): ErrorCode {
  let hitEnd = end - start < 19 && startsTemplate(bytes, start, end, DATE_TIME, true);
  if (end - start < 10) return failShape(out, start, hitEnd);
  const year = fourAt(bytes, start);
  const month = pairAt(bytes, start + 5);
  const day = pairAt(bytes, start + 8);
  if ((year | month | day) < 0 || bytes[start + 4] !== Ascii.Minus || bytes[start + 7] !== Ascii.Minus)
    return failShape(out, start, false);

  const mark = end - start >= 16 && bytes[start + 13] === Ascii.Colon ? bytes[start + 10] : 0;
  const hasMark = mark === Ascii.Space || (mark | Ascii.LowerBit) === Ascii.LowerT;
  const hour = hasMark ? pairAt(bytes, start + 11) : -1;
  const minute = hasMark ? pairAt(bytes, start + 14) : -1;
  if ((hour | minute) < 0) {
    out.end = start + 10;
    out.hitEnd = hitEnd;
    return storeTime(out, year, month, day, 0, 0, 0, 0, Calendar.NoOffset);
  }

  const second = end - start >= 19 && bytes[start + 16] === Ascii.Colon ? pairAt(bytes, start + 17) : -1;
  let i = second < 0 ? start + 16 : start + 19;
  let nanos = 0;
  if (second >= 0 && i < end && (bytes[i] === Ascii.Point || bytes[i] === Ascii.Comma)) {
    const stop = readFraction(bytes, i + 1, end);
    nanos = piece.value;
    hitEnd = stop === end;
    if (stop > i + 1) i = stop;
  }

  const zone = i < end && bytes[i] === Ascii.Space ? i + 1 : i;
  const stop = readZone(bytes, zone, end);
  hitEnd ||= piece.hitEnd || (stop > zone && stop === end);
  const hasMinutes = stop > zone + 3;
  if (hasMinutes && stop < end && bytes[stop] === Ascii.Colon) {
    // To stop before the seconds of `+05:21:10` would give the wrong time.
    if (hasSecondsAt(bytes, stop, end)) return failShape(out, start, stop + COLON_PAIR.length === end);
    hitEnd ||= startsTemplate(bytes, stop, end, COLON_PAIR, false);
  }
  // In a log, a time may be followed by `Zookeeper` or `-12 items`.
  const isCutWord = stop < end && (isLetter(bytes[stop]) || isDigit(bytes[stop]) || isSign(bytes[stop]));
  const isCount = zone > i && stop === zone + 3 && isSign(bytes[zone]);
  const hasZone = stop > zone && (isWhole || !(isCutWord || isCount));
  out.end = hasZone ? stop : i;
  out.hitEnd = hitEnd;
  return storeTime(
    out,
    year,
    month,
    day,
    hour,
    minute,
    Math.max(second, 0),
    nanos,
    hasZone ? piece.value : Calendar.NoOffset,
  );
}
