// The offset of a local time in a zone. `Intl` tells only the offset at an instant, so a clock change is found by
// asking at steps and then halving. What is learnt is kept as sorted spans of local time.

import { Size } from "../../kernel/memory.js";
import { check } from "../checks.js";

const HOUR = 3600;
/** No zone has changed its clocks twice within this time. The least gap is an hour short of a week. */
const STEP = 164 * HOUR;
/** No zone changed its clocks before 1800. */
const FIRST_STEP = Math.floor((-170 * 365 * 24 * HOUR) / STEP);
/** A span is its first second, its end and its offset. */
const SPAN = 3;
const MAX_KERNEL_SPANS = Math.floor(Size.Program / (8 * SPAN));

function secondsOf(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /([+\u2212-])(\d\d):?(\d\d)?:?(\d\d)?$/.exec(text) ?? [];
  const size = +hours * HOUR + +minutes * 60 + +seconds;
  return sign === "+" ? size : 0 - size;
}

export class Zone {
  private spans = new Float64Array(4 * SPAN);
  private count = 0;
  private readonly format: Intl.DateTimeFormat | undefined;
  /** By step: the offset at its start, and the first second with the next step's offset. */
  private readonly offsets = new Map<number, number>();
  private readonly changes = new Map<number, number>();
  private packed: Uint8Array | undefined;

  constructor(name: string, option: string) {
    const rule = `"UTC", an offset such as "+02:00", or a name such as "Europe/Berlin", not ${JSON.stringify(name)}`;
    check(typeof name === "string", option, rule);
    if (/^(utc|gmt|z|[+-]([01]\d|2[0-3])(:?[0-5]\d)?)$/i.test(name)) {
      this.insert(-Infinity, Infinity, secondsOf(name));
      return;
    }
    try {
      this.format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
    } catch {
      check(false, option, rule);
    }
  }

  /** The seconds east of UTC at `time.seconds` of local time. A time that is skipped or repeated takes the earlier rule. */
  offsetAt(time: { readonly seconds: number }): number {
    let at = SPAN * (this.indexAfter(time) - 1);
    if (at < 0 || time.seconds >= this.spans[at + 1]) {
      this.learn(Math.max(Math.floor(time.seconds / STEP), FIRST_STEP));
      at = SPAN * (this.indexAfter(time) - 1);
    }
    return this.spans[at + 2] | 0;
  }

  /** The bytes of the spans, or of the latest ones if the kernel has no room for all. */
  packSpans(): Uint8Array {
    const count = Math.min(this.count, MAX_KERNEL_SPANS);
    this.packed ??= new Uint8Array(this.spans.buffer, 8 * SPAN * (this.count - count), 8 * SPAN * count);
    return this.packed;
  }

  /** The number of spans that start at or before a time. */
  private indexAfter(time: { readonly seconds: number }): number {
    let low = 0;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.spans[SPAN * middle] <= time.seconds) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Adds the spans of one step of local time. An offset is under a day, so only the neighbouring steps matter. */
  private learn(step: number): void {
    let start = step === FIRST_STEP ? -Infinity : step * STEP;
    const end = (step + 1) * STEP;
    for (let near = step - 1; near <= step + 1 && start < end; near++) {
      const [before, after] = [this.offsetOfStep(near), this.offsetOfStep(near + 1)];
      if (before === after) continue;
      const edge = Math.min(this.changeIn(near) + Math.max(before, after), end);
      if (edge > start) this.insert(start, edge, before);
      start = Math.max(start, edge);
    }
    if (start < end) this.insert(start, end, this.offsetOfStep(step + 2));
  }

  private ask(seconds: number): number {
    return secondsOf((this.format as Intl.DateTimeFormat).format(1000 * seconds));
  }

  private offsetOfStep(step: number): number {
    if (!this.offsets.has(step)) this.offsets.set(step, this.ask(step * STEP));
    return this.offsets.get(step) as number;
  }

  private changeIn(step: number): number {
    if (!this.changes.has(step)) {
      const before = this.offsetOfStep(step);
      let [low, high] = [step * STEP, (step + 1) * STEP];
      while (high - low > 1) {
        // Nearly every change is on the hour, which the second before it then confirms.
        const hours = Math.floor((high - low) / HOUR / 2);
        const middle =
          hours > 0 ? low + hours * HOUR : high - low === HOUR ? high - 1 : Math.floor((low + high) / 2);
        if (this.ask(middle) === before) low = middle;
        else high = middle;
      }
      this.changes.set(step, high);
    }
    return this.changes.get(step) as number;
  }

  /** Adds a span, joined with any neighbour that it continues. */
  private insert(start: number, end: number, offset: number): void {
    if (SPAN * this.count === this.spans.length) {
      const larger = new Float64Array(2 * this.spans.length);
      larger.set(this.spans);
      this.spans = larger;
    }
    const { spans } = this;
    const at = SPAN * this.indexAfter({ seconds: start });
    const joinsLast = at > 0 && spans[at - 2] === start && spans[at - 1] === offset;
    const joinsNext = at < SPAN * this.count && spans[at] === end && spans[at + 2] === offset;
    const [first, rest] = [joinsLast ? at - SPAN : at, joinsNext ? at + SPAN : at];
    const span = [joinsLast ? spans[first] : start, joinsNext ? spans[at + 1] : end, offset];
    spans.copyWithin(first + SPAN, rest, SPAN * this.count);
    spans.set(span, first);
    this.count += 1 - +joinsLast - +joinsNext;
    this.packed = undefined;
  }
}
