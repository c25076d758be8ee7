// The buffers in which Arrow differs from our columns. Like Arrow's own code, these assume a little-endian machine.

/** The largest double that fits an int64. */
const MAX_INT64 = 2 ** 63 - 1024;

/** A bit for each byte that is 0 or 1, padded to eight bytes. */
export function toBits(flags: Uint8Array): Uint8Array {
  const bits = new Uint8Array(8 * Math.ceil(flags.length / 64));
  for (let i = 0; i < flags.length; i++) bits[i >>> 3] |= flags[i] << (i & 7);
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
  const halves = new Int32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    const value = Math.max(Math.min(Math.round(values[i] * factor), MAX_INT64), -MAX_INT64);
    halves[2 * i] = value;
    halves[2 * i + 1] = Math.floor(value / 2 ** 32);
  }
  return new BigInt64Array(halves.buffer);
}
