// The types of value that lists and columns hold, and their typed arrays.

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

/** @inline */
export function isInteger(type: Type): boolean {
  return type <= Type.Uint64;
}

/** Of an integer type. @inline */
export function isSigned(type: Type): boolean {
  return (type & 1) === 0;
}

/** Of a number: whether it has values that no integer of 32 bits has. @inline */
export function isBeyond32Bits(type: Type): boolean {
  return type >= Type.Int64;
}

/** Whether it is an integer of 8 or 16 bits. @inline */
export function isBelow32Bits(type: Type): boolean {
  return type < Type.Int32;
}

/** The bytes in one value. */
export function sizeOf(type: Type): number {
  return isInteger(type) ? 1 << (type >> 1) : type === Type.Float64 ? 8 : type === Type.Float32 ? 4 : 1;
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

/** A typed array over a plain `ArrayBuffer`, written so that TypeScript before 5.7 reads it too. */
export type Unshared<T extends NumericArray> = ReturnType<T["slice"]>;
