// The English names of months and weekdays.

import { Ascii, asciiBytes } from "../ascii.js";
import { NameIndex } from "./constants.js";

export const SHORT_NAME = 3;

function namesOf(list: string): Uint8Array[] {
  return list.split(" ").map(asciiBytes);
}

export const MONTHS = /* @__PURE__ */ namesOf(
  "january february march april may june july august september october november december",
);
export const WEEKDAYS = /* @__PURE__ */ namesOf("sunday monday tuesday wednesday thursday friday saturday");
export const HALF_DAYS = /* @__PURE__ */ namesOf("am pm");

/** Three bytes in lower case. @inline */
function keyAt(bytes: Uint8Array, i: number): number {
  return bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (Ascii.LowerBit * 0x10101);
}

/** @inline */
function slotOf(key: number): number {
  return Math.imul(key, NameIndex.Factor) >>> NameIndex.Shift;
}

function indexOf(names: Uint8Array[]): Int32Array {
  const table = new Int32Array(NameIndex.Slots);
  for (const [n, name] of names.entries())
    table[slotOf(keyAt(name, 0))] = (keyAt(name, 0) << NameIndex.NumberBits) | n;
  return table;
}

export const MONTH_INDEX = /* @__PURE__ */ indexOf(MONTHS);
export const WEEKDAY_INDEX = /* @__PURE__ */ indexOf(WEEKDAYS);

/** The number from 0 of the name whose first three letters stand at `i`, or -1. @inline */
export function findName(index: Int32Array, bytes: Uint8Array, i: number): number {
  const key = keyAt(bytes, i);
  const entry = index[slotOf(key)];
  return entry >> NameIndex.NumberBits === key ? entry & NameIndex.NumberMask : -1;
}
