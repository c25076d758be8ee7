import { ErrorCode } from "../errors.js";
import type { TimeResult } from "../results.js";
import { isMisleadingAlias, MAX_SECONDS, ZONE_NAMES, ZoneRules } from "./zone-rules.js";

/** A field that starts as a fraction holds any double unboxed. */
const instant = { seconds: 0.5 };

/** The rules of a time zone, from the runtime's `Intl`. It allocates only when it meets a week that it has not seen. */
export class TimeZone {
  private readonly rules: ZoneRules;

  /**
   * @param name An IANA name such as `"Europe/Berlin"`, `"UTC"`, or an offset such as `"+02:00"`.
   * @throws A `TypeError` for any other name, also for an abbreviation such as `BST` that `Intl` would take.
   */
  constructor(name: string) {
    const rules = ZoneRules.of(name);
    if (!rules || isMisleadingAlias(name))
      throw new TypeError(
        `A time zone must be ${ZONE_NAMES}, not ${typeof name === "string" ? JSON.stringify(name) : typeof name}`,
      );
    this.rules = rules;
  }

  /**
   * Reads a time that had no offset as a local time of this zone, in place. A time with an offset is left alone.
   * At a clock change, a repeated time is the earlier one, and a skipped time moves forward.
   * @returns `ErrSyntax` for what is no `TimeResult`, and otherwise `Ok`.
   */
  resolve(time: TimeResult): ErrorCode {
    if (
      time == null ||
      typeof time.seconds !== "number" ||
      typeof time.millis !== "number" ||
      !(Math.abs(time.seconds) < MAX_SECONDS)
    )
      return ErrorCode.ErrSyntax;
    if (time.hasOffset) return ErrorCode.Ok;
    const offset = this.rules.offsetOfLocal(time);
    time.seconds -= offset;
    time.millis -= 1000 * offset;
    time.offset = offset;
    time.hasOffset = true;
    return ErrorCode.Ok;
  }

  /**
   * The seconds east of UTC at an instant, as `appendTime` takes them.
   * @param seconds Since 1970. For what is no number, or lies far beyond the years 0000 to 9999, the result is NaN.
   */
  offsetAt(seconds: number): number {
    // Keep this small enough to inline, like `appendInt`. The call is rare, so the engine leaves it out of line.
    const { last } = this.rules;
    if (typeof seconds !== "number") return NaN;
    if (seconds >= last.start && seconds < last.end) return last.offset;
    instant.seconds = seconds;
    return this.rules.offsetOfInstant(instant);
  }
}
