import { Ascii, isSign } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isRange } from "../range.js";
import { type ComplexResult, FloatResult } from "../results.js";
import { isFloatSize, readFloat } from "./float-decimal.js";
import { extendToGoFloat } from "./float-literal.js";

const part = /* @__PURE__ */ new FloatResult();

function readPart(bytes: Uint8Array, bitSize: number, start: number, end: number): ErrorCode {
  return extendToGoFloat(part, bytes, bitSize, start, end, readFloat(part, bytes, bitSize, start, end));
}

/** Whether only `i` is left after the last part. */
function isImaginary(bytes: Uint8Array, end: number): boolean {
  return part.end === end - 1 && bytes[end - 1] === Ascii.LowerI;
}

/**
 * Go's `ParseComplex`: `N`, `Ni` or `N±Ni`, in optional parentheses, where `N` is as for `parseFloat`.
 * @param bitSize 64 rounds each part to a float32. Any other size means 128.
 */
export function parseComplex(
  out: ComplexResult,
  bytes: Uint8Array,
  bitSize: 64 | 128,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  out.real = 0;
  out.imag = 0;
  if (!isRange(bytes, start, end)) return ErrorCode.ErrSyntax;
  if (!isFloatSize(bitSize)) return ErrorCode.ErrBitSize;
  const wrapped = end - start >= 2 && bytes[start] === Ascii.OpenParen && bytes[end - 1] === Ascii.CloseParen;
  const stop = wrapped ? end - 1 : end;
  const partSize = bitSize === 64 ? 32 : 64;

  const firstCode = readPart(bytes, partSize, wrapped ? start + 1 : start, stop);
  if (firstCode === ErrorCode.ErrSyntax) return firstCode;
  const first = part.value;
  if (part.end === stop) {
    out.real = first;
    return firstCode;
  }
  if (isImaginary(bytes, stop)) {
    out.imag = first;
    return firstCode;
  }

  let next = part.end;
  if (!isSign(bytes[next])) return ErrorCode.ErrSyntax;
  // Go drops a single plus, so `1+NaNi` and `1+-2i` are valid.
  if (bytes[next] === Ascii.Plus && next + 1 < stop && bytes[next + 1] !== Ascii.Plus) next++;
  const secondCode = readPart(bytes, partSize, next, stop);
  if (secondCode === ErrorCode.ErrSyntax || !isImaginary(bytes, stop)) return ErrorCode.ErrSyntax;
  out.real = first;
  out.imag = part.value;
  return firstCode === ErrorCode.Ok ? secondCode : firstCode;
}
