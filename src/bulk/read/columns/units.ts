// Bare numbers that count a unit of time.

import { check } from "../checks.js";
import type { Spec } from "./column.js";
import { decimal } from "./decimal.js";
import type { Notation } from "./notation.js";

/** The places of a nanosecond in each unit. */
export const UNITS: Readonly<Record<string, number>> = { s: 9, ms: 6, us: 3, ns: 0 };
export const NO_UNIT = -1;
export const BARE_NUMBER = /^[+\u2212-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
export const UNIT_ADVICE = 'Set the column\'s unit to "s", "ms", "us" or "ns"';

export function placesOf(key: string, { unit }: Spec): number {
  check(unit === undefined || Object.hasOwn(UNITS, unit), `columns.${key}.unit`, '"s", "ms", "us" or "ns"');
  return unit === undefined ? NO_UNIT : UNITS[unit];
}

/** Reads a bare number into `decimal`. */
export function readNumber(notation: Notation, bytes: Uint8Array, start: number, end: number): boolean {
  const length = notation.makePlain(bytes, start, end);
  return length > 0 && decimal.read(notation.plain, 0, length);
}
