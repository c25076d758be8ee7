// The search for a byte that ends a field.

import { Ascii } from "../ascii.js";

/** A loop finds a byte within this distance sooner than `indexOf` starts. */
const NEAR = 32;

/** The first index of a byte, or of any byte of an ASCII string. It is `end` if there is none. */
export function findStop(bytes: Uint8Array, stops: number | string, start: number, end: number): number {
  if (typeof stops === "number") return findOne(bytes, stops, start, end);
  const first = stops.charCodeAt(0);
  return stops.length === 1 && first <= Ascii.Last
    ? findOne(bytes, first, start, end)
    : findAny(bytes, stops, start, end);
}

function findOne(bytes: Uint8Array, byte: number, start: number, end: number): number {
  // `indexOf` does not stop at `end`, so it serves only a range that ends with the array.
  const loopEnd = end === bytes.length ? Math.min(start + NEAR, end) : end;
  for (let i = start; i < loopEnd; i++) if (bytes[i] === byte) return i;
  const found = loopEnd < end ? bytes.indexOf(byte, loopEnd) : -1;
  return found < 0 ? end : found;
}

function findAny(bytes: Uint8Array, stops: string, start: number, end: number): number {
  // Stops are mostly blanks and marks, which come before the letters, so one comparison passes most bytes.
  let highest = 0;
  for (let k = 0; k < stops.length; k++) highest = Math.max(highest, stops.charCodeAt(k));
  highest = Math.min(highest, Ascii.Last);
  for (let i = start; i < end; i++) {
    const byte = bytes[i];
    if (byte > highest) continue;
    for (let k = 0; k < stops.length; k++) if (byte === stops.charCodeAt(k)) return i;
  }
  return end;
}
