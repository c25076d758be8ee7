/** Exponents of the lowest bit of the smallest float, and the stored significand bits. */
export const enum Float {
  MinExponent64 = -1074,
  MinExponent32 = -149,
  FractionBits64 = 52,
  FractionBits32 = 23,
  Bias64 = 1023,
}

/** The index of the high half of a 64-bit value, in this machine's byte order. */
export const HIGH_HALF = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0])();

/** A finite float that is not negative, and its parts: `value = significand * 2^exponent`. */
class Binary {
  value = NaN;
  /** The exponent of the lowest bit of the significand. */
  exponent = 0;
  /** 2^exponent: the distance to the next float up. The significand is `value / unit`. */
  unit = NaN;
}
export const binary = /* @__PURE__ */ new Binary();

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
/** The exponent field's place in the high half of a double. */
const EXPONENT_SHIFT = 20;
/** Only its high half is ever written, so this always holds a power of two. */
const power = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Sets `binary.exponent` and `binary.unit`, for an exponent from -1074 to 1023. */
export function setUnit(exponent: number): void {
  const subnormal = exponent <= -Float.Bias64;
  power.setInt32(4, (exponent + Float.Bias64 + (subnormal ? 64 : 0)) << EXPONENT_SHIFT, true);
  binary.unit = power.getFloat64(0, true) * (subnormal ? 2 ** -64 : 1);
  binary.exponent = exponent;
}

/** The exponent of the highest bit of `binary.value`, which is not zero. */
export function topBit(): number {
  const subnormal = binary.value < 2 ** -1022;
  bits.setFloat64(0, binary.value * (subnormal ? 2 ** 64 : 1), true);
  return (bits.getInt32(4, true) >> EXPONENT_SHIFT) - Float.Bias64 - (subnormal ? 64 : 0);
}

/** The exponent of the lowest bit of a float whose highest bit is at `top`. */
export function lowestBit(top: number, bitSize: number): number {
  return bitSize === 32
    ? Math.max(top - Float.FractionBits32, Float.MinExponent32)
    : Math.max(top - Float.FractionBits64, Float.MinExponent64);
}

/** Fills in the parts of `binary.value`, which must be a float of that size. Zero works too. */
export function decompose(bitSize: number): void {
  setUnit(lowestBit(topBit(), bitSize));
}
