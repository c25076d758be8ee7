// Reads a table's rows, once its field map is known.

import { Ascii } from "../../../../ascii.js";
import { ErrorCode } from "../../../../errors.js";
import { countLines, findLineEnd, skipBlanks, startsWith } from "../../../bytes.js";
import { Address, Size, Status } from "../../../kernel/memory.js";
import { Backslashes, Csv } from "../../../kernel/settings/csv.js";
import { excerpt } from "../../../table/problem.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import { Answer, type Reporter, Warning } from "../../reporter.js";
import { type Block, Cell, Row, type Wanted } from "../../spans.js";
import { assignSlots, Outcome, refuseLongLine } from "../format.js";
import {
  adviseOnLine,
  adviseOnWideRow,
  directiveOf,
  explainSplit,
  explainUnclearQuote,
  textToExamine,
} from "./advice.js";
import { type Dialect, NONE, WHITESPACE } from "./dialect.js";
import { countsFromEnd, type FieldMap, NO_LIMIT, readsAsRow } from "./field-map.js";
import { type HeaderNames, Repeat } from "./header-names.js";
import { Split, Splitter } from "./splitter.js";
import { SWALLOWED, swallowsRows } from "./swallowed.js";

const REPEATS = "repeats the header, as where files were joined.";
const MOVED =
  "has the header's names in other places, as where files were joined, so the columns have moved. Read each part by itself.";

export class Rows {
  readonly slots: number[];
  readonly row: Row;
  private readonly splitter: Splitter;
  /** The field of each slot. */
  private readonly fields: number[];
  /** The width of the first row, or 0 before it. */
  width = 0;
  private rowsSeen = 0;
  private readonly warnsOfWidth: boolean;
  /** The last field whose place matters to any column. */
  private readonly lastField: number;
  private readonly settings: Int32Array;
  private readonly settingsBytes: Uint8Array;
  private trial: Row | undefined;
  /** How many fields at the start of a row are all read. */
  private readonly leadingRead: number;

  constructor(
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly dialect: Dialect,
    private readonly wanted: readonly Wanted[],
    private readonly fieldMap: FieldMap,
    private readonly header: HeaderNames | undefined,
  ) {
    [this.slots, this.fields] = assignSlots(fieldMap.fields);
    const read = new Set(this.fields);
    let leadingRead = 0;
    while (read.has(leadingRead)) leadingRead++;
    this.leadingRead = leadingRead;
    this.row = new Row(this.fields.length);
    this.splitter = new Splitter(dialect);
    this.splitter.keep(this.fields);
    this.warnsOfWidth =
      !dialect.ragged && !countsFromEnd(this.fields) && (dialect.header || fieldMap.delimiter !== WHITESPACE);
    this.lastField = this.fields.some((field) => field < 0) ? NO_LIMIT : fieldMap.minFields - 1;
    // A column of values refuses a repeated header anyway.
    const marks =
      header && wanted.length > 0 && wanted.every(({ isText }) => isText) ? header.fingerprints : [];
    this.settings = new Int32Array(Csv.Fields + this.fields.length + marks.length);
    this.settings.set(marks, Csv.Fields + this.fields.length);
    this.settingsBytes = new Uint8Array(this.settings.buffer);
    this.settings.set(this.fields, Csv.Fields);
  }

  read(): Outcome {
    const { dialect, fieldMap, lines, row, splitter } = this;
    const { bytes, start } = lines;
    const end = lines.limitOf(start);
    if (
      (fieldMap.directive !== undefined || dialect.comment.length > 0) &&
      this.passRemark(bytes, start, end)
    )
      return Outcome.Skip;

    // Going on from the last try keeps a long quoted cell linear, however often the reader is flushed.
    if (lines.mayStillWait() && splitter.staysOpen(bytes, start + lines.tried, end, fieldMap.delimiter))
      return Outcome.Wait;
    const split = splitter.split(bytes, start, end, lines.endsAtLimit(start), fieldMap.delimiter);
    if (split !== Split.Complete) return this.refuse(split);
    const isEmpty = splitter.filled === 0;
    let isRow = isEmpty ? dialect.keepsEmpty || this.isLoneEmptyCell() : this.checkShape();
    if (isEmpty && !(isRow && this.holdsQuotedBlanks())) row.begin(bytes);
    else if (isRow) splitter.fill(row, bytes, this.fields);
    row.stop = splitter.stop;
    row.lineEnds = splitter.hasLineEnds ? countLines(bytes, start, splitter.stop) : 0;
    if (isRow && !isEmpty) isRow = this.checkRepeat();
    if (isRow && this.checkUnread()) return Outcome.Row;
    lines.passRecord(row.stop, row.lineEnds);
    return Outcome.Skip;
  }

  canSplit(): boolean {
    return this.width > 0 && this.settingsBytes.length <= Size.Settings;
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    const { kernel, pitch } = block;
    const { dialect, fieldMap, settings, reporter } = this;
    const isWidthFixed = this.warnsOfWidth && reporter.isOpen(Warning.Width);
    const warnsOfQuotes = fieldMap.delimiter === WHITESPACE && reporter.isOpen(Warning.Quote);
    settings[Csv.Delimiter] = fieldMap.delimiter;
    settings[Csv.Quote] = dialect.quote;
    settings[Csv.Comment] = dialect.comment.length > 0 ? dialect.comment[0] : NONE;
    settings[Csv.Directive] = fieldMap.directive === undefined ? NONE : Ascii.Hash;
    settings[Csv.Backslashes] = dialect.hasEscapes
      ? Backslashes.InQuotes
      : warnsOfQuotes
        ? Backslashes.BeforeQuote
        : Backslashes.None;
    settings[Csv.KeepsEmpty] = +dialect.keepsEmpty;
    settings[Csv.MinFields] = isWidthFixed ? this.width : fieldMap.minFields;
    settings[Csv.MaxFields] = isWidthFixed ? this.width : NO_LIMIT;
    settings[Csv.MaxFilled] = reporter.isOpen(Warning.UnnamedField) ? fieldMap.maxNamed : fieldMap.maxFilled;
    if (reporter.isOpen(Warning.Unread))
      settings[Csv.MaxFilled] = Math.min(settings[Csv.MaxFilled], this.leadingRead);
    settings[Csv.Names] = reporter.isOpen(Warning.RepeatedHeader)
      ? settings.length - Csv.Fields - this.fields.length
      : 0;
    settings[Csv.Slots] = this.fields.length;
    kernel.bytes.set(this.settingsBytes, Address.Settings);
    const rows = kernel.run.splitCsv(start, end, maxRows, pitch);
    kernel.run.undoubleCells(dialect.quote, dialect.hasEscapes);
    // It counts the lines only where it met no quote.
    const maySwallow = this.warnsOfSwallowed && kernel.word(Status.CountedTo) === 0;
    return maySwallow
      ? block.cut(rows, kernel.run.findSwallower(rows, fieldMap.delimiter, this.width))
      : rows;
  }

  advise(slot: number): string | undefined {
    const { row } = this;
    const isWord = /^\P{N}*\p{L}/u.test(excerpt(row.bytesOf(slot), row.starts[slot], row.ends[slot]));
    const mayBeHeader = !this.dialect.header && this.rowsSeen === 1 && isWord;
    return (
      this.adviseOnLine() ??
      (mayBeHeader ? "If the line is a header, set the option header to true." : undefined)
    );
  }

  private get warnsOfSwallowed(): boolean {
    return this.dialect.isAudited && this.reporter.isOpen(Warning.SwallowedRows);
  }

  private adviseOnLine(): string | undefined {
    const line = textToExamine(this.lines.bytes, this.lines.start, this.splitter.stop);
    if (this.header?.repeatIn(this.lines.bytes, this.lines.start, this.splitter.stop) === Repeat.InPlace)
      return `The line ${REPEATS} Return "skip" from onProblem to drop it.`;
    return adviseOnLine(line, this.splitter.count, this.fieldMap, this.dialect);
  }

  /** Reports a row that is a header again, and returns whether to go on with it. */
  private checkRepeat(): boolean {
    const { header, lines, reporter, row, wanted } = this;
    // A column of values refuses a name, so the kernel leaves such a row here in any case.
    const isAllText = this.settings.length > Csv.Fields + this.fields.length;
    if (!header || wanted.length === 0 || (isAllText && !reporter.isOpen(Warning.RepeatedHeader)))
      return true;
    if (row.cells[0] === Cell.Absent || header.indexOf(row.bytesOf(0), row.starts[0], row.ends[0]) < 0)
      return true;
    if (!isAllText && this.readsAsRow()) return true;
    const repeat = header.repeatIn(lines.bytes, lines.start, row.stop);
    if (repeat === Repeat.No) return true;
    if (repeat === Repeat.Moved) {
      const problem = reporter.at(lines.start, row.stop, MOVED);
      if (isAllText) reporter.warnOnce(Warning.RepeatedHeader, problem);
      else reporter.stop(problem);
      return reporter.problem === undefined;
    }
    const cause = `${REPEATS} It is read as a row. To drop it, set the option strict and return "skip" from onProblem.`;
    return (
      !isAllText ||
      reporter.warn(Warning.RepeatedHeader, reporter.at(lines.start, row.stop, cause)) === Answer.Keep
    );
  }

  /** Reports a filled field that no column reads, and returns whether to go on with the row. */
  private checkUnread(): boolean {
    const { fields, lines, reporter, splitter } = this;
    if (!reporter.isOpen(Warning.Unread) || splitter.filled <= this.leadingRead) return true;
    const { count, stop } = splitter;
    const read = new Set(fields.map((field) => (field < 0 ? count + field : field)));
    let unread: [start: number, end: number, what: string] | undefined;
    splitter.split(lines.bytes, lines.start, stop, true, this.fieldMap.delimiter, (field, start, end) => {
      if (!read.has(field) && skipBlanks(lines.bytes, start, end) < end)
        unread ??= [start, end, `is in a field, at index ${field},`];
    });
    return !unread || reporter.warnOfUnread(...unread) === Answer.Keep;
  }

  /** Whether every column would read the last split. */
  private readsAsRow(): boolean {
    this.trial ??= new Row(this.wanted.length);
    return readsAsRow(this.splitter, this.lines.bytes, this.fieldMap, this.wanted, this.trial);
  }

  /** Drops the line if it is a comment or repeats the `#Fields:` line. */
  private passRemark(bytes: Uint8Array, start: number, end: number): boolean {
    const { dialect, fieldMap, lines, reporter, splitter } = this;
    const first = skipBlanks(bytes, start, end);
    const mayBeDirective = fieldMap.directive !== undefined && bytes[start] === Ascii.Hash;
    if (
      !mayBeDirective &&
      !startsWith(bytes, first, end, dialect.comment) &&
      !startsWith(bytes, start, end, dialect.comment)
    )
      return false;
    const lineEnd = findLineEnd(bytes, start, end);
    const directive = mayBeDirective ? directiveOf(bytes, start, lineEnd) : undefined;
    if (directive !== undefined && directive !== fieldMap.directive) {
      reporter.stop(
        reporter.at(
          start,
          lineEnd,
          "is a #Fields line with other names than the first, so the columns have moved. Read each part by itself.",
        ),
      );
    } else if (directive === undefined && !dialect.isComment(bytes, start, lineEnd)) {
      if (!dialect.isComment(bytes, first, lineEnd)) return false;
      // An indented comment could also be a row that starts with such a text.
      const isWhole =
        splitter.split(bytes, start, lineEnd, true, fieldMap.delimiter) === Split.Complete &&
        (dialect.ragged || splitter.count >= fieldMap.named);
      if (isWhole && this.readsAsRow()) return false;
    }
    lines.dropThrough(start);
    return true;
  }

  /** Whether a row with nothing filled has blanks in quotes, which are text, and all its fields. */
  private holdsQuotedBlanks(): boolean {
    const { dialect, fieldMap, lines, splitter } = this;
    if (!splitter.hasQuotes || splitter.count < fieldMap.minFields) return false;
    let isInQuotes = false;
    for (let i = lines.start; i < splitter.stop; i++) {
      if (lines.bytes[i] === dialect.quote) isInQuotes = !isInQuotes;
      else if (isInQuotes) return true;
    }
    return false;
  }

  /** In a table of one column, `""` is the only way to write a row with nothing in it. */
  private isLoneEmptyCell(): boolean {
    const { fieldMap, splitter } = this;
    return (
      splitter.count === 1 &&
      splitter.hasQuotes &&
      fieldMap.minFields === 1 &&
      (fieldMap.named || this.width) <= 1
    );
  }

  /** Reports a record that could not be split, and drops the line on which its last field starts. */
  private refuse(split: Split): Outcome {
    const { lines, reporter } = this;
    const { last, stop } = this.splitter;
    const isShort = split === Split.NeedsMore || split === Split.NeedsQuote;
    if (isShort && !lines.isOverLimit(lines.start)) return Outcome.Wait;
    if (split === Split.NeedsMore)
      return refuseLongLine(lines, reporter, findLineEnd(lines.bytes, lines.start, stop), last);
    const end = findLineEnd(lines.bytes, last, stop);
    const cause = explainSplit(
      split,
      textToExamine(lines.bytes, last, end),
      this.dialect,
      lines.maxLineLength,
    );
    reporter.ask(
      reporter.at(last, end, cause, undefined, isShort ? ErrorCode.ErrRange : ErrorCode.ErrSyntax),
    );
    lines.dropThrough(last);
    return Outcome.Skip;
  }

  /** Reports what is wrong or unclear in a row's quotes and width, and returns whether to go on with it. */
  private checkShape(): boolean {
    const { fieldMap, lines, reporter } = this;
    const { count, filled, stop, unclear, unclearStart } = this.splitter;
    const { start } = lines;
    this.rowsSeen = Math.min(this.rowsSeen + 1, 2);
    if (count < fieldMap.minFields) return this.reportTooFew();
    if (filled > fieldMap.maxFilled) {
      const fact = `has too many fields: ${filled}, where the ${fieldMap.named ? "header" : "first row"} has ${fieldMap.maxNamed}.`;
      reporter.ask(
        reporter.at(
          start,
          stop,
          `${fact} ${this.adviseOnLine() ?? adviseOnWideRow(fieldMap, this.width === 0)}`,
        ),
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
      swallowsRows(lines.bytes, start, stop, fieldMap.delimiter, count)
    ) {
      if (reporter.warn(Warning.SwallowedRows, reporter.at(start, stop, SWALLOWED)) !== Answer.Keep)
        return false;
    }
    if (filled > fieldMap.maxNamed && reporter.isOpen(Warning.UnnamedField)) {
      const cause =
        "has a value where the header has no name, so an earlier field may hold the delimiter. Name it in the header, or give a column its index in from.";
      if (reporter.warn(Warning.UnnamedField, reporter.at(start, stop, cause)) !== Answer.Keep) return false;
    }
    const expected = count < fieldMap.named ? fieldMap.named : this.width || count;
    if (count !== expected && this.warnsOfWidth && reporter.isOpen(Warning.Width)) {
      const fact = `has too ${count < expected ? "few" : "many"} fields: ${count}, where the ${count < fieldMap.named ? "header" : "first row"} has ${expected}`;
      const cause = `${fact}, so its cells may be in the wrong columns. ${this.adviseOnLine() ?? "If rows may differ in width, set the option ragged."}`;
      if (reporter.warn(Warning.Width, reporter.at(start, stop, cause)) !== Answer.Keep) return false;
    }
    this.width ||= count;
    return true;
  }

  private reportTooFew(): boolean {
    const { count, stop } = this.splitter;
    const { fields, minFields } = this.fieldMap;
    const { key } = this.wanted[fields.findIndex((field) => field >= count || -field > count)];
    const cause = `has too few fields: ${count}, where the columns need ${minFields}. ${this.adviseOnLine() ?? ""}`;
    return (
      this.reporter.ask(this.reporter.at(this.lines.start, stop, cause.trimEnd(), key)) === Answer.Missing
    );
  }
}
