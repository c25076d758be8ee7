// A template is a piece of a time with fixed places. A zero in it stands for any digit, and a `t` for either case.

import { Ascii, asciiBytes, isDigit } from "../ascii.js";
import { pairAt } from "./fields.js";

export const COLON_PAIR = /* @__PURE__ */ asciiBytes(":00");

/** The number that follows a colon at `at` in two digits, or a negative one. */
export function pairAfterColon(bytes: Uint8Array, at: number, end: number): number {
  return end - at >= COLON_PAIR.length && bytes[at] === Ascii.Colon ? pairAt(bytes, at + 1) : -1;
}

/** Whether a colon and exactly two digits stand at `at`, as the seconds of `+05:21:10` do. */
export function hasSecondsAt(bytes: Uint8Array, at: number, end: number): boolean {
  const after = at + COLON_PAIR.length;
  return pairAfterColon(bytes, at, end) >= 0 && (after === end || !isDigit(bytes[after]));
}

/** Whether the whole range is the start of a template, short of its end. */
export function startsTemplate(
  bytes: Uint8Array,
  start: number,
  end: number,
  template: Uint8Array,
  allowsSpace: boolean,
): boolean {
  if (end - start >= template.length) return false;
  for (let i = start; i < end; i++) {
    const wanted = template[i - start];
    const isT = (bytes[i] | Ascii.LowerBit) === wanted || (allowsSpace && bytes[i] === Ascii.Space);
    if (!(wanted === Ascii.Zero ? isDigit(bytes[i]) : wanted === Ascii.LowerT ? isT : bytes[i] === wanted))
      return false;
  }
  return true;
}
