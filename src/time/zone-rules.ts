// The offsets of a zone, for `TimeZone` and for columns. `Intl` tells only the offset at an instant, so a clock change is found by
// asking once a week and then halving. What is learnt is kept as sorted periods of local time.

const HOUR = 3600;
/** A short week, of 164 hours. No zone has changed its clocks twice within one: the least gap is an hour short of seven days. */
const WEEK = 590400;
/** No zone changed its clocks before 1800, which is this many weeks from 1970. */
const FIRST_WEEK = -9081;
/** A period is its first second, its end and its offset. */
const PERIOD = 3;

/** Seconds from 1970, a little beyond the year 9999. It bounds what a zone can be made to remember. */
export const MAX_SECONDS = 0x4000000000;
export const ZONE_NAMES = '"UTC", an offset such as "+02:00", or a name such as "Europe/Berlin"';

function secondsOf(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /([+\u2212-])(\d\d):?(\d\d)?:?(\d\d)?$/.exec(text) ?? [];
  const size = +hours * HOUR + +minutes * 60 + +seconds;
  return (sign === "+" ? size : 0 - size) | 0;
}

/** Making one costs as much as reading thousands of rows. The keys are valid names, of which there are a few hundred. */
const formats = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat>();

function formatOf(name: string): Intl.DateTimeFormat {
  const key = name.toLowerCase();
  const known = formats.get(key);
  // A polyfill may have replaced the class, and with it the rules.
  if (known instanceof Intl.DateTimeFormat) return known;
  const format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  formats.set(key, format);
  return format;
}

/** Whether ICU takes this name from old Java, where IANA has no such zone. `BST` is Bangladesh there. */
export function isMisleadingAlias(name: string): boolean {
  return /^(A[CEGRS]|B[ES]|C[ANST]|E[AC]|I[ES]|JS|MI|N[ES]|P[LNRS]|SS|VS)T$/i.test(name);
}

export class ZoneRules {
  private periods = new Float64Array(4 * PERIOD);
  private count = 0;
  /** By week: the offset at its start, and the first second with the next week's offset. */
  private readonly offsets = new Map<number, number>();
  private readonly changes = new Map<number, number>();
  /** The instants around the last one that was asked for, which share its offset. At first there are none. */
  readonly last = { start: 0.5, end: 0.5, offset: 0 };
  private packed: Uint8Array | undefined;

  private constructor(private readonly format: Intl.DateTimeFormat | undefined) {}

  /** It is undefined for anything but the `ZONE_NAMES`. */
  static of(name: unknown): ZoneRules | undefined {
    if (typeof name !== "string") return undefined;
    if (/^(utc|gmt|z|[+-]([01]\d|2[0-3])(:?[0-5]\d)?)$/i.test(name)) {
      const rules = new ZoneRules(undefined);
      rules.insert(-Infinity, Infinity, secondsOf(name));
      return rules;
    }
    try {
      return new ZoneRules(formatOf(name));
    } catch {
      return undefined;
    }
  }

  get hasChanges(): boolean {
    return this.format !== undefined;
  }

  /** What `Intl` takes its name for. */
  get name(): string | undefined {
    return this.format?.resolvedOptions().timeZone;
  }

  /** The seconds east of UTC at `time.seconds` of local time. A time that is skipped or repeated takes the earlier rule. */
  offsetOfLocal(time: { readonly seconds: number }): number {
    let at = PERIOD * (this.indexAfter(time) - 1);
    if (at < 0 || time.seconds >= this.periods[at + 1]) {
      this.learn(Math.max(Math.floor(time.seconds / WEEK), FIRST_WEEK));
      at = PERIOD * (this.indexAfter(time) - 1);
    }
    return this.periods[at + 2] | 0;
  }

  /** The seconds east of UTC at an instant, or NaN beyond `MAX_SECONDS`. It sets `last`. */
  offsetOfInstant(time: { readonly seconds: number }): number {
    const { last } = this;
    if (!(Math.abs(time.seconds) < MAX_SECONDS)) return NaN;
    if (this.format === undefined) return this.periods[2] | 0;
    const week = Math.max(Math.floor(time.seconds / WEEK), FIRST_WEEK) | 0;
    const before = this.offsetOfWeek(week);
    const after = this.offsetOfWeek(week + 1);
    last.start = week * WEEK;
    last.end = (week + 1) * WEEK;
    last.offset = before;
    if (before === after) return before;
    const change = this.changeIn(week);
    if (time.seconds < change) {
      last.end = change;
      return before;
    }
    last.start = change;
    last.offset = after;
    return after;
  }

  /** The bytes of the periods, or of the latest ones that fit a size. */
  packPeriods(maxBytes: number): Uint8Array {
    const count = Math.min(this.count, Math.floor(maxBytes / (8 * PERIOD)));
    this.packed ??= new Uint8Array(
      this.periods.buffer,
      8 * PERIOD * (this.count - count),
      8 * PERIOD * count,
    );
    return this.packed;
  }

  /** The number of periods that start at or before a time. */
  private indexAfter(time: { readonly seconds: number }): number {
    let low = 0;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.periods[PERIOD * middle] <= time.seconds) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Adds the periods of one week of local time. An offset is under a day, so only the neighbouring weeks matter. */
  private learn(week: number): void {
    let start = week === FIRST_WEEK ? -Infinity : week * WEEK;
    const end = (week + 1) * WEEK;
    for (let near = week - 1; near <= week + 1 && start < end; near++) {
      const [before, after] = [this.offsetOfWeek(near), this.offsetOfWeek(near + 1)];
      if (before === after) continue;
      const edge = Math.min(this.changeIn(near) + Math.max(before, after), end);
      if (edge > start) this.insert(start, edge, before);
      start = Math.max(start, edge);
    }
    if (start < end) this.insert(start, end, this.offsetOfWeek(week + 2));
  }

  private ask(seconds: number): number {
    return secondsOf((this.format as Intl.DateTimeFormat).format(1000 * seconds));
  }

  private offsetOfWeek(week: number): number {
    return this.offsets.get(week) ?? this.learnWeek(week);
  }

  private learnWeek(week: number): number {
    const offset = this.ask(week * WEEK);
    this.offsets.set(week, offset);
    return offset;
  }

  private changeIn(week: number): number {
    if (!this.changes.has(week)) {
      const before = this.offsetOfWeek(week);
      let [low, high] = [week * WEEK, (week + 1) * WEEK];
      while (high - low > 1) {
        // Nearly every change is on the hour, which the second before it then confirms.
        const hours = Math.floor((high - low) / HOUR / 2);
        const middle =
          hours > 0 ? low + hours * HOUR : high - low === HOUR ? high - 1 : Math.floor((low + high) / 2);
        if (this.ask(middle) === before) low = middle;
        else high = middle;
      }
      this.changes.set(week, high);
    }
    return this.changes.get(week) as number;
  }

  /** Adds a period, joined with any neighbour that it continues. */
  private insert(start: number, end: number, offset: number): void {
    if (PERIOD * this.count === this.periods.length) {
      const larger = new Float64Array(2 * this.periods.length);
      larger.set(this.periods);
      this.periods = larger;
    }
    const { periods } = this;
    const at = PERIOD * this.indexAfter({ seconds: start });
    const joinsLast = at > 0 && periods[at - 2] === start && periods[at - 1] === offset;
    const joinsNext = at < PERIOD * this.count && periods[at] === end && periods[at + 2] === offset;
    const [first, rest] = [joinsLast ? at - PERIOD : at, joinsNext ? at + PERIOD : at];
    const period = [joinsLast ? periods[first] : start, joinsNext ? periods[at + 1] : end, offset];
    periods.copyWithin(first + PERIOD, rest, PERIOD * this.count);
    periods.set(period, first);
    this.count += 1 - +joinsLast - +joinsNext;
    this.packed = undefined;
  }
}
