// Durations, as milliseconds in a double or as nanoseconds in an int64.

import { ErrorCode } from "../../../errors.js";
import { parseClock, parseDuration } from "../../../index.js";
import { Type } from "../../arrays.js";
import type { Kernel } from "../../simd.js";
import { type Explanation, MISSING_ADVICE } from "../../table/problem.js";
import { float, int } from "../../values.js";
import type { Hint } from "../spans.js";
import type { Spec, Verdict } from "./column.js";
import type { Converter } from "./converter.js";
import { decimal } from "./decimal.js";
import type { Notation } from "./notation.js";
import { BARE_NUMBER, NO_UNIT, placesOf, readNumber, UNIT_ADVICE, UNITS } from "./units.js";

/** Reads `1h30m` or `01:30:00`. */
function readSpelled(bytes: Uint8Array, start: number, end: number): ErrorCode {
  const code = parseDuration(int, bytes, start, end);
  return code === ErrorCode.ErrSyntax ? parseClock(int, bytes, start, end) : code;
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
    const code = isBare ? decimal.toInteger(this.places, false, true, 64) : readSpelled(bytes, start, end);
    float.value = int.value / 1e6;
    return code;
  }

  convert(kernel: Kernel, cells: number, count: number): number {
    const odd = kernel.run.convertDurations(cells, count, this.places, this.notation.decimal);
    if (this.type === Type.Float64) kernel.run.toMillis(count, false);
    return odd;
  }

  explain(verdict: Verdict, text: string): Explanation {
    if (verdict === ErrorCode.ErrRange && /:[6-9]/.test(text)) return ["has minutes or seconds above 59", ""];
    if (verdict === ErrorCode.ErrRange) return ["is longer than the 292 years that a duration holds", ""];
    if (BARE_NUMBER.test(text) && this.places === NO_UNIT) return ["is a bare number", `${UNIT_ADVICE}.`];
    return [
      "is no duration",
      /\d/.test(text)
        ? "A duration is like 1h30m or 2.5ms, in ns, us, µs, ms, s, m and h, or like 01:30:00."
        : MISSING_ADVICE,
    ];
  }
}
