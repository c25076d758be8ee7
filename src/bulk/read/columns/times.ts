// Times, as milliseconds in a double or as nanoseconds in an int64.

import { ErrorCode } from "../../../errors.js";
import { scanTime, TimeLayout, TimeResult } from "../../../index.js";
import { magnitude, storeMagnitude } from "../../../math/magnitude.js";
import { Calendar } from "../../../time/calendar.js";
import { type CompiledLayout, Style } from "../../../time/compiled-layout.js";
import { isMisleadingAlias, MAX_SECONDS, ZONE_NAMES, ZoneRules } from "../../../time/zone-rules.js";
import { Type } from "../../arrays.js";
import { skipDigits } from "../../bytes.js";
import { Address, Size } from "../../kernel/memory.js";
import { TimeForm } from "../../kernel/settings/time.js";
import type { Kernel } from "../../simd.js";
import { type Explanation, excerpt, MISSING_ADVICE } from "../../table/problem.js";
import { float, int } from "../../values.js";
import { usualOffsetOf } from "../../zone-names.js";
import { check } from "../checks.js";
import { Warning } from "../reporter.js";
import type { Hint } from "../spans.js";
import { patternsFor } from "../time/advice.js";
import { scanTimeOfDay } from "../time/clock.js";
import { ColumnLayout } from "../time/column-layout.js";
import { loadTimeSettings } from "../time/kernel-settings.js";
import { readLeapSecond } from "../time/leap-second.js";
import {
  HAS_CLOCK,
  HAS_OFFSET,
  hasClock,
  isRange,
  isSurelyRecent,
  MAX_DATE_LENGTH,
  mayHaveOffset,
  NO_TIMESTAMP,
  NO_ZONE,
  RANGE,
  Recent,
} from "../time/refusals.js";
import { TimeShapes } from "../time/shapes.js";
import { finishCell, readAnySpelling, readSyslogTime } from "../time/spellings.js";
import { isUnclear, MAX_SHIFT } from "../time/unclear-hours.js";
import { YearRule } from "../time/years.js";
import { Abbreviations, NO_NAME } from "../time/zone-words.js";
import type { Spec, Verdict } from "./column.js";
import type { Converter } from "./converter.js";
import { decimal } from "./decimal.js";
import { FINE_TIME, hasLongFraction } from "./exact.js";
import type { Notation } from "./notation.js";
import { BARE_NUMBER, NO_UNIT, placesOf, readNumber, UNIT_ADVICE, UNITS } from "./units.js";

/** The bytes of one period of a zone, and where among them its end is. */
const PERIOD_BYTES = 24;
const PERIOD_END = 8;
const NO_ABBREVIATIONS = /* @__PURE__ */ new Abbreviations(undefined, "");
const ERA_SECONDS = Calendar.DaysInEra * Calendar.Day;

const time = /* @__PURE__ */ new TimeResult();

function layoutOf(key: string, layout: unknown): ColumnLayout | undefined {
  if (layout === undefined) return layout;
  let reason = `It has strftime's directives, such as "%Y-%m-%d %H:%M:%S", and not the letters of Java or Moment or the numbers of Go`;
  try {
    if (layout instanceof TimeLayout || (typeof layout === "string" && layout.includes("%")))
      return new ColumnLayout(layout);
  } catch (error) {
    reason = (error as Error).message;
  }
  check(false, `columns.${key}.layout`, `a TimeLayout or its pattern. ${reason}`);
}

export class TimeConverter implements Converter {
  /** Its layout, or one for each of a log's patterns. Undefined stands for any spelling. */
  private layouts: readonly (ColumnLayout | undefined)[];
  private choice = { index: 0 };
  /** Whether syslog's spelling is read with no layout, and whether a time of day is joined on. */
  private mayLackYear: boolean;
  private readonly isClocked: boolean;
  private readonly until: YearRule | undefined;
  private readonly abbreviations: Abbreviations;
  private readonly shapes = new TimeShapes();
  private places: number;
  private readonly zone: ZoneRules;
  readonly isChecked: boolean;
  private readonly isDate: boolean;
  private readonly isSql: boolean;
  private readonly isLocal: boolean;
  /** Whether inference took it for a Unix timestamp, which it does only within a range. */
  private readonly isInferredCount: boolean;
  private readonly isInferred: boolean;
  /** Why the last cell was refused, if it is a time. */
  private change: Explanation | undefined;

  constructor(
    readonly type: Type,
    private readonly key: string,
    spec: Spec,
    private readonly notation: Notation,
  ) {
    const { until } = spec;
    const days = typeof until === "number" ? until / (1000 * Calendar.Day) : NaN;
    check(
      until === undefined || (days > Calendar.FirstDay && days < Calendar.LastDay),
      `columns.${key}.until`,
      "a time in epoch milliseconds",
    );
    this.until = until === undefined ? undefined : new YearRule(until);
    this.mayLackYear = until !== undefined;
    this.isSql = (spec.layout as CompiledLayout | undefined)?.style === Style.Sql;
    this.isClocked = spec.clock !== undefined;
    this.abbreviations = new Abbreviations(spec.abbreviations, `columns.${key}.abbreviations`);
    this.layouts = [layoutOf(key, spec.layout)];
    this.places = placesOf(key, spec);
    this.isDate = spec.type === "date";
    this.isLocal = spec.zone === NO_ZONE;
    this.isInferredCount = spec.evidence !== undefined && spec.unit !== undefined;
    this.isInferred = spec.evidence !== undefined;
    this.isChecked =
      this.isInferred ||
      this.isDate ||
      this.isLocal ||
      this.isInferredCount ||
      (notation.isExact && type === Type.Float64);
    const zone = ZoneRules.of(this.isDate || this.isLocal ? "UTC" : (spec.zone ?? "UTC"));
    check(zone, `columns.${key}.zone`, `${ZONE_NAMES}, not ${JSON.stringify(spec.zone)}`);
    this.zone = zone;
    if (!this.isLocal && isMisleadingAlias(spec.zone ?? "")) {
      notation.reporter.warnOfOptions(
        Warning.ZoneAlias,
        `The option columns.${key}.zone is "${spec.zone}", which is not the name of a zone, and is read as ${this.zone.name}. Give a name such as "Europe/London", or an offset.`,
      );
    }
  }

  private get layout(): ColumnLayout | undefined {
    return this.layouts[this.choice.index];
  }

  assume({ layout, unit, inPatterns, choice }: Hint): void {
    // The pattern would end the field before a BC, or the seconds of an offset.
    check(
      !(inPatterns && this.isSql),
      "layout",
      "another than SqlTime for a pattern's <time>. Give the field another name, as in [<at>]",
    );
    if (this.layout || this.places !== NO_UNIT) return;
    this.layouts = inPatterns ?? [layout && new ColumnLayout(layout())];
    this.choice = choice ?? this.choice;
    this.mayLackYear ||= inPatterns !== undefined;
    if (unit) this.places = UNITS[unit];
  }

  read(bytes: Uint8Array, start: number, end: number): Verdict {
    let code = this.readInstant(bytes, start, end);
    this.change = undefined;
    if (code === ErrorCode.ErrRange) code = readLeapSecond(time, this, bytes, start, end);
    if (code !== ErrorCode.Ok) return code;
    const { seconds, nanos } = time;
    this.change = this.changeOf(bytes, start, end);
    if (this.change) return ErrorCode.ErrSyntax;
    if (this.isDate && !Number.isFinite(seconds)) return ErrorCode.ErrRange;
    if (this.isDate) int.lo = (seconds / Calendar.Day) >>> 0;
    if (this.type !== Type.Int64) {
      float.value = seconds * 1000 + ((nanos / 1e6) | 0);
      return code;
    }
    magnitude.approx = Math.abs(seconds * 1e9 + nanos);
    magnitude.low = Math.imul(Math.imul(seconds | 0, 1e9) + nanos, seconds < 0 ? -1 : 1);
    return storeMagnitude(int, seconds < 0, true, 64);
  }

  /** Reads a cell into `time`, with its seconds in UTC. */
  readInstant(bytes: Uint8Array, start: number, end: number): ErrorCode {
    const { abbreviations, layout } = this;
    abbreviations.used = NO_NAME;
    let needsYear = layout?.needsYear === true;
    let code = layout ? this.readByLayout(layout, bytes, start, end) : ErrorCode.ErrSyntax;
    if (
      code === ErrorCode.ErrSyntax &&
      this.places !== NO_UNIT &&
      readNumber(this.notation, bytes, start, end)
    )
      return this.readCount();
    if (!layout) {
      code = readAnySpelling(time, bytes, start, end, abbreviations);
      needsYear = code === ErrorCode.ErrSyntax && this.mayLackYear;
      if (needsYear) code = readSyslogTime(time, bytes, start, end);
      if (code === ErrorCode.Ok) this.shapes.learn(bytes, start, end);
    }
    if (code !== ErrorCode.Ok) return code;
    const { reporter } = this.notation;
    const local = time.seconds;
    if (abbreviations.used !== NO_NAME && reporter.awaits(Warning.Abbreviation))
      reporter.assume(Warning.Abbreviation, abbreviations.describe(), this.key);
    if (needsYear) this.assumeYear();
    if (needsYear) code = (this.until ?? this.notation.until).settle(time, this.zone);
    else if (time.hasOffset) return code;
    else if (time.seconds < MAX_SECONDS) time.seconds -= this.zone.offsetOfLocal(time);
    else if (time.seconds < Infinity) this.resolveFarFuture();
    if (
      this.watchesHours() &&
      !time.hasOffset &&
      isUnclear(this.zone, time.seconds, needsYear ? undefined : local)
    )
      reporter.assume(Warning.UnclearHour, excerpt(bytes, start, end), this.key);
    return code;
  }

  private assumeYear(): void {
    const { reporter, until } = this.notation;
    if (!this.until && reporter.awaits(Warning.Year))
      reporter.assume(Warning.Year, until.describe(), this.key);
  }

  /** Whether an audit has yet to hear of a local time that the zone has twice, or not at all. */
  private watchesHours(): boolean {
    return this.zone.hasChanges && this.notation.reporter.awaits(Warning.UnclearHour);
  }

  /** `SqlTime` reads years that `Intl` does not know. A zone's last rule repeats with the calendar. */
  private resolveFarFuture(): void {
    const shift = (Math.floor((time.seconds - MAX_SECONDS) / ERA_SECONDS) + 1) * ERA_SECONDS;
    time.seconds -= shift;
    time.seconds += shift - this.zone.offsetOfLocal(time);
  }

  mayChange(bytes: Uint8Array, start: number, end: number): boolean {
    if (this.isDate) return this.mayHaveClock(end - start);
    if (this.isInferred && isRange(bytes, start, end)) return true;
    if (this.isLocal && (this.places !== NO_UNIT || mayHaveOffset(bytes, start, end))) return true;
    if (this.isInferredCount && !isSurelyRecent(bytes, start, end, this.places)) return true;
    if (this.type !== Type.Float64 || !this.notation.isExact) return false;
    if (this.layout?.hasBareFraction) return true;
    if (this.places === NO_UNIT) return hasLongFraction(bytes, start, end);
    const point = skipDigits(bytes, start, end);
    if (point === end) return this.places < UNITS.ms;
    return this.places !== UNITS.s || skipDigits(bytes, point + 1, end) < end || end - point > ".000".length;
  }

  convert(kernel: Kernel, cells: number, count: number): number {
    const odd = this.convertInstants(kernel, cells, count);
    if (this.isDate) kernel.run.toDays(count);
    return odd;
  }

  private mayHaveClock(length: number): boolean {
    return this.places !== NO_UNIT || (this.layout ? this.layout.hasClock : length > MAX_DATE_LENGTH);
  }

  /** Why the column refuses the time that it has just read, if it does. */
  private changeOf(bytes: Uint8Array, start: number, end: number): Explanation | undefined {
    if (this.isDate)
      return this.places !== NO_UNIT ||
        (this.layout?.layout.style === Style.Pattern ? this.layout.hasClock : hasClock(bytes, start, end))
        ? HAS_CLOCK
        : undefined;
    if (this.isLocal && time.hasOffset) return HAS_OFFSET;
    if (this.isInferred && isRange(bytes, start, end)) return RANGE;
    if (
      this.isInferredCount &&
      !(
        time.seconds >= Recent.First &&
        time.seconds < Recent.End &&
        readNumber(this.notation, bytes, start, end)
      )
    )
      return NO_TIMESTAMP;
    return this.type === Type.Float64 && this.notation.isExact && time.nanos % 1e6 !== 0
      ? FINE_TIME
      : undefined;
  }

  private convertInstants(kernel: Kernel, cells: number, count: number): number {
    const { layout } = this;
    const asNanos = this.type === Type.Int64;
    if (this.places !== NO_UNIT && !layout) {
      const odd = kernel.run.convertFixed(cells, count, this.places, this.notation.decimal, false);
      if (!asNanos) kernel.run.toMillis(count, true);
      return odd;
    }
    const packed = this.zone.packPeriods(Size.Settings);
    const periods = packed.length / PERIOD_BYTES;
    kernel.bytes.set(packed, Address.Settings);
    // Until an audit has heard of an assumption, the kernel leaves the cells that need it to the plain path.
    for (let n = 0; n < periods && this.watchesHours(); n++) {
      const end = Address.Settings + n * PERIOD_BYTES + PERIOD_END;
      kernel.view.setFloat64(end, kernel.view.getFloat64(end, true) - MAX_SHIFT, true);
    }
    if (layout?.needsYear) this.assumeYear();
    const steps = layout?.packed ?? this.shapes.packed;
    const hasSteps = loadTimeSettings(
      kernel,
      steps,
      layout,
      this.until ?? this.notation.until,
      this.notation.reporter.awaits(Warning.Abbreviation) ? NO_ABBREVIATIONS : this.abbreviations,
    );
    return kernel.run.convertTimes(
      cells,
      count,
      formsOf(layout?.layout) | (hasSteps ? TimeForm.Steps : 0),
      periods,
      asNanos,
    );
  }

  explain(verdict: Verdict, text: string): Explanation {
    if (this.change) return this.change;
    const isNumber = BARE_NUMBER.test(text);
    if (verdict === ErrorCode.ErrRange) {
      const reach =
        this.type === Type.Int64 ? "the years 1677 to 2262, which time64 holds" : "the years 0000 to 9999";
      if (isNumber && this.places !== NO_UNIT) return [`lies outside ${reach}`, "See the column's unit."];
      return [
        `matches no possible date and time${this.type === Type.Int64 ? `, or lies outside ${reach}` : ""}`,
        this.layout ? "See the column's layout." : "",
      ];
    }
    const word = /\d.* ([A-Z]{3,8})\b/.exec(text)?.[1];
    if (
      word &&
      /\d:\d\d/.test(text) &&
      !/^(UTC|GMT)$/.test(word) &&
      (this.layout?.hasZoneName ?? patternsFor(text).length === 0) &&
      !this.abbreviations.has(word)
    ) {
      return [
        `has the abbreviation ${word}, which may stand for several zones`,
        {
          text: `Give its offset in the column's option abbreviations, as { ${word}: "±hh:mm" }.`,
          fix: {
            columns: {
              [this.key]: { type: "time", abbreviations: { [word]: usualOffsetOf(word) ?? "±hh:mm" } },
            },
          },
        },
        true,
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
        `${UNIT_ADVICE}, if it counts from 1970${packed ? `, or its layout to "${packed}"` : ""}.`,
      ];
    }
    const patterns = patternsFor(text).map((pattern) => JSON.stringify(pattern));
    if (patterns.length > 0)
      return [
        "is an ambiguous date, whose order or century is never guessed",
        `Set the column's layout to ${patterns.join(" or ")}.`,
        true,
      ];
    if (/^[a-z]{3} +\d\d? \d\d:\d\d:\d\d$/i.test(text))
      return [
        "has no year",
        "Set the column's option until to the latest time that it could be, or give it a TimeLayout with near.",
        true,
      ];
    return [
      "is not a time in a known format",
      /\d/.test(text) ? 'Set the column\'s layout to its pattern, such as "%d/%m/%Y %H:%M".' : MISSING_ADVICE,
      /\d:\d\d/.test(text),
    ];
  }

  /** With `clock`, a layout may be that of the date alone. */
  private readByLayout(layout: ColumnLayout, bytes: Uint8Array, start: number, end: number): ErrorCode {
    if (!this.isClocked || layout.hasClock) return layout.read(time, bytes, start, end, this.abbreviations);
    const code = scanTime(time, bytes, layout.layout, start, end);
    return code === ErrorCode.Ok
      ? finishCell(time, scanTimeOfDay(time, bytes, time.end, end, true), bytes, end, this.abbreviations)
      : code;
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
