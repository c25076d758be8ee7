// Reads one value with the core's scanners, and stores it in a typed array.

import { ErrorCode } from "../errors.js";
import { FloatResult, IntResult, scanFloat, scanInt, scanUint } from "../index.js";
import { HIGH_HALF } from "../math/binary.js";
import { readBool } from "../parse/bool.js";
import {
  isBelow32Bits,
  isBeyond32Bits,
  isFloat,
  isInteger,
  isSigned,
  type NumericArray,
  Type,
} from "./arrays.js";

/** The value last read: a float or a bool in `float`, and an integer in `int`. */
export const int = /* @__PURE__ */ new IntResult();
export const float = /* @__PURE__ */ new FloatResult();

const scratch = /* @__PURE__ */ new Int32Array(2);
const wide = /* @__PURE__ */ new BigInt64Array(scratch.buffer);

export function scanInteger(type: Type, bytes: Uint8Array, start: number, end: number): ErrorCode {
  const bits = 8 << (type >> 1);
  return isSigned(type)
    ? scanInt(int, bytes, 10, bits, start, end)
    : scanUint(int, bytes, 10, bits, start, end);
}

/** Reads a value that is the whole range. */
export function readValue(type: Type, bytes: Uint8Array, start: number, end: number): ErrorCode {
  if (type === Type.Bool) {
    float.value = readBool(bytes, start, end);
    return float.value < 0 ? ErrorCode.ErrSyntax : ErrorCode.Ok;
  }
  if (isFloat(type)) {
    const code = scanFloat(float, bytes, type === Type.Float32 ? 32 : 64, start, end);
    return float.end === end ? code : ErrorCode.ErrSyntax;
  }
  const code = scanInteger(type, bytes, start, end);
  return int.end === end ? code : ErrorCode.ErrSyntax;
}

/** Stores the value last read. */
export function storeValue(type: Type, dst: NumericArray, index: number): void {
  if (isInteger(type)) storeInteger(type, dst, index);
  else dst[index] = float.value;
}

/** The types share out the stores, because one that sees over four kinds of array boxes its value. */
export function storeInteger(type: Type, dst: NumericArray, index: number): void {
  if (isBeyond32Bits(type)) {
    storeHalves(scratch, 0);
    dst[index] = wide[0];
  } else if (isBelow32Bits(type)) {
    dst[index] = int.lo & 0xffff;
  } else {
    dst[index] = int.lo | 0;
  }
}

/** For a 64-bit integer type, the array as halves. Through them, a value never becomes a bigint. */
export function halvesOf(type: Type, array: NumericArray): Int32Array | undefined {
  const isWide = type === Type.Int64 || type === Type.Uint64;
  return isWide && array.length > 0
    ? new Int32Array(array.buffer, array.byteOffset, 2 * array.length)
    : undefined;
}

export function storeHalves(halves: Int32Array, index: number): void {
  halves[2 * index + 1 - HIGH_HALF] = int.lo;
  halves[2 * index + HIGH_HALF] = int.hi;
}
