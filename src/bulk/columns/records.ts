// Reads one record at a time into the store. It finds every problem, on both paths.

import { ErrorCode } from "../../errors.js";
import { countLines, findLineEnd } from "./bytes.js";
import { type Cells, storeMissing, storeText } from "./cells.js";
import { Fields, Split } from "./fields.js";
import { INCOMPLETE, type Layout } from "./layout.js";
import { excerpt, explainCell, explainSplit, explainTooWide, makeProblem, type Problem } from "./problem.js";
import { NONE, type Settings } from "./settings.js";
import type { Column, Store } from "./store.js";

/** How far the reading has come. */
export class Progress {
  /** The line and the offset in the stream of the next byte to read. */
  line = 1;
  offset = 0;
  /** Whether the rest of this line is to be dropped. */
  dropping = false;
  /** What stopped the reading. */
  problem: Problem | undefined;
}

export class Records {
  private readonly fields: Fields;
  /** Where the record being read starts. It is at `progress.offset` in the stream. */
  private start = 0;

  constructor(
    private readonly progress: Progress,
    private readonly settings: Settings,
    private readonly layout: Layout,
    private readonly store: Store,
    private readonly cells: Cells,
  ) {
    this.fields = new Fields(settings.quote);
  }

  /** Reads the record at `start`, and returns the index to go on from, or `INCOMPLETE`. */
  read(bytes: Uint8Array, start: number, available: number, atEnd: boolean): number {
    const { fields, layout, progress } = this;
    const full = available - start > this.settings.maxLineLength;
    const end = full ? start + this.settings.maxLineLength + 1 : available;
    const final = atEnd && !full;
    this.start = start;
    if (!layout.isKnown) {
      const next = layout.read(bytes, start, end, final, full, progress.line, progress.offset);
      if (next === INCOMPLETE) return full ? this.refuse(Split.NeedsMore, bytes, start, end) : INCOMPLETE;
      progress.problem = layout.problem;
      progress.line += countLines(bytes, start, next);
      fields.delimiter = layout.delimiter;
      fields.keep = layout.minFields;
      return next;
    }

    const split = fields.split(bytes, start, end, final);
    if (split !== Split.Complete) {
      if (!full && (split === Split.NeedsMore || split === Split.NeedsQuote)) return INCOMPLETE;
      return this.refuse(split, bytes, fields.last, fields.stop);
    }
    if (fields.filled > 0 && this.checkWidth(bytes) && this.storeRow(bytes)) this.store.rows++;
    if (fields.hasLineEnds) progress.line += countLines(bytes, start, fields.stop);
    return fields.stop;
  }

  /** Reports a record that could not be split, and drops the line on which its `last` field starts. */
  private refuse(split: Split, bytes: Uint8Array, last: number, stop: number): number {
    const code =
      split === Split.NeedsMore || split === Split.NeedsQuote ? ErrorCode.ErrRange : ErrorCode.ErrSyntax;
    const from = split === Split.NeedsMore ? this.start : last;
    this.report(
      code,
      undefined,
      bytes,
      from,
      findLineEnd(bytes, from, stop),
      explainSplit(split, this.settings),
    );
    this.progress.line += countLines(bytes, this.start, last);
    this.progress.dropping = true;
    return last;
  }

  /** Reports a row with too few or too many fields, and returns whether to go on with it. */
  private checkWidth(bytes: Uint8Array): boolean {
    const { count, filled, stop, delimiter } = this.fields;
    const { minFields, maxFields } = this.layout;
    if (count < minFields) {
      const cause = `has too few fields: ${count}, where the columns need ${minFields}.`;
      return this.report(ErrorCode.ErrSyntax, this.firstColumnFrom(count), bytes, this.start, stop, cause);
    }
    if (filled <= maxFields) return true;
    const cause = explainTooWide(filled, maxFields, delimiter, this.settings);
    this.report(ErrorCode.ErrSyntax, undefined, bytes, this.start, stop, cause);
    return false;
  }

  private firstColumnFrom(field: number): Column | undefined {
    return this.store.columns.find((column) => column.field >= field);
  }

  /** Puts the fields in the store's next row, and returns whether to keep it. */
  private storeRow(bytes: Uint8Array): boolean {
    const { fields } = this;
    const { columns, rows: row } = this.store;
    for (let n = 0; n < columns.length; n++) {
      const column = columns[n];
      if (column.field < fields.count) {
        const from = fields.start(column.field);
        const to = fields.end(column.field);
        const quote = fields.isQuoted(column.field) ? fields.quote : NONE;
        const code =
          column.kind === "text"
            ? storeText(column, row, bytes, from, to, quote)
            : this.cells.storeNumber(column, row, bytes, from, to);
        if (code === ErrorCode.Ok) continue;
        const cause = explainCell(column, this.settings, code, bytes, from, to);
        if (!this.report(code, column, bytes, from, to, cause)) return false;
      }
      storeMissing(column, row);
    }
    return true;
  }

  /** Tells `onProblem` of the text from `from` to `to`, and returns whether it said "missing". */
  private report(
    code: ErrorCode,
    column: Column | undefined,
    bytes: Uint8Array,
    from: number,
    to: number,
    cause: string,
  ): boolean {
    const { progress, start } = this;
    const line = progress.line + (this.fields.hasLineEnds ? countLines(bytes, start, from) : 0);
    const offset = progress.offset + from - start;
    const problem = makeProblem(code, line, column?.key, offset, excerpt(bytes, from, to), cause);
    const { onProblem } = this.settings;
    const answer = onProblem?.(problem);
    if (answer !== "skip" && answer !== "missing") progress.problem = problem;
    return answer === "missing";
  }
}
