// Writes a time as Postgres does: `2024-01-31 09:00:00.5+01`, `0044-03-15 12:00:00+00:49:56 BC` or `-infinity`.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { copyBytes } from "../format/bytes.js";
import { operand } from "../format/int.js";
import { countDigits, writeDigits } from "../math/digits.js";
import { writePair } from "../math/quad.js";
import { Calendar, dateOf } from "./calendar.js";
import { writeClock } from "./clock-format.js";
import { PackedDate } from "./constants.js";
import { fractionWidth } from "./fraction.js";
import { BC, INFINITY, SqlYear } from "./sql-constants.js";

const MILLIS_A_DAY = 86400000;
/** The lengths of `-MM-DD hh:mm:ss`, and of each part of an offset with the sign or colon before it. */
const AFTER_YEAR = 15;
const OFFSET_PART = 3;
/** Every year of six digits is nearer to 1970 than this many days, which fit 31 bits. */
const FAR_DAYS = 4e8;

/** A `Writer`. */
export function writeSql(dst: Uint8Array, pos: number, givenNanos: number, offset: number): number {
  if (!(Number.isInteger(offset) && Math.abs(offset) < Calendar.Day)) return -ErrorCode.ErrRange;
  const millis = operand[0];
  if (Math.abs(millis) === Infinity) return writeInfinity(dst, pos, millis < 0);

  // The quotient may round up to the next day. The product is exact, so the rest then carries back.
  const utcDays = Math.floor(millis / MILLIS_A_DAY);
  if (Math.abs(utcDays) > FAR_DAYS) return -ErrorCode.ErrRange;
  const local = ((millis - utcDays * MILLIS_A_DAY) | 0) + Math.imul(offset, 1000);
  const carry = Math.floor(local / MILLIS_A_DAY) | 0;
  const days = (utcDays | 0) + carry;
  const rest = local - Math.imul(carry, MILLIS_A_DAY);
  const clock = (rest / 1000) | 0;
  const nanos = givenNanos < 0 ? Math.imul(rest % 1000, 1e6) : givenNanos;

  // The calendar repeats, so the day is taken to its like in the 400 years from 1970. Year 0 is 1 BC.
  const eras = Math.floor(days / Calendar.DaysInEra) | 0;
  const date = dateOf(days - Math.imul(eras, Calendar.DaysInEra));
  const signedYear = (date >> PackedDate.YearShift) + Math.imul(eras, Calendar.Era);
  const isBc = signedYear <= 0;
  const year = isBc ? 1 - signedYear : signedYear;

  const size = Math.abs(offset) | 0;
  const parts = size % Calendar.Hour === 0 ? 1 : size % Calendar.Minute === 0 ? 2 : 3;
  const yearEnd = pos + Math.max(countDigits(year), SqlYear.MinDigits);
  const zone = yearEnd + AFTER_YEAR + fractionWidth(nanos);
  const zoneEnd = zone + parts * OFFSET_PART;
  if (year > SqlYear.Max || zoneEnd + (isBc ? BC.length : 0) > dst.length) return -ErrorCode.ErrRange;

  writeDigits(dst, pos, yearEnd, year);
  writePart(dst, yearEnd, Ascii.Minus, (date >> PackedDate.MonthShift) & PackedDate.MonthMask);
  writePart(dst, yearEnd + 3, Ascii.Minus, date & PackedDate.DayMask);
  dst[yearEnd + 6] = Ascii.Space;
  writeClock(dst, yearEnd + 7, yearEnd + 9, (clock / Calendar.Hour) | 0, clock % Calendar.Hour, nanos);
  writePart(dst, zone, offset < 0 ? Ascii.Minus : Ascii.Plus, (size / Calendar.Hour) | 0);
  if (parts > 1) writePart(dst, zone + OFFSET_PART, Ascii.Colon, ((size / Calendar.Minute) | 0) % 60);
  if (parts > 2) writePart(dst, zone + 2 * OFFSET_PART, Ascii.Colon, size % Calendar.Minute);
  return isBc ? copyBytes(dst, zoneEnd, BC, 0, BC.length) : zoneEnd;
}

/** Writes a mark and two digits. */
function writePart(dst: Uint8Array, pos: number, mark: Ascii, value: number): void {
  dst[pos] = mark;
  writePair(dst, pos + 1, value);
}

function writeInfinity(dst: Uint8Array, pos: number, isNegative: boolean): number {
  const first = pos + +isNegative;
  if (first + INFINITY.length > dst.length) return -ErrorCode.ErrRange;
  if (isNegative) dst[pos] = Ascii.Minus;
  return copyBytes(dst, first, INFINITY, 0, INFINITY.length);
}
