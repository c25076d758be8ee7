// A quad is four characters in one int32, with the first in the lowest byte.

export const enum Quad {
  Zeros = 0x30303030,
  /** Added to a digit's value, this sets the top bit of a byte above 9. */
  AboveNine = 0x76767676,
  TopBits = 0x80808080 | 0,
}

/** The number that a quad of four digit values spells. Each multiply joins neighbours. */
export function joinFour(quad: number): number {
  return Math.imul((Math.imul(quad, (10 << 8) + 1) >> 8) & 0xff00ff, (100 << 16) + 1) >> 16;
}

/** The bytes before the first one that has a bit set, such as its bit of `TopBits`. */
export function countLeading(bits: number): number {
  return (31 - Math.clz32(bits & ~(bits - 1))) >> 3;
}

/** Like `joinFour`, for the first zero to three digits. */
export function joinLeading(quad: number, count: number): number {
  return joinFour((quad << 8) << ((count ^ 3) << 3));
}

export const QUAD_POWERS = /* @__PURE__ */ new Int32Array([1, 10, 100, 1000]);

function quads(): Int32Array {
  const table = new Int32Array(1000);
  table[0] = Quad.Zeros;
  // Each pass puts the digits 1 to 9 before the numbers so far.
  for (let size = 1, one = 1 << 24; size < 1000; size *= 10, one >>= 8) {
    for (let i = size; i < size * 10; i++) table[i] = table[i - size] + one;
  }
  return table;
}

/** 0000 to 0999. A table up to 9999 would add a millisecond to start-up. */
const QUADS = /* @__PURE__ */ quads();

/** The quad of 0 to 9999. */
export function quadOf(value: number): number {
  const thousands = Math.imul(value, 8389) >> 23; // value / 1000
  return QUADS[(value - Math.imul(thousands, 1000)) | 0] | thousands;
}

/**
 * Writes the first one to four characters of a quad. Counts are often random, so it always makes four
 * stores, and one with no place of its own is covered by a later one.
 */
export function writeLeading(dst: Uint8Array, pos: number, count: number, quad: number): void {
  const last = (count - 1) & 3;
  dst[pos + last] = quad >> 24;
  dst[pos + (last & 2)] = quad >> 16;
  dst[pos + ((last + 3) >> 2)] = quad >> 8;
  dst[pos] = quad;
}
