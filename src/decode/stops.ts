// The search for a byte that ends a field.

import { Ascii } from "../ascii.js";
import { isByte } from "../range.js";

/** A loop finds a byte within this distance sooner than `indexOf` starts. */
const NEAR = 32;
/** A program has few sets of stops. One that makes them from its data cannot fill memory with their tables. */
const MOST_TABLES = 64;

/** For each string of stops, a table with a 1 for each of its bytes. */
const tables = /* @__PURE__ */ new Map<string, Uint8Array>();

/** The first index of a byte, or of any byte of an ASCII string. It is `end` if there is none, and -1 for bad stops. */
export function findStop(bytes: Uint8Array, stops: number | string, start: number, end: number): number {
  if (typeof stops !== "string") return isByte(stops) ? findOne(bytes, stops, start, end) : -1;
  if (stops.length === 1 && stops.charCodeAt(0) <= Ascii.Last)
    return findOne(bytes, stops.charCodeAt(0), start, end);
  const table = tables.get(stops) ?? addTable(stops);
  return table === undefined ? -1 : findAny(bytes, table, start, end);
}

function findOne(bytes: Uint8Array, byte: number, start: number, end: number): number {
  // `indexOf` does not stop at `end`, so it serves only a range that ends with the array.
  const loopEnd = end === bytes.length ? Math.min(start + NEAR, end) : end;
  for (let i = start; i < loopEnd; i++) if (bytes[i] === byte) return i;
  const found = loopEnd < end ? bytes.indexOf(byte, loopEnd) : -1;
  return found < 0 ? end : found;
}

function findAny(bytes: Uint8Array, table: Uint8Array, start: number, end: number): number {
  let i = start;
  while (
    i + 4 < end &&
    (table[bytes[i]] | table[bytes[i + 1]] | table[bytes[i + 2]] | table[bytes[i + 3]]) === 0
  )
    i += 4;
  while (i < end && table[bytes[i]] === 0) i++;
  return i;
}

function addTable(stops: string): Uint8Array | undefined {
  if (!/^\p{ASCII}+$/u.test(stops)) return undefined;
  if (tables.size === MOST_TABLES) tables.clear();
  const table = new Uint8Array(256);
  for (let k = 0; k < stops.length; k++) table[stops.charCodeAt(k)] = 1;
  tables.set(stops, table);
  return table;
}
