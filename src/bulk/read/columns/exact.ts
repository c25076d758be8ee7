// The option `exact`: finds the cells that their type would change.

import { Ascii, isDigit } from "../../../ascii.js";
import { skipDigits } from "../../bytes.js";
import type { Explanation } from "../../table/problem.js";

const KEEP = "Read the column as text, or turn the option exact off.";
const MAX_SIGNIFICANT = 19;
/** 2^53, beyond which a double does not hold every integer. */
const MAX_SAFE = "9007199254740992";
/** The digits of a fraction that whole milliseconds take. */
const MILLI_PLACES = 3;

const PLUS: Explanation = ["would lose its plus sign", KEEP, true];
const ZEROS: Explanation = ["would lose its leading zeros", KEEP, true];
const UNSAFE: Explanation = ["is an integer beyond 2^53, which a float may round", KEEP, true];
const LONG: Explanation = [
  `has more than ${MAX_SIGNIFICANT} significant digits, which a float rounds`,
  KEEP,
  true,
];
export const FINE_TIME: Explanation = [
  "has a fraction of a millisecond",
  "Read the column as time64, or turn the option exact off.",
  true,
];

/** What a valid number in plain notation would lose, if anything. */
export function changeOf(
  bytes: Uint8Array,
  start: number,
  end: number,
  isFloat: boolean,
): Explanation | undefined {
  if (bytes[start] === Ascii.Plus) return PLUS;
  const first = bytes[start] === Ascii.Minus ? start + 1 : start;
  if (first + 1 < end && bytes[first] === Ascii.Zero && isDigit(bytes[first + 1])) return ZEROS;
  if (!isFloat || end - first < MAX_SAFE.length) return undefined;

  const point = skipDigits(bytes, first, end);
  const stop = point < end && bytes[point] === Ascii.Point ? skipDigits(bytes, point + 1, end) : point;
  let lead = first;
  let last = stop;
  while (lead < stop && bytes[lead] <= Ascii.Zero) lead++;
  while (last > lead && bytes[last - 1] <= Ascii.Zero) last--;
  if (stop === end && last <= point && isBeyondSafe(bytes, first, point)) return UNSAFE;
  return last - lead - +(lead < point && point < last) > MAX_SIGNIFICANT ? LONG : undefined;
}

function isBeyondSafe(bytes: Uint8Array, start: number, end: number): boolean {
  let order = end - start - MAX_SAFE.length;
  for (let i = 0; order === 0 && i < MAX_SAFE.length; i++) order = bytes[start + i] - MAX_SAFE.charCodeAt(i);
  return order > 0;
}

/** Whether a mark is followed by more digits than milliseconds have. */
export function hasLongFraction(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) {
    if (bytes[i] !== Ascii.Point && bytes[i] !== Ascii.Comma) continue;
    const stop = skipDigits(bytes, i + 1, end);
    for (i += 1 + MILLI_PLACES; i < stop; i++) if (bytes[i] !== Ascii.Zero) return true;
    i = stop - 1;
  }
  return false;
}
