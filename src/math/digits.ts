import { Ascii } from "../ascii.js";

/** Decimals are handled in groups of eight digits, which are small integers in every engine. */
export const enum Group {
  Digits = 8,
  Size = 1e8,
}

const POWERS = /* @__PURE__ */ new Int32Array([0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9]);

/** The number of digits in an integer from 0 to 2^31 - 1. */
export function countDigits(value: number): number {
  // 1233 / 2^12 is log10(2), so the guess is right or one short.
  const guess = ((32 - Math.clz32(value)) * 1233) >> 12;
  return guess + 1 + ((value - POWERS[guess]) >> 31);
}

/** Writes an integer from 0 to 2^31 - 1 over `start` to `end`, with leading zeros. It must fit. */
export function writeDigits(dst: Uint8Array, start: number, end: number, value: number): void {
  let rest = value >>> 0;
  let i = end - 1;
  for (; i > start; i -= 2) {
    const next = (rest / 100) >>> 0;
    const pair = (rest - Math.imul(next, 100)) | 0;
    const tens = Math.imul(pair, 103) >> 10; // pair / 10
    dst[i - 1] = Ascii.Zero | tens;
    dst[i] = Ascii.Zero + pair - Math.imul(tens, 10);
    rest = next;
  }
  if (i === start) dst[i] = Ascii.Zero | rest;
}

/** Writes a whole group at `pos`. It unrolls `writeDigits`, for a measured gain on long numbers. */
export function writeGroup(dst: Uint8Array, pos: number, group: number): void {
  const high = ((group >>> 0) / 10000) >>> 0;
  writeFour(dst, pos, high);
  writeFour(dst, pos + 4, group - Math.imul(high, 10000));
}

function writeFour(dst: Uint8Array, pos: number, value: number): void {
  const hundreds = Math.imul(value, 5243) >> 19; // value / 100
  // Both pairs in one word, and both divided by ten at once.
  const pairs = hundreds | ((value - Math.imul(hundreds, 100)) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0xf000f;
  const ones = pairs - Math.imul(tens, 10);
  dst[pos] = Ascii.Zero | tens;
  dst[pos + 1] = Ascii.Zero | ones;
  dst[pos + 2] = Ascii.Zero | (tens >> 16);
  dst[pos + 3] = Ascii.Zero | (ones >> 16);
}
