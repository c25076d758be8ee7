/** `Number.isInteger`, after a test that costs a quarter as much and passes nearly every index. */
export function isIndex(index: number): boolean {
  return ((index | 0) === index || Number.isInteger(index)) && index >= 0;
}

/**
 * Whether `start` to `end` lies within `bytes`. The integer tests come first, so that the engine never
 * sees a fraction or NaN in the comparisons and keeps them on integers.
 */
export function isRange(bytes: Uint8Array, start: number, end: number): boolean {
  return isIndex(start) && isIndex(end) && start <= end && end <= bytes.length;
}
