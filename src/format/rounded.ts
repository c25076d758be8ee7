// The digits of a float at a given precision, rounded from its exact value, ties to even.

import { Ascii } from "../ascii.js";
import { binary, decompose, topBit } from "../math/binary.js";
import { expand, expansion, expansionDigits } from "../math/expansion.js";
import { MAX_EXACT_POWER, TENS } from "../math/powers.js";
import { decimal, floorLog10, isExactTie, scale, setDigits, setZero } from "./decimal.js";

/** The most digits that `scale` can give. */
const MAX_SCALED_DIGITS = 17;

/** Sets `decimal` from `binary.value`, which is above zero, with `places` digits after the point. */
export function roundToPlaces(places: number): void {
  if (places <= MAX_EXACT_POWER && binary.value * TENS[places] < 1e17 && roundScaled(places)) return;
  expandValue();
  roundExpansion(expansion.point + places);
}

/** Sets `decimal` from `binary.value`, which is above zero, with `count` significant digits. */
export function roundToDigits(count: number): void {
  if (count <= MAX_SCALED_DIGITS) {
    // The logarithm is right or one short. In that case there is a digit too many, and it scales again.
    const q = count - 1 - floorLog10(topBit(), false);
    if (roundScaled(q) && (decimal.point + q === count || roundScaled(q - 1))) return;
  }
  expandValue();
  roundExpansion(count);
}

/** Rounds `binary.value * 10^q` to an integer, unless it is too close to halfway to tell. */
function roundScaled(q: number): boolean {
  scale(q);
  const { upper, lower, fraction } = decimal;
  const doubt = (upper * 1e8 + lower) * 2 ** -75 + 2 ** -52; // Twice the error of `scale`.
  if (Math.abs(fraction) < 0.5 - doubt) {
    setDigits(lower, q);
    return true;
  }
  if (!isExactTie(q)) return false;
  const below = fraction > 0 ? lower : lower - 1;
  setDigits(below + (below & 1), q);
  return true;
}

function expandValue(): void {
  decompose(64);
  expand(0);
}

/** Makes `decimal` the first `keep` digits of the expansion, rounded. `keep` may be zero or less. */
function roundExpansion(keep: number): void {
  const digits = expansionDigits;
  let { count, point } = expansion;
  if (keep < 0) {
    count = 0;
  } else if (keep < count) {
    const next = digits[keep] - Ascii.Zero;
    const isTie = next === 5 && keep + 1 === count;
    const up = isTie ? keep > 0 && (digits[keep - 1] & 1) === 1 : next >= 5;
    // Rounding up drops the nines at the end, and rounding down the zeros.
    count = keep;
    while (count > 0 && digits[count - 1] === Ascii.Zero + (up ? 9 : 0)) count--;
    if (up && count > 0) {
      digits[count - 1]++;
    } else if (up) {
      digits[count++] = Ascii.One;
      point++;
    }
  }
  decimal.expanded = true;
  decimal.count = count;
  decimal.point = point;
  if (count === 0) setZero();
}
