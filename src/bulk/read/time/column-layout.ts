// A layout as columns and patterns have it: it may lack a year, and may have `%Z`.

import { Ascii } from "../../../ascii.js";
import { ErrorCode } from "../../../errors.js";
import { copyBytes } from "../../../format/bytes.js";
import { parseTime, scanTime, type TimeLayout, TimeResult } from "../../../index.js";
import { Calendar } from "../../../time/calendar.js";
import { Style } from "../../../time/compiled-layout.js";
import { hasStep } from "../../../time/pattern.js";
import { Step } from "../../../time/steps.js";
import { NO_BYTES, withRoom } from "../../bytes.js";
import { lenientLayout } from "./years.js";
import { type Abbreviations, skipZoneName } from "./zone-words.js";

export const NO_TIME = -1;
const scanned = /* @__PURE__ */ new TimeResult();

/** Steps as the kernel takes them: their number, and then each, in 16 bits. */
export function packSteps(steps: readonly number[]): Uint8Array {
  return new Uint8Array(Uint16Array.from([steps.length, ...steps]).buffer);
}

/** The end of the time at `start`, which may be an impossible one, or `NO_TIME`. */
export function scanShape(bytes: Uint8Array, layout: TimeLayout, start: number, end: number): number {
  return scanTime(scanned, bytes, layout, start, end) === ErrorCode.ErrSyntax ? NO_TIME : scanned.end;
}

/** Gives a time that was read with no offset this one. */
export function setOffset(time: TimeResult, offset: number): ErrorCode {
  time.seconds -= offset;
  time.offset = offset;
  time.hasOffset = true;
  return offset < Calendar.Day ? ErrorCode.Ok : ErrorCode.ErrRange;
}

export class ColumnLayout {
  readonly pattern: string;
  /** With `%Z`, this has a bar in its place, and the other two are what stands before and after it. */
  readonly layout: TimeLayout;
  private readonly before: TimeLayout | undefined;
  private readonly after: TimeLayout | undefined;
  readonly hasYear: boolean;
  readonly hasClock: boolean;
  /** Whether it has a fraction with no point or comma before it. */
  readonly hasBareFraction: boolean;
  /** Whether the reader must choose the year. A `TimeLayout` with `near` has its own rule. */
  readonly needsYear: boolean;
  readonly packed: Uint8Array;
  private withoutName: Uint8Array = NO_BYTES;

  constructor(given: string | TimeLayout) {
    const isText = typeof given === "string";
    const [, before, after] = (isText && /^((?:[^%]|%[^Z])*)%Z(.*)$/s.exec(given)) || [];
    this.pattern = isText ? given : given.pattern;
    this.layout = isText ? lenientLayout(before === undefined ? given : `${before}|${after}`) : given;
    const { steps, style } = this.layout;
    if (before !== undefined) {
      this.before = lenientLayout(before);
      this.after = lenientLayout(after);
    }
    this.hasYear = style !== Style.Pattern || hasStep(steps, Step.Year) || hasStep(steps, Step.ShortYear);
    this.hasBareFraction = /(?<![.,])%\d?f/.test(this.pattern);
    this.hasClock = hasStep(steps, Step.Hour) || hasStep(steps, Step.ClockHour) || style !== Style.Pattern;
    this.needsYear = isText && !this.hasYear;
    this.packed = packSteps(
      this.before && this.after ? [...this.before.steps, Step.ZoneName, ...this.after.steps] : [...steps],
    );
  }

  get hasZoneName(): boolean {
    return this.before !== undefined;
  }

  /** Like `scanShape`. Any word passes for a zone. */
  scan(bytes: Uint8Array, start: number, end: number): number {
    if (!this.before || !this.after) return scanShape(bytes, this.layout, start, end);
    const name = scanShape(bytes, this.before, start, end);
    const nameEnd = name === NO_TIME ? name : skipZoneName(bytes, name, end);
    return nameEnd === name ? NO_TIME : scanShape(bytes, this.after, nameEnd, end);
  }

  /** Reads a whole range. */
  read(
    time: TimeResult,
    bytes: Uint8Array,
    start: number,
    end: number,
    abbreviations: Abbreviations,
  ): ErrorCode {
    if (!this.before) return parseTime(time, bytes, this.layout, start, end);
    const name = scanShape(bytes, this.before, start, end);
    const nameEnd = name === NO_TIME ? name : skipZoneName(bytes, name, end);
    if (nameEnd === name) return ErrorCode.ErrSyntax;
    this.withoutName = withRoom(this.withoutName, end - start);
    const bar = copyBytes(this.withoutName, 0, bytes, start, name);
    this.withoutName[bar] = Ascii.Bar;
    const code = parseTime(
      time,
      this.withoutName,
      this.layout,
      0,
      copyBytes(this.withoutName, bar + 1, bytes, nameEnd, end),
    );
    // With `%z` as well, the offset decides.
    if (code !== ErrorCode.Ok || time.hasOffset) return code;
    const offset = abbreviations.offsetOf(bytes, name, nameEnd);
    return offset === Calendar.NoOffset ? ErrorCode.ErrSyntax : setOffset(time, offset);
  }
}
