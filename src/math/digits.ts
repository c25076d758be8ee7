import { quadOf, writeLeading } from "./quad.js";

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
    const next = (rest / 10000) >>> 0;
    const quad = quadOf((rest - Math.imul(next, 10000)) | 0);
    dst[i - 4] = quad;
    dst[i - 3] = quad >> 8;
    dst[i - 2] = quad >> 16;
    dst[i - 1] = quad >> 24;
    rest = next;
  }
  writeLeading(dst, start, i - start, quadOf(rest) >> ((4 - (i - start)) << 3));
}

/** Writes a whole group at `pos`. It unrolls `writeDigits`, for a measured gain on long numbers. */
export function writeGroup(dst: Uint8Array, pos: number, group: number): void {
  const high = ((group >>> 0) / 10000) >>> 0;
  const first = quadOf(high);
  const second = quadOf((group - Math.imul(high, 10000)) | 0);
  dst[pos] = first;
  dst[pos + 1] = first >> 8;
  dst[pos + 2] = first >> 16;
  dst[pos + 3] = first >> 24;
  dst[pos + 4] = second;
  dst[pos + 5] = second >> 8;
  dst[pos + 6] = second >> 16;
  dst[pos + 7] = second >> 24;
}
