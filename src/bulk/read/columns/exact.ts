// The option `exact`: finds the cells that their type would change.

import { Ascii, isDigit, isSign } from "../../../ascii.js";
import { appendFloat, MaxFloatLength } from "../../../index.js";
import { skipDigits } from "../../bytes.js";
import type { Explanation } from "../../table/problem.js";
import { float } from "../../values.js";
import { Decimal, decimal } from "./decimal.js";

const KEEP = "Read the column as text, or turn the option exact off.";
const MAX_SIGNIFICANT = 19;
/** 2^53, beyond which a double does not hold every integer. */
const MAX_SAFE = "9007199254740992";
/** The digits of a fraction that whole milliseconds take. */
const MILLI_PLACES = 3;
/** Below this, a double has fewer digits. */
const MIN_NORMAL = 2 ** -1022;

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

/**
 * What a valid number in plain notation would lose, if anything.
 * @param isAskedFor Whether the user has said that it is a number, so that only its value matters.
 */
export function changeOf(
  bytes: Uint8Array,
  start: number,
  end: number,
  isFloat: boolean,
  isAskedFor: boolean,
): Explanation | undefined {
  if (bytes[start] === Ascii.Plus && !isAskedFor) return PLUS;
  const first = isSign(bytes[start]) ? start + 1 : start;
  if (!isAskedFor && first + 1 < end && bytes[first] === Ascii.Zero && isDigit(bytes[first + 1]))
    return ZEROS;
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

/** A conversion is no version. */
export const VERSION_NAME = /(?<![Cc]on)version|Version|(?<!CON)VERSION/;
export const VERSION: Explanation = ["is a version, which would lose its last zero as a number", KEEP, true];

/** Whether a number's fraction ends in a zero. */
export function endsInZero(bytes: Uint8Array, start: number, end: number): boolean {
  return bytes[end - 1] === Ascii.Zero && skipDigits(bytes, start, end) < end;
}

const HEX_LIKE: Explanation = ["is more likely a code than a number", KEEP, true];
const ROUNDED: Explanation = ["has digits that a float would change", KEEP, true];
const printed = /* @__PURE__ */ new Uint8Array(2 * MaxFloatLength);
const reprinted = /* @__PURE__ */ new Decimal();

/** No program writes a float like `1234e56`, but hashes and part numbers look so. */
export function isHexLike(bytes: Uint8Array, start: number, end: number): boolean {
  const letter = skipDigits(bytes, start, end);
  return (
    letter >= start + 2 &&
    letter + 1 < end &&
    (bytes[letter] | Ascii.LowerBit) === Ascii.LowerE &&
    skipDigits(bytes, letter + 1, end) === end
  );
}

/** The same as `changeOf`, by the further rules of lossless inference. A float's value is in `float`. */
export function inferredChangeOf(
  bytes: Uint8Array,
  start: number,
  end: number,
  isFloat: boolean,
): Explanation | undefined {
  if (isHexLike(bytes, start, end)) return HEX_LIKE;
  const magnitude = Math.abs(float.value);
  const isShort = end - start < MAX_SAFE.length && magnitude >= MIN_NORMAL;
  if (!isFloat || isShort || !decimal.read(bytes, start, end)) return undefined;
  return printsAs(-1) || printsAs(decimal.significant - 1) ? undefined : ROUNDED;
}

/** Whether `float`, with so many digits after its first or with the fewest, is `decimal`. */
function printsAs(precision: number): boolean {
  return (
    reprinted.read(printed, 0, appendFloat(printed, 0, float.value, "e", precision)) &&
    reprinted.equals(decimal)
  );
}
