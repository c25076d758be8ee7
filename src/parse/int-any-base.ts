// The general path for integers: every base, every limit and every error.

import { type Alphabet, isAlphabet, NOT_A_DIGIT, PLAIN_VALUES, radixOf } from "../alphabet.js";
import { Ascii, isSign } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isBitSize, magnitude, overflowsUnsigned, storeMagnitude } from "../math/magnitude.js";
import { isRange } from "../range.js";
import type { IntResult } from "../results.js";

/** Stores the zero that goes with an error. */
export function failInt(out: IntResult, code: ErrorCode): ErrorCode {
  out.hi = 0;
  out.lo = 0;
  out.value = 0;
  return code;
}

/** Reads digits on to the end of `magnitude`, and returns the index after them. */
export function appendDigits(
  bytes: Uint8Array,
  values: Uint8Array,
  radix: number,
  start: number,
  end: number,
): number {
  let { approx, low } = magnitude;
  let i = start;
  for (; i < end; i++) {
    const digit = values[bytes[i]];
    if (!(digit < radix)) break; // In a plain array, what is no byte has no value.
    approx = approx * radix + digit;
    low = (Math.imul(low, radix) + digit) | 0;
  }
  magnitude.approx = approx;
  magnitude.low = low;
  return i;
}

/** Like `appendDigits`, from zero. */
export function readDigits(
  bytes: Uint8Array,
  values: Uint8Array,
  radix: number,
  start: number,
  end: number,
): number {
  magnitude.approx = 0;
  magnitude.low = 0;
  return appendDigits(bytes, values, radix, start, end);
}

/** The index after a sign, if there is one and it is not a digit. */
export function skipSign(bytes: Uint8Array, values: Uint8Array, start: number, end: number): number {
  return start < end && isSign(bytes[start]) && values[bytes[start]] === NOT_A_DIGIT ? start + 1 : start;
}

/** The base that `0b`, `0o` or `0x` gives to the bytes after it, or 0. */
function prefixRadix(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < 3 || bytes[start] !== Ascii.Zero) return 0;
  const letter = bytes[start + 1] | Ascii.LowerBit;
  return letter === Ascii.LowerX ? 16 : letter === Ascii.LowerO ? 8 : letter === Ascii.LowerB ? 2 : 0;
}

/**
 * Reads a Go literal from a range that is not empty, and returns whether all of it is well formed.
 * As in Go, the digits after a misplaced underscore still count, so that they can overflow.
 */
function readLiteral(bytes: Uint8Array, start: number, end: number): boolean {
  const prefixed = prefixRadix(bytes, start, end);
  const radix = prefixed || (bytes[start] === Ascii.Zero ? 8 : 10);
  let i = readDigits(bytes, PLAIN_VALUES, radix, prefixed ? start + 2 : start, end);
  let wellFormed = i > start;
  while (i < end && bytes[i] === Ascii.Underscore) {
    const next = appendDigits(bytes, PLAIN_VALUES, radix, i + 1, end);
    if (next === i + 1) wellFormed = false;
    i = next;
  }
  return wellFormed && i === end;
}

/** The whole range in Go's grammar, with the checks in Go's order. */
export function parseAnyBase(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  signed: boolean,
  bitSize: number,
  start: number,
  end: number,
): ErrorCode {
  if (!isRange(bytes, start, end)) return failInt(out, ErrorCode.ErrSyntax);
  const values = isAlphabet(base) ? base.values : PLAIN_VALUES;
  const first = signed ? skipSign(bytes, values, start, end) : start;
  if (first === end) return failInt(out, ErrorCode.ErrSyntax);
  const radix = radixOf(base);
  if (radix === 0 && base !== 0) return failInt(out, ErrorCode.ErrBase);
  if (!isBitSize(bitSize)) return failInt(out, ErrorCode.ErrBitSize);

  const wellFormed =
    radix === 0 ? readLiteral(bytes, first, end) : readDigits(bytes, values, radix, first, end) === end;
  // Go meets an overflow of the unsigned type before it meets the junk after it.
  if (!wellFormed && !overflowsUnsigned(bitSize)) return failInt(out, ErrorCode.ErrSyntax);
  return storeMagnitude(out, first > start && bytes[start] === Ascii.Minus, signed, bitSize);
}

/** The longest prefix in the data grammar. */
export function scanAnyBase(
  out: IntResult,
  bytes: Uint8Array,
  base: number | Alphabet,
  signed: boolean,
  bitSize: number,
  start: number,
  end: number,
): ErrorCode {
  out.end = start;
  out.hitEnd = false;
  if (!isRange(bytes, start, end)) return failInt(out, ErrorCode.ErrSyntax);
  const radix = radixOf(base);
  if (radix === 0) return failInt(out, ErrorCode.ErrBase);
  if (!isBitSize(bitSize)) return failInt(out, ErrorCode.ErrBitSize);

  const values = isAlphabet(base) ? base.values : PLAIN_VALUES;
  const first = signed ? skipSign(bytes, values, start, end) : start;
  const stop = readDigits(bytes, values, radix, first, end);
  out.hitEnd = stop === end;
  if (stop === first) return failInt(out, ErrorCode.ErrSyntax);
  out.end = stop;
  return storeMagnitude(out, first > start && bytes[start] === Ascii.Minus, signed, bitSize);
}
