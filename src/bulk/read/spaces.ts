// The spaces that may stand around a value.

import { Ascii, isBlank } from "../../ascii.js";
import { startsWith } from "../bytes.js";

const NO_BREAK_SPACE = /* @__PURE__ */ Uint8Array.of(0xc2, 0xa0);
const NARROW_SPACE = /* @__PURE__ */ Uint8Array.of(0xe2, 0x80, 0xaf);

/** The length of the space, tab or no-break space at `start`, or 0. */
export function spaceLength(bytes: Uint8Array, start: number, end: number): number {
  if (bytes[start] <= Ascii.Last) return +isBlank(bytes[start]);
  return startsWith(bytes, start, end, NO_BREAK_SPACE)
    ? 2
    : startsWith(bytes, start, end, NARROW_SPACE)
      ? 3
      : 0;
}

export function trimStart(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end) {
    const length = spaceLength(bytes, i, end);
    if (length === 0) break;
    i += length;
  }
  return i;
}

export function trimEnd(bytes: Uint8Array, start: number, end: number): number {
  let i = end;
  while (i > start) {
    const length = bytes[i - 1] <= Ascii.Last ? 1 : bytes[i - 1] === NO_BREAK_SPACE[1] ? 2 : 3;
    if (i - length < start || spaceLength(bytes, i - length, i) !== length) break;
    i -= length;
  }
  return i;
}
