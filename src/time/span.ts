// Splits a count of nanoseconds for the formatters of durations and clocks.

import { ErrorCode } from "../errors.js";
import { IN_OPERAND, loadOperand, type Operand, operand } from "../format/int.js";

export const BILLION = 1e9;

class Span {
  isNegative = false;
  /** The magnitude, in whole seconds and the rest. */
  seconds = NaN;
  nanos = 0;
}
export const span = /* @__PURE__ */ new Span();

/** Sets `span` from a value, which must be an integer that fits an int64. */
export function loadSpan(value: Operand): ErrorCode {
  if (value === IN_OPERAND) operand[1] = 0;
  else loadOperand(value);
  const head = operand[0];
  if (head - Math.floor(head) !== 0) return ErrorCode.ErrSyntax;
  if (head < -(2 ** 63) || head >= 2 ** 63) return ErrorCode.ErrRange;

  // The quotient is off by one at most, and the remainder, exact in wrapping arithmetic, shows how.
  let seconds = Math.floor(Math.abs(head + operand[1]) / BILLION);
  let nanos = (Math.imul(head | operand[1], head < 0 ? -1 : 1) - Math.imul(seconds | 0, BILLION)) | 0;
  if (nanos >>> 0 >= BILLION) {
    seconds += nanos < 0 ? -1 : 1;
    nanos += nanos < 0 ? BILLION : -BILLION;
  }
  span.isNegative = head < 0;
  span.seconds = seconds;
  span.nanos = nanos;
  return ErrorCode.Ok;
}
