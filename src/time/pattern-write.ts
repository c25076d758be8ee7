// Writes a time by the steps of a pattern.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { copyBytes } from "../format/bytes.js";
import { writeDigits } from "../math/digits.js";
import { dateOf } from "./calendar.js";
import { fractionWidth, writeFraction } from "./fraction.js";
import { HALF_DAYS, MONTHS, SHORT_NAME, WEEKDAYS } from "./names.js";
import { Flag, isLiteralStep, isTwoDigitStep, Step } from "./steps.js";

/** 1 January 1970 was a Thursday. The multiple of seven in this makes every day positive. */
const WEEKDAY_SHIFT = 770004;

export function writeOffset(dst: Uint8Array, pos: number, offset: number, hasColon: boolean): number {
  const minutes = (Math.abs(offset) / 60) | 0;
  const last = hasColon ? pos + 4 : pos + 3;
  dst[pos] = offset < 0 ? Ascii.Minus : Ascii.Plus;
  writeDigits(dst, pos + 1, pos + 3, (minutes / 60) | 0);
  dst[pos + 3] = Ascii.Colon; // A digit covers it when there is none.
  writeDigits(dst, last, last + 2, minutes % 60);
  return last + 2;
}

function widthOf(step: number, month: Uint8Array, weekday: Uint8Array, nanos: number): number {
  const kind = step & Flag.Step;
  if (isLiteralStep(kind) || kind === Step.Spaces) return 1;
  if (isTwoDigitStep(kind) || kind === Step.HalfDay) return 2;
  if (kind === Step.Year) return 4;
  if (kind === Step.Fraction) return step >> Flag.DigitsShift;
  if (kind === Step.OptionalFraction) return fractionWidth(nanos);
  if (kind === Step.Zone) return step & Flag.Long ? 6 : 5;
  return step & Flag.Long ? (kind === Step.MonthName ? month : weekday).length : SHORT_NAME;
}

function pairOf(kind: Step, date: number, clock: number): number {
  switch (kind) {
    case Step.Month:
      return (date >> 5) & 15;
    case Step.ShortYear:
      return (date >> 9) % 100;
    case Step.Hour:
      return (clock / 3600) | 0;
    case Step.ClockHour:
      return ((clock / 3600) | 0) % 12 || 12;
    case Step.Minute:
      return ((clock / 60) | 0) % 60;
    case Step.Second:
      return clock % 60;
    default:
      return date & 31;
  }
}

/** Takes the local days since 1970, and the seconds into that day. It returns the end, or `-ErrRange`. */
export function writePattern(
  dst: Uint8Array,
  start: number,
  steps: Uint16Array,
  days: number,
  clock: number,
  nanos: number,
  offset: number,
): number {
  const date = dateOf(days);
  const month = MONTHS[((date >> 5) & 15) - 1];
  const weekday = WEEKDAYS[(days + WEEKDAY_SHIFT) % 7];
  let end = start;
  for (let n = 0; n < steps.length; n++) end += widthOf(steps[n], month, weekday, nanos);
  if (end > dst.length) return -ErrorCode.ErrRange;

  for (let n = 0, pos = start; n < steps.length; n++) {
    const step = steps[n];
    const kind = step & Flag.Step;
    const width = widthOf(step, month, weekday, nanos);
    if (width === 1) {
      dst[pos] = kind === Step.Spaces ? Ascii.Space : kind;
    } else if (isTwoDigitStep(kind)) {
      writeDigits(dst, pos, pos + 2, pairOf(kind, date, clock));
      if (kind === Step.PaddedDay && (date & 31) < 10) dst[pos] = Ascii.Space;
    } else if (kind === Step.Year) {
      writeDigits(dst, pos, pos + 4, date >> 9);
    } else if (kind === Step.Fraction) {
      writeDigits(dst, pos, pos + width, (nanos / (width === 3 ? 1e6 : width === 6 ? 1e3 : 1)) | 0);
    } else if (kind === Step.OptionalFraction) {
      writeFraction(dst, pos, nanos);
    } else if (kind === Step.Zone) {
      writeOffset(dst, pos, offset, width === 6);
    } else {
      const name =
        kind === Step.HalfDay ? HALF_DAYS[+(clock >= 12 * 3600)] : kind === Step.MonthName ? month : weekday;
      copyBytes(dst, pos, name, 0, width);
      dst[pos] ^= Ascii.LowerBit;
      if (kind === Step.HalfDay) dst[pos + 1] ^= Ascii.LowerBit;
    }
    pos += width;
  }
  return end;
}
