// The formats with a binary exponent, for `binary.value`. The arguments are as in float-text.ts.

import { PLAIN_DIGITS } from "../alphabet.js";
import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { binary, decompose, setUnit, topBit } from "../math/binary.js";
import { MAX_POWER, TWOS } from "../math/powers.js";
import { copyBytes } from "./bytes.js";
import { exponentLength, writeExponent } from "./float-text.js";
import { formatInt, IN_OPERAND, MaxIntLength, operand } from "./int.js";

/** The hex digits in the 52 bits after the point. */
const HEX_PLACES = 13;
const significand = /* @__PURE__ */ new Uint8Array(MaxIntLength);

/** `4503599627370496p-52`. */
export function writeBinary(
  dst: Uint8Array,
  pos: number,
  minus: number,
  bitSize: number,
  write: boolean,
): number {
  decompose(bitSize);
  operand[0] = binary.value / binary.unit;
  const count = formatInt(significand, 0, IN_OPERAND, 10, 1);
  const end = pos + minus + count + exponentLength(binary.exponent, 1);
  if (end > dst.length) return -ErrorCode.ErrRange;
  if (!write) return end;
  dst[pos] = Ascii.Minus; // A digit covers it when there is no sign.
  writeExponent(dst, copyBytes(dst, pos + minus, significand, 0, count), end, Ascii.LowerP, binary.exponent);
  return end;
}

/** `0x1.8p+01`, with `prec` digits after the point, or as many as it takes when that is negative. */
export function writeHex(
  dst: Uint8Array,
  pos: number,
  minus: number,
  prec: number,
  capitals: boolean,
  write: boolean,
): number {
  let exponent = binary.value === 0 ? 0 : topBit();
  setUnit(exponent);
  let rest = binary.value / binary.unit;
  let places = prec;
  if (prec < 0) {
    places = 0;
    for (let shifted = rest; shifted !== Math.floor(shifted); shifted *= 16) places++;
  } else if (prec < HEX_PLACES) {
    // The last bit of this is the last bit to keep, so adding it rounds there, ties to even.
    const rounder = TWOS[MAX_POWER + 4 * (HEX_PLACES - prec)];
    rest = rest + rounder - rounder;
    if (rest === 2) {
      rest = 1;
      exponent++;
    }
  }
  const dot = pos + minus + 3; // After `0x1`.
  const digitsEnd = places > 0 ? dot + 1 + places : dot;
  const end = digitsEnd + exponentLength(exponent, 2);
  if (end > dst.length) return -ErrorCode.ErrRange;
  if (!write) return end;

  const caseFlip = capitals ? Ascii.LowerBit : 0;
  dst[pos] = Ascii.Minus;
  dst[dot - 3] = Ascii.Zero;
  dst[dot - 2] = Ascii.LowerX ^ caseFlip;
  dst[dot] = Ascii.Point; // The letter covers it when there are no places.
  for (let i = dot - 1; i < digitsEnd; i++) {
    if (i === dot) continue;
    const digit = rest | 0;
    dst[i] = PLAIN_DIGITS[digit] ^ (digit > 9 ? caseFlip : 0);
    rest = (rest - digit) * 16;
  }
  writeExponent(dst, digitsEnd, end, Ascii.LowerP ^ caseFlip, exponent);
  return end;
}
