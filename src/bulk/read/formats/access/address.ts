// Finds the end of an address that a colon follows, though it may hold colons itself.

import { Ascii, asciiBytes, isDigit, isLetter } from "../../../../ascii.js";
import { startsWith } from "../../../bytes.js";

/** How nginx starts the address of a Unix socket. */
export const UNIX = /* @__PURE__ */ asciiBytes("unix:");
/** The colons of an IPv6 address that has no `::`. */
const FULL_COLONS = 7;

function skipHex(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (
    i < end &&
    (isDigit(bytes[i]) || (isLetter(bytes[i]) && (bytes[i] | Ascii.LowerBit) <= Ascii.LowerF))
  )
    i++;
  return i;
}

/** The end of the digits, points and colons at `start`, and of a zone such as `%eth0` among them. */
function skipAddress(bytes: Uint8Array, start: number, end: number): number {
  let i = skipHex(bytes, start, end);
  while (i < end && (bytes[i] === Ascii.Colon || bytes[i] === Ascii.Point || bytes[i] === Ascii.Percent)) {
    if (bytes[i++] === Ascii.Percent) while (i < end && (isLetter(bytes[i]) || isDigit(bytes[i]))) i++;
    i = skipHex(bytes, i, end);
  }
  return i;
}

function isIpv6(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[skipHex(bytes, start, end)] !== Ascii.Colon) return false;
  let colons = 0;
  for (let i = start; i < end; i++) {
    if (bytes[i] !== Ascii.Colon) continue;
    if (i > start && bytes[i - 1] === Ascii.Colon) return true;
    colons++;
  }
  return colons === FULL_COLONS;
}

/**
 * The index from which a colon is the format's, and no longer part of the address at `start`.
 * @param colons How many of the format's colons follow, with only numbers between them.
 */
export function skipOwnColons(
  bytes: Uint8Array,
  start: number,
  end: number,
  colons: number,
  mayHavePort: boolean,
): number {
  let first = start;
  while (first < end && bytes[first] !== Ascii.Colon) first++;
  const second = skipHex(bytes, first + 1, end);
  if (second >= end) return start;
  const isPath = second === first + 1 && bytes[second] === Ascii.Slash;
  if (!isPath && bytes[second] !== Ascii.Colon) return start;
  if (second === first + 1 && startsWith(bytes, start, end, UNIX)) return second;
  if (bytes[start] === Ascii.OpenBracket) {
    first = skipAddress(bytes, first, end) + 1;
    if (!mayHavePort) return first;
  }
  let stop = skipAddress(bytes, first, end);
  for (let left = colons; left > 0 && stop > first; ) if (bytes[--stop] === Ascii.Colon) left--;
  return mayHavePort || isIpv6(bytes, start, stop) ? stop : start;
}
