// With no header, the first row must show the delimiter.

import type { LineBuffer } from "../../input/line-buffer.js";
import { type Reporter, Warning } from "../../reporter.js";
import type { Wanted } from "../../spans.js";
import { Outcome } from "../format.js";
import { DECIMAL_WARNING, showDelimiters } from "./advice.js";
import type { Dialect } from "./dialect.js";
import { countsFromEnd, type FieldMap, NO_LIMIT } from "./field-map.js";
import type { Preview, Reading } from "./preview.js";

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

  /** Takes the line at the cursor, which is whole and not blank. A row is left there, to be read. */
  read(lineEnd: number): Outcome {
    const { dialect, lines, preview, reporter } = this;
    const { start } = lines;
    const { minFields } = preview;
    const isComment = preview.isComment(start);
    preview.isShort = false;
    const readings =
      isComment && lines.bytes[start] === dialect.comment[0] ? [] : preview.headings(start, isComment);
    if (preview.isShort) return Outcome.Wait;

    const splitting = readings.filter(({ count }) => count >= Math.max(minFields, 2));
    const plausible = splitting.filter(
      (reading) => !dialect.isNumberMark(reading.delimiter) && this.fitsNumbers(reading),
    );
    const empty = readings.find(({ filled }) => filled === 0);
    const chosen = plausible[0] ?? (minFields > 1 ? readings[0] : undefined);
    const fields = this.wanted.map(({ from }) => from as number);
    // If the first row has no delimiter, one in a later row is more likely part of a number.
    const isOneColumn =
      dialect.delimiters.length > 1 && splitting.length === 0 && minFields === 1 && !countsFromEnd(fields);
    const maxFilled = isOneColumn ? 1 : NO_LIMIT;
    const fieldMap = {
      delimiter: chosen?.delimiter ?? dialect.delimiters[0],
      fields,
      minFields,
      named: 0,
      maxNamed: maxFilled,
      maxFilled,
    };

    const isKept = empty && (dialect.keepsEmpty || (empty.hasQuotes && empty.count === 1 && minFields === 1));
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

  /** Whether no column of values would hold a delimiter, other than a comma among digits. */
  private fitsNumbers({ delimiter }: Reading): boolean {
    return this.preview
      .cellsOf(this.lines.start, delimiter)
      .every(
        ({ text, isAccepted }, n) =>
          this.wanted[n].isText || isAccepted || !/[,;|\t]/.test(text.trim()) || /^[\d.,+\- ]+$/.test(text),
      );
  }
}
