// Scaling by a power of ten with 76 good bits, for parsing and printing alike. It uses Veltkamp's split and
// Dekker's product (Dekker, "A floating-point technique for extending the available precision", 1971).
//
// 10^q is kept as 5^q and 2^q, because each stays within the range of a double where 10^q does not.

/** The table covers 10^-MAX_POWER to 10^MAX_POWER: every double, with room for 22 digits. */
export const MAX_POWER = 350;
/** 10^22 is the last power of ten that a double holds exactly. */
export const MAX_EXACT_POWER = 22;
/** With `t = x * SPLITTER`, `t - (t - x)` is x rounded to 26 bits. */
export const SPLITTER = 134217729; // 2^27 + 1

/**
 * Two entries for each q: 5^q rounded to 26 bits, and the double nearest to the rest.
 * Each step works on a sum of two doubles and loses under 2^-103 of it, so 350 steps lose under 2^-94.
 */
function powersOfFive(): Float64Array {
  const table = new Float64Array(2 * (2 * MAX_POWER + 1));
  for (let step = -1; step <= 1; step += 2) {
    let high = 1;
    let low = 0;
    for (let q = 0; q * step <= MAX_POWER; q += step) {
      const t = high * SPLITTER;
      const head = t - (t - high);
      table[2 * (q + MAX_POWER)] = head;
      table[2 * (q + MAX_POWER) + 1] = high - head + low;
      // Five is 4 + 1, so both subtractions recover the rounding error of `next` exactly.
      const next = step > 0 ? high * 5 : high / 5;
      const rest = step > 0 ? high - (next - 4 * high) + low * 5 : (high - 4 * next - next + low) / 5;
      high = next + rest;
      low = rest - (high - next);
    }
  }
  return table;
}

/** `ratio^q` for q from `-below` to `above`. Every entry must be exact. */
function powersOf(ratio: number, below: number, above: number): Float64Array {
  const table = new Float64Array(below + 1 + above).fill(1);
  for (let i = below - 1; i >= 0; i--) table[i] = table[i + 1] / ratio;
  for (let i = below + 1; i < table.length; i++) table[i] = table[i - 1] * ratio;
  return table;
}

export const FIVES = /* @__PURE__ */ powersOfFive();
/** 2^q at index `q + MAX_POWER`. */
export const TWOS = /* @__PURE__ */ powersOf(2, MAX_POWER, MAX_POWER);
/** 10^q at index q, up to `MAX_EXACT_POWER`. */
export const TENS = /* @__PURE__ */ powersOf(10, 0, MAX_EXACT_POWER);

/** A number as the unevaluated sum of two doubles. */
class Product {
  head = NaN;
  tail = NaN;
}
export const product = /* @__PURE__ */ new Product();

/**
 * Sets `product` to `(product.head + residual) * 5^q`, within 2^-76 of its size. The residual is a small
 * integer, at most 2^-40 of the head.
 *
 * The head is a product of two 26-bit numbers, so it is exact. Each term of the tail is at most about
 * 2^-26 of the whole, so a rounding of one costs 2^-79. There are five, with the table's own, and the
 * final sum costs two more: 7 * 2^-79 < 2^-76.
 */
export function multiplyByPowerOfFive(q: number, residual: number): void {
  const x = product.head;
  const index = (q + MAX_POWER) << 1;
  const five = FIVES[index];
  const t = x * SPLITTER;
  const top = t - (t - x);
  product.head = top * five;
  product.tail = (x - top + residual) * five + (x + residual) * FIVES[index + 1];
}
