// The types of value that lists and columns hold: how each is read by the core, stored, and converted in bulk.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { FloatResult, IntResult, scanFloat, scanInt, scanUint } from "../index.js";
import { readBool } from "../parse/bool.js";
import type { Kernel } from "./simd.js";

/** Any typed array of numbers but `Uint8ClampedArray` and `Float16Array`. */
export type NumericArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

/** Each signed integer type is even, and its unsigned twin comes next. */
export const enum Type {
  Int8,
  Uint8,
  Int16,
  Uint16,
  Int32,
  Uint32,
  Int64,
  Uint64,
  Float32,
  Float64,
  Bool,
  Unknown,
}

export const ARRAYS: (new (buffer: ArrayBuffer, offset: number) => NumericArray)[] = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
  Float32Array,
  Float64Array,
  Uint8Array,
];

/** The bytes in one value. */
export function sizeOf(type: Type): number {
  return type <= Type.Uint64 ? 1 << (type >> 1) : type === Type.Float64 ? 8 : type === Type.Float32 ? 4 : 1;
}

export function isFloat(type: Type): boolean {
  return type === Type.Float64 || type === Type.Float32;
}

/** By tag, not `instanceof`, so that an array from another realm works too. */
export function typeOf(array: NumericArray): Type {
  switch (array?.[Symbol.toStringTag]) {
    case "Float64Array":
      return Type.Float64;
    case "Float32Array":
      return Type.Float32;
    case "Int32Array":
      return Type.Int32;
    case "Uint32Array":
      return Type.Uint32;
    case "BigInt64Array":
      return Type.Int64;
    case "BigUint64Array":
      return Type.Uint64;
    case "Int16Array":
      return Type.Int16;
    case "Uint16Array":
      return Type.Uint16;
    case "Int8Array":
      return Type.Int8;
    case "Uint8Array":
      return Type.Uint8;
    default:
      return Type.Unknown;
  }
}

/** The value last read: a float or a bool in `float`, and an integer in `int`. */
export const int = /* @__PURE__ */ new IntResult();
export const float = /* @__PURE__ */ new FloatResult();

/** The index of the low half of a 64-bit value, in this machine's byte order. */
export const LOW_HALF = new Uint8Array(Uint16Array.of(1).buffer)[1];
const scratch = /* @__PURE__ */ new Int32Array(2);
const wide = /* @__PURE__ */ new BigInt64Array(scratch.buffer);

export function scanInteger(type: Type, bytes: Uint8Array, start: number, end: number): ErrorCode {
  const bits = 8 << (type >> 1);
  return type & 1 ? scanUint(int, bytes, 10, bits, start, end) : scanInt(int, bytes, 10, bits, start, end);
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
  if (type >= Type.Float32) dst[index] = float.value;
  else storeInteger(type, dst, index);
}

/** The types share out the stores, because one that sees over four kinds of array boxes its value. */
export function storeInteger(type: Type, dst: NumericArray, index: number): void {
  if (type >= Type.Int64) {
    storeHalves(scratch, 0);
    dst[index] = wide[0];
  } else if (type >= Type.Int32) {
    dst[index] = int.lo | 0;
  } else {
    dst[index] = int.lo & 0xffff;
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
  halves[2 * index + LOW_HALF] = int.lo;
  halves[2 * index + 1 - LOW_HALF] = int.hi;
}

/** Runs the kernel's conversion for a type. */
export function convertCells(
  kernel: Kernel,
  type: Type,
  cells: number,
  stride: number,
  count: number,
  point: number = Ascii.Point,
): number {
  if (type === Type.Bool) return kernel.run.convertBools(cells, stride, count);
  if (isFloat(type)) return kernel.run.convertFloats(cells, stride, count, sizeOf(type), point);
  return kernel.run.convertInts(cells, stride, count, sizeOf(type), 1 - (type & 1));
}
