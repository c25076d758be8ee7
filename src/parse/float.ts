import { ErrorCode } from "../errors.js";
import type { FloatResult } from "../results.js";
import { readFloat } from "./float-decimal.js";
import { extendToGoFloat } from "./float-literal.js";

/**
 * Go's `ParseFloat`: the whole range, correctly rounded. It takes decimals, hex floats, underscores
 * between digits, `inf`, `infinity` and `nan`. Overflow gives an infinity, with `ErrRange`.
 * @param bitSize 32 rounds once, to a float32. Any other size means 64.
 */
export function parseFloat(
  out: FloatResult,
  bytes: Uint8Array,
  bitSize: 32 | 64,
  start = 0,
  end: number = bytes.length,
): ErrorCode {
  let code = readFloat(out, bytes, bitSize, start, end);
  if (out.end === end && !Number.isNaN(out.value)) return code;
  code = extendToGoFloat(out, bytes, bitSize, start, end, code);
  if (code !== ErrorCode.ErrSyntax && out.end === end) return code;
  out.value = 0;
  return ErrorCode.ErrSyntax;
}

/**
 * Reads the longest prefix that is a float, correctly rounded, and sets `out.end` and `out.hitEnd`.
 * The grammar is an optional sign, then decimal digits with an optional point and exponent, or `inf`,
 * `infinity` or `nan` in any case. Overflow gives an infinity, with `ErrRange`.
 * @param bitSize 32 rounds once, to a float32. Any other size means 64.
 */
export function scanFloat(
  out: FloatResult,
  bytes: Uint8Array,
  bitSize: 32 | 64,
  start = 0,
  end: number = bytes.length,
): ErrorCode {
  return readFloat(out, bytes, bitSize, start, end);
}
