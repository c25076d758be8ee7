import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { argumentError, copyBytes, isTarget } from "../format/bytes.js";
import { IN_OPERAND, type Integer, type Operand, operand } from "../format/int.js";
import { countDigits, writeDigits } from "../math/digits.js";
import { BILLION, loadSpan, span } from "./span.js";

const MICRO_SIGN = 0xb5c2;
/** The longest is `-2562047h47m16.854775808s`. It is built here, so that a failure writes nothing. */
const text = /* @__PURE__ */ new Uint8Array(25);

/**
 * Go's `Duration.String`: writes nanoseconds, which must fit an int64, as in `1h2m0.5s` or `1.5ms`.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendDuration(dst: Uint8Array, pos: number, nanoseconds: Integer): number {
  // Keep this small enough to inline, like `appendInt`.
  if (typeof nanoseconds !== "number") return formatDuration(dst, pos, nanoseconds);
  operand[0] = nanoseconds;
  return formatDuration(dst, pos, IN_OPERAND);
}

function writeWhole(pos: number, value: number): number {
  const end = pos + countDigits(value);
  writeDigits(text, pos, end, value);
  return end;
}

function formatDuration(dst: Uint8Array, pos: number, value: Operand): number {
  if (!isTarget(dst, pos)) return argumentError(pos);
  const code = loadSpan(value);
  if (code !== ErrorCode.Ok) return -code;
  const { seconds, nanos } = span;
  text[0] = Ascii.Minus;
  let end = +span.isNegative;
  // Under a second, the unit is the largest with a whole part.
  let places = seconds > 0 || nanos === 0 ? 9 : nanos >= 1e6 ? 6 : nanos >= 1e3 ? 3 : 0;
  const prefix = places === 9 ? 0 : places === 6 ? Ascii.LowerM : places === 3 ? MICRO_SIGN : Ascii.LowerN;
  const unit = places === 9 ? BILLION : places === 6 ? 1e6 : places === 3 ? 1e3 : 1;
  const minutes = (seconds / 60) | 0;
  if (minutes >= 60) {
    end = writeWhole(end, (minutes / 60) | 0);
    text[end++] = Ascii.LowerH;
  }
  if (minutes > 0) {
    end = writeWhole(end, minutes % 60);
    text[end++] = Ascii.LowerM;
  }
  end = writeWhole(end, (seconds - 60 * minutes + ((nanos / unit) | 0)) | 0);
  let fraction = nanos % unit;
  if (fraction > 0) {
    for (; fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
    text[end] = Ascii.Point;
    writeDigits(text, end + 1, end + 1 + places, fraction);
    end += 1 + places;
  }
  for (let rest = prefix; rest > 0; rest >>= 8) text[end++] = rest;
  text[end++] = Ascii.LowerS;
  return pos + end > dst.length ? -ErrorCode.ErrRange : copyBytes(dst, pos, text, 0, end);
}
