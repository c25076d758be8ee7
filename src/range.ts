// The checks on bytes and indexes that every function makes once, on entry.

/** `Number.isInteger`, after a test that costs a quarter as much and passes nearly every index. */
export function isIndex(index: number): boolean {
  return typeof index === "number" && ((index | 0) === index || Number.isInteger(index)) && index >= 0;
}

export function isByte(byte: number): boolean {
  return typeof byte === "number" && (byte & 0xff) === byte;
}

/**
 * Whether this is a typed array of single bytes, from any realm, or a plain array. The engine knows the
 * first property from the array's type, so the test is free where it has checked that.
 */
export function isBytes(bytes: Uint8Array): boolean {
  return bytes != null && (bytes.BYTES_PER_ELEMENT === 1 || Array.isArray(bytes));
}

/** Bytes of any kind that `isBytes` takes, as a `Uint8Array` from any realm. Only the other kinds are copied. */
export function asUint8Array(bytes: Uint8Array): Uint8Array {
  return bytes[Symbol.toStringTag] === "Uint8Array" ? bytes : Uint8Array.from(bytes);
}

/**
 * Whether `start` to `end` lies within `bytes`. The integer tests come first, so that the engine never
 * sees a fraction or NaN in the comparisons and keeps them on integers.
 */
export function isRange(bytes: Uint8Array, start: number, end: number): boolean {
  return isIndex(start) && isIndex(end) && start <= end && isBytes(bytes) && end <= bytes.length;
}

/** The fast paths take indexes up to this. Masked with it, an index needs no check for sign or overflow. */
export const enum Fast {
  Index = 0x3fffffff,
}

/** The range that the fast paths take: in a typed array, not empty, and with small indexes. */
export function isFastRange(bytes: Uint8Array, start: number, end: number): boolean {
  return (
    typeof start === "number" &&
    typeof end === "number" &&
    (start & Fast.Index) === start &&
    (end & Fast.Index) === end &&
    start < end &&
    bytes != null &&
    bytes.BYTES_PER_ELEMENT === 1 &&
    end <= bytes.length
  );
}
