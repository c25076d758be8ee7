// Reads a table's rows, once its field map is known.

import { Ascii } from "../../../../ascii.js";
import { ErrorCode } from "../../../../errors.js";
import { afterLineEnd, countLines, findLineEnd, skipBlanks, startsWith } from "../../../bytes.js";
import { type Cause, excerpt } from "../../../table/problem.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import { Answer, type Reporter, Warning } from "../../reporter.js";
import { Cell, Row, type Wanted } from "../../spans.js";
import { assignSlots, Outcome, refuseLongLine } from "../format.js";
import type { Seen } from "../state.js";
import { directiveOf, explainSplit, REPEATS, textToExamine } from "./advice.js";
import { Blocks } from "./blocks.js";
import type { Dialect } from "./dialect.js";
import { type FieldMap, readsAsRow } from "./field-map.js";
import { HeaderNames, Repeat } from "./header-names.js";
import { RowChecker } from "./shape.js";
import { ABSENT, Split, Splitter } from "./splitter.js";

const MOVED =
  "has the header's names in other places, as where files were joined, so the columns have moved. Read each part by itself.";

/** The line ends within a record. An escaped CR and the line feed that ends the record are one. */
function countInnerLines(bytes: Uint8Array, start: number, stop: number, end: number): number {
  return countLines(bytes, start, stop) - (afterLineEnd(bytes, stop - 1, end) - stop);
}

export class Rows {
  readonly slots: number[];
  readonly row: Row;
  readonly shape: RowChecker;
  readonly blocks: Blocks;
  private readonly splitter: Splitter;
  private readonly header: HeaderNames | undefined;
  /** The field of each slot. */
  private readonly fields: number[];
  /** Whether no column would refuse a repeated header. */
  private readonly isAllText: boolean;
  private readonly fitsKernel: boolean;
  private rowsSeen = 0;
  private trial: Row | undefined;

  constructor(
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly dialect: Dialect,
    private readonly wanted: readonly Wanted[],
    private readonly fieldMap: FieldMap,
    headerLine: Uint8Array | undefined,
    seen: Seen | undefined,
  ) {
    const { delimiter, fields } = fieldMap;
    // The first slot is watched for the header's names, so its field must be there.
    const watched = fields.filter((field) => field !== ABSENT).slice(0, 1);
    const [slots, distinct] = assignSlots([...watched, ...fields]);
    this.slots = slots.slice(watched.length);
    this.fields = distinct;
    this.row = new Row(distinct.length);
    this.splitter = new Splitter(dialect);
    this.splitter.keep(distinct);
    this.header = headerLine && new HeaderNames(dialect, delimiter, headerLine, watched[0]);
    const takesNames = watched.length > 0 && wanted.every(({ isText }, n) => isText || fields[n] === ABSENT);
    const fingerprints = (takesNames && this.header?.fingerprints) || [];
    this.isAllText = fingerprints.length > 0;
    this.shape = new RowChecker(lines, reporter, dialect, wanted, fieldMap, this.header, this.splitter, seen);
    this.blocks = new Blocks(reporter, dialect, fieldMap, this.shape, distinct, fingerprints);
    this.fitsKernel = this.blocks.fitsKernel;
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
    if (!isEmpty) this.rowsSeen = Math.min(this.rowsSeen + 1, 2);
    let isRow = isEmpty ? dialect.keepsEmpty || this.isLoneEmptyCell() : this.shape.check();
    if (isEmpty && !(isRow && this.holdsEmptyValues())) row.begin(bytes);
    else if (isRow) splitter.fill(row, bytes, this.fields);
    row.stop = splitter.stop;
    row.lineEnds = splitter.hasLineEnds ? countInnerLines(bytes, start, splitter.stop, end) : 0;
    if (isRow && !isEmpty) isRow = this.checkRepeat();
    if (isRow && this.shape.unread.check()) return Outcome.Row;
    lines.passRecord(row.stop, row.lineEnds);
    return Outcome.Skip;
  }

  get hasRows(): boolean {
    return this.shape.widths.seen.first > 0;
  }

  canSplit(): boolean {
    return this.fitsKernel && this.hasRows;
  }

  advise(slot: number): Cause {
    const { row } = this;
    const isWord = /^\P{N}*\p{L}/u.test(excerpt(row.bytesOf(slot), row.starts[slot], row.ends[slot]));
    const mayBeHeader = !this.dialect.header && this.rowsSeen === 1 && isWord;
    return (
      this.shape.adviseOnLine() ??
      (mayBeHeader ? "If the line is a header, set the option header to true." : undefined)
    );
  }

  /** Reports a row that is a header again, and returns whether to go on with it. */
  private checkRepeat(): boolean {
    const { header, isAllText, lines, reporter, row, wanted } = this;
    // A column of values refuses a name, so the kernel leaves such a row here in any case.
    if (!header || wanted.length === 0 || (isAllText && !reporter.isOpen(Warning.RepeatedHeader)))
      return true;
    if (row.cells[0] !== Cell.Plain || header.indexOf(row.bytesOf(0), row.starts[0], row.ends[0]) < 0)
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
    const cause = [
      `${REPEATS} It is read as a row.`,
      { text: 'To drop it, set the option strict and return "skip" from onProblem.', isOfCallback: true },
    ];
    return (
      !isAllText ||
      reporter.warn(Warning.RepeatedHeader, reporter.at(lines.start, row.stop, cause)) === Answer.Keep
    );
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

  /** Whether a row with nothing filled has text all the same: blanks in quotes, or with nulls any cell that is not one. */
  private holdsEmptyValues(): boolean {
    const { dialect, fieldMap, lines, splitter } = this;
    if (dialect.nulls) return splitter.count > 1 || Math.max(fieldMap.minFields, this.shape.usualWidth) <= 1;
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
      fieldMap.minFields <= 1 &&
      fieldMap.reach > 0 &&
      (fieldMap.named || this.shape.widths.seen.first) <= 1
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
}
