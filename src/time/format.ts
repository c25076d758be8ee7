import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { argumentError, isTarget } from "../format/bytes.js";
import { IN_OPERAND, operand } from "../format/int.js";
import { writeDigits } from "../math/digits.js";
import { quadOf, writePair, writeQuad } from "../math/quad.js";
import { Calendar, dateOf } from "./calendar.js";
import { isLayout, Style } from "./compiled-layout.js";
import type { TimeLayout } from "./layout.js";
import { IsoTime } from "./named.js";
import { writeOffset, writePattern } from "./pattern-write.js";

interface Instant {
  readonly seconds: number;
  readonly nanos: number;
}

const MILLIS_A_DAY = 86400000;

/**
 * Writes a time at `pos`.
 * @param time Epoch milliseconds, which are rounded down, or seconds and nanoseconds as in a `TimeResult`.
 * @param offset Seconds east of UTC: a whole number of minutes, or of seconds for `SqlTime`, under 24 hours.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendTime(
  dst: Uint8Array,
  pos: number,
  time:
    | number
    | {
        /** Since 1970, in UTC. */
        readonly seconds: number;
        /** From 0 to 999,999,999. */
        readonly nanos: number;
      },
  layout: TimeLayout = IsoTime,
  offset = 0,
): number {
  // Keep this small enough to inline, like `appendInt`.
  if (typeof time !== "number") return formatTime(dst, pos, time, layout, offset);
  operand[0] = time;
  return formatTime(dst, pos, IN_OPERAND, layout, offset);
}

function formatTime(
  dst: Uint8Array,
  pos: number,
  time: Instant | typeof IN_OPERAND,
  layout: TimeLayout,
  offset: number,
): number {
  if (!isTarget(dst, pos) || !isLayout(layout)) return argumentError(pos);
  let millis = Math.floor(operand[0]);
  let nanos = -1;
  if (time !== IN_OPERAND) {
    if (typeof time !== "object" || time === null) return -ErrorCode.ErrSyntax;
    const { seconds, nanos: given } = time;
    if (
      typeof seconds !== "number" ||
      typeof given !== "number" ||
      Math.floor(seconds) !== seconds ||
      Number.isNaN(given)
    ) {
      return -ErrorCode.ErrSyntax;
    }
    nanos = given | 0;
    if (nanos !== given || nanos >>> 0 >= 1e9) return -ErrorCode.ErrRange;
    millis = seconds * 1000;
  }
  if (Number.isNaN(millis)) return -ErrorCode.ErrSyntax;
  if (layout.write !== undefined) {
    operand[0] = millis;
    return layout.write(dst, pos, nanos, offset);
  }
  if (offset !== 0 && !(Number.isInteger(offset) && offset % 60 === 0 && Math.abs(offset) < Calendar.Day))
    return -ErrorCode.ErrRange;
  const { style } = layout;
  const east = style === Style.Http ? 0 : offset | 0;

  // A time in range is under 2^22 days, so the floor is exact, and so is the rest in wrapping arithmetic.
  const local = east === 0 ? millis : millis + 1000 * east;
  const wholeDays = Math.floor(local / MILLIS_A_DAY);
  if (!(wholeDays >= Calendar.FirstDay && wholeDays <= Calendar.LastDay)) return -ErrorCode.ErrRange;
  const days = wholeDays | 0;
  const rest = ((local | 0) - Math.imul(days, MILLIS_A_DAY)) >>> 0;
  const clock = (rest / 1000) | 0;
  if (nanos < 0) nanos = Math.imul(rest - Math.imul(clock, 1000), 1e6);
  if (style > Style.Iso) return writePattern(dst, pos, layout.steps, days, clock, nanos, east);

  let places = 3;
  let fraction = ((nanos >>> 0) / 1e6) | 0;
  if (style === Style.Rfc3339) {
    if (nanos !== Math.imul(fraction, 1e6)) {
      places = 9;
      fraction = nanos;
    }
    for (; places > 0 && fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
  }
  const zone = pos + (places > 0 ? 20 + places : 19);
  if (zone + (east === 0 ? 1 : 6) > dst.length) return -ErrorCode.ErrRange;
  const date = dateOf(days);
  const minutes = ((clock >>> 0) / 60) | 0;
  const hour = ((clock >>> 0) / 3600) | 0;
  writeQuad(dst, pos, quadOf(date >> 9));
  dst[pos + 4] = Ascii.Minus;
  writePair(dst, pos + 5, (date >> 5) & 15);
  dst[pos + 7] = Ascii.Minus;
  writePair(dst, pos + 8, date & 31);
  dst[pos + 10] = Ascii.UpperT;
  writePair(dst, pos + 11, hour);
  dst[pos + 13] = Ascii.Colon;
  writePair(dst, pos + 14, (minutes - Math.imul(hour, 60)) & 63);
  dst[pos + 16] = Ascii.Colon;
  writePair(dst, pos + 17, (clock - Math.imul(minutes, 60)) & 63);
  if (places === 3) {
    // The quad starts with a zero, which is two above a point.
    writeQuad(dst, pos + 19, quadOf(fraction) - (Ascii.Zero - Ascii.Point));
  } else if (places > 0) {
    dst[pos + 19] = Ascii.Point;
    writeDigits(dst, pos + 20, zone, fraction);
  }
  if (east !== 0) return writeOffset(dst, zone, east, true);
  dst[zone] = Ascii.UpperZ;
  return zone + 1;
}
