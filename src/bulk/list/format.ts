import { Ascii } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { argumentError, isTarget } from "../../format/bytes.js";
import { appendBool, appendFloat, appendInt, type FloatFormat, IntResult } from "../../index.js";
import { HIGH_HALF } from "../../math/binary.js";
import { isBelow32Bits, isFloat, type NumericArray, Type, typeOf } from "../arrays.js";
import { getKernel } from "../simd.js";
import { halvesOf } from "../values.js";
import { isSeparator } from "./separators.js";
import { NOTATIONS, writeWindows } from "./write-windows.js";

/** Below this many values, the copies in and out cost more than the kernel saves. */
const MIN_KERNEL_VALUES = 32;

const halves = /* @__PURE__ */ new IntResult();

/**
 * Writes the values at `pos`, with the separator between them. A `Float32Array` is written as float32s.
 * @param fmt As for `appendFloat`, like `prec`. Integer arrays ignore both.
 * @returns The position after the last byte, or a negated `ErrorCode`. After a failure, the bytes from
 * `pos` on are unspecified.
 */
export function appendList(
  dst: Uint8Array,
  pos: number,
  values: NumericArray,
  separator: number = Ascii.LineFeed,
  fmt: FloatFormat = "js",
  prec = -1,
): number {
  const type = typeOf(values);
  let end = checkArguments(dst, pos, type, separator);
  if (end < 0) return end;
  const isShortest = !isFloat(type) || (NOTATIONS.has(fmt) && (fmt === "js" || prec === -1));
  const kernel =
    isShortest && values.length >= MIN_KERNEL_VALUES && typeOf(dst) === Type.Uint8 && getKernel();
  if (kernel) return writeWindows(kernel, dst, pos, values, type, separator, fmt);
  const words = halvesOf(type, values);
  for (let i = 0; i < values.length && end >= 0; i++) {
    if (i > 0) end = appendByte(dst, end, separator);
    if (words) end = appendHalves(dst, end, words, i, type === Type.Int64);
    else if (isFloat(type))
      end = appendFloatAt(dst, end, values, i, fmt, prec, type === Type.Float32 ? 32 : 64);
    else end = appendIntAt(dst, end, values, i, type);
  }
  return end;
}

/** Like `appendList`. It writes `false` for 0, and `true` for any other value. */
export function appendBoolList(
  dst: Uint8Array,
  pos: number,
  values: Uint8Array,
  separator: number = Ascii.LineFeed,
): number {
  let end = checkArguments(dst, pos, typeOf(values) === Type.Uint8 ? Type.Bool : Type.Unknown, separator);
  for (let i = 0; end >= 0 && i < values.length; i++) {
    if (i > 0) end = appendByte(dst, end, separator);
    end = appendBool(dst, end, values[i] !== 0);
  }
  return end;
}

/** `pos`, or the negated code of what is wrong. */
function checkArguments(dst: Uint8Array, pos: number, type: Type, separator: number): number {
  if (!isTarget(dst, pos)) return argumentError(pos);
  if (pos > dst.length) return -ErrorCode.ErrRange;
  if (type === Type.Unknown) return -ErrorCode.ErrBitSize;
  return isSeparator(separator) ? pos : -ErrorCode.ErrSyntax;
}

function appendByte(dst: Uint8Array, pos: number, byte: number): number {
  if (pos === dst.length) return -ErrorCode.ErrRange;
  dst[pos] = byte;
  return pos + 1;
}

// Each formatter is called from a small function of its own. There the engine always has room to inline
// its wrapper, and no load sees more than four kinds of array. Otherwise each value would be boxed.

function appendFloatAt(
  dst: Uint8Array,
  pos: number,
  values: NumericArray,
  i: number,
  fmt: FloatFormat,
  prec: number,
  bitSize: 32 | 64,
): number {
  return appendFloat(dst, pos, values[i] as number, fmt, prec, bitSize);
}

function appendIntAt(dst: Uint8Array, pos: number, values: NumericArray, i: number, type: Type): number {
  if (isBelow32Bits(type)) return appendInt(dst, pos, values[i]);
  const word = (values[i] as number) | 0;
  halves.hi = type === Type.Int32 ? word >> 31 : 0;
  halves.lo = word >>> 0;
  return appendInt(dst, pos, halves);
}

function appendHalves(dst: Uint8Array, pos: number, words: Int32Array, i: number, signed: boolean): number {
  const hi = words[2 * i + HIGH_HALF];
  halves.hi = signed ? hi : hi >>> 0;
  halves.lo = words[2 * i + 1 - HIGH_HALF] >>> 0;
  return appendInt(dst, pos, halves);
}
