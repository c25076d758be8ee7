// The fast paths for the default format: `String`'s text of the double in `operand[0]`. They repeat steps of
// shortest.ts and float-text.ts with every number in a register, which measured nearly twice as fast. A close
// call or a rare shape goes to the general path.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { Float, HIGH_HALF } from "../math/binary.js";
import { Group } from "../math/digits.js";
import { Half } from "../math/magnitude.js";
import { FIVES, MAX_POWER, SPLITTER, TWOS } from "../math/powers.js";
import { countFour, countKept, Quad, quadOf, writeLeading, writeQuad, writeTrailing } from "../math/quad.js";
import { Fast } from "../range.js";
import { isFastTarget } from "./bytes.js";
import { floorLog10, Shortest } from "./decimal.js";
import { type FloatFormat, formatFloat } from "./float-general.js";
import { formatDecimal, operand } from "./int.js";
import { PlainPoint } from "./plain-point.js";

const words = /* @__PURE__ */ new Int32Array(/* @__PURE__ */ (() => operand.buffer)());

function formatRare(dst: Uint8Array, pos: number): number {
  return formatFloat(dst, pos, "js", -1, 64, true);
}

/** The body of `appendFloat`, with the first tier: up to eight digits before the point, and four after it. */
export function formatJs(
  dst: Uint8Array,
  pos: number,
  fmt: FloatFormat = "js",
  prec = -1,
  bitSize = 64,
): number {
  if (fmt !== "js" || bitSize !== 64) return formatFloat(dst, pos, fmt, prec, bitSize, true);
  const value = operand[0];
  const size = Math.abs(value);
  if (size === Math.floor(size) && size < 2 ** 53) return formatDecimal(dst, pos, 10, 1);
  if (!isFastTarget(dst, pos)) return formatRare(dst, pos);
  // The division is what a parser does with these digits. If they read back, no other 15 digits do.
  const digits = Math.floor(size * 10000 + 0.5);
  if (digits / 10000 !== size || size >= Group.Size) return formatLong(dst, pos);

  let lead = size | 0;
  const places = quadOf(((digits | 0) - Math.imul(lead, 10000)) | 0);
  let next = 0;
  let nextCount = 0;
  if (lead >= 10000) {
    next = lead;
    lead = ((lead >>> 0) / 10000) | 0;
    next = (next - Math.imul(lead, 10000)) | 0;
    nextCount = 4;
  }
  const first = (pos & Fast.Index) + +(value < 0);
  const leadCount = countFour(lead);
  const dot = first + leadCount + nextCount;
  const count = countKept(places);
  if (dot + 1 + count > dst.length) return -ErrorCode.ErrRange;
  dst[pos & Fast.Index] = Ascii.Minus; // A digit covers it when there is no sign.
  writeTrailing(dst, first, leadCount, quadOf(lead));
  if (nextCount > 0) writeQuad(dst, first + leadCount, quadOf(next));
  dst[dot] = Ascii.Point;
  writeLeading(dst, dot + 1, count, places);
  return dot + 1 + count;
}

/** The second tier: the double is scaled to 16 or 17 digits, which are a lead that may be 0 and four quads. */
function formatLong(dst: Uint8Array, pos: number): number {
  const size = Math.abs(operand[0]);
  if (!(size > 1e-307 && size < 1e308)) return formatRare(dst, pos);
  const high = words[HIGH_HALF];
  const q = (0 - floorLog10(((high >> 20) & 0x7ff) - Float.Bias64 - Float.FractionBits64, false)) | 0;

  // As in `multiplyByPowerOfFive`.
  const index = (q + MAX_POWER) & 0x3ff;
  const x = size * TWOS[index];
  const five = FIVES[2 * index];
  const fiveRest = FIVES[2 * index + 1];
  const power = five + fiveRest;
  const t = x * SPLITTER;
  const top = t - (t - x);
  const tail = (x - top) * five + x * fiveRest;
  // A little over half a unit rounds up to the next double.
  const unit = x + x * (2 ** -53 + 2 ** -105) - x;
  const reach = unit * (power * 0.5);

  // The scaled double is `groups * 10^8 + tens * 10 + units`. As in `scale`, the first difference is exact.
  const groups = Math.floor(x * (power * 1e-8));
  const rest = (top * (five * Half.Down) - groups * (Group.Size * Half.Down)) * Half.Up + tail;
  const tens = Math.floor(rest * 0.1);
  const units = (rest * 0.25 - tens * 2.5) * 4;
  const digit = Math.floor(units + 0.5);
  const marginDown = reach - units;
  const marginUp = reach - 10 + units;
  const isClose =
    Math.abs(marginDown) < Shortest.Doubt ||
    Math.abs(marginUp) < Shortest.Doubt ||
    Math.abs(units - digit) > 0.5 - Shortest.Doubt;
  if (isClose || x === unit * 2 ** 52) return formatRare(dst, pos);
  const up = +(marginUp > 0);
  let upper = groups | 0;
  let lower = (Math.imul((tens | 0) + up, 10) + (digit & ((up | +(marginDown > 0)) - 1))) | 0;
  if (lower >>> 0 >= Group.Size) {
    upper += lower < 0 ? -1 : 1;
    lower += lower < 0 ? Group.Size : -Group.Size;
  }

  const upperFive = ((upper >>> 0) / 10000) | 0;
  const lead = ((upper >>> 0) / Group.Size) | 0;
  const lowerFour = ((lower >>> 0) / 10000) | 0;
  const a = quadOf((upperFive - Math.imul(lead, 10000)) | 0);
  const b = quadOf((upper - Math.imul(upperFive, 10000)) | 0);
  const c = quadOf(lowerFour);
  // The last quad with a digit that is not zero, and how many come before it.
  let last = quadOf((lower - Math.imul(lowerFour, 10000)) | 0);
  let quads = 3;
  if (last === Quad.Zeros) {
    quads = c !== Quad.Zeros ? 2 : b !== Quad.Zeros ? 1 : 0;
    last = quads === 2 ? c : quads === 1 ? b : a;
    if (last === Quad.Zeros) return formatRare(dst, pos);
  }
  const leadCount = (0 - lead) >>> 31;
  const lastCount = countKept(last);
  const count = leadCount + (quads << 2) + lastCount;
  const point = (16 + leadCount - q) | 0;

  // The digits go in one run, a byte to the right. Those before the point then move left.
  const first = (pos & Fast.Index) + (high >>> 31);
  let start = first + 1;
  let whole = point;
  let exponent = 0;
  let exponentLength = 0;
  if (point < PlainPoint.JsMin || point > PlainPoint.JsMax) {
    whole = 1;
    exponent = Math.abs(point - 1) | 0;
    exponentLength = 2 + countFour(exponent);
  } else if (point <= 0) {
    start += (1 - point) & 7;
  }
  if (whole >= count) return formatRare(dst, pos);
  const end = start + count;
  if (end + exponentLength > dst.length) return -ErrorCode.ErrRange;
  dst[pos & Fast.Index] = Ascii.Minus;
  dst[start] = Ascii.Zero | lead;
  const at = start + leadCount;
  if (quads > 0) writeQuad(dst, at, a);
  if (quads > 1) writeQuad(dst, at + 4, b);
  if (quads > 2) writeQuad(dst, at + 8, c);
  writeLeading(dst, at + (quads << 2), lastCount, last);
  if (whole <= 0) {
    dst[first] = Ascii.Zero;
    dst[first + 1] = Ascii.Point;
    for (let i = first + 2; i < start; i++) dst[i] = Ascii.Zero;
    return end;
  }
  dst[first] = dst[first + 1];
  for (let i = first + 1; i < first + whole; i++) dst[i] = dst[i + 1];
  dst[first + whole] = Ascii.Point;
  if (exponentLength === 0) return end;
  dst[end] = Ascii.LowerE;
  dst[end + 1] = Ascii.Plus + ((point >> 31) & (Ascii.Minus - Ascii.Plus));
  writeTrailing(dst, end + 2, exponentLength - 2, quadOf(exponent));
  return end + exponentLength;
}
