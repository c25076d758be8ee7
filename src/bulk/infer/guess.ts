// The options that an input has been found to need so far.

import type { Spec } from "../read/columns/column.js";
import type { ColumnOptions, ColumnSpec } from "../table/api.js";
import { COLUMN_TYPES } from "../table/column-types.js";
import { entriesInOrder, withOrder } from "../table/order.js";
import type { Sample } from "./sample.js";
import type { Layout, Survey } from "./survey.js";

export class Guess {
  /** What `auto` would find, if that has more columns. */
  better: string | undefined;
  private isSurveyed = false;

  constructor(
    private readonly sample: Sample,
    readonly survey: Survey,
    readonly layout: Layout,
    private readonly given: Partial<ColumnOptions>,
  ) {}

  /** Whether the sample was all of the input, and whether the input can be read only once. */
  get isComplete(): boolean {
    return this.sample.isWhole || this.isSurveyed;
  }

  get hasColumns(): boolean {
    return this.survey.options(false).entries.length > 0;
  }

  get isLive(): boolean {
    return this.sample.isLive;
  }

  /** Surveys the whole input, unless it is live. */
  async readAll(): Promise<void> {
    const { sample } = this;
    if (this.isComplete || sample.isLive) return;
    this.isSurveyed = true;
    await this.survey.readFrom((options, make) => sample.batches(options, make, undefined, true));
  }

  /** @param withEvidence As in `Survey.options`. */
  options(withEvidence: boolean): ColumnOptions {
    const { entries, ...more } = this.survey.options(withEvidence);
    const columns = new Map(entries);
    for (const [key, spec] of entriesInOrder(this.given.columns ?? {}))
      columns.set(key, inPlaceOf(columns.get(key), spec));
    return { ...this.layout.options, ...more, exact: true, ...this.given, columns: withOrder([...columns]) };
  }
}

/** A given column that names no field takes the inferred one's. A time also keeps how it is written. */
export function inPlaceOf(inferred: ColumnSpec | undefined, given: ColumnSpec): ColumnSpec {
  const spec = (typeof given === "string" ? { type: given } : given) as Spec;
  if (typeof inferred !== "object" || spec.from !== undefined || COLUMN_TYPES[spec.type]?.isDerived)
    return given;
  const { evidence, ...old } = inferred as Spec;
  const isAlike =
    /^(time|date)/.test(old.type) &&
    (/^time/.test(spec.type) || old.type === spec.type) &&
    !spec.unit &&
    !spec.layout;
  const abbreviations =
    old.abbreviations && spec.abbreviations
      ? { abbreviations: { ...old.abbreviations, ...spec.abbreviations } }
      : {};
  if (isAlike) return { ...old, ...spec, ...abbreviations } as ColumnSpec;
  const { from, optional } = old;
  return from === undefined && !optional
    ? given
    : ({ ...(from !== undefined && { from }), ...(optional && { optional }), ...spec } as ColumnSpec);
}
