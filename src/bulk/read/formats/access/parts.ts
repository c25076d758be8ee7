// The parts of a field: those of a request, and the entries of a list.

import { Ascii, asciiBytes, isDigit, isLetter } from "../../../../ascii.js";
import { ErrorCode } from "../../../../errors.js";
import { copyBytes } from "../../../../format/bytes.js";
import { appendFixed, IntResult, parseFixed } from "../../../../index.js";
import { startsWith } from "../../../bytes.js";
import { Part } from "../../../kernel/settings/access.js";

const HTTP = /* @__PURE__ */ asciiBytes("HTTP/");
const entry = /* @__PURE__ */ new IntResult();
/** nginx writes its times in milliseconds. */
const TIME_SCALE = 3;

/** The range that the last function here narrowed a field to. It is empty for nothing. */
export const range = { start: 0, end: 0 };

function skipWhile(bytes: Uint8Array, start: number, end: number, spaces: boolean): number {
  let i = start;
  while (i < end && (bytes[i] === Ascii.Space) === spaces) i++;
  return i;
}

/** A request is a method, spaces, a target and an optional protocol. Anything else has no parts. */
export function narrowRequest(bytes: Uint8Array, start: number, end: number, part: Part): void {
  let methodEnd = start;
  for (; methodEnd < end; methodEnd++) {
    const byte = bytes[methodEnd];
    if (
      !isLetter(byte) &&
      !(methodEnd > start && (isDigit(byte) || byte === Ascii.Minus || byte === Ascii.Underscore))
    )
      break;
  }
  const target = skipWhile(bytes, methodEnd, end, true);
  const targetEnd = skipWhile(bytes, target, end, false);
  const protocol = skipWhile(bytes, targetEnd, end, true);
  const protocolEnd = skipWhile(bytes, protocol, end, false);
  const hasTarget = methodEnd > start && target > methodEnd && targetEnd > target;
  const isRequest =
    hasTarget &&
    (protocol === end || startsWith(bytes, protocol, end, HTTP)) &&
    skipWhile(bytes, protocolEnd, end, true) === end;
  range.start = part === Part.Method ? start : part === Part.Target ? target : protocol;
  range.end = !isRequest
    ? range.start
    : part === Part.Method
      ? methodEnd
      : part === Part.Target
        ? targetEnd
        : protocolEnd;
}

/** The length of the `, ` or ` : ` at `i`, or 0. */
export function joinerLength(bytes: Uint8Array, i: number, end: number): number {
  if (i + 1 < end && bytes[i] === Ascii.Comma && bytes[i + 1] === Ascii.Space) return 2;
  return i + 2 < end &&
    bytes[i] === Ascii.Space &&
    bytes[i + 1] === Ascii.Colon &&
    bytes[i + 2] === Ascii.Space
    ? 3
    : 0;
}

export function isNothing(bytes: Uint8Array, start: number, end: number): boolean {
  return start === end || (end - start === 1 && bytes[start] === Ascii.Minus);
}

export function entryEnd(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && joinerLength(bytes, i, end) === 0) i++;
  return i;
}

/** Narrows a list to its last entry, or for a sum to nothing if no entry has a value. */
export function narrowList(bytes: Uint8Array, start: number, end: number, part: Part): void {
  let hasValue = false;
  range.end = end;
  for (let i = start; ; ) {
    const stop = entryEnd(bytes, i, end);
    hasValue ||= !isNothing(bytes, i, stop);
    range.start = part === Part.Last ? i : hasValue ? start : end;
    if (stop === end) return;
    i = stop + joinerLength(bytes, stop, end);
  }
}

/** Writes the exact sum of a list's entries. A list with any that is no number stays as it is. */
export function writeSum(
  dst: Uint8Array,
  pos: number,
  bytes: Uint8Array,
  start: number,
  end: number,
  part: Part,
): number {
  const scale = part === Part.SumOfTimes ? TIME_SCALE : 0;
  let sum = 0;
  for (let i = start; i < end; ) {
    const stop = entryEnd(bytes, i, end);
    if (!isNothing(bytes, i, stop))
      sum += parseFixed(entry, bytes, scale, i, stop) === ErrorCode.Ok ? entry.value : NaN;
    i = stop + joinerLength(bytes, stop, end);
  }
  return Math.abs(sum) < 2 ** 53 ? appendFixed(dst, pos, sum, scale) : copyBytes(dst, pos, bytes, start, end);
}
