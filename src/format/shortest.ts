// The shortest digits that read back as the same float. The choice of candidates is Schubfach's
// (Raffaello Giulietti, "The Schubfach way to render doubles"); the arithmetic is that of `scale`.
//
// Scale the float so that the interval that rounds to it is 1 to 10 wide. The interval then holds at most
// one multiple of ten, which is the answer if it is there. If not, the answer is the nearest integer.

import { Ascii } from "../ascii.js";
import { binary, decompose, Float } from "../math/binary.js";
import { compareWithExpansion, expand } from "../math/expansion.js";
import { FIVES, MAX_POWER, TWOS } from "../math/powers.js";
import { decimal, floorLog10, isExactTie, Shortest, scale, setDigits, writeDecimal } from "./decimal.js";

/** For q from this to 0, the scaled bounds are multiples of 5^-7 > 2 * Shortest.Doubt: a close call is a hit. */
const MIN_COARSE_POWER = -7;

const candidateDigits = /* @__PURE__ */ new Uint8Array(18);

/** Sets `decimal` from `binary.value`, a float of that size above zero. */
export function findShortest(bitSize: number): void {
  decompose(bitSize);
  const { exponent, unit } = binary;
  const narrow = bitSize === 32;
  // At a power of two, the float below is half as far away as the one above.
  const lopsided =
    binary.value === unit * (narrow ? 2 ** 23 : 2 ** 52) &&
    exponent > (narrow ? Float.MinExponent32 : Float.MinExponent64);
  const q = 0 - floorLog10(exponent, lopsided);
  scale(q);

  const index = q + MAX_POWER;
  const reachUp = unit * TWOS[index] * (FIVES[2 * index] + FIVES[2 * index + 1]) * 0.5;
  const reachDown = lopsided ? reachUp * 0.5 : reachUp;
  const { lower, fraction } = decimal;
  const lastDigit = ((lower + 100) >>> 0) % 10; // The 100 covers a stray below zero.
  const tens = lower - lastDigit;
  // How far inside the interval each neighbouring multiple of ten is.
  const marginDown = reachDown - (lastDigit + fraction);
  const marginUp = reachUp - (10 - lastDigit - fraction);

  let last: number;
  if (marginDown > -Shortest.Doubt && (marginDown > Shortest.Doubt || lopsided || isInside(tens, q, -1))) {
    last = tens;
  } else if (marginUp > -Shortest.Doubt && (marginUp > Shortest.Doubt || isInside(tens + 10, q, 1))) {
    last = tens + 10;
  } else {
    last = Math.abs(fraction) < 0.5 - Shortest.Doubt ? lower : settleTie(fraction > 0 ? lower : lower - 1, q);
    // The tests try every power of two, so the lopsided calls need no exact check.
    if (lopsided && lower - last + fraction > reachDown) last++;
  }
  setDigits(last, q);
}

/** The sign of a candidate, as for `setDigits`, minus the float moved by `halves` of a unit. */
function compareCandidate(last: number, q: number, halves: number, andAHalf: boolean): number {
  const { upper } = decimal;
  setDigits(last, q);
  writeDecimal(candidateDigits, 0);
  let { count } = decimal;
  if (andAHalf) {
    while (count < decimal.point + q) candidateDigits[count++] = Ascii.Zero;
    candidateDigits[count++] = Ascii.Five;
  }
  decimal.upper = upper;
  expand(halves);
  return compareWithExpansion(candidateDigits, 0, count, decimal.point);
}

/** Whether a candidate close to the bound on one `side` reads back as the float. */
function isInside(last: number, q: number, side: number): boolean {
  const order = q <= 0 && q >= MIN_COARSE_POWER ? 0 : compareCandidate(last, q, side, false);
  // The bound itself is a tie, which a parser gives to the even significand.
  return order === 0 ? ((binary.value / binary.unit) & 1) === 0 : order > 0 !== side > 0;
}

/** The nearer of `below` and the next integer, or the even one, when the float is close to halfway. */
function settleTie(below: number, q: number): number {
  const order = isExactTie(q) ? 0 : compareCandidate(below, q, 0, true);
  return order < 0 || (order === 0 && below & 1) ? below + 1 : below;
}
