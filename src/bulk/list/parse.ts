import { Ascii } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { isRange } from "../../range.js";
import { type NumericArray, Type, typeOf } from "../arrays.js";
import { startsWith, UTF8_BOM } from "../bytes.js";
import { getKernel } from "../simd.js";
import { readFields } from "./fields.js";
import { readWindows } from "./read-windows.js";
import type { ListResult } from "./result.js";
import { isSeparator } from "./separators.js";

/** Below this many bytes, the copies in and out cost more than the kernel saves. */
const MIN_KERNEL_BYTES = 256;

/**
 * Parses a list of decimal numbers into `dst`, whose type picks the parser and the range. A field ends at
 * the separator or a line end. Blanks around a field, blank lines, one trailing separator on a line and a
 * leading BOM are ignored.
 *
 * The first bad field stops it, with `out.count` values stored and `out.end` at that field. A full `dst`
 * gives `ErrRange` with `out.count === dst.length`: resume at `out.end`.
 * @param separator A byte.
 */
export function parseList(
  out: ListResult,
  dst: NumericArray,
  bytes: Uint8Array,
  separator: number = Ascii.LineFeed,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  return readList(out, typeOf(dst), dst, bytes, separator, start, end);
}

/** Like `parseList`, for `1`, `t`, `true`, `0`, `f` and `false` in any case. It stores 1 or 0. */
export function parseBoolList(
  out: ListResult,
  dst: Uint8Array,
  bytes: Uint8Array,
  separator: number = Ascii.LineFeed,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  const type = typeOf(dst) === Type.Uint8 ? Type.Bool : Type.Unknown;
  return readList(out, type, dst, bytes, separator, start, end);
}

function readList(
  out: ListResult,
  type: Type,
  dst: NumericArray,
  bytes: Uint8Array,
  given: number,
  start: number,
  end: number,
): ErrorCode {
  out.count = 0;
  out.end = start;
  if (!isRange(bytes, start, end) || !isSeparator(given)) return ErrorCode.ErrSyntax;
  if (type === Type.Unknown) return ErrorCode.ErrBitSize;
  const separator = given === Ascii.Return ? Ascii.LineFeed : given;
  if (startsWith(bytes, start, end, UTF8_BOM)) out.end += UTF8_BOM.length;
  const kernel = end - start >= MIN_KERNEL_BYTES && typeOf(bytes) === Type.Uint8 ? getKernel() : undefined;
  return kernel
    ? readWindows(kernel, out, type, dst, bytes, separator, end)
    : readFields(out, type, dst, bytes, separator, end, end);
}
