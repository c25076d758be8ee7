// The grammar of lists, one field at a time. This is the whole TypeScript path, and it finds every error.

import { Ascii, isBlank, isDigit, isLetter, isLineEnd, isSign } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { scanFloat } from "../../index.js";
import {
  float,
  halvesOf,
  int,
  isFloat,
  type NumericArray,
  readValue,
  scanInteger,
  storeHalves,
  storeInteger,
  storeValue,
  Type,
} from "../types.js";
import type { ListResult } from "./result.js";

/** From this many bytes on, a view of 64-bit values as halves saves more than it costs. */
const MIN_VIEW_BYTES = 4096;

export function isSeparator(separator: number): boolean {
  return Number.isInteger(separator) && separator >= 0 && separator <= 0xff;
}

export function endsField(byte: number, separator: number): boolean {
  return byte === separator || isLineEnd(byte);
}

/** Whether a scanner could take the byte for part of a number. */
function mayContinueNumber(byte: number): boolean {
  return isDigit(byte) || isLetter(byte) || isSign(byte) || byte === Ascii.Point;
}

/** Carries on from `out.end` and `out.count`, until a field has ended at or after `until`. */
export function readFields(
  out: ListResult,
  type: Type,
  dst: NumericArray,
  bytes: Uint8Array,
  separator: number,
  until: number,
  end: number,
): ErrorCode {
  const canScan = type !== Type.Bool && !mayContinueNumber(separator);
  const halves = until - out.end >= MIN_VIEW_BYTES ? halvesOf(type, dst) : undefined;
  while (true) {
    if (canScan && isFloat(type)) scanFloats(out, type, dst, bytes, separator, until);
    else if (canScan) scanInts(out, type, dst, halves, bytes, separator, until);
    let start = out.end;
    while (start < until && isSkipped(bytes[start], separator)) start++;
    out.end = start;
    if (start >= until) return ErrorCode.Ok;
    if (out.count === dst.length) return ErrorCode.ErrRange;

    let stop = start;
    while (stop < end && !endsField(bytes[stop], separator)) stop++;
    let last = stop;
    while (last > start && isBlank(bytes[last - 1])) last--;
    const code = readValue(type, bytes, start, last);
    if (code !== ErrorCode.Ok) return code;
    storeValue(type, dst, out.count++);
    out.end = Math.min(stop + 1, end);
  }
}

/** Whether a byte before a field is ignored. A run of spaces counts as one separator, and one of tabs does not. */
function isSkipped(byte: number, separator: number): boolean {
  return (
    byte <= Ascii.Space &&
    (isLineEnd(byte) || byte === Ascii.Space || (byte === Ascii.Tab && byte !== separator))
  );
}

// Nearly always a scanner stops at its field's end, and so finds it. These two loops take such fields, and
// leave the first other one to `readFields`. One loop for both measured slower.

function scanFloats(
  out: ListResult,
  type: Type,
  dst: NumericArray,
  bytes: Uint8Array,
  separator: number,
  end: number,
): void {
  const bitSize = type === Type.Float32 ? 32 : 64;
  const room = dst.length;
  let { count, end: i } = out;
  for (; i < end && count < room; i++) {
    if (isSkipped(bytes[i], separator)) continue;
    if (scanFloat(float, bytes, bitSize, i, end) !== ErrorCode.Ok) break;
    const stop = float.end;
    if (stop === end || !endsField(bytes[stop], separator)) break;
    dst[count++] = float.value;
    i = stop;
  }
  out.count = count;
  out.end = i;
}

function scanInts(
  out: ListResult,
  type: Type,
  dst: NumericArray,
  halves: Int32Array | undefined,
  bytes: Uint8Array,
  separator: number,
  end: number,
): void {
  const room = dst.length;
  let { count, end: i } = out;
  for (; i < end && count < room; i++) {
    if (isSkipped(bytes[i], separator)) continue;
    if (scanInteger(type, bytes, i, end) !== ErrorCode.Ok) break;
    const stop = int.end;
    if (stop === end || !endsField(bytes[stop], separator)) break;
    if (halves) storeHalves(halves, count++);
    else storeInteger(type, dst, count++);
    i = stop;
  }
  out.count = count;
  out.end = i;
}
