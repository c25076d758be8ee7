// The distinct values of a category, in the order in which they first came.

import { KeyTable } from "../../../decode/key-table.js";
import { TextColumn } from "../../table/text-columns.js";

export const MAX_VALUES = 2 ** 22;
export const MAX_VALUE_BYTES = 2 ** 28;

export function newDictionary(): KeyTable {
  return new KeyTable(MAX_VALUES, MAX_VALUE_BYTES);
}

/** The code of a value, which gets the next one if it is new. */
export function codeOf(dictionary: KeyTable, bytes: Uint8Array, start: number, end: number): number {
  const code = dictionary.find(bytes, start, end);
  return code < 0 ? dictionary.addMissed(bytes, start, end) : code;
}

/** Later values change nothing that this shows. */
export function valuesOf({ bytes, offsets, size }: KeyTable): TextColumn {
  return new TextColumn(bytes.subarray(0, offsets[size]), offsets.subarray(0, size + 1));
}
