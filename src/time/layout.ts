import { Calendar } from "./calendar.js";
import { isLayout, type Scanner, Style, type Writer } from "./compiled-layout.js";
import { compile, hasStep } from "./pattern.js";
import { scanPattern } from "./pattern-scan.js";
import { Step } from "./steps.js";

/** How a time is written. Make one and reuse it. */
export class TimeLayout {
  /** @internal */
  readonly style: Style = Style.Pattern;
  /** @internal */
  readonly scan: Scanner = scanPattern;
  /** @internal */
  readonly write: Writer | undefined = undefined;
  /** @internal */
  readonly steps: Uint16Array;
  /** @internal */
  readonly near: number = 0;
  /** What it was made from, or the name of a named layout. */
  readonly pattern: string;

  /**
   * @param pattern Has strftime's `%Y %y %m %b %B %d %e %a %A %H %I %p %M %S %F %T %z %:z %%`, `%f`, `%3f`
   * or `%6f` for a fraction's digits, and `%.f` for a point and a fraction that may be absent.
   * @param options A pattern with no year needs `near`, in epoch milliseconds, and reads the time nearest to it.
   * @throws A `TypeError` for any other directive, for `%I` or `%p` alone, and for no year and no `near`.
   */
  constructor(
    pattern: string,
    options?: {
      /** For a pattern with no year: the time to be nearest to, in epoch milliseconds. */
      near?: number;
    },
  ) {
    if (typeof pattern !== "string") throw new TypeError("A time layout needs its pattern as a string");
    this.steps = compile(pattern, false);
    this.pattern = pattern;
    if (hasStep(this.steps, Step.Year) || hasStep(this.steps, Step.ShortYear)) return;
    const near = options?.near;
    const days = typeof near === "number" ? near / (1000 * Calendar.Day) : NaN;
    if (!(days >= Calendar.FirstDay && days < Calendar.LastDay + 1)) {
      throw new TypeError(
        `The time layout "${pattern}" has no year, so it needs the option near, in epoch milliseconds`,
      );
    }
    this.near = near as number;
  }

  /** @internal The named layouts are plain objects, so that a bundle with one needs no compiler. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return isLayout(value as TimeLayout);
  }
}
