import { type Alphabet, isAlphabet, isDecimal, NOT_A_DIGIT, PLAIN_DIGITS, radixOf } from "../alphabet.js";
import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { Group, writeGroup } from "../math/digits.js";
import { Half } from "../math/magnitude.js";
import { countFour, quadOf, writeQuad, writeTrailing } from "../math/quad.js";
import { Fast } from "../range.js";
import { argumentError, copyBytes, isFastTarget, isTarget } from "./bytes.js";

/** The longest output of `appendInt` in base 10. `appendFixed` needs at most one byte more. */
export const MaxIntLength = 20;

/** An integer from -2^63 to 2^64 - 1. The halves mean `hi * 2**32 + lo`, as in an `IntResult`. */
export type Integer =
  | number
  | bigint
  | {
      /** The high half, which has the sign. */
      readonly hi: number;
      /** The low half, from 0 to 2**32 - 1. */
      readonly lo: number;
    };

/** The integer to write is the exact sum of these two: a number and 0, or `hi * 2^32` and `lo`. */
export const operand = /* @__PURE__ */ new Float64Array(2);

/** Stands for a number that is already in `operand[0]`. A symbol is told from any value by one comparison. */
export const IN_OPERAND: unique symbol = /* @__PURE__ */ Symbol();
export type Operand = Exclude<Integer, number> | typeof IN_OPERAND;

const MIN_BIGINT = /* @__PURE__ */ BigInt.asIntN(64, 0x8000000000000000n);
const MAX_BINARY_DIGITS = 64;
const digits = /* @__PURE__ */ new Uint8Array(MAX_BINARY_DIGITS);
const wide = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/**
 * Go's `AppendInt` and `AppendUint`: writes an integer at `pos`.
 * @param base 2 to 36, or an `Alphabet`.
 * @param minDigits The least number of digits. The base's zero pads the number, after its sign.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendInt(
  dst: Uint8Array,
  pos: number,
  value: Integer,
  base: number | Alphabet = 10,
  minDigits = 1,
): number {
  // A double passed to a real call is boxed. So keep this small enough to inline, and its body too large.
  if (typeof value !== "number") return formatInt(dst, pos, value, base, minDigits);
  operand[0] = value;
  return formatDecimal(dst, pos, base, minDigits);
}

/** Sets `operand`. A value that is no integer becomes NaN, and one out of range becomes 2^64. */
export function loadOperand(value: Exclude<Integer, number>): void {
  if (typeof value === "object" && value !== null) {
    const { hi, lo } = value;
    if (typeof hi === "number" && typeof lo === "number" && (hi | 0) === hi && lo >>> 0 === lo) {
      operand[0] = hi * 2 ** 32;
      operand[1] = lo;
      return;
    }
  }
  loadRareOperand(value);
}

function loadRareOperand(value: Exclude<Integer, number>): void {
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

/** @inline */
function isPlainDecimal(base: number | Alphabet, minDigits: number): boolean {
  return isDecimal(base) && typeof minDigits === "number" && minDigits === 1;
}

/** The fast path, for a safe integer in `operand[0]`: one to four leading digits, and then whole quads. */
export function formatDecimal(
  dst: Uint8Array,
  pos: number,
  base: number | Alphabet,
  minDigits: number,
): number {
  const value = operand[0];
  if (!isPlainDecimal(base, minDigits) || !isFastTarget(dst, pos))
    return formatInt(dst, pos, IN_OPERAND, base, minDigits);
  // Most integers are counts and codes below 2^13, which one quad holds. This spares them the steps in doubles.
  const small = value & 0x1fff;
  if (small === value && (pos & Fast.Index) + 4 <= dst.length) {
    const count = countFour(small);
    writeTrailing(dst, pos & Fast.Index, count, quadOf(small));
    return (pos & Fast.Index) + count;
  }
  const size = Math.abs(value);
  if (!(size < 2 ** 53) || size !== Math.floor(size)) return formatInt(dst, pos, IN_OPERAND, 10, 1);
  const minus = +(value < 0);
  const first = (pos & Fast.Index) + minus;
  let lead = size | 0;
  let group = 0;
  let quads = 0;
  if (size >= Group.Size) {
    // The quotient is below 2^27, so the division errs by under 10^-8 and its floor is exact.
    const upper = (size / Group.Size) | 0;
    group = (lead - Math.imul(upper, Group.Size)) | 0;
    lead = upper;
    quads = 2;
  }
  let next = 0;
  if (lead >= 10000) {
    const high = ((lead >>> 0) / 10000) | 0;
    next = (lead - Math.imul(high, 10000)) | 0;
    lead = high;
    quads |= 1;
  }
  const count = countFour(lead);
  const end = first + count + (quads << 2);
  if (end > dst.length) return -ErrorCode.ErrRange;
  dst[pos & Fast.Index] = Ascii.Minus; // A digit covers it when there is no sign.
  writeTrailing(dst, first, count, quadOf(lead));
  if (quads & 1) writeQuad(dst, first + count, quadOf(next));
  if (quads & 2) writeGroup(dst, first + count + ((quads & 1) << 2), group);
  return end;
}

/** Any other call of `appendInt`. */
export function formatInt(
  dst: Uint8Array,
  pos: number,
  value: Operand,
  base: number | Alphabet,
  minDigits: number,
): number {
  if (value === IN_OPERAND) operand[1] = 0;
  else loadOperand(value);
  const head = operand[0];
  const tail = operand[1];
  const isValid = head >= -(2 ** 63) && head < 2 ** 64 && head === Math.floor(head);
  if (!isValid || !isPlainDecimal(base, minDigits) || !isFastTarget(dst, pos))
    return formatAnyBase(dst, pos, base, minDigits);
  const size = Math.abs(head * Half.Down + tail * Half.Down);
  if (size < 2 ** 53 * Half.Down) {
    operand[0] = head + tail;
    return formatDecimal(dst, pos, 10, 1);
  }

  // Up to four digits, and two groups. The quotient is right or one over, as its factor is 10^-14 too large.
  // The remainder, exact in wrapping arithmetic, shows which.
  const minus = +(head < 0);
  const upper = Math.floor(size * (Half.Up * (1e-8 + 1e-22)));
  let top = (upper / Group.Size) | 0;
  let last = (Math.imul(head | tail, 1 - 2 * minus) - Math.imul(upper | 0, Group.Size)) | 0;
  let middle = ((upper | 0) - Math.imul(top, Group.Size)) | 0;
  if (last < 0) {
    last += Group.Size;
    if (--middle < 0) {
      middle += Group.Size;
      top--;
    }
  }
  const first = (pos & Fast.Index) + minus;
  const count = top > 0 ? countFour(top) : 0;
  if (first + count + 2 * Group.Digits > dst.length) return -ErrorCode.ErrRange;
  dst[pos & Fast.Index] = Ascii.Minus;
  if (top > 0) writeTrailing(dst, first, count, quadOf(top));
  writeGroup(dst, first + count, middle);
  writeGroup(dst, first + count + Group.Digits, last);
  return first + count + 2 * Group.Digits;
}

/** The general path, for a loaded operand: every base, padding, every target and every error. */
function formatAnyBase(dst: Uint8Array, pos: number, base: number | Alphabet, minDigits: number): number {
  if (!isTarget(dst, pos)) return argumentError(pos);
  const radix = radixOf(base);
  if (radix === 0) return -ErrorCode.ErrBase;
  const head = operand[0];
  if (head - Math.floor(head) !== 0) return -ErrorCode.ErrSyntax;
  if (head < -(2 ** 63) || head >= 2 ** 64) return -ErrorCode.ErrRange;
  if (!Number.isInteger(minDigits) || minDigits < 1) return -ErrorCode.ErrRange;
  const minus = +(head < 0);
  const custom = isAlphabet(base);
  if (custom && minus && base.values[Ascii.Minus] !== NOT_A_DIGIT) return -ErrorCode.ErrBase;
  const symbols = custom ? base.digits : PLAIN_DIGITS;

  // With the low half of the magnitude, its nearest double is as good as exact: see `Magnitude`.
  const tail = operand[1];
  let lo = (((head | tail) ^ (0 - minus)) + minus) >>> 0;
  let hi = Math.floor((Math.abs(head + tail) - lo) * 2 ** -32 + 0.5);
  // Long division of the two halves. Each dividend is below 2^39, so each floor is exact.
  let lead = MAX_BINARY_DIGITS;
  do {
    const nextHi = Math.floor(hi / radix);
    const rest = (hi - nextHi * radix) * 2 ** 32 + lo;
    hi = nextHi;
    lo = Math.floor(rest / radix);
    digits[--lead] = symbols[(rest - lo * radix) | 0];
  } while (hi + lo > 0);
  const first = pos + minus + Math.max(minDigits - (MAX_BINARY_DIGITS - lead), 0);
  if (first + MAX_BINARY_DIGITS - lead > dst.length) return -ErrorCode.ErrRange;
  dst[pos] = Ascii.Minus;
  for (let i = pos + minus; i < first; i++) dst[i] = symbols[0];
  return copyBytes(dst, first, digits, lead, MAX_BINARY_DIGITS);
}
