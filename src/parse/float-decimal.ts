// The data grammar of floats, and the fast paths that settle nearly all of them.

import { Ascii, asciiBytes, isDigit, matchLetters } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { Half } from "../math/magnitude.js";
import { MAX_EXACT_POWER, MAX_POWER, multiplyByPowerOfFive, product, TENS, TWOS } from "../math/powers.js";
import type { FloatResult } from "../results.js";
import { narrowDecimal, roundDecimal, Scaling } from "./float-exact.js";

const INFINITY = /* @__PURE__ */ asciiBytes("infinity");
const NAN = /* @__PURE__ */ asciiBytes("nan");
/** The length of `inf` and of `nan`. */
const SHORT_WORD = 3;
/** An exponent with more digits than this could wrap, and is read again on the slow path. */
const MAX_EXPONENT_DIGITS = 8;
/** From this power of ten up, a nonzero integer times it is a normal double. */
const MIN_NORMAL_POWER = -307;

/** The body of `scanFloat`, for a valid range. It is one function because its doubles would be boxed between two. */
export function readFloat(
  out: FloatResult,
  bytes: Uint8Array,
  bitSize: number,
  start: number,
  end: number,
): ErrorCode {
  if (start === end) return failFloat(out, start, true);
  // Signs are often random, so these are 1 or 0, found without a branch.
  const lead = bytes[start];
  const minus = +(lead === Ascii.Minus);
  const first = start + (minus | +(lead === Ascii.Plus));

  // All the digits as one integer: `Magnitude` explains `scaled` and `low`.
  let scaled = 0;
  let low = 0;
  let i = first;
  let byte = 0;
  for (; i < end; i++) {
    byte = bytes[i];
    const digit = byte ^ Ascii.Zero;
    if (digit >>> 0 > 9) break;
    scaled = scaled * 10 + digit * Half.Down;
    low = (Math.imul(low, 10) + digit) | 0;
  }
  let exponent = 0;
  if (byte === Ascii.Point) {
    const fraction = ++i;
    // Four digits a step. A loop shared with the integers would have to pass doubles through memory.
    for (; i + 3 < end; i += 4) {
      const a = bytes[i] ^ Ascii.Zero;
      const b = bytes[i + 1] ^ Ascii.Zero;
      const c = bytes[i + 2] ^ Ascii.Zero;
      const d = bytes[i + 3] ^ Ascii.Zero;
      if (a >>> 0 > 9 || b >>> 0 > 9 || c >>> 0 > 9 || d >>> 0 > 9) break;
      const four = (Math.imul(Math.imul(a, 10) + b, 100) + Math.imul(c, 10) + d) | 0;
      scaled = scaled * 10000 + four * Half.Down;
      low = (Math.imul(low, 10000) + four) | 0;
    }
    // At most three are left. Two tests cost less than a loop, whose every turn checks `bytes` again.
    if (i + 1 < end) {
      const a = bytes[i] ^ Ascii.Zero;
      const b = bytes[i + 1] ^ Ascii.Zero;
      if (a >>> 0 <= 9 && b >>> 0 <= 9) {
        const two = (Math.imul(a, 10) + b) | 0;
        scaled = scaled * 100 + two * Half.Down;
        low = (Math.imul(low, 100) + two) | 0;
        i += 2;
      }
    }
    if (i < end) {
      byte = bytes[i];
      const digit = byte ^ Ascii.Zero;
      if (digit >>> 0 <= 9) {
        scaled = scaled * 10 + digit * Half.Down;
        low = (Math.imul(low, 10) + digit) | 0;
        if (++i < end) byte = bytes[i];
      }
    }
    exponent = fraction - i;
    if (i === first + 1) return failFloat(out, start, i === end);
  } else if (i === first) {
    return readWord(out, bytes, start, first, end);
  }

  let approx = scaled * Half.Up;
  // A short field that ends here skips the tests below, for a measured gain. The division is as there.
  if (
    approx < Scaling.MaxShort &&
    (byte | Ascii.LowerBit) !== Ascii.LowerE &&
    bitSize === 64 &&
    exponent >= -MAX_EXACT_POWER
  ) {
    out.value = (approx / TENS[0 - exponent]) * ((0 - minus) | 1);
    out.end = i;
    out.hitEnd = i === end;
    return ErrorCode.Ok;
  }

  const digitsEnd = i;
  let stop = i;
  if ((byte | Ascii.LowerBit) === Ascii.LowerE && ++i < end) {
    const sign = bytes[i];
    const down = ((sign ^ Ascii.Minus) - 1) >>> 31;
    i += down | (((sign ^ Ascii.Plus) - 1) >>> 31);
    const from = i;
    let written = 0;
    for (; i < end && isDigit(bytes[i]); i++)
      written = (Math.imul(written, 10) + (bytes[i] ^ Ascii.Zero)) | 0;
    if (i > from) stop = i;
    if (i - from > MAX_EXPONENT_DIGITS) approx = Infinity;
    else exponent += (written ^ (0 - down)) + down;
  }
  out.end = stop;
  out.hitEnd = i === end;

  let value: number;
  if (approx < Scaling.MaxShort && exponent <= 0 && exponent >= -MAX_EXACT_POWER) {
    // Both operands are exact, so the division is the only rounding (Clinger, 1990).
    value = approx / TENS[0 - exponent];
  } else {
    let settled = false;
    value = 0;
    if (approx < Scaling.MaxLong && exponent >= MIN_NORMAL_POWER && exponent <= MAX_POWER) {
      product.head = approx;
      multiplyByPowerOfFive(exponent, (low - (approx | 0)) | 0);
      const { head, tail } = product;
      const slack = head * Scaling.Slack;
      value = head + (tail - slack);
      settled = value === head + (tail + slack);
      value *= TWOS[exponent + MAX_POWER];
    }
    if (!settled) {
      roundDecimal(out, bytes, first, digitsEnd, stop);
      value = out.value;
    }
  }
  if (bitSize === 32) {
    if (exponent === 0 && approx < Scaling.MaxShort) {
      value = Math.fround(value); // The double is exact.
    } else {
      out.value = value;
      narrowDecimal(out, bytes, first, digitsEnd, stop);
      value = out.value;
    }
  }
  out.value = value * ((0 - minus) | 1);
  return value === Infinity ? ErrorCode.ErrRange : ErrorCode.Ok;
}

/** Reads `inf`, `infinity` or `nan` at `first`, which is after any sign. */
function readWord(out: FloatResult, bytes: Uint8Array, start: number, first: number, end: number): ErrorCode {
  const infinite = first < end && (bytes[first] | Ascii.LowerBit) === Ascii.LowerI;
  const word = infinite ? INFINITY : NAN;
  const matched = matchLetters(bytes, first, end, word);
  const hitEnd = first + matched === end && matched < word.length;
  if (matched < SHORT_WORD) return failFloat(out, start, hitEnd);
  out.value = infinite ? (bytes[start] === Ascii.Minus ? -Infinity : Infinity) : NaN;
  out.end = first + (matched === word.length ? matched : SHORT_WORD);
  out.hitEnd = hitEnd;
  return ErrorCode.Ok;
}

export function failFloat(out: FloatResult, start: number, hitEnd: boolean): ErrorCode {
  out.value = 0;
  out.end = start;
  out.hitEnd = hitEnd;
  return ErrorCode.ErrSyntax;
}

/** As in Go, any number is a float's bit size, and so is none. A string such as "32" must not pass for 64. */
export function isFloatSize(bitSize: number): boolean {
  return typeof bitSize === "number" || bitSize == null;
}
