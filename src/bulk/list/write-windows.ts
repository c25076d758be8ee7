// The SIMD path for writing lists: one window of values at a time.

import { Ascii } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { PlainPoint } from "../../format/plain-point.js";
import { appendFloat, type FloatFormat } from "../../index.js";
import { isFloat, isSigned, type NumericArray, sizeOf, Type } from "../arrays.js";
import { Address } from "../kernel/memory.js";
import type { Kernel } from "../simd.js";

/** At the 328 bytes of the longest value, this many fit from `Address.Marks` to `Address.Rows`. */
const WINDOW = 2048;
const CAPITAL_E = Ascii.LowerE ^ Ascii.LowerBit;

/** The least and the greatest point with no exponent, the exponent's letter, and its least width. */
export type Notation = readonly [minPoint: number, maxPoint: number, letter: number, width: number];

/** The formats whose shortest digits the kernel writes. Beyond its points, `"f"` goes to the core. */
export const NOTATIONS: ReadonlyMap<FloatFormat, Notation> = /* @__PURE__ */ new Map<FloatFormat, Notation>([
  ["js", [PlainPoint.JsMin, PlainPoint.JsMax, Ascii.LowerE, 1]],
  ["f", [PlainPoint.JsMin, PlainPoint.JsMax, 0, 0]],
  ["g", [PlainPoint.GoMin, PlainPoint.GoShortestMax, Ascii.LowerE, 2]],
  ["G", [PlainPoint.GoMin, PlainPoint.GoShortestMax, CAPITAL_E, 2]],
  ["e", [1, 0, Ascii.LowerE, 2]],
  ["E", [1, 0, CAPITAL_E, 2]],
]);

/** Like `appendList`, for checked arguments. Floats need a format that is among the `NOTATIONS`. */
export function writeWindows(
  kernel: Kernel,
  dst: Uint8Array,
  start: number,
  values: NumericArray,
  type: Type,
  separator: number,
  fmt: FloatFormat,
): number {
  const size = sizeOf(type);
  let pos = start;
  for (let first = 0; first < values.length; first += WINDOW) {
    const count = Math.min(WINDOW, values.length - first);
    const window = new Uint8Array(values.buffer, values.byteOffset + first * size, count * size);
    kernel.load(window, 0, window.length);
    let end = isFloat(type)
      ? writeFloats(kernel, count, type, separator, fmt)
      : kernel.run.writeInts(count, size, +isSigned(type), separator);
    if (first + count === values.length) end--;
    if (pos + end - Address.Marks > dst.length) return -ErrorCode.ErrRange;
    dst.set(kernel.bytes.subarray(Address.Marks, end), pos);
    pos += end - Address.Marks;
  }
  return pos;
}

function writeFloats(kernel: Kernel, count: number, type: Type, separator: number, fmt: FloatFormat): number {
  const notation = NOTATIONS.get(fmt) as Notation;
  const size = sizeOf(type);
  let end: number = Address.Marks;
  for (let i = 0; i < count; i++) {
    end = kernel.run.writeFloats(
      end,
      i,
      count,
      size,
      separator,
      notation[0],
      notation[1],
      notation[2],
      notation[3],
    );
    i = kernel.word(Address.Odd);
    if (i === count) break;
    end = appendOdd(kernel, end, i, type, fmt);
    kernel.bytes[end++] = separator;
  }
  return end;
}

/** In a function of its own, the engine always has room to inline the wrapper, so the value is not boxed. */
function appendOdd(kernel: Kernel, pos: number, i: number, type: Type, fmt: FloatFormat): number {
  const isNarrow = type === Type.Float32;
  const value = isNarrow
    ? kernel.view.getFloat32(Address.Input + 4 * i, true)
    : kernel.view.getFloat64(Address.Input + 8 * i, true);
  return appendFloat(kernel.bytes, pos, value, fmt, -1, isNarrow ? 32 : 64);
}
