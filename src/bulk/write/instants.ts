// Writes a column of epoch milliseconds. Most rows lie in the day of the row before, so the core writes a date
// only when it changes. That measured twice as fast as `appendTime` on each row.

import { Ascii } from "../../ascii.js";
import { appendTime, Rfc3339 } from "../../index.js";
import { countKept, Quad } from "../../math/quad.js";
import type { Output } from "./output.js";

const MILLIS_A_DAY = 86400000;
/** The places in `2026-03-01T09:00:00.5Z`. */
const enum IsoIndex {
  Day = 8,
  DateEnd = 10,
  Hour = 11,
  Minute = 14,
  Second = 17,
  Point = 19,
}

/** Two digits, and a colon after them. */
const PAIRS = /* @__PURE__ */ Int32Array.from(
  { length: 100 },
  (_, n) => (Ascii.Zero + Math.floor(n / 10)) | ((Ascii.Zero + (n % 10)) << 8) | (Ascii.Colon << 16),
);

/** With a `Z`, without one, or the date alone. */
export const enum Form {
  Utc,
  Local,
  Date,
}

export function millisOf(days: Int32Array): Float64Array {
  const millis = new Float64Array(days.length);
  for (let i = 0; i < days.length; i++) millis[i] = days[i] * MILLIS_A_DAY;
  return millis;
}

export class InstantWriter {
  /** The last date: its first millisecond, and its text in two pieces. */
  private midnight = NaN;
  private yearAndMonth = 0.5;
  private day = 0;

  constructor(
    private readonly millis: Float64Array,
    private readonly form: Form,
  ) {}

  /** Returns the position after the cell, which is negative for a time that RFC 3339 cannot hold. */
  write(out: Output, start: number, row: number): number {
    const sinceMidnight = this.millis[row] - this.midnight;
    if (!(sinceMidnight >= 0 && sinceMidnight < MILLIS_A_DAY)) return this.writeNewDay(out, start, row);
    const { view } = out;
    const pos = out.quote(start);
    const seconds = ((sinceMidnight >>> 0) / 1000) | 0;
    const minutes = ((seconds >>> 0) / 60) | 0;
    const hours = ((minutes >>> 0) / 60) | 0;
    const fraction = ((sinceMidnight | 0) - Math.imul(seconds, 1000)) | 0;
    const tenths = ((fraction >>> 0) / 100) | 0;
    view.setFloat64(pos, this.yearAndMonth, true);
    view.setInt32(pos + IsoIndex.Day, this.day, true);
    if (this.form === Form.Date) return out.quote(pos + IsoIndex.DateEnd);
    view.setInt32(pos + IsoIndex.Hour, PAIRS[hours], true);
    view.setInt32(pos + IsoIndex.Minute, PAIRS[minutes - Math.imul(hours, 60)], true);
    view.setInt32(pos + IsoIndex.Second, PAIRS[seconds - Math.imul(minutes, 60)], true);
    const quad = Quad.Zeros | (tenths << 8) | (PAIRS[fraction - Math.imul(tenths, 100)] << 16);
    // The quad starts with a zero, which is two above a point.
    view.setInt32(pos + IsoIndex.Point, quad - (Ascii.Zero - Ascii.Point), true);
    const zone = pos + IsoIndex.Point + (fraction === 0 ? 0 : countKept(quad));
    view.setUint8(zone, Ascii.UpperZ);
    return out.quote(zone + +(this.form === Form.Utc));
  }

  private writeNewDay(out: Output, start: number, row: number): number {
    const pos = out.quote(start);
    const end = appendTime(out.bytes, pos, this.millis[row], Rfc3339);
    if (end < 0) return end;
    this.midnight = Math.floor(this.millis[row] / MILLIS_A_DAY) * MILLIS_A_DAY;
    this.yearAndMonth = out.view.getFloat64(pos, true);
    this.day = out.view.getInt32(pos + IsoIndex.Day, true);
    return out.quote(this.form === Form.Date ? pos + IsoIndex.DateEnd : end - +(this.form === Form.Local));
  }
}
