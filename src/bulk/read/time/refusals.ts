// The times that some columns refuse: a date takes no time of day, and a wall-clock reading no offset.

import { Ascii, isDigit } from "../../../ascii.js";
import { skipDigits } from "../../bytes.js";
import type { Explanation } from "../../table/problem.js";

/** The `zone` of wall-clock readings. */
export const NO_ZONE = "none";
/** No spelling with a time of day is as short as this. */
export const MAX_DATE_LENGTH = 12;

/** The years 2000 and 2100, in seconds. Inference takes only the numbers between them for Unix timestamps. */
export const enum Recent {
  First = 946684800,
  End = 4102444800,
}
/** The digits of a recent count of seconds, and of a second's nanoseconds. */
const SECOND_DIGITS = 10;
const NANO_PLACES = 9;

export const HAS_CLOCK: Explanation = [
  "has a time of day, which a date does not hold",
  "Read the column as time.",
  true,
];
export const HAS_OFFSET: Explanation = [
  'has an offset, which a time with the zone "none" does not hold',
  "Give the column another zone.",
  true,
];
export const NO_TIMESTAMP: Explanation = [
  "is no Unix timestamp of the years 2000 to 2100",
  "Read the column as text.",
  true,
];

/** For a time in a known spelling. */
export function hasClock(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start + 1; i < end; i++)
    if (bytes[i] === Ascii.Colon || ((bytes[i] | Ascii.LowerBit) === Ascii.LowerT && isDigit(bytes[i - 1])))
      return true;
  return false;
}

/** False only if the cell ends in its clock, with nothing but digits and points after a colon that follows no sign. */
export function mayHaveOffset(bytes: Uint8Array, start: number, end: number): boolean {
  let i = end - 1;
  let hasColon = false;
  for (; i > start && (isDigit(bytes[i]) || bytes[i] === Ascii.Point || bytes[i] === Ascii.Colon); i--)
    hasColon ||= bytes[i] === Ascii.Colon;
  return (
    !hasColon ||
    (bytes[i] !== Ascii.Space && bytes[i] !== Ascii.UpperT) ||
    !isDigit(bytes[start]) ||
    !isDigit(bytes[i - 1]) ||
    i - start > MAX_DATE_LENGTH
  );
}

/** For a count whose unit has so many places of nanoseconds: whether it is from 10^9 seconds to four times that. */
export function isSurelyRecent(bytes: Uint8Array, start: number, end: number, places: number): boolean {
  const lead = bytes[start] - Ascii.Zero;
  return (
    lead >= 1 && lead <= 3 && skipDigits(bytes, start, end) - start === SECOND_DIGITS + NANO_PLACES - places
  );
}

export const RANGE: Explanation = [
  "may be a range of two times of day, and not a time with an offset",
  "Read the column as text.",
  true,
];

/** Whether a time ends as `2026-01-02 10:00-11:00` does: with a space, a clock with no seconds, a minus and another clock. */
export function isRange(bytes: Uint8Array, start: number, end: number): boolean {
  const minus = end - "-11:00".length;
  const hour = minus - "10:00".length;
  return (
    hour > start &&
    bytes[minus] === Ascii.Minus &&
    bytes[minus + 3] === Ascii.Colon &&
    bytes[hour + 2] === Ascii.Colon &&
    (bytes[hour - 1] === Ascii.Space || bytes[hour] === Ascii.Space)
  );
}
