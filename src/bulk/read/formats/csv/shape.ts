// Reports what is wrong or unclear in the width and the quotes of a row that has just been split.

import type { Cause } from "../../../table/problem.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import { Answer, type Reporter, Warning } from "../../reporter.js";
import type { Wanted } from "../../spans.js";
import type { Seen } from "../state.js";
import {
  adviseOnLine,
  adviseOnWideRow,
  explainUnclearQuote,
  QUOTE_HINT,
  RAGGED_HINT,
  REPEATS,
  textToExamine,
} from "./advice.js";
import type { Dialect } from "./dialect.js";
import { type FieldMap, NO_LIMIT, widthFor } from "./field-map.js";
import { type HeaderNames, Repeat } from "./header-names.js";
import type { Splitter } from "./splitter.js";
import { SWALLOWED, swallowsRows } from "./swallowed.js";
import { Unread } from "./unread.js";
import { Widths } from "./widths.js";

export class RowChecker {
  readonly widths: Widths;
  readonly unread: Unread;
  /** The last field whose place matters to any column. */
  private readonly lastField: number;

  constructor(
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly dialect: Dialect,
    private readonly wanted: readonly Wanted[],
    private readonly fieldMap: FieldMap,
    private readonly header: HeaderNames | undefined,
    private readonly splitter: Splitter,
    seen: Seen | undefined,
  ) {
    this.widths = new Widths(dialect, fieldMap, seen);
    this.unread = new Unread(lines, reporter, fieldMap, splitter);
    this.lastField = fieldMap.fields.some((field) => field < 0) ? NO_LIMIT : fieldMap.reach - 1;
  }

  get warnsOfSwallowed(): boolean {
    return this.dialect.isAudited && !this.dialect.isDump && this.reporter.isOpen(Warning.SwallowedRows);
  }

  /** Whether an audit is told of the blank lines between rows, as it is in a table of one column. */
  get countsBlanks(): boolean {
    const { isAudited, keepsEmpty, nulls } = this.dialect;
    return isAudited && !keepsEmpty && !nulls && this.usualWidth === 1;
  }

  /** The width of the header or of the first row. It is 0 before either. */
  get usualWidth(): number {
    return Math.max(this.fieldMap.named, this.widths.seen.first);
  }

  /** Tells the kernel of the widths that are ordinary now. */
  describe(settings: Int32Array): void {
    const { fieldMap, reporter } = this;
    const filled = reporter.isOpen(Warning.UnnamedField) ? fieldMap.maxNamed : fieldMap.maxFilled;
    const read = reporter.isOpen(Warning.Unread) ? this.unread.leadingRead : NO_LIMIT;
    this.widths.describe(settings, reporter.isOpen(Warning.Width), Math.min(filled, read));
  }

  adviseOnLine(): Cause {
    const line = textToExamine(this.lines.bytes, this.lines.start, this.splitter.stop);
    if (this.header?.repeatIn(this.lines.bytes, this.lines.start, this.splitter.stop) === Repeat.InPlace)
      return [
        `The line ${REPEATS}`,
        { text: 'Return "skip" from onProblem to drop it.', isOfCallback: true },
      ];
    return adviseOnLine(line, this.splitter.count, this.fieldMap, this.dialect);
  }

  /** Returns whether to go on with the row. */
  check(): boolean {
    const { fieldMap, lines, reporter, widths } = this;
    const { count, filled, stop, unclear, unclearStart } = this.splitter;
    const { start } = lines;
    if (this.dialect.isAudited && filled <= fieldMap.maxFilled) this.audit();
    if (count < fieldMap.minFields) return this.reportTooFew();
    if (filled > fieldMap.maxFilled) {
      const fact = `has too many fields: ${filled}, where the ${fieldMap.named ? "header" : "first row"} has ${fieldMap.maxNamed}.`;
      reporter.ask(
        reporter.at(start, stop, [
          fact,
          this.adviseOnLine() ?? adviseOnWideRow(fieldMap, widths.seen.first === 0),
        ]),
      );
      return false;
    }
    if (unclear >= 0 && unclear <= this.lastField && reporter.isOpen(Warning.Quote)) {
      const cause = explainUnclearQuote(textToExamine(lines.bytes, unclearStart, stop), this.dialect);
      if (reporter.warn(Warning.Quote, reporter.at(unclearStart, stop, cause)) !== Answer.Keep) return false;
    }
    if (
      this.splitter.hasLineEnds &&
      this.warnsOfSwallowed &&
      swallowsRows(lines.bytes, start, stop, fieldMap.delimiter, this.usualWidth || count)
    ) {
      if (
        reporter.warn(Warning.SwallowedRows, reporter.at(start, stop, [SWALLOWED, QUOTE_HINT])) !==
        Answer.Keep
      )
        return false;
    }
    if (filled > fieldMap.maxNamed && reporter.isOpen(Warning.UnnamedField)) {
      const cause =
        "has a value where the header has no name, so an earlier field may hold the delimiter. Name it in the header, or give a column its index in from.";
      if (reporter.warn(Warning.UnnamedField, reporter.at(start, stop, cause)) !== Answer.Keep) return false;
    }
    const expected = widths.expectedFor(count);
    if (count !== expected && reporter.isOpen(Warning.Width)) {
      const fact = `has too ${count < expected ? "few" : "many"} fields: ${count}, where the ${count < fieldMap.named ? "header" : "first row"} has ${expected}`;
      const cause = [
        `${fact}, so its cells may be in the wrong columns.`,
        this.adviseOnLine() ?? RAGGED_HINT,
      ];
      if (reporter.warn(Warning.Width, reporter.at(start, stop, cause)) !== Answer.Keep) return false;
    }
    widths.keep(count);
    return true;
  }

  private audit(): void {
    const { count, filled } = this.splitter;
    // The range grows first, so a reader that reads this row again is not surprised twice.
    if (this.widths.stretch(count, filled))
      this.reporter.surprise({ kind: "width", ...this.columnsBeyond(count) });
    this.unread.audit();
  }

  /** The columns that a row of this width is too short for. */
  private columnsBeyond(count: number): { absent: string[]; places: unknown[] } {
    const absent = this.wanted.filter((_, n) => widthFor(this.fieldMap.fields[n]) > count);
    return { absent: absent.map(({ key }) => key), places: absent.map(({ from }) => from) };
  }

  private reportTooFew(): boolean {
    const { count, stop } = this.splitter;
    const { fields, minFields } = this.fieldMap;
    const { key } = this.wanted.find(
      ({ isOptional }, n) => !isOptional && widthFor(fields[n]) > count,
    ) as Wanted;
    const cause = [`has too few fields: ${count}, where the columns need ${minFields}.`, this.adviseOnLine()];
    return this.reporter.ask(this.reporter.at(this.lines.start, stop, cause, key)) === Answer.Missing;
  }
}
