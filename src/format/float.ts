import { argumentError } from "./bytes.js";
import type { FloatFormat } from "./float-general.js";
import { formatJs } from "./float-js.js";
import { operand } from "./int.js";

/** The longest output of `appendFloat` at precision -1, in every format but `"f"`. */
export const MaxFloatLength = 25;
/** The longest output of `appendFloat` at precision -1 in format `"f"`, which has no exponent. */
export const MaxPlainFloatLength = 327;

/**
 * Go's `AppendFloat`: writes a float at `pos`, rounded from its exact value, ties to even.
 * @param fmt The default is `"js"`, at precision -1 and bit size 64.
 * @param prec Digits after the point, or significant digits for `"g"` and `"G"`. -1 gives the fewest that
 * read back as the same float. `"js"` and `"b"` ignore it.
 * @param bitSize 32 writes the value as a float32.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendFloat(
  dst: Uint8Array,
  pos: number,
  value: number,
  fmt?: FloatFormat,
  prec?: number,
  bitSize?: 32 | 64,
): number {
  // Keep this small enough to inline, like `appendInt`.
  if (typeof value !== "number") return argumentError(pos);
  operand[0] = value;
  return formatJs(dst, pos, fmt, prec, bitSize);
}
