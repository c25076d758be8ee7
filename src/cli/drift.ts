// What a conversion does when a later line does not fit its columns.

import type { BatchOptions, ColumnOptions, ColumnSpec, Table } from "../bulk/index.js";
import type { Spec } from "../bulk/read/columns/column.js";
import type { Field } from "../bulk/read/formats/descriptor.js";
import type { Reopening, Surprise } from "../bulk/table/audit.js";
import { descriptionOf } from "../bulk/table/description.js";
import { entriesInOrder, withOrder } from "../bulk/table/order.js";
import { HIGH_HALF } from "../math/binary.js";
import type { Kind } from "./arguments.js";
import { type Plan, specOf } from "./options.js";

/** It starts again with the whole input's columns, widens them from that line on, or must keep them. */
export type Response = "restart" | "widen" | "keep";

/** What a conversion throws to be started again. */
export const RESTART = new Error("The columns have changed");
const MAX_NAMES_SHOWN = 100;

/** What the rows that have been written depend on. */
function outputOf({ columns, ragged, warnUnread, audit, ...rest }: ColumnOptions): string {
  const specs = entriesInOrder(columns).map(([key, spec]) => [
    key,
    { ...specOf(spec), evidence: undefined, optional: undefined, from: undefined },
  ]);
  return JSON.stringify([rest, specs]);
}

const readingOf = (options: ColumnOptions): string =>
  JSON.stringify(options, (key, value) => (key === "isEmpty" ? undefined : value));

/** An integer is within 2^53 if its high half, plus 2^21, has only 22 bits. */
function hasLargeInteger({ buffer, byteOffset, length }: BigInt64Array): boolean {
  const halves = new Int32Array(buffer, byteOffset, 2 * length);
  let bits = 0;
  for (let i = HIGH_HALF; i < halves.length; i += 2) bits |= halves[i] + 2 ** 21;
  return bits >>> 22 !== 0;
}

export class Drift {
  /** For columns that are kept: how many values each field that has none has had. */
  private readonly unread = new Map<string, number>();
  private current: ColumnOptions;
  private readonly fields: Set<string>;
  private hasMisfits = false;
  private isAbandoned = false;
  /** The columns that have had an integer that a float may not hold, and those that have gone from integers to floats. */
  private readonly large = new Set<string>();
  private readonly floated: string[] = [];

  /** @param complete Adds the options that are not about the columns. */
  constructor(
    private readonly plan: Plan,
    private readonly kind: Kind,
    private readonly response: Response,
    private readonly complete: (options: ColumnOptions) => BatchOptions,
  ) {
    this.current = plan.options(kind);
    // A Unix timestamp of another century, or a NaN among a table's integers, is no reason to stop.
    const isLenient = ({ unit, type, evidence }: Spec) =>
      unit || (/int/.test(type) && evidence?.holds === undefined);
    if (response === "keep")
      this.current = this.withColumns((spec) => (isLenient(spec) ? { ...spec, evidence: undefined } : spec));
    this.fields = new Set(
      entriesInOrder(this.current.columns).map(([key, spec]) => JSON.stringify(specOf(spec).from ?? key)),
    );
  }

  get options(): BatchOptions {
    const keepsBanner = this.plan.guess?.layout.keepsBanner;
    return this.complete({
      ...this.current,
      audit: { keepsBanner, onSurprise: (surprise) => this.meet(surprise) },
    });
  }

  /** What to say of the values that were left out, if any were. */
  report(): string | undefined {
    if (this.unread.size === 0) return undefined;
    const counts = [...this.unread].map(([name, count]) => `${name} (${count})`);
    const more = counts.length > MAX_NAMES_SHOWN ? ` and ${counts.length - MAX_NAMES_SHOWN} more` : "";
    return `The start of the input did not have these keys, so no column has their values: ${counts.slice(0, MAX_NAMES_SHOWN).join(", ")}${more}.`;
  }

  /** Passes on the batches until the columns change. It then reads on for the last columns, and throws `RESTART`. */
  async *watch(batches: AsyncIterable<Table>): AsyncGenerator<Table> {
    for await (const batch of batches) {
      if (this.response === "restart" && !this.plan.isFinal)
        for (const { key, type } of descriptionOf(batch).columns)
          if (type === "int64" && hasLargeInteger(batch.columns[key] as BigInt64Array)) this.large.add(key);
      if (!this.isAbandoned) yield batch;
    }
    if (!this.isAbandoned) return;
    this.plan.isFinal = !this.floated.some((key) => this.large.has(key));
    throw RESTART;
  }

  /** Gives up the output. Unless the new columns surely read the rows so far, the whole input must be surveyed. */
  private abandon(next: ColumnOptions): void {
    this.isAbandoned = true;
    const old = new Map(entriesInOrder(this.current.columns));
    if (next.decimal !== this.current.decimal || next.thousands !== this.current.thousands) throw RESTART;
    for (const [key, given] of entriesInOrder(next.columns)) {
      const [was, spec] = [specOf(old.get(key) ?? given), specOf(given)];
      const isSame = (["type", "scale", "unit", "layout"] as const).every((name) => was[name] === spec[name]);
      if (was.type === "int64" && spec.type === "float64") this.floated.push(key);
      else if (!isSame && !was.evidence?.isEmpty && spec.type !== "text" && spec.type !== "json")
        throw RESTART;
    }
  }

  private meet(surprise: Surprise): boolean {
    const { current, plan } = this;
    if (plan.isFinal || !plan.guess || (surprise.kind === "message" && this.hasMisfits)) return false;
    this.hasMisfits ||= surprise.kind === "message";
    const filled = plan.guess.survey.learn(surprise);
    if (this.response === "keep" && surprise.kind !== "width" && !plan.hasColumnList)
      return this.count(filled);
    const next = plan.options(this.kind);
    if (this.response === "keep") {
      const found = new Map(entriesInOrder(next.columns));
      this.current = {
        ...this.withColumns((spec, key) => ({ ...spec, ...placeOf(found.get(key) ?? spec) })),
        ragged: next.ragged,
      };
    } else {
      if (this.response === "restart" && outputOf(next) !== outputOf(current)) this.abandon(next);
      this.current = next;
    }
    if (readingOf(this.current) !== readingOf(current))
      throw { reopenWith: this.options } satisfies Reopening<BatchOptions>;
    return false;
  }

  /** Counts the values that have no column, and returns whether there are any. */
  private count(filled: readonly Field[]): boolean {
    const lost = filled.filter(({ from }) => !this.fields.has(JSON.stringify(from)));
    for (const { name, from } of lost) {
      const shown = name || `column_${(from as number) + 1}`;
      this.unread.set(shown, (this.unread.get(shown) ?? 0) + 1);
    }
    const isOverfull = this.plan.guess?.survey.hasLine === true && !("line" in this.current.columns);
    if (isOverfull) this.unread.set("others", (this.unread.get("others") ?? 0) + 1);
    return lost.length > 0 || isOverfull;
  }

  private withColumns(change: (spec: Spec, key: string) => Spec): ColumnOptions {
    const entries = entriesInOrder(this.current.columns).map(
      ([key, spec]) => [key, change(specOf(spec), key) as ColumnSpec] as const,
    );
    return { ...this.current, columns: withOrder(entries) };
  }
}

function placeOf(spec: ColumnSpec | Spec): Partial<Spec> {
  const { from, optional } = specOf(spec as ColumnSpec);
  return { from, optional };
}
