// The general path for floats: every format, precision and error.

import { Ascii, asciiBytes } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { binary } from "../math/binary.js";
import { appendWord, argumentError, isTarget } from "./bytes.js";
import { decimal, setZero } from "./decimal.js";
import { appendFewPlaces, DECLINED } from "./few-places.js";
import { writeBinary, writeHex } from "./float-binary.js";
import { writePlain, writeScientific } from "./float-text.js";
import { formatInt, IN_OPERAND, operand } from "./int.js";
import { PlainPoint } from "./plain-point.js";
import { roundToDigits, roundToPlaces } from "./rounded.js";
import { findShortest } from "./shortest.js";

/** `"js"` is the text of `String(value)`. The letters are Go's formats. */
export type FloatFormat = "js" | "b" | "e" | "E" | "f" | "g" | "G" | "x" | "X";

const enum Style {
  Unknown,
  Js,
  Plain,
  Scientific,
  General,
  Hex,
  Binary,
}

/** No double has a digit this far after the point, or this many digits. */
const ALL_DIGITS = 1100;

const NAN = /* @__PURE__ */ asciiBytes("NaN");
const JS_INFINITY = /* @__PURE__ */ asciiBytes("Infinity");
const JS_MINUS_INFINITY = /* @__PURE__ */ asciiBytes("-Infinity");
const GO_INFINITY = /* @__PURE__ */ asciiBytes("+Inf");
const GO_MINUS_INFINITY = /* @__PURE__ */ asciiBytes("-Inf");

function styleOf(fmt: FloatFormat): Style {
  switch (fmt) {
    case "js":
      return Style.Js;
    case "f":
      return Style.Plain;
    case "g":
    case "G":
      return Style.General;
    case "e":
    case "E":
      return Style.Scientific;
    case "x":
    case "X":
      return Style.Hex;
    case "b":
      return Style.Binary;
    default:
      return Style.Unknown;
  }
}

/** Writes the value in `operand[0]`. With `write` false it only measures. */
export function formatFloat(
  dst: Uint8Array,
  pos: number,
  fmt: FloatFormat,
  prec: number,
  bitSize: number,
  write: boolean,
): number {
  if (!isTarget(dst, pos)) return argumentError(pos);
  const style = styleOf(fmt);
  const js = style === Style.Js;
  if (style === Style.Unknown) return -ErrorCode.ErrSyntax;
  if (!js && style !== Style.Binary && !(typeof prec === "number" && Math.floor(prec) === prec))
    return -ErrorCode.ErrSyntax;
  if (bitSize !== 64 && bitSize !== 32) return -ErrorCode.ErrBitSize;

  const value = bitSize === 32 ? Math.fround(operand[0]) : operand[0];
  const size = Math.abs(value);
  if (js && write && size === Math.floor(size) && size < (bitSize === 32 ? 2 ** 24 : 2 ** 53)) {
    operand[0] = value;
    return formatInt(dst, pos, IN_OPERAND, 10, 1);
  }
  if (!(size < Infinity)) {
    const infinity = js
      ? value < 0
        ? JS_MINUS_INFINITY
        : JS_INFINITY
      : value < 0
        ? GO_MINUS_INFINITY
        : GO_INFINITY;
    return appendWord(dst, pos, size === Infinity ? infinity : NAN, write);
  }

  const minus = size === 0 ? +(!js && 1 / value < 0) : +(value < 0);
  binary.value = size;
  if (style === Style.Binary) return writeBinary(dst, pos, minus, bitSize, write);
  if (style === Style.Hex) return writeHex(dst, pos, minus, prec, fmt === "X", write);

  const shortest = js || prec < 0;
  const digits = shortest ? 0 : Math.min(prec, ALL_DIGITS) | 0;
  if (write && style === Style.Plain && !shortest) {
    const end = appendFewPlaces(dst, pos, minus, digits);
    if (end !== DECLINED) return end;
  }
  if (size === 0) setZero();
  else if (shortest) findShortest(bitSize);
  else if (style === Style.Plain) roundToPlaces(digits);
  else roundToDigits(style === Style.Scientific ? digits + 1 : Math.max(digits, 1));

  const { count, point } = decimal;
  let plain = style === Style.Plain;
  if (js) {
    plain = point >= PlainPoint.JsMin && point <= PlainPoint.JsMax;
  } else if (style === Style.General) {
    plain = point >= PlainPoint.GoMin && point <= (shortest ? PlainPoint.GoShortestMax : Math.max(digits, 1));
  }
  const padded = !shortest && style !== Style.General;
  if (plain) return writePlain(dst, pos, minus, padded ? prec : count - point, write);
  const letter = !js && (fmt === "E" || fmt === "G") ? Ascii.LowerE ^ Ascii.LowerBit : Ascii.LowerE;
  return writeScientific(dst, pos, minus, padded ? prec : count - 1, letter, js ? 1 : 2, write);
}
