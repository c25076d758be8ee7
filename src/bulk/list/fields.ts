// The grammar of lists, one field at a time. It finds every error, on both paths.

import { isBlank } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { isFloat, type NumericArray, Type } from "../arrays.js";
import { halvesOf, readValue, storeValue } from "../values.js";
import type { ListResult } from "./result.js";
import { readShortRun, scanFloats, scanInts } from "./runs.js";
import { endsField, isSkipped, mayContinueNumber } from "./separators.js";

/** From this many bytes on, a view of 64-bit values as halves saves more than it costs. */
const MIN_VIEW_BYTES = 4096;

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
  if (canScan) readShortRun(out, type, dst, halves, bytes, separator, until);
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
