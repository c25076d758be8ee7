// The SIMD path for lists: one window of whole fields at a time.

import { Ascii } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { ARRAYS, type NumericArray, type Type } from "../arrays.js";
import { Address, Size, Stride } from "../kernel/memory.js";
import type { Kernel } from "../simd.js";
import { readValue, storeValue } from "../values.js";
import { readFields } from "./fields.js";
import type { ListResult } from "./result.js";
import { endsField } from "./separators.js";

/** Windows start this small and double, so that a call that stops early has not done much in vain. */
const FIRST_WINDOW = 2048;

/** `Address.Values` as an array of each type. */
const staged: NumericArray[] = [];

/** Carries on from `out.end` and `out.count`, like `readFields`. */
export function readWindows(
  kernel: Kernel,
  out: ListResult,
  type: Type,
  dst: NumericArray,
  bytes: Uint8Array,
  separator: number,
  end: number,
): ErrorCode {
  let tight = true;
  for (let size = FIRST_WINDOW; out.end < end; size = Math.min(2 * size, Size.Window)) {
    const start = out.end;
    let stop = Math.min(start + size - 1, end);
    if (stop < end) while (stop > start && !endsField(bytes[stop - 1], separator)) stop--;
    if (stop > start) {
      tight &&= readWindow(kernel, out, type, dst, bytes, separator, stop, Stride.Shared);
      if (tight || readWindow(kernel, out, type, dst, bytes, separator, stop, Stride.Pairs)) continue;
    }
    // There is an error here, or a field or a run of blanks that is longer than the window.
    const until = stop > start ? stop : Math.min(start + size, end);
    const code = readFields(out, type, dst, bytes, separator, until, end);
    if (code !== ErrorCode.Ok) return code;
  }
  return ErrorCode.Ok;
}

/**
 * Stores the good fields up to `end`, and returns whether that was all of them.
 * @param stride `Shared` hopes for one byte between fields. A field with blanks then counts as bad.
 */
function readWindow(
  kernel: Kernel,
  out: ListResult,
  type: Type,
  dst: NumericArray,
  bytes: Uint8Array,
  separator: number,
  end: number,
  stride: Stride,
): boolean {
  const shift = out.end - Address.Input;
  let last = end - shift;
  kernel.load(bytes, out.end, end);
  // The last field of all may have no end, and `splitTight` knows no CR.
  if (bytes[end - 1] !== separator && bytes[end - 1] !== Ascii.LineFeed)
    kernel.bytes[last++] = Ascii.LineFeed;
  const fields =
    stride === Stride.Shared
      ? kernel.run.splitTight(last, separator)
      : kernel.run.splitLoose(last, separator);
  if (fields < 0) return false;

  staged[type] ??= new ARRAYS[type](kernel.run.memory.buffer, Address.Values);
  const values = staged[type];
  let count = Math.min(fields, dst.length - out.count);
  const odd = kernel.convert(type, Address.Cells, stride, count);
  for (let n = 0; n < odd; n++) {
    const index = kernel.word(Address.Odd + 4 * n);
    const fieldEnd = kernel.word(Address.Cells + index * stride + 4);
    if (readValue(type, kernel.bytes, fieldStart(kernel, stride, index), fieldEnd) !== ErrorCode.Ok) {
      count = index;
      break;
    }
    storeValue(type, values, index);
  }
  (dst as Uint8Array).set((values as Uint8Array).subarray(0, count), out.count);
  out.count += count;
  out.end = count === fields ? end : fieldStart(kernel, stride, count) + shift;
  return count === fields;
}

function fieldStart(kernel: Kernel, stride: Stride, index: number): number {
  return kernel.word(Address.Cells + index * stride) + (stride === Stride.Shared ? 1 : 0);
}
