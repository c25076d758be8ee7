// Reads the times that Postgres, MySQL and SQLite write:
//
//   [-] infinity
//   YYYY[Y[Y]]-MM-DD [(T | space) hh:mm:ss [.digits] [Z | ±hh [:mm [:ss]]]] [space BC]

import { Ascii, asciiBytes, isDigit, isLetter, isSign, matchLetters } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import type { TimeResult } from "../results.js";
import { Calendar, failShape, failTime, storeTime } from "./calendar.js";
import { fourAt, offsetOf, pairAt, piece, readOptionalFraction } from "./fields.js";
import { BC, INFINITY, SqlYear } from "./sql-constants.js";
import { COLON_PAIR, pairAfterColon, startsTemplate } from "./template.js";

const MONTH_AND_DAY = /* @__PURE__ */ asciiBytes("-00-00");
const TIME_OF_DAY = /* @__PURE__ */ asciiBytes("t00:00:00");

export function scanSql(out: TimeResult, bytes: Uint8Array, start: number, end: number): ErrorCode {
  // The date.
  let year = end - start < SqlYear.MinDigits ? -1 : fourAt(bytes, start);
  if (year < 0) return scanWithoutYear(out, bytes, start, end);
  let i = start + SqlYear.MinDigits;
  for (; i < end && isDigit(bytes[i]) && i < start + SqlYear.MaxDigits; i++)
    year = (Math.imul(year, 10) + (bytes[i] ^ Ascii.Zero)) | 0;
  if (end - i < MONTH_AND_DAY.length)
    return failShape(out, start, startsTemplate(bytes, i, end, MONTH_AND_DAY, false));
  const month = pairAt(bytes, i + 1);
  const day = pairAt(bytes, i + 4);
  if ((month | day) < 0 || bytes[i] !== Ascii.Minus || bytes[i + 3] !== Ascii.Minus)
    return failShape(out, start, false);
  i += MONTH_AND_DAY.length;

  // The time of day, and its offset.
  const hasMarks =
    end - i >= TIME_OF_DAY.length &&
    (bytes[i] === Ascii.Space || (bytes[i] | Ascii.LowerBit) === Ascii.LowerT) &&
    bytes[i + 3] === Ascii.Colon &&
    bytes[i + 6] === Ascii.Colon;
  let hour = hasMarks ? pairAt(bytes, i + 1) : -1;
  let minute = hasMarks ? pairAt(bytes, i + 4) : -1;
  let second = hasMarks ? pairAt(bytes, i + 7) : -1;
  let nanos = 0;
  let offset: number = Calendar.NoOffset;
  let hitEnd: boolean;
  if ((hour | minute | second) < 0) {
    hour = minute = second = 0;
    hitEnd = startsTemplate(bytes, i, end, TIME_OF_DAY, true);
  } else {
    i = readOptionalFraction(bytes, i + TIME_OF_DAY.length, end);
    nanos = piece.value;
    hitEnd = piece.hitEnd;
    if (i < end && isSign(bytes[i])) {
      const stop = readOffset(bytes, i, end);
      // To stop inside `+0530` would give the wrong time.
      if (stop < end && isDigit(bytes[stop])) return failShape(out, start, false);
      i = stop;
      offset = piece.value;
      hitEnd = piece.hitEnd;
    } else if (i < end && (bytes[i] | Ascii.LowerBit) === Ascii.LowerZ) {
      i++;
      offset = 0;
    }
  }

  // The era. A longer word that starts with BC is other text.
  let matched = 0;
  while (i + matched < end && matched < BC.length && bytes[i + matched] === BC[matched]) matched++;
  const isAtEnd = i + matched === end;
  const isBc = matched === BC.length && (isAtEnd || !isLetter(bytes[i + matched]));
  out.end = isBc ? i + matched : i;
  out.hitEnd = hitEnd || isAtEnd;
  if (!isBc && year <= Calendar.MaxYear)
    return storeTime(out, year, month, day, hour, minute, second, nanos, offset);
  if (year === 0) return failTime(out, ErrorCode.ErrRange);

  // The calendar repeats, so any other year is read as its like among the first 400, and then moved. 1 BC is year 0.
  if (isBc) year = 1 - year;
  const eras = Math.floor(year / Calendar.Era) | 0;
  const code = storeTime(out, year - eras * Calendar.Era, month, day, hour, minute, second, nanos, offset);
  if (code !== ErrorCode.Ok) return code;
  const shift = eras * Calendar.DaysInEra * Calendar.Day;
  out.seconds += shift;
  out.millis += shift * 1000;
  return code;
}

/** Reads `±hh[:mm[:ss]]` into `piece`. With only a sign, that is `Calendar.NoOffset` and it returns `start`. */
function readOffset(bytes: Uint8Array, start: number, end: number): number {
  const hours = end - start < 3 ? -1 : pairAt(bytes, start + 1);
  if (hours < 0) {
    piece.value = Calendar.NoOffset;
    piece.hitEnd = start + 1 === end || (start + 2 === end && isDigit(bytes[start + 1]));
    return start;
  }
  let i = start + 3;
  const minutes = pairAfterColon(bytes, i, end);
  if (minutes >= 0) i += COLON_PAIR.length;
  const seconds = pairAfterColon(bytes, i, end);
  if (seconds >= 0) i += COLON_PAIR.length;
  const east = offsetOf(bytes[start], hours, Math.max(minutes, 0));
  const rest = Math.max(seconds, 0);
  const isPossible = east !== Calendar.Day && rest < Calendar.Minute;
  piece.value = isPossible ? (bytes[start] === Ascii.Minus ? east - rest : east + rest) : Calendar.Day;
  piece.hitEnd = i === end || startsTemplate(bytes, i, end, COLON_PAIR, false);
  return i;
}

/** Scans what does not start with four digits: an infinity, or no time. */
function scanWithoutYear(out: TimeResult, bytes: Uint8Array, start: number, end: number): ErrorCode {
  const isNegative = start < end && bytes[start] === Ascii.Minus;
  const first = start + +isNegative;
  let i = first + matchLetters(bytes, first, end, INFINITY);
  if (i - first < INFINITY.length) {
    if (i === start) while (i < end && isDigit(bytes[i])) i++;
    return failShape(out, start, i === end);
  }
  out.seconds = out.millis = isNegative ? -Infinity : Infinity;
  out.nanos = out.offset = 0;
  out.hasOffset = out.hitEnd = false;
  out.end = i;
  return ErrorCode.Ok;
}
