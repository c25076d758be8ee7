import { PLAIN_VALUES } from "../alphabet.js";
import { Ascii } from "../ascii.js";
import { binary, Float, lowestBit, setUnit, topBit } from "../math/binary.js";
import type { FloatResult } from "../results.js";
import { addExponent } from "./float-exact.js";

/** Rounds a well-formed hex float into `out.value`. The places are as for `roundDecimal`. */
export function roundHex(
  out: FloatResult,
  bytes: Uint8Array,
  bitSize: number,
  start: number,
  digitsEnd: number,
  end: number,
): void {
  // The first 53 bits, the bit after them, and whether any later bit is set.
  let significand = 0;
  let half = -1;
  let sticky = 0;
  let shift = 0;
  let inFraction = false;
  for (let i = start; i < digitsEnd; i++) {
    inFraction ||= bytes[i] === Ascii.Point;
    const digit = PLAIN_VALUES[bytes[i]];
    if (digit > 15) continue;
    if (inFraction) shift -= 4;
    let left = 4;
    while (left > 0 && significand < 2 ** 52) significand = significand * 2 + ((digit >> --left) & 1);
    shift += left;
    if (left > 0 && half < 0) half = (digit >> --left) & 1;
    sticky |= digit & ((1 << left) - 1);
  }

  let exponent = addExponent(bytes, digitsEnd, end, shift);
  binary.value = significand;
  const top = topBit() + exponent;
  if (significand === 0 || top < Float.MinExponent64 - 1 || top > Float.Bias64) {
    out.value = significand > 0 && top > 0 ? Infinity : 0;
    return;
  }
  for (const lowest = lowestBit(top, bitSize); exponent < lowest; exponent++) {
    if (half > 0) sticky = 1;
    half = significand & 1;
    significand = (significand - half) / 2;
  }
  if (half > 0 && (sticky || significand & 1)) significand++;
  setUnit(exponent);
  const value = significand * binary.unit;
  out.value = bitSize === 32 ? Math.fround(value) : value;
}
