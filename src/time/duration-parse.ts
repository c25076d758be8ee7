// Go's durations: a sign, and then `0` or one or more parts. A part is a decimal and its unit, as in `1h2.5m`.

import { Ascii, isDigit, isLetter, isSign } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { Half, magnitude, storeMagnitude } from "../math/magnitude.js";
import { TENS } from "../math/powers.js";
import { failInt } from "../parse/int-any-base.js";
import { isRange } from "../range.js";
import type { IntResult } from "../results.js";

/** A unit is `factor * 10^places` nanoseconds, kept as `factor << 4 | places`. */
const enum Unit {
  None = 0,
  Nano = 1 << 4,
  Micro = (1 << 4) | 3,
  Milli = (1 << 4) | 6,
  Second = (1 << 4) | 9,
  Minute = (6 << 4) | 10,
  Hour = (36 << 4) | 11,
}

/** The first bytes of the micro sign and of the Greek mu, and then their second bytes. */
const enum Mu {
  Sign = 0xc2,
  Greek = 0xce,
  SignTail = 0xb5,
  GreekTail = 0xbc,
}

/** The length of the letter at `i`, or 0. */
function letterLength(bytes: Uint8Array, i: number, end: number): number {
  if (i >= end) return 0;
  if (isLetter(bytes[i])) return 1;
  const lead = bytes[i] & 0xff;
  return i + 1 < end &&
    (bytes[i + 1] & 0xff) === (lead === Mu.Sign ? Mu.SignTail : lead === Mu.Greek ? Mu.GreekTail : -1)
    ? 2
    : 0;
}

/** The unit that a first letter makes with an `s` after it. */
function unitBeforeS(letter: number): Unit {
  if (letter === Ascii.LowerM) return Unit.Milli;
  return letter === Ascii.LowerN
    ? Unit.Nano
    : letter === Ascii.LowerU || !isLetter(letter)
      ? Unit.Micro
      : Unit.None;
}

function unitAlone(letter: number): Unit {
  return letter === Ascii.LowerS
    ? Unit.Second
    : letter === Ascii.LowerM
      ? Unit.Minute
      : letter === Ascii.LowerH
        ? Unit.Hour
        : Unit.None;
}

/** Whether more bytes could put a letter at `i`. */
function mayGetLetter(bytes: Uint8Array, i: number, end: number): boolean {
  return i === end || (i + 1 === end && ((bytes[i] & 0xff) === Mu.Sign || (bytes[i] & 0xff) === Mu.Greek));
}

/** Go's `time.ParseDuration`: the whole range, in nanoseconds. Overflow is `ErrRange`, with the clamped int64. */
export function parseDuration(
  out: IntResult,
  bytes: Uint8Array,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  const code = scanDuration(out, bytes, start, end);
  return out.end === end ? code : failInt(out, ErrorCode.ErrSyntax);
}

/** Like `parseDuration`, for the longest prefix. A unit is a whole run of letters. It sets `out.end` and `out.hitEnd`. */
export function scanDuration(
  out: IntResult,
  bytes: Uint8Array,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  if (isRange(bytes, start, end)) return readDuration(out, bytes, start, end);
  out.end = start;
  out.hitEnd = false;
  return failInt(out, ErrorCode.ErrSyntax);
}

function readDuration(out: IntResult, bytes: Uint8Array, start: number, end: number): ErrorCode {
  const first = start < end && isSign(bytes[start]) ? start + 1 : start;
  // The sum of the parts so far. `Magnitude` explains `scaled` and `low`.
  let total = 0;
  let totalLow = 0;
  let stop = first;
  let hitEnd = true;
  while (stop < end) {
    let scaled = 0;
    let low = 0;
    let i = stop;
    for (; i < end && isDigit(bytes[i]); i++) {
      scaled = scaled * 10 + (bytes[i] ^ Ascii.Zero) * Half.Down;
      low = (Math.imul(low, 10) + (bytes[i] ^ Ascii.Zero)) | 0;
    }
    const hasPoint = i < end && bytes[i] === Ascii.Point;
    const fraction = hasPoint ? ++i : i;
    // Nearly every fraction has at most nine digits, and is read on the way.
    let digits = 0;
    for (; i < end && isDigit(bytes[i]); i++) digits = (Math.imul(digits, 10) + (bytes[i] ^ Ascii.Zero)) | 0;
    const digitsEnd = i;
    const letter = letterLength(bytes, i, end);
    if (i - stop === +hasPoint || letter === 0) {
      hitEnd = i - stop === +hasPoint ? i === end : mayGetLetter(bytes, i, end);
      break;
    }
    const hasS = i + letter < end && bytes[i + letter] === Ascii.LowerS;
    const unit = hasS ? unitBeforeS(bytes[i]) : unitAlone(bytes[i]);
    i += hasS ? letter + 1 : letter;
    if (unit === Unit.None || letterLength(bytes, i, end) > 0) {
      hitEnd = i === end && !hasS && unitBeforeS(bytes[digitsEnd]) !== Unit.None;
      break;
    }

    const places = unit & 15;
    const factor = unit >> 4;
    let count = digitsEnd - fraction;
    let carry = 0;
    if (count <= places && count <= 9) {
      scaled = scaled * TENS[count] + digits * Half.Down;
      low = (Math.imul(low, TENS[count]) + digits) | 0;
    } else {
      count = Math.min(count, places);
      for (let at = fraction; at < fraction + count; at++) {
        scaled = scaled * 10 + (bytes[at] ^ Ascii.Zero) * Half.Down;
        low = (Math.imul(low, 10) + (bytes[at] ^ Ascii.Zero)) | 0;
      }
      // The digits below a nanosecond matter once they are multiplied, as in long multiplication.
      for (let at = digitsEnd - 1; at >= fraction + count; at--)
        carry = (((bytes[at] ^ Ascii.Zero) * factor + carry) / 10) | 0;
    }
    total += scaled * TENS[places - count] * factor + carry * Half.Down;
    totalLow = (totalLow + Math.imul(Math.imul(low, TENS[places - count]), factor) + carry) | 0;
    // Beyond 2^53 each sum rounds, and there may be any number of parts. So the low half corrects each.
    if (total >= 2 ** 53 * Half.Down) total += ((totalLow - ((total * Half.Up) | 0)) | 0) * Half.Down;
    stop = i;
    if (mayGetLetter(bytes, i, end)) break;
  }

  if (
    stop === first &&
    first < end &&
    bytes[first] === Ascii.Zero &&
    letterLength(bytes, first + 1, end) === 0
  )
    stop++;
  out.end = stop > first ? stop : start;
  out.hitEnd = hitEnd;
  if (stop === first) return failInt(out, ErrorCode.ErrSyntax);
  if (total < 2 ** 53 * Half.Down && bytes[start] !== Ascii.Minus) {
    out.hi = total | 0;
    out.lo = totalLow >>> 0;
    out.value = total * Half.Up;
    return ErrorCode.Ok;
  }
  magnitude.approx = total * Half.Up;
  magnitude.low = totalLow;
  return storeMagnitude(out, bytes[start] === Ascii.Minus, true, 64);
}
