// Signs that a line which fits its format was written in another.

import { Ascii, isBlank, isSign } from "../../../../ascii.js";
import { skipDigits, startsWith } from "../../../bytes.js";
import { Ipv6 } from "../../../kernel/settings.js";
import { UNIX } from "./address.js";

/** The digits of an offset such as `+0200`. */
const OFFSET_DIGITS = 4;

export function hasBlank(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (isBlank(bytes[i])) return true;
  return false;
}

/** An address or a host's name has no blank and no colour code, and it has colons only as IPv6 and `unix:` do. */
export function couldBeAddress(bytes: Uint8Array, start: number, end: number): boolean {
  let firstColon = end;
  let colons = 0;
  for (let i = start; i < end; i++) {
    if (isBlank(bytes[i]) || bytes[i] === Ascii.Escape) return false;
    if (bytes[i] === Ascii.Colon && colons++ === 0) firstColon = i;
  }
  if (colons === 0 || startsWith(bytes, start, end, UNIX)) return true;
  return colons > 1 && firstColon - start <= Ipv6.LastFirstColon;
}

/** Whether the text at `next` is the clock of the date from `start` to `stop`, or the offset of such a time. */
export function continuesTime(
  bytes: Uint8Array,
  start: number,
  stop: number,
  next: number,
  end: number,
): boolean {
  let hasClock = false;
  for (let i = start; i < stop; i++) hasClock ||= bytes[i] === Ascii.Colon;
  if (next >= end || stop - start <= 1 || hasClock !== isSign(bytes[next])) return false;
  const hour = hasClock ? next + 1 : next;
  const colon = skipDigits(bytes, hour, end);
  if (hasClock && colon - hour === OFFSET_DIGITS) return true;
  const hasHour = colon > hour && colon - hour <= 2 && colon < end && bytes[colon] === Ascii.Colon;
  return hasHour && skipDigits(bytes, colon + 1, end) === colon + 3;
}
