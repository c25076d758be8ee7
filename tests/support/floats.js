// Floats as bits and as exact fractions.

const view = new DataView(new ArrayBuffer(8));

export const FORMATS = {
  32: { fractionBits: 23, minExponent: -149, infinity: 0x7f800000n },
  64: { fractionBits: 52, minExponent: -1074, infinity: 0x7ff0000000000000n },
};

export function fromBits(bits, size = 64) {
  view.setBigUint64(0, bits << BigInt(64 - size));
  return size === 32 ? view.getFloat32(0) : view.getFloat64(0);
}

export function toBits(value, size = 64) {
  if (size === 32) view.setFloat32(0, value);
  else view.setFloat64(0, value);
  return view.getBigUint64(0) >> BigInt(64 - size);
}

/** `[significand, exponent]` of the bits of a float that is not negative. */
export function partsOf(bits, size) {
  const { fractionBits, minExponent } = FORMATS[size];
  const field = Number(bits >> BigInt(fractionBits));
  const fraction = BigInt.asUintN(fractionBits, bits);
  return field === 0
    ? [fraction, minExponent]
    : [fraction + (1n << BigInt(fractionBits)), minExponent + field - 1];
}

/** `significand * 2^exponent` as `[digits, power of ten]`. */
export function exactDecimal(significand, exponent) {
  return exponent >= 0
    ? [significand << BigInt(exponent), 0]
    : [significand * 5n ** BigInt(-exponent), exponent];
}

/** `numerator / denominator` to the nearest integer, ties to even. */
export function roundDivide(numerator, denominator) {
  const quotient = numerator / denominator;
  const twice = (numerator % denominator) * 2n;
  return twice > denominator || (twice === denominator && quotient & 1n) ? quotient + 1n : quotient;
}

/** The float nearest to `digits * base^power`. */
export function nearestFloat(digits, base, power, size) {
  const bitLength = (n) => n.toString(2).length;
  const roughly = bitLength(digits) + power * Math.log2(base);
  if (digits === 0n || roughly < -1100) return 0;
  if (roughly > 1100) return Infinity;
  const factor = BigInt(base) ** BigInt(Math.abs(power));
  const [numerator, denominator] = power < 0 ? [digits, factor] : [digits * factor, 1n];
  const over = (e) =>
    e < 0 ? [numerator << BigInt(-e), denominator] : [numerator, denominator << BigInt(e)];

  const { fractionBits, minExponent, infinity } = FORMATS[size];
  let top = bitLength(numerator) - bitLength(denominator);
  if (over(top)[0] < over(top)[1]) top--;
  const exponent = Math.max(top - fractionBits, minExponent);
  const bits = (BigInt(exponent - minExponent) << BigInt(fractionBits)) + roundDivide(...over(exponent));
  return fromBits(bits < infinity ? bits : infinity, size);
}
