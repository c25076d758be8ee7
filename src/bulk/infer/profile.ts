// What the cells of one field have been. It stands in a reading as a column that stores nothing.

import { ErrorCode } from "../../errors.js";
import { KeyHash } from "../kernel/settings/keyed.js";
import { Column, type Spec, storeEach, type Verdict } from "../read/columns/column.js";
import { makeColumn } from "../read/columns/kinds.js";
import type { Notation } from "../read/columns/notation.js";
import type { Field } from "../read/formats/descriptor.js";
import { Holds } from "../read/formats/members.js";
import type { Block, Hint } from "../read/spans.js";
import type { Explanation } from "../table/problem.js";
import { decodeShort } from "../utf8.js";
import { int } from "../values.js";
import { Mark, marksOf, type Rule, rulesFor } from "./rules.js";

/** A category has at most so many values, which come at least so many times each, on average. */
const MAX_CATEGORIES = 256;
const MIN_REPEATS = 4;
/** No rule looks at more of a cell. */
const MAX_TEXT = 400;

/** A field, with what its column needs besides a type. */
export interface Source extends Field {
  readonly more?: Partial<Spec>;
}

/** Gives the column that judges cells for a type. Fields share it. */
export type Judges = (spec: Spec) => Column;

export class Profile extends Column {
  readonly isText: boolean;
  /** The kinds of value that its key has had. */
  holds = 0 as Holds;
  marks = 0 as Mark;
  filled = 0;
  /** The rules that every cell so far has passed. It is undefined before the first. */
  private passed: { rule: Rule; judge: Column }[] | undefined;
  private readonly hashes = new Set<number>();
  private readonly probe: Column;

  constructor(
    readonly source: Source,
    private readonly notation: Notation,
    private readonly judges: Judges,
  ) {
    const { name, from, holds, more } = source;
    super(name, { type: holds === "time" ? "time64" : "text", from, ...more });
    this.isText = holds !== "time";
    // Only its format knows the layout of a time that it declares, so that needs a judge of its own.
    this.probe = this.isText
      ? judges({ type: "float64" })
      : makeColumn(name, { ...more, type: "time64" }, notation);
  }

  accepts(bytes: Uint8Array, start: number, end: number): boolean {
    return this.isText || this.probe.accepts(bytes, start, end);
  }

  isMissing(bytes: Uint8Array, start: number, end: number): boolean {
    return this.probe.isMissing(bytes, start, end);
  }

  override assume(hint: Hint): void {
    if (!this.isText) this.probe.assume(hint);
  }

  store(_: number, bytes: Uint8Array, start: number, end: number): Verdict {
    if (this.isMissing(bytes, start, end)) return ErrorCode.Ok;
    if (!this.isText) {
      if (this.probe.accepts(bytes, start, end) && (int.hi * (2 ** 32 % 1e6) + int.lo) % 1e6 !== 0)
        this.marks |= Mark.Fraction;
      return ErrorCode.Ok;
    }
    this.filled++;
    if (this.hashes.size <= MAX_CATEGORIES) {
      let hash = 0;
      for (let i = start; i < end; i++)
        hash = Math.imul(hash ^ (hash >>> KeyHash.Fold) ^ (bytes[i] + 1), KeyHash.Factor);
      this.hashes.add(hash);
    }
    const text = decodeShort(bytes, start, Math.min(end, start + MAX_TEXT));
    const decimal = String.fromCharCode(this.notation.decimal);
    this.marks |= marksOf(text, decimal);
    this.passed ??= rulesFor(this.key, text).map((rule) => ({ rule, judge: this.judges(rule.spec) }));
    this.passed = this.passed.filter(
      ({ rule, judge }) => (rule.cell?.(text, decimal) ?? true) && judge.accepts(bytes, start, end),
    );
    return ErrorCode.Ok;
  }

  storeBlock(block: Block, cells: number, row: number, count: number): number {
    return storeEach(this, block, cells, row, count);
  }

  storeMissing(): void {}

  view(): void {}

  explain(): Explanation {
    return ["", ""];
  }

  /** @param tableMarks Those of all the fields, where they bear on each other. */
  pick(tableMarks: Mark): Spec {
    const { holds, marks, source } = this;
    if (source.holds === "time") return { type: marks & Mark.Fraction ? "time64" : "time" };
    if (holds === Holds.Flag) return { type: "bool" };
    const isText = source.holds === "text" || holds & (Holds.Bool | Holds.Array | Holds.Object);
    const specs = (isText ? [] : (this.passed ?? []))
      .filter(
        ({ rule }) =>
          (rule.takesStrings || !(holds & Holds.String)) && (rule.all?.(marks, tableMarks) ?? true),
      )
      .map(({ rule }) => rule.spec);
    // No value has shown the order of the day and the month if both read them all.
    if (specs.length > 0 && specs.every(({ layout }) => !specs[0].layout || layout === specs[0].layout))
      return specs[0];
    const isCategory =
      this.filled > 0 && this.hashes.size <= Math.min(MAX_CATEGORIES, this.filled / MIN_REPEATS);
    return { type: isCategory && this.key !== "message" ? "category" : "text" };
  }
}
