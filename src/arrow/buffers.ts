// The buffers in which Arrow differs from our columns. Like Arrow's own code, these assume a little-endian machine.

/** The largest double that fits an int64. */
const MAX_INT64 = 2 ** 63 - 1024;

/** Times this, the low bits of a word's four bytes land side by side in its top byte: 2^24 + 2^17 + 2^10 + 2^3. */
const GATHER = 0x01020408;

/** Times this, the sum of a word's four bytes lands in its top byte. */
const ADD_UP = 0x01010101;

/** Of bytes that are 0 or 1. */
export function countZeros(flags: Uint8Array): number {
  const { length } = flags;
  const view = new DataView(flags.buffer, flags.byteOffset, length);
  let zeros = length;
  let i = 0;
  for (; i + 8 <= length; i += 8)
    zeros -= Math.imul(view.getInt32(i, true) + view.getInt32(i + 4, true), ADD_UP) >>> 24;
  for (; i < length; i++) zeros -= flags[i];
  return zeros;
}

/** A bit for each byte that is 0 or 1, padded to eight bytes. */
export function toBits(flags: Uint8Array): Uint8Array {
  const { length } = flags;
  const bits = new Uint8Array(8 * Math.ceil(length / 64));
  const view = new DataView(flags.buffer, flags.byteOffset, length);
  let i = 0;
  for (; i + 8 <= length; i += 8)
    bits[i >>> 3] = Math.imul(view.getInt32(i, true) | (view.getInt32(i + 4, true) << 4), GATHER) >>> 24;
  for (; i < length; i++) bits[i >>> 3] |= flags[i] << (i & 7);
  return bits;
}

export function toDecimals({ buffer, byteOffset, length }: BigInt64Array): Uint32Array {
  const halves = new Int32Array(buffer, byteOffset, 2 * length);
  const words = new Uint32Array(4 * length);
  for (let i = 0; i < length; i++) {
    words[4 * i] = halves[2 * i];
    words[4 * i + 1] = halves[2 * i + 1];
    words[4 * i + 2] = halves[2 * i + 1] >> 31;
    words[4 * i + 3] = halves[2 * i + 1] >> 31;
  }
  return words;
}

/** Each value times a factor, rounded. NaN becomes 0. */
export function toInt64s(values: Float64Array, factor: number): BigInt64Array {
  const { length } = values;
  const halves = new Int32Array(2 * length);
  for (let i = 0; i < length; i++) {
    const value = Math.max(Math.min(Math.round(values[i] * factor), MAX_INT64), -MAX_INT64);
    halves[2 * i] = value;
    halves[2 * i + 1] = Math.floor(value / 2 ** 32);
  }
  return new BigInt64Array(halves.buffer);
}
