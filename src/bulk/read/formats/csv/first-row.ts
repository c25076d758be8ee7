// With no header, the first row must show the delimiter.

import type { LineBuffer } from "../../input/line-buffer.js";
import { type Reporter, Warning } from "../../reporter.js";
import type { Wanted } from "../../spans.js";
import { Outcome } from "../format.js";
import { DECIMAL_WARNING, showDelimiters } from "./advice.js";
import type { Dialect } from "./dialect.js";
import { countsFromEnd, type FieldMap, mapFields, NO_LIMIT } from "./field-map.js";
import type { Preview, SplitRow } from "./preview.js";

/** How many short rows may come before the one that shows the delimiter. */
const MAX_SHORT_ROWS = 100;

export class FirstRowSearch {
  fieldMap: FieldMap | undefined;
  readonly nearest = undefined;

  constructor(
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly dialect: Dialect,
    private readonly wanted: readonly Wanted[],
    private readonly preview: Preview,
  ) {}

  /** Takes the line at the cursor, which is whole, and blank only if that is a row of values. A row is left there, to be read. */
  read(lineEnd: number): Outcome {
    const { dialect, lines, preview, reporter } = this;
    const { start } = lines;
    const { minFields, reach } = preview;
    const isComment = preview.isComment(start);
    preview.isShort = false;
    const readings =
      isComment && lines.bytes[start] === dialect.comment[0] ? [] : preview.headings(start, isComment);
    // A row that may be short need not show the delimiter.
    const mayBeShort =
      reach > 1 && (minFields <= 1 || readings[0]?.filled === 0) && dialect.delimiters.length > 1;
    const later = mayBeShort && !isComment && readings[0]?.count === 1 ? this.findWider(lineEnd) : undefined;
    if (preview.isShort && !(lines.isFlushing && readings[0]?.count === 1 && mayBeShort)) return Outcome.Wait;

    const needed = readings[0]?.count >= reach ? reach : minFields;
    const splitting = readings.filter(({ count }) => count >= Math.max(needed, 2));
    const plausible = splitting.filter(
      (reading) => !dialect.isNumberMark(reading.delimiter) && this.fitsNumbers(reading),
    );
    const empty = readings.find(({ filled }) => filled === 0);
    const chosen = plausible[0] ?? later ?? (reach > 1 ? readings[0] : undefined);
    const fields = this.wanted.map(({ from }) => from as number);
    // If the first row has no delimiter, one in a later row is more likely part of a number.
    const isOneColumn =
      dialect.delimiters.length > 1 && splitting.length === 0 && reach === 1 && !countsFromEnd(fields);
    const delimiter = chosen?.delimiter ?? dialect.delimiters[0];
    const fieldMap = mapFields(
      { delimiter, named: 0, allowed: isOneColumn ? 1 : NO_LIMIT },
      fields,
      this.wanted,
    );

    const isKept = empty && (dialect.keepsEmpty || (empty.hasQuotes && empty.count === 1 && reach === 1));
    if (isComment ? readings.length === 0 || !preview.readsAsRow(start, fieldMap, true) : empty && !isKept) {
      lines.passRecord(lineEnd, 0);
      return Outcome.Skip;
    }
    if (plausible.length > 1) {
      const advice = "Set the option delimiter, or decimal if a comma is a decimal mark.";
      reporter.stop(reporter.at(start, lineEnd, `could be split at ${showDelimiters(plausible)}. ${advice}`));
    } else if (dialect.delimiters.length > 1 && chosen?.delimiter === dialect.decimal && !chosen.hasQuotes) {
      reporter.warnOnce(Warning.Delimiter, reporter.at(start, lineEnd, DECIMAL_WARNING));
    }
    this.fieldMap = fieldMap;
    return Outcome.Skip;
  }

  /** The next row that has several fields, at a delimiter that is no mark within numbers if it has one. */
  private findWider(lineEnd: number): SplitRow | undefined {
    const { dialect, preview } = this;
    let start = preview.nextLine(lineEnd);
    for (let n = 0; start >= 0 && n < MAX_SHORT_ROWS; n++) {
      const wider = preview.isComment(start)
        ? []
        : preview.headings(start, true).filter(({ count }) => count > 1);
      if (wider.length > 0)
        return wider.find(({ delimiter }) => !dialect.isNumberMark(delimiter)) ?? wider[0];
      start = preview.nextLine(preview.lineEndOf(start));
    }
    return undefined;
  }

  /** Whether no column of values would hold a delimiter, other than a comma among digits. */
  private fitsNumbers({ delimiter }: SplitRow): boolean {
    return this.preview
      .cellsOf(this.lines.start, delimiter)
      .every(
        ({ text, isAccepted }, n) =>
          this.wanted[n].isText || isAccepted || !/[,;|\t]/.test(text.trim()) || /^[\d.,+\- ]+$/.test(text),
      );
  }
}
