import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { argumentError, isTarget } from "./bytes.js";
import { MaxFloatLength, MaxPlainFloatLength } from "./float.js";
import { type FloatFormat, formatFloat } from "./float-general.js";
import { operand } from "./int.js";

/** The bytes of `(+i)`. */
const PUNCTUATION = 4;
const parts = /* @__PURE__ */ new Float64Array(2);

/**
 * Go's `FormatComplex`: writes `(real±imagi)` at `pos`, with each part as `appendFloat` writes it.
 * @param fmt The default is `"g"`, at precision -1 and bit size 128.
 * @param bitSize 64 writes each part as a float32.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendComplex(
  dst: Uint8Array,
  pos: number,
  real: number,
  imag: number,
  fmt?: FloatFormat,
  prec?: number,
  bitSize?: 64 | 128,
): number {
  // Keep this small enough to inline, like `appendFloat`.
  if (typeof real !== "number" || typeof imag !== "number") return argumentError(pos);
  parts[0] = real;
  parts[1] = imag;
  return formatComplex(dst, pos, fmt, prec, bitSize);
}

function formatComplex(
  dst: Uint8Array,
  pos: number,
  fmt: FloatFormat = "g",
  prec = -1,
  bitSize = 128,
): number {
  if (!isTarget(dst, pos)) return argumentError(pos);
  if (bitSize !== 128 && bitSize !== 64) return -ErrorCode.ErrBitSize;
  const partSize = bitSize >> 1;
  const imag = partSize === 32 ? Math.fround(parts[1]) : parts[1];
  // Go's formats give a sign to -0 and to infinity, and JavaScript's does not.
  const signed = imag < 0 || (fmt !== "js" && (imag === Infinity || 1 / imag < 0));

  // A failure must write nothing. So unless there is room for anything, both parts are measured first.
  const longestPart = fmt === "f" ? MaxPlainFloatLength : MaxFloatLength;
  const roomy =
    dst.length - pos > 2 * (longestPart + (typeof prec === "number" && prec > 0 ? prec : 0)) + PUNCTUATION;
  operand[0] = parts[0];
  const realEnd = formatFloat(dst, pos + 1, fmt, prec, partSize, roomy);
  if (realEnd < 0) return realEnd;
  const imagStart = signed ? realEnd : realEnd + 1;
  operand[0] = imag;
  const imagEnd = formatFloat(dst, imagStart, fmt, prec, partSize, roomy);
  if (imagEnd < 0 || imagEnd + 2 > dst.length) return -ErrorCode.ErrRange;
  if (!roomy) {
    operand[0] = parts[0];
    formatFloat(dst, pos + 1, fmt, prec, partSize, true);
    operand[0] = imag;
    formatFloat(dst, imagStart, fmt, prec, partSize, true);
  }
  dst[pos] = Ascii.OpenParen;
  if (!signed) dst[realEnd] = Ascii.Plus;
  dst[imagEnd] = Ascii.LowerI;
  dst[imagEnd + 1] = Ascii.CloseParen;
  return imagEnd + 2;
}
