// A quad is four characters in one int32, with the first in the lowest byte.

export const enum Quad {
  Zeros = 0x30303030,
  /** Added to a digit's value, this sets the top bit of a byte above 9. */
  AboveNine = 0x76767676,
  TopBits = 0x80808080 | 0,
}

/** The four bytes at `i`, as digit values. @inline */
export function quadAt(bytes: Uint8Array, i: number): number {
  return (bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24)) ^ Quad.Zeros;
}

/** Like `quadAt`, for one byte and zero to three `more`. Copies of them fill the quad. @inline */
export function shortQuadAt(bytes: Uint8Array, i: number, more: number): number {
  const rest = (bytes[i + ((more + 3) >> 2)] << 8) | (bytes[i + (more & 2)] << 16) | (bytes[i + more] << 24);
  return (bytes[i] | rest) ^ Quad.Zeros;
}

/** `TopBits` of the bytes that are no digit, as far as the first such. @inline */
export function junkIn(quad: number): number {
  return (quad | (quad + Quad.AboveNine)) & Quad.TopBits;
}

/** The number that a quad of four digit values spells. Each multiply joins neighbours. @inline */
export function joinFour(quad: number): number {
  return Math.imul((Math.imul(quad, (10 << 8) + 1) >> 8) & 0xff00ff, (100 << 16) + 1) >> 16;
}

/** The bytes before the first one that has a bit set, such as its bit of `TopBits`. @inline */
export function countLeading(bits: number): number {
  return (31 - Math.clz32(bits & ~(bits - 1))) >> 3;
}

/** Like `joinFour`, for the first zero to three digits. @inline */
export function joinLeading(quad: number, count: number): number {
  return joinFour((quad << 8) << ((count ^ 3) << 3));
}

export const QUAD_POWERS = /* @__PURE__ */ new Int32Array([1, 10, 100, 1000]);

function quads(): Int32Array {
  const table = new Int32Array(10000);
  table[0] = Quad.Zeros;
  // Each pass puts the digits 1 to 9 before the numbers so far.
  for (let size = 1, one = 1 << 24; size < 10000; size *= 10, one >>= 8) {
    for (let i = size; i < size * 10; i++) table[i] = table[i - size] + one;
  }
  return table;
}

/** 0000 to 9999. */
const QUADS = /* @__PURE__ */ quads();

/** The quad of 0 to 9999. @inline */
export function quadOf(value: number): number {
  return QUADS[value];
}

/**
 * Writes the first one to four characters of a quad. Counts are often random, so it always makes four
 * stores, and one with no place of its own is covered by a later one.
 * @inline
 */
export function writeLeading(dst: Uint8Array, pos: number, count: number, quad: number): void {
  const last = (count - 1) & 3;
  dst[pos + last] = (quad >> 24) & 0xff;
  dst[pos + (last & 2)] = (quad >> 16) & 0xff;
  dst[pos + ((last + 3) >> 2)] = (quad >> 8) & 0xff;
  dst[pos] = quad & 0xff;
}

/** The masks are for a plain array. In a typed one the engine drops them. @inline */
export function writeQuad(dst: Uint8Array, pos: number, quad: number): void {
  dst[pos] = quad & 0xff;
  dst[pos + 1] = (quad >> 8) & 0xff;
  dst[pos + 2] = (quad >> 16) & 0xff;
  dst[pos + 3] = (quad >> 24) & 0xff;
}

/** Like `writeLeading`, for the last one to four characters. @inline */
export function writeTrailing(dst: Uint8Array, pos: number, count: number, quad: number): void {
  const last = (count - 1) & 3;
  dst[pos] = quad & 0xff;
  dst[pos + (last & (last >> 1))] = (quad >> 8) & 0xff;
  dst[pos + (last & (last >> 1)) + (last >> 1)] = (quad >> 16) & 0xff;
  dst[pos + last] = (quad >> 24) & 0xff;
}

/** The number of digits in 0 to 9999. @inline */
export function countFour(value: number): number {
  return 1 + ((9 - value) >>> 31) + ((99 - value) >>> 31) + ((999 - value) >>> 31);
}

/** The characters of a quad that is not all zeros, without the zeros at its end. @inline */
export function countKept(quad: number): number {
  return 4 - ((Math.clz32(quad ^ Quad.Zeros) >> 3) & 3);
}

/** Writes 0 to 99 as two digits. @inline */
export function writePair(dst: Uint8Array, pos: number, value: number): void {
  const quad = quadOf(value);
  dst[pos] = (quad >> 16) & 0xff;
  dst[pos + 1] = quad >> 24;
}
