// Times and durations, as milliseconds in a double or as nanoseconds in an int64.

import { ErrorCode } from "../../../errors.js";
import { parseDuration, parseTime, TimeLayout, TimeResult } from "../../../index.js";
import { magnitude, storeMagnitude } from "../../../math/magnitude.js";
import { Calendar } from "../../../time/calendar.js";
import { Style } from "../../../time/compiled-layout.js";
import { Type } from "../../arrays.js";
import { Address } from "../../kernel/memory.js";
import { TimeForm } from "../../kernel/settings.js";
import type { Kernel } from "../../simd.js";
import { float, int } from "../../values.js";
import { check } from "../checks.js";
import { type Explanation, MISSING_ADVICE } from "../problem.js";
import { Doubt } from "../reporter.js";
import type { Hint } from "../spans.js";
import type { Spec, Verdict } from "./column.js";
import type { Converter } from "./converter.js";
import { decimal } from "./decimal.js";
import { readLeapSecond } from "./leap-second.js";
import type { Notation } from "./notation.js";
import { patternsFor, readAnySpelling } from "./time-spellings.js";
import { isMisleadingAlias, Zone } from "./zone.js";

/** The places of a nanosecond in each unit. */
const UNITS: Readonly<Record<string, number>> = { s: 9, ms: 6, us: 3, ns: 0 };
const NO_UNIT = -1;
const BARE_NUMBER = /^[+\u2212-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const UNIT_ADVICE = 'Set the column\'s unit to "s", "ms", "us" or "ns"';
/** The bytes of one period of a zone. */
const PERIOD_BYTES = 24;

const time = /* @__PURE__ */ new TimeResult();

function placesOf(key: string, { unit }: Spec): number {
  check(unit === undefined || Object.hasOwn(UNITS, unit), `columns.${key}.unit`, '"s", "ms", "us" or "ns"');
  return unit === undefined ? NO_UNIT : UNITS[unit];
}

function layoutOf(key: string, layout: unknown): TimeLayout | undefined {
  if (layout === undefined || layout instanceof TimeLayout) return layout;
  let reason = `It has strftime's directives, such as "%Y-%m-%d %H:%M:%S", and not the letters of Java or Moment or the numbers of Go`;
  try {
    if (typeof layout !== "string" || layout.includes("%")) return new TimeLayout(layout as string);
  } catch (error) {
    reason = (error as Error).message;
  }
  check(false, `columns.${key}.layout`, `a TimeLayout or its pattern. ${reason}`);
}

/** Reads a bare number into `decimal`. */
function readNumber(notation: Notation, bytes: Uint8Array, start: number, end: number): boolean {
  const length = notation.makePlain(bytes, start, end);
  return length > 0 && decimal.read(notation.plain, 0, length);
}

export class TimeConverter implements Converter {
  private layout: TimeLayout | undefined;
  private places: number;
  private readonly zone: Zone;

  constructor(
    readonly type: Type,
    key: string,
    spec: Spec,
    private readonly notation: Notation,
  ) {
    this.layout = layoutOf(key, spec.layout);
    this.places = placesOf(key, spec);
    this.zone = new Zone(spec.zone ?? "UTC", `columns.${key}.zone`);
    if (isMisleadingAlias(spec.zone ?? "")) {
      notation.reporter.doubtOptions(
        Doubt.ZoneAlias,
        `The option columns.${key}.zone is "${spec.zone}", which is no zone's name, and is read as ${this.zone.name}. Give a name such as "Europe/London", or an offset.`,
      );
    }
  }

  assume({ layout, unit }: Hint): void {
    if (this.layout || this.places !== NO_UNIT) return;
    this.layout = layout?.();
    if (unit) this.places = UNITS[unit];
  }

  read(bytes: Uint8Array, start: number, end: number): Verdict {
    let code = this.readInstant(bytes, start, end);
    if (code === ErrorCode.ErrRange) code = readLeapSecond(time, this, bytes, start, end);
    if (code !== ErrorCode.Ok) return code;
    const { seconds, nanos } = time;
    if (this.type === Type.Float64) {
      float.value = seconds * 1000 + ((nanos / 1e6) | 0);
      return code;
    }
    magnitude.approx = Math.abs(seconds * 1e9 + nanos);
    magnitude.low = Math.imul(Math.imul(seconds | 0, 1e9) + nanos, seconds < 0 ? -1 : 1);
    return storeMagnitude(int, seconds < 0, true, 64);
  }

  /** Reads a cell into `time`, with its seconds in UTC. */
  readInstant(bytes: Uint8Array, start: number, end: number): ErrorCode {
    const { layout } = this;
    let code = layout ? parseTime(time, bytes, layout, start, end) : ErrorCode.ErrSyntax;
    if (
      code === ErrorCode.ErrSyntax &&
      this.places !== NO_UNIT &&
      readNumber(this.notation, bytes, start, end)
    )
      code = this.readCount();
    if (code === ErrorCode.ErrSyntax && !layout) code = readAnySpelling(time, bytes, start, end);
    if (code === ErrorCode.Ok && !time.hasOffset) time.seconds -= this.zone.offsetAt(time);
    return code;
  }

  convert(kernel: Kernel, cells: number, count: number): number {
    const asNanos = this.type === Type.Int64;
    if (this.places !== NO_UNIT && !this.layout) {
      const odd = kernel.run.convertFixed(cells, count, this.places, this.notation.decimal);
      if (!asNanos) kernel.run.toMillis(count, true);
      return odd;
    }
    const periods = this.zone.packPeriods();
    kernel.bytes.set(periods, Address.Settings);
    return kernel.run.convertTimes(
      cells,
      count,
      formsOf(this.layout),
      periods.length / PERIOD_BYTES,
      asNanos,
    );
  }

  explain(verdict: Verdict, text: string): Explanation {
    const isNumber = BARE_NUMBER.test(text);
    if (verdict === ErrorCode.ErrRange) {
      const reach =
        this.type === Type.Int64 ? "the years 1677 to 2262, which time64 holds" : "the years 0000 to 9999";
      if (isNumber && this.places !== NO_UNIT) return [`lies outside ${reach}`, "See the column's unit."];
      return [
        `is no possible date and time${this.type === Type.Int64 ? `, or lies outside ${reach}` : ""}`,
        this.layout ? "See the column's layout." : "",
      ];
    }
    if (this.layout)
      return [
        `does not fit the layout ${JSON.stringify(this.layout.pattern)}`,
        "See the column's layout.",
        /\d:\d\d/.test(text),
      ];
    if (isNumber) {
      const packed = { 8: "%Y%m%d", 14: "%Y%m%d%H%M%S" }[text.length];
      return [
        "is a bare number",
        `${UNIT_ADVICE}, for what it counts since 1970${packed ? `, or its layout to "${packed}"` : ""}.`,
      ];
    }
    const patterns = patternsFor(text).map((pattern) => JSON.stringify(pattern));
    if (patterns.length > 0)
      return [
        "is a date whose order or century is never guessed",
        `Set the column's layout to ${patterns.join(" or ")}.`,
        true,
      ];
    if (/^[a-z]{3} +\d\d? \d\d:\d\d:\d\d$/i.test(text))
      return [
        "has no year",
        'Set the column\'s layout to new TimeLayout("%b %e %T", { near: Date.now() }).',
        true,
      ];
    return [
      "is no time in a known spelling",
      /\d/.test(text) ? 'Set the column\'s layout to its pattern, such as "%d/%m/%Y %H:%M".' : MISSING_ADVICE,
      /\d:\d\d/.test(text),
    ];
  }

  /** Sets `time` from `decimal`, which counts units since 1970, cut to nanoseconds. */
  private readCount(): ErrorCode {
    const point = decimal.point + this.places - 9;
    if (point > 12) return ErrorCode.ErrRange;
    let seconds = 0;
    let nanos = 0;
    for (let i = 0; i < point; i++) seconds = seconds * 10 + decimal.digit(i);
    for (let i = point; i < point + 9; i++) nanos = nanos * 10 + decimal.digit(i);
    time.seconds = decimal.negative ? 0 - seconds - +(nanos > 0) : seconds;
    time.nanos = decimal.negative && nanos > 0 ? 1e9 - nanos : nanos;
    time.hasOffset = true;
    const isInRange =
      time.seconds >= Calendar.FirstDay * Calendar.Day &&
      time.seconds < (Calendar.LastDay + 1) * Calendar.Day;
    return isInRange ? ErrorCode.Ok : ErrorCode.ErrRange;
  }
}

/** The spellings that the kernel may take for a layout. */
function formsOf(layout: TimeLayout | undefined): number {
  if (!layout) return TimeForm.Rfc3339 | TimeForm.Iso | TimeForm.CommonLog | TimeForm.Others;
  if (layout.style === Style.Iso) return TimeForm.Rfc3339 | TimeForm.Iso;
  return layout.style === Style.Rfc3339
    ? TimeForm.Rfc3339
    : layout.style === Style.CommonLog
      ? TimeForm.CommonLog
      : 0;
}

export class DurationConverter implements Converter {
  private places: number;

  constructor(
    readonly type: Type,
    key: string,
    spec: Spec,
    private readonly notation: Notation,
  ) {
    this.places = placesOf(key, spec);
  }

  assume({ unit }: Hint): void {
    if (unit && this.places === NO_UNIT) this.places = UNITS[unit];
  }

  read(bytes: Uint8Array, start: number, end: number): Verdict {
    const isBare = this.places !== NO_UNIT && readNumber(this.notation, bytes, start, end);
    const code = isBare
      ? decimal.toInteger(this.places, false, true, 64)
      : parseDuration(int, bytes, start, end);
    float.value = int.value / 1e6;
    return code;
  }

  convert(kernel: Kernel, cells: number, count: number): number {
    const odd = kernel.run.convertDurations(cells, count, this.places, this.notation.decimal);
    if (this.type === Type.Float64) kernel.run.toMillis(count, false);
    return odd;
  }

  explain(verdict: Verdict, text: string): Explanation {
    if (verdict === ErrorCode.ErrRange) return ["is longer than the 292 years that a duration holds", ""];
    if (BARE_NUMBER.test(text) && this.places === NO_UNIT) return ["is a bare number", `${UNIT_ADVICE}.`];
    return [
      "is no duration",
      /\d/.test(text) ? "A duration is like 1h30m or 2.5ms, in ns, us, µs, ms, s, m and h." : MISSING_ADVICE,
    ];
  }
}
