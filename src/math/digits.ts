import { quadOf, writeLeading, writeQuad } from "./quad.js";

/** Decimals are handled in groups of eight digits, which are small integers in every engine. */
export const enum Group {
  Digits = 8,
  Size = 1e8,
}

const POWERS = /* @__PURE__ */ new Int32Array([0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9]);

/** The number of digits in an integer from 0 to 2^31 - 1. */
export function countDigits(value: number): number {
  // 1233 / 2^12 is log10(2), so the guess is right or one short.
  const guess = Math.imul(32 - Math.clz32(value), 1233) >> 12;
  return (guess + 1 + ((value - POWERS[guess]) >> 31)) | 0;
}

/** Writes an integer from 0 to 2^31 - 1 over `start` to `end`, with leading zeros. It must fit. */
export function writeDigits(dst: Uint8Array, start: number, end: number, value: number): void {
  let rest = value >>> 0;
  let i = end;
  for (; i - start > 4; i -= 4) {
    const next = (rest / 10000) | 0;
    writeQuad(dst, i - 4, quadOf((rest - Math.imul(next, 10000)) | 0));
    rest = next;
  }
  writeLeading(dst, start, i - start, quadOf(rest) >> ((4 - (i - start)) << 3));
}

/** Writes a whole group at `pos`. It unrolls `writeDigits`, for a measured gain on long numbers. @inline */
export function writeGroup(dst: Uint8Array, pos: number, group: number): void {
  const high = ((group >>> 0) / 10000) | 0;
  writeQuad(dst, pos, quadOf(high));
  writeQuad(dst, pos + 4, quadOf((group - Math.imul(high, 10000)) | 0));
}
