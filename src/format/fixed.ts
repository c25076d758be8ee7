import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { countDigits, Group, writeDigits } from "../math/digits.js";
import { isScale } from "../math/magnitude.js";
import { TENS } from "../math/powers.js";
import { argumentError, isTarget } from "./bytes.js";
import {
  formatInt,
  IN_OPERAND,
  type Integer,
  loadOperand,
  MaxIntLength,
  type Operand,
  operand,
} from "./int.js";

const text = /* @__PURE__ */ new Uint8Array(MaxIntLength);

/**
 * Writes `value / 10 ** scale` exactly, with `scale` digits after the point: 1999 at scale 2 is `19.99`.
 * @param scale 0 to 18.
 * @param minPlaces 0 to `scale`. Zeros at the end are dropped down to this many places, and so is a bare point.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendFixed(
  dst: Uint8Array,
  pos: number,
  value: Integer,
  scale: number,
  minPlaces: number = scale,
): number {
  // Keep this small enough to inline, like `appendInt`.
  if (typeof value !== "number") return formatFixed(dst, pos, value, scale, minPlaces);
  operand[0] = value;
  return formatFixed(dst, pos, IN_OPERAND, scale, minPlaces);
}

function formatFixed(dst: Uint8Array, pos: number, value: Operand, scale: number, minPlaces: number): number {
  if (!isTarget(dst, pos)) return argumentError(pos);
  if (!isScale(scale) || !isScale(minPlaces) || minPlaces > scale) return -ErrorCode.ErrBitSize;
  if (scale === 0) return formatInt(dst, pos, value, 10, 1);
  if (value === IN_OPERAND) operand[1] = 0;
  else loadOperand(value);

  // Most amounts have at most eight digits on each side of the point.
  const nearest = operand[0] + operand[1];
  const size = Math.abs(nearest);
  const unit = TENS[scale];
  let places = scale;
  if (scale <= Group.Digits && size < Math.min(unit * Group.Size, 2 ** 53) && size === Math.floor(size)) {
    const whole = (size / unit) | 0;
    const first = nearest < 0 ? pos + 1 : pos;
    const dot = first + countDigits(whole);
    let fraction = (size - whole * unit) | 0;
    for (; places > minPlaces && fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
    const end = places > 0 ? dot + 1 + places : dot;
    if (end > dst.length) return -ErrorCode.ErrRange;
    dst[pos] = Ascii.Minus; // A digit covers it when there is no sign.
    writeDigits(dst, first, dot, whole);
    if (places === 0) return end;
    dst[dot] = Ascii.Point;
    writeDigits(dst, dot + 1, end, fraction);
    return end;
  }

  let length = formatInt(text, 0, value, 10, 1);
  if (length < 0) return length;
  const minus = text[0] === Ascii.Minus ? 1 : 0;
  const point = pos + Math.max(length - scale, minus + 1);
  // Only zero runs out of digits here, and its one digit then stands for all of them.
  for (; places > minPlaces && text[length - 1] === Ascii.Zero; places--) if (length > 1) length--;
  const end = places > 0 ? point + 1 + places : point;
  if (end > dst.length) return -ErrorCode.ErrRange;
  dst[pos] = Ascii.Minus;
  for (let i = end - 1; i >= pos + minus; i--) {
    dst[i] = i === point ? Ascii.Point : length > minus ? text[--length] : Ascii.Zero;
  }
  return end;
}
