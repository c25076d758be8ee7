// The parts that a field named `request` also gives.

import { Part } from "../../../kernel/settings/access.js";
import type { Row } from "../../spans.js";
import { narrowRequest, range } from "../access/parts.js";
import { setValue } from "../unescape.js";

export const REQUEST = "request";
const NAMES = ["request_method", "request_uri", "server_protocol"];
const PARTS = [Part.Method, Part.Target, Part.Protocol];

/** The names of the parts that patterns with these fields have. */
export function partsBeside(fields: readonly string[]): string[] {
  return fields.includes(REQUEST) ? NAMES.filter((name) => !fields.includes(name)) : [];
}

/** The slot of each part, or -1. */
export function slotsOfParts(parts: readonly string[], names: readonly string[]): number[] {
  return NAMES.map((name) => (parts.includes(name) ? names.indexOf(name) : -1));
}

export function setParts(
  row: Row,
  slots: readonly number[],
  bytes: Uint8Array,
  start: number,
  end: number,
  hasEscapes: boolean,
): void {
  for (let n = 0; n < slots.length; n++) {
    if (slots[n] < 0) continue;
    narrowRequest(bytes, start, end, PARTS[n]);
    if (range.start < range.end) setValue(row, slots[n], range.start, range.end, hasEscapes);
  }
}
