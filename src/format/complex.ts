import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isIndex } from "../range.js";
import { positionError } from "./bytes.js";
import { type FloatFormat, formatFloat } from "./float.js";
import { operand } from "./int.js";

const parts = /* @__PURE__ */ new Float64Array(2);

/**
 * Go's `FormatComplex`: writes `(real±imagi)` at `pos`, with each part as `appendFloat` writes it.
 * @param bitSize 64 writes each part as a float32.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendComplex(
  dst: Uint8Array,
  pos: number,
  real: number,
  imag: number,
  fmt: FloatFormat = "g",
  prec = -1,
  bitSize: 64 | 128 = 128,
): number {
  // Keep this small enough to inline, like `appendFloat`.
  parts[0] = real;
  parts[1] = imag;
  return formatComplex(dst, pos, fmt, prec, bitSize);
}

function formatComplex(
  dst: Uint8Array,
  pos: number,
  fmt: FloatFormat,
  prec: number,
  bitSize: number,
): number {
  if (!isIndex(pos)) return positionError(pos);
  if (bitSize !== 128 && bitSize !== 64) return -ErrorCode.ErrBitSize;
  const partSize = bitSize >> 1;
  const imag = partSize === 32 ? Math.fround(parts[1]) : parts[1];
  // Go's formats give a sign to -0 and to infinity, and JavaScript's does not.
  const signed = imag < 0 || (fmt !== "js" && (imag === Infinity || 1 / imag < 0));

  // Both parts are measured first, because a failure must write nothing.
  operand[0] = parts[0];
  const realEnd = formatFloat(dst, pos + 1, fmt, prec, partSize, false);
  if (realEnd < 0) return realEnd;
  const imagStart = signed ? realEnd : realEnd + 1;
  operand[0] = imag;
  const imagEnd = formatFloat(dst, imagStart, fmt, prec, partSize, false);
  if (imagEnd < 0 || imagEnd + 2 > dst.length) return -ErrorCode.ErrRange;

  dst[pos] = Ascii.OpenParen;
  operand[0] = parts[0];
  formatFloat(dst, pos + 1, fmt, prec, partSize, true);
  dst[realEnd] = Ascii.Plus; // The part's own sign covers it.
  operand[0] = imag;
  formatFloat(dst, imagStart, fmt, prec, partSize, true);
  dst[imagEnd] = Ascii.LowerI;
  dst[imagEnd + 1] = Ascii.CloseParen;
  return imagEnd + 2;
}
