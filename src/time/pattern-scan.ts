// Reads a time by the steps of a pattern.

import { Ascii, isDigit, isLetter, isSign, matchLetters } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import type { TimeResult } from "../results.js";
import { Calendar, dateOf, failShape, failTime, storeTime } from "./calendar.js";
import { type CompiledLayout, Style } from "./compiled-layout.js";
import { fourAt, piece, readFraction, readOptionalFraction, readZone } from "./fields.js";
import { findName, HALF_DAYS, MONTH_INDEX, MONTHS, SHORT_NAME, WEEKDAY_INDEX, WEEKDAYS } from "./names.js";
import { Flag, isLiteralStep, isTwoDigitStep, ShortYear, Step } from "./steps.js";

/** Whether the whole range is the start of one of the names. */
function startsName(bytes: Uint8Array, start: number, end: number, names: Uint8Array[]): boolean {
  for (let n = 0; n < names.length; n++)
    if (start + matchLetters(bytes, start, end, names[n]) === end) return true;
  return false;
}

/** Reads a name at either length into `piece`. With none, it returns `start`. */
function readName(bytes: Uint8Array, start: number, end: number, isMonth: boolean, isFixed: boolean): number {
  const names = isMonth ? MONTHS : WEEKDAYS;
  const n = end - start < SHORT_NAME ? -1 : findName(isMonth ? MONTH_INDEX : WEEKDAY_INDEX, bytes, start);
  piece.value = n;
  piece.hitEnd = end - start < SHORT_NAME && startsName(bytes, start, end, names);
  if (n < 0) return start;
  const stop = start + SHORT_NAME;
  if (isFixed || (stop < end && !isLetter(bytes[stop]))) return stop;
  const matched = matchLetters(bytes, start, end, names[n]);
  if (matched === names[n].length) return start + matched;
  piece.hitEnd = start + matched === end;
  return stop;
}

/** Whether the whole range is digits. */
function isAllDigits(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (!isDigit(bytes[i])) return false;
  return true;
}

export function scanPattern(
  out: TimeResult,
  bytes: Uint8Array,
  start: number,
  end: number,
  _: boolean,
  layout: CompiledLayout,
): ErrorCode {
  const { steps } = layout;
  let year = -1;
  let month = 1;
  let day = 1;
  let hour = 0;
  let clockHour = -1;
  let afternoon = 0;
  let minute = 0;
  let second = 0;
  let nanos = 0;
  let offset: number = layout.style === Style.Http ? 0 : Calendar.NoOffset;
  let hitEnd = false;
  let i = start;
  for (let n = 0; n < steps.length; n++) {
    const step = steps[n];
    const kind = step & Flag.Step;
    // A run of spaces has taken those of the steps after it too.
    if (kind === Step.Spaces && n > 0 && steps[n - 1] === Step.Spaces) continue;
    if (kind === Step.OptionalFraction) {
      const stop = readOptionalFraction(bytes, i, end);
      hitEnd ||= piece.hitEnd;
      if (stop > i) nanos = piece.value;
      i = stop;
      continue;
    }
    if (i === end) return failShape(out, start, true);
    const byte = bytes[i];
    if (isLiteralStep(kind)) {
      if (byte !== kind && !((byte ^ kind) === Ascii.LowerBit && isLetter(kind)))
        return failShape(out, start, hitEnd);
      i++;
    } else if (isTwoDigitStep(kind)) {
      const isPadded = kind === Step.PaddedDay && byte === Ascii.Space;
      if (isPadded && ++i === end) return failShape(out, start, true);
      let value = bytes[i++] ^ Ascii.Zero;
      if (value >>> 0 > 9) return failShape(out, start, hitEnd);
      if (!isPadded) {
        if (i < end && isDigit(bytes[i])) value = (Math.imul(value, 10) + (bytes[i++] ^ Ascii.Zero)) | 0;
        else if (
          step & Flag.Fixed &&
          !(kind === Step.PaddedDay && i > start + 1 && bytes[i - 2] === Ascii.Space)
        )
          return failShape(out, start, i === end);
        else hitEnd = i === end;
      }
      if (kind === Step.Second) second = value;
      else if (kind === Step.Minute) minute = value;
      else if (kind === Step.Hour) hour = value;
      else if (kind === Step.Month) month = value;
      else if (kind === Step.Day || kind === Step.PaddedDay) day = value;
      else if (kind === Step.ClockHour) clockHour = value;
      else year = value + (value < ShortYear.First ? 2000 : 1900);
    } else if (kind === Step.Year) {
      if (end - i < 4) return failShape(out, start, hitEnd || isAllDigits(bytes, i, end));
      year = fourAt(bytes, i);
      if (year < 0) return failShape(out, start, hitEnd);
      i += 4;
    } else if (kind === Step.Spaces) {
      if (byte !== Ascii.Space) return failShape(out, start, hitEnd);
      i++;
      if (step & Flag.Fixed) continue;
      while (i < end && bytes[i] === Ascii.Space) i++;
      hitEnd = i === end;
    } else {
      const stop = readPiece(bytes, i, end, step);
      hitEnd ||= piece.hitEnd;
      if (stop === i) return failShape(out, start, hitEnd);
      i = stop;
      if (kind === Step.MonthName) month = piece.value + 1;
      else if (kind === Step.Fraction) nanos = piece.value;
      else if (kind === Step.Zone) offset = piece.value;
      else if (kind === Step.HalfDay) afternoon = piece.value;
    }
  }
  out.end = i;
  out.hitEnd = hitEnd;
  if (clockHour >= 0) hour = clockHour < 1 || clockHour > 12 ? 24 : (clockHour % 12) + 12 * afternoon;
  if (year >= 0) return storeTime(out, year, month, day, hour, minute, second, nanos, offset);

  // Of the year of `near` and its neighbours, the one that puts the time nearest.
  const nearYear = dateOf(Math.floor(layout.near / (1000 * Calendar.Day)) | 0) >> 9;
  let least = Infinity;
  for (let tried = Math.max(nearYear - 1, 0); tried <= Math.min(nearYear + 1, Calendar.MaxYear); tried++) {
    if (storeTime(out, tried, month, day, hour, minute, second, nanos, offset) !== ErrorCode.Ok) continue;
    const distance = Math.abs(out.millis - layout.near);
    if (distance >= least) break;
    least = distance;
    year = tried;
  }
  return year < 0
    ? failTime(out, ErrorCode.ErrRange)
    : storeTime(out, year, month, day, hour, minute, second, nanos, offset);
}

/** Reads a fraction, a name, a half of the day or a zone into `piece`. With none, it returns `start`. */
function readPiece(bytes: Uint8Array, start: number, end: number, step: number): number {
  const kind = step & Flag.Step;
  const isFixed = (step & Flag.Fixed) !== 0;
  if (kind === Step.MonthName || kind === Step.Weekday)
    return readName(bytes, start, end, kind === Step.MonthName, isFixed);
  if (kind === Step.Fraction) {
    const stop = readFraction(bytes, start, end);
    piece.hitEnd = stop === end;
    return stop;
  }
  if (kind === Step.HalfDay) {
    piece.value = +((bytes[start] | Ascii.LowerBit) === Ascii.LowerP);
    const matched = matchLetters(bytes, start, end, HALF_DAYS[piece.value]);
    piece.hitEnd = matched === 1 && start + 1 === end;
    return matched === 2 ? start + 2 : start;
  }
  if (!isFixed) return readZone(bytes, start, end);
  const stop = Math.min(start + 5, end);
  const fits = isSign(bytes[start]) && isAllDigits(bytes, start + 1, stop);
  if (fits && stop === start + 5) return readZone(bytes, start, stop);
  piece.hitEnd = fits;
  return start;
}
