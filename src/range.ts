/**
 * Whether `start` to `end` lies within `bytes`. The integer tests come first, so that the engine never
 * sees a fraction or NaN in the comparisons and keeps them on integers.
 */
export function isRange(bytes: Uint8Array, start: number, end: number): boolean {
  return (
    Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= bytes.length
  );
}
