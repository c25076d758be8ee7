import { type Alphabet, isAlphabet, isDecimal, NOT_A_DIGIT, PLAIN_DIGITS, radixOf } from "../alphabet.js";
import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { countDigits, Group, writeDigits, writeGroup } from "../math/digits.js";
import { countLeading, Quad, quadOf, writeLeading } from "../math/quad.js";
import { isIndex } from "../range.js";
import { copyBytes, positionError } from "./bytes.js";

/** The longest output of `appendInt` in base 10. `appendFixed` needs at most one byte more. */
export const MaxIntLength = 20;

/** An integer from -2^63 to 2^64 - 1. The halves mean `hi * 2**32 + lo`, as in an `IntResult`. */
export type Integer = number | bigint | { readonly hi: number; readonly lo: number };

/** The integer to write is the exact sum of these two: a number and 0, or `hi * 2^32` and `lo`. */
export const operand = /* @__PURE__ */ new Float64Array(2);

/** Stands for a number that is already in `operand[0]`. Any other number would do. */
export const IN_OPERAND = 0;

const MIN_BIGINT = /* @__PURE__ */ BigInt(-(2 ** 63));
const MAX_BINARY_DIGITS = 64;
const digits = /* @__PURE__ */ new Uint8Array(MAX_BINARY_DIGITS);
const wide = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/**
 * Go's `AppendInt` and `AppendUint`: writes an integer at `pos`.
 * @param base 2 to 36, or an `Alphabet`.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendInt(
  dst: Uint8Array,
  pos: number,
  value: Integer,
  base: number | Alphabet = 10,
): number {
  // A double passed to a real call is boxed. So keep this small enough to inline, and its body too large.
  if (typeof value !== "number") return formatInt(dst, pos, value, base);
  operand[0] = value;
  return formatInt(dst, pos, IN_OPERAND, base);
}

/** Sets `operand`. A value that is no integer becomes NaN, and one out of range becomes 2^64. */
export function loadOperand(value: Exclude<Integer, number>): void {
  operand[0] = NaN;
  operand[1] = 0;
  if (typeof value === "bigint") {
    if (value < MIN_BIGINT || value > 0xffffffffffffffffn) {
      operand[0] = 2 ** 64;
      return;
    }
    wide.setBigUint64(0, value, true);
    operand[0] = wide.getUint32(4, true) * 2 ** 32 - (value < 0n ? 2 ** 64 : 0);
    operand[1] = wide.getUint32(0, true);
  } else if (typeof value === "object" && value !== null) {
    const { hi, lo } = value;
    if (!Number.isInteger(hi) || !Number.isInteger(lo)) return;
    operand[0] = lo >= 0 && lo < 2 ** 32 && Math.abs(hi) < 2 ** 32 ? hi * 2 ** 32 : 2 ** 64;
    operand[1] = lo;
  }
}

/** The body of `appendInt`. */
export function formatInt(dst: Uint8Array, pos: number, value: Integer, base: number | Alphabet): number {
  if (!isIndex(pos)) return positionError(pos);
  const decimal = isDecimal(base);
  if (typeof value === "number") {
    // Up to 9999, one quad shows its own leading zeros. That measured faster than the path below.
    const tiny = operand[0] | 0;
    if (decimal && tiny >>> 0 < 10000 && tiny === operand[0]) {
      const quad = quadOf(tiny);
      const zeros = countLeading((quad ^ Quad.Zeros) | (1 << 24));
      const end = pos + (4 - zeros);
      if (end > dst.length) return -ErrorCode.ErrRange;
      writeLeading(dst, pos, 4 - zeros, quad >> (zeros << 3));
      return end;
    }
    operand[1] = 0;
  } else {
    loadOperand(value);
  }
  const head = operand[0];
  const nearest = head + operand[1];
  const minus = +(nearest < 0);
  const approx = Math.abs(nearest);
  const first = pos + minus;

  const small = approx | 0;
  if (decimal && small === approx && small < 1e9) {
    const end = first + countDigits(small);
    if (end > dst.length) return -ErrorCode.ErrRange;
    dst[pos] = Ascii.Minus; // A digit covers it when there is no sign.
    writeDigits(dst, first, end, small);
    return end;
  }

  const radix = decimal ? 10 : radixOf(base);
  if (radix === 0) return -ErrorCode.ErrBase;
  if (head - Math.floor(head) !== 0) return -ErrorCode.ErrSyntax;
  if (head < -(2 ** 63) || head >= 2 ** 64) return -ErrorCode.ErrRange;
  // The low half of the magnitude. With it, `approx` is as good as exact: see `Magnitude`.
  const headLow = head - Math.floor(head * 2 ** -32) * 2 ** 32;
  const low = ((((headLow + operand[1]) | 0) ^ (0 - minus)) + minus) | 0;

  if (decimal) {
    // The quotient is off by one at most, and the remainder, exact in wrapping arithmetic, shows how.
    let upper = Math.floor(approx * 1e-8);
    let last = (low - Math.imul(upper | 0, Group.Size)) | 0;
    if (last < 0 || last >= Group.Size) {
      upper += last < 0 ? -1 : 1;
      last += last < 0 ? Group.Size : -Group.Size;
    }
    const hasMiddle = upper >= Group.Size;
    const top = (hasMiddle ? upper / Group.Size : upper) | 0;
    const topEnd = first + countDigits(top);
    const end = topEnd + (hasMiddle ? 2 * Group.Digits : Group.Digits);
    if (end > dst.length) return -ErrorCode.ErrRange;
    dst[pos] = Ascii.Minus;
    writeDigits(dst, first, topEnd, top);
    if (hasMiddle) writeGroup(dst, topEnd, (upper - top * Group.Size) | 0);
    writeGroup(dst, end - Group.Digits, last);
    return end;
  }

  const custom = isAlphabet(base);
  if (custom && minus && base.values[Ascii.Minus] !== NOT_A_DIGIT) return -ErrorCode.ErrBase;
  const symbols = custom ? base.digits : PLAIN_DIGITS;
  // Long division of the two halves. Each dividend is below 2^39, so each floor is exact.
  let lo = low >>> 0;
  let hi = Math.floor((approx - lo) * 2 ** -32 + 0.5);
  let lead = MAX_BINARY_DIGITS;
  do {
    const nextHi = Math.floor(hi / radix);
    const rest = (hi - nextHi * radix) * 2 ** 32 + lo;
    hi = nextHi;
    lo = Math.floor(rest / radix);
    digits[--lead] = symbols[(rest - lo * radix) | 0];
  } while (hi + lo > 0);
  if (first + MAX_BINARY_DIGITS - lead > dst.length) return -ErrorCode.ErrRange;
  dst[pos] = Ascii.Minus;
  return copyBytes(dst, first, digits, lead, MAX_BINARY_DIGITS);
}
