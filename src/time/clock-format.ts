import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { argumentError, isTarget } from "../format/bytes.js";
import { IN_OPERAND, type Integer, type Operand, operand } from "../format/int.js";
import { countDigits, writeDigits } from "../math/digits.js";
import { writePair } from "../math/quad.js";
import { Calendar } from "./constants.js";
import { fractionWidth, writeFraction } from "./fraction.js";
import { loadSpan, span } from "./span.js";

/** The length of `:MM:SS`. */
const AFTER_HOURS = 6;

/**
 * Writes nanoseconds, which must fit an int64, as in `09:30:00` or `-838:59:59.5`.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendClock(dst: Uint8Array, pos: number, nanoseconds: Integer): number {
  // Keep this small enough to inline, like `appendInt`.
  if (typeof nanoseconds !== "number") return formatClock(dst, pos, nanoseconds);
  operand[0] = nanoseconds;
  return formatClock(dst, pos, IN_OPERAND);
}

function formatClock(dst: Uint8Array, pos: number, value: Operand): number {
  if (!isTarget(dst, pos)) return argumentError(pos);
  const code = loadSpan(value);
  if (code !== ErrorCode.Ok) return -code;
  const hours = (span.seconds / Calendar.Hour) | 0;
  const first = pos + +span.isNegative;
  const hoursEnd = first + Math.max(countDigits(hours), 2);
  if (hoursEnd + AFTER_HOURS + fractionWidth(span.nanos) > dst.length) return -ErrorCode.ErrRange;
  if (span.isNegative) dst[pos] = Ascii.Minus;
  return writeClock(dst, first, hoursEnd, hours, (span.seconds - hours * Calendar.Hour) | 0, span.nanos);
}

/** Writes the hours from `pos` to `hoursEnd`, and then the rest, for which there must be room. It returns the end. */
export function writeClock(
  dst: Uint8Array,
  pos: number,
  hoursEnd: number,
  hours: number,
  seconds: number,
  nanos: number,
): number {
  writeDigits(dst, pos, hoursEnd, hours);
  dst[hoursEnd] = Ascii.Colon;
  writePair(dst, hoursEnd + 1, (seconds / Calendar.Minute) | 0);
  dst[hoursEnd + 3] = Ascii.Colon;
  writePair(dst, hoursEnd + 4, seconds % Calendar.Minute);
  return writeFraction(dst, hoursEnd + AFTER_HOURS, nanos);
}
