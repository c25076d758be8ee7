import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isScale } from "../math/magnitude.js";
import { isIndex } from "../range.js";
import { positionError } from "./bytes.js";
import { formatOperand, type Integer, loadOperand, MaxIntLength, operand } from "./int.js";

const text = /* @__PURE__ */ new Uint8Array(MaxIntLength);

/**
 * Writes `value / 10 ** scale` exactly, with `scale` digits after the point: 1999 at scale 2 is `19.99`.
 * @param scale 0 to 18.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendFixed(dst: Uint8Array, pos: number, value: Integer, scale: number): number {
  // Keep this small enough to inline, like `appendInt`.
  if (typeof value === "number") {
    operand[0] = value;
    operand[1] = 0;
  } else {
    loadOperand(value);
  }
  return formatFixed(dst, pos, scale);
}

function formatFixed(dst: Uint8Array, pos: number, scale: number): number {
  if (!isIndex(pos)) return positionError(pos);
  if (!isScale(scale)) return -ErrorCode.ErrBitSize;
  if (scale === 0) return formatOperand(dst, pos, 10);
  let length = formatOperand(text, 0, 10);
  if (length < 0) return length;
  const minus = text[0] === Ascii.Minus ? 1 : 0;
  const point = pos + Math.max(length - scale, minus + 1);
  const end = point + 1 + scale;
  if (end > dst.length) return -ErrorCode.ErrRange;
  dst[pos] = Ascii.Minus; // A digit covers it when there is no sign.
  for (let i = end - 1; i >= pos + minus; i--) {
    dst[i] = i === point ? Ascii.Point : length > minus ? text[--length] : Ascii.Zero;
  }
  return end;
}
