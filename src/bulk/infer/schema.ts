// The one object that knows an input's columns. It learns from the sample, from the whole input, or from a record that
// surprised a reading, and gives the reader's options at any time.

import { Pipeline } from "../read/pipeline.js";
import type { ColumnOptions } from "../table/api.js";
import { type Ahead, Reaction, type Surprise } from "../table/audit.js";
import { withOrder } from "../table/order.js";
import { applyChoices, unknownItems } from "./choices.js";
import { type Doubt, Fields } from "./fields.js";
import { placeId } from "./names.js";
import { BATCH_ROWS, type Sample } from "./sample.js";
import { savedOptions } from "./saved.js";
import type { Choices, Planned, Structure } from "./types.js";

export class Schema {
  /** The name of what `auto` would find, if that has more columns. */
  better: string | undefined;
  /** Whether it has learnt from all of the input, so that its options are final. */
  isComplete: boolean;
  readonly isEmpty: boolean;
  private readonly structure: Structure;
  private readonly fields: Fields;
  /** The columns that have been written, which keep their names. If their types must stay too, `fixed` has their places. */
  private written: readonly Planned[] = [];
  private fixed: ReadonlySet<string> | undefined;

  /** @param structure It is undefined for an empty input. */
  constructor(
    private readonly sample: Sample,
    structure: Structure | undefined,
    private readonly choices: Choices,
  ) {
    this.isComplete = sample.isWhole;
    this.isEmpty = structure === undefined;
    this.structure = structure ?? { options: {}, fields: [] };
    this.fields = new Fields(
      { ...this.structure, options: { ...this.structure.options, ...choices.reader } },
      choices.mode,
    );
  }

  /** Whether the input can be read only once. */
  get isLive(): boolean {
    return this.sample.isLive;
  }

  get hasColumns(): boolean {
    return this.fields.count > 0 || Object.keys(this.choices.reader.columns ?? {}).length > 0;
  }

  /** Whether a column is text only until some cell shows how to read it. A reading would not notice that cell. */
  get isUndecided(): boolean {
    return this.fields.isUndecided;
  }

  /** Whether a value that no column reads is a surprise. That is not so if a column has each whole record. */
  get wantsAllValues(): boolean {
    // A dotted name in the user's list may turn out to be a path.
    if (this.choices.columns)
      return !this.isComplete && this.unknownItems().some(([name]) => name.includes("."));
    return !this.fields.hasLine || this.fixed !== undefined;
  }

  async learnSample(): Promise<void> {
    await this.learnFrom(false);
    this.fields.endSample(this.choices.badLines === "skip");
  }

  /** Reads the whole input, unless it is a pipe. */
  async learnAll(): Promise<void> {
    if (this.isComplete || this.isLive) return;
    this.isComplete = true;
    await this.learnFrom(true);
  }

  /** Reads the records that a reading has come to, so that one change of columns serves them all. */
  learnAhead({ bytes, state }: Ahead): void {
    const { options, make } = this.fields.reading();
    const pipeline = new Pipeline(
      { ...options, encoding: undefined, onProblem: () => "skip", onWarning() {} },
      ["maxDelay"],
      make,
    );
    pipeline.startChunk({ name: undefined, modified: Date.now(), state, warned: pipeline.reporter.warned });
    pipeline.push(bytes);
    while (pipeline.fillBatch(BATCH_ROWS)) pipeline.takeBatch();
  }

  /**
   * Takes in what a reading with its options has met.
   * @param onUnread Gets the name of each value that is left out, since the columns are fixed.
   */
  learn(surprise: Surprise, onUnread: (name: string) => void): Reaction {
    const { choices, fields, fixed } = this;
    if (this.isComplete || (fixed && surprise.kind === "cell")) return Reaction.GoOn;
    if (fixed && surprise.kind !== "width" && surprise.kind !== "nonFinite" && !choices.columns) {
      const names = fields.unreadIn(surprise, fixed);
      names.forEach(onUnread);
      return names.length > 0 ? Reaction.KeepLine : Reaction.GoOn;
    }
    return fields.learn(surprise) ? Reaction.Change : Reaction.GoOn;
  }

  /** Says that rows are being written with the columns as they are now, so that no later column takes one of their names. */
  keepNames(): void {
    this.written = this.plan();
  }

  /** Says that the output can take no other columns than these. */
  keepColumns(): void {
    this.keepNames();
    this.fixed = new Set(
      this.written.map(({ key, spec }) => (spec.type === "line" ? "line" : placeId(spec.from ?? key))),
    );
  }

  options(): ColumnOptions {
    const columns = this.plan();
    const { order, ...reader } = this.choices.reader;
    return {
      ...this.structure.options,
      ...this.fields.options(),
      exact: true,
      ...reader,
      ...(order && { order: columns.map(({ key }) => key) }),
      columns: withOrder(
        columns.map(({ key, spec, given }) => [
          key,
          given ?? (Object.keys(spec).length > 1 ? spec : spec.type),
        ]),
      ),
    } as ColumnOptions;
  }

  /** The options as plain JSON, with which another input gets the same columns. */
  saved(): ColumnOptions {
    return savedOptions(this.options(), this.hasColumns ? this.plan() : [], this.choices);
  }

  /** What may have been misread, as far as the schema can tell. */
  doubts(): Doubt[] {
    return this.fields.doubts().filter(({ kind }) => kind !== "spaces" || !this.choices.reader.delimiter);
  }

  /** The items of the user's list that name no column so far. */
  unknownItems(): [name: string, type?: string][] {
    return unknownItems(this.choices.columns ?? [], this.names());
  }

  names(): string[] {
    return applyChoices(
      this.fields,
      { ...this.choices, columns: undefined, badLines: undefined },
      this.written,
    ).map(({ key }) => key);
  }

  private plan(): readonly Planned[] {
    const columns = applyChoices(this.fields, this.choices, this.written);
    if (!this.fixed) return columns;
    // Only where a fixed column is, and whether a row may lack it, can still change.
    const places = new Map(columns.map(({ key, spec: { from, optional } }) => [key, { from, optional }]));
    return this.written.map(({ id, key, spec }) => ({ id, key, spec: { ...spec, ...places.get(key) } }));
  }

  private async learnFrom(readsAll: boolean): Promise<void> {
    this.fields.forgetCounts();
    const { options, make } = this.fields.reading();
    for await (const _ of this.sample.batches(options, make, undefined, readsAll));
  }
}
