// The slow, obvious formatters, on strings and BigInt.

import { exactDecimal, nearestFloat, partsOf, roundDivide, toBits } from "./floats.js";

/** A base is a number, or a string that holds an alphabet's digits. */
export function formatInt(value, base) {
  if (typeof base === "number") return value.toString(base);
  if (value < 0n) return `-${formatInt(-value, base)}`;
  const radix = BigInt(base.length);
  return (value >= radix ? formatInt(value / radix, base) : "") + base[Number(value % radix)];
}

export function formatFixed(value, scale) {
  if (value < 0n) return `-${formatFixed(-value, scale)}`;
  const digits = String(value).padStart(scale + 1, "0");
  return scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

const exactly = (value) => exactDecimal(...partsOf(toBits(Math.abs(value)), 64));

/** Format "f" at a precision, for a value that is not negative. */
export function formatPlaces(value, places) {
  const [digits, power] = exactly(value);
  return formatFixed(roundDivide(digits * 10n ** BigInt(places), 10n ** BigInt(-power)), places);
}

/** Format "js" for a float32 above zero: tries one digit, then two, and so on. */
export function formatShortest32(value) {
  const [digits, power] = exactly(value);
  for (let drop = String(digits).length - 1; ; drop--) {
    const unit = 10n ** BigInt(drop);
    const nearest = roundDivide(digits, unit);
    const found = [nearest, nearest + 1n, nearest - 1n].find(
      (n) => nearestFloat(n, 10, power + drop, 32) === value,
    );
    if (found !== undefined) return String(Number(`${found}e${power + drop}`));
  }
}
