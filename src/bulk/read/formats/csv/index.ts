// CSV, with any delimiter. It finds the field map in the first lines, and then reads rows.

import { isLineEnd } from "../../../../ascii.js";
import { findLineEnd, skipBlanks } from "../../../bytes.js";
import type { ColumnOptions } from "../../../table/api.js";
import { type Cause, excerpt } from "../../../table/problem.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import type { Reporter } from "../../reporter.js";
import { type Block, Row, type Wanted } from "../../spans.js";
import { type Format, Outcome, refuseLongLine, refuseUtf16 } from "../format.js";
import type { InputState, Settled } from "../state.js";
import { Dialect } from "./dialect.js";
import { type FieldMap, mapFields } from "./field-map.js";
import { FirstRowSearch } from "./first-row.js";
import { HeaderSearch } from "./header.js";
import { Names } from "./names.js";
import { Preview } from "./preview.js";
import { Rows } from "./rows.js";
import { ABSENT } from "./splitter.js";

export class CsvFormat implements Format {
  slots: readonly number[] = [];
  row = new Row(1);
  // `attach` sets these.
  private state!: InputState;
  private dialect!: Dialect;
  private search!: HeaderSearch | FirstRowSearch;
  private preview!: Preview;
  private rows: Rows | undefined;
  private names: Names | undefined;

  constructor(
    private readonly options: ColumnOptions,
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly wanted: readonly Wanted[],
  ) {}

  attach(state: InputState): void {
    this.state = state;
    this.dialect = new Dialect(this.options, this.wanted);
    if (state.table) this.startRows(state.table);
    else this.startSearch();
  }

  private startSearch(): void {
    const { lines, wanted } = this;
    this.slots = wanted.map(() => 0);
    this.row = new Row(1);
    const Search = this.dialect.header ? HeaderSearch : FirstRowSearch;
    this.names ??= new Names(wanted.filter(({ from }) => typeof from === "string"));
    this.preview = new Preview(lines, this.dialect, wanted, this.names);
    this.search = new Search(lines, this.reporter, this.dialect, wanted, this.preview);
    this.rows = undefined;
  }

  share(): boolean {
    if (!this.rows?.hasRows) return false;
    this.rows.shape.widths.hasChanged = false;
    return true;
  }

  /** The columns may be others than those that the header was found for. */
  private startRows(table: Settled): void {
    const { dialect, wanted } = this;
    const { frame, header, places, seen } = table;
    const fields = wanted.map(({ from }) => (typeof from === "number" ? from : (places.get(from) ?? ABSENT)));
    dialect.delimiters = [frame.delimiter];
    const fieldMap = mapFields(frame, fields, wanted);
    this.rows = new Rows(this.lines, this.reporter, dialect, wanted, fieldMap, header, seen);
    table.seen = this.rows.shape.widths.seen;
    this.slots = this.rows.slots;
    this.row = this.rows.row;
  }

  /** A width that no other reader knows of bears on the later rows. A worker may have it from a wrong guess. */
  isBetweenRecords(): boolean {
    return !this.rows?.shape.widths.hasChanged && this.state.blanks === 0;
  }

  read(): Outcome {
    const { lines, rows, state } = this;
    if (!rows) return this.readAboveRows();
    if (!rows.shape.countsBlanks) return rows.read();
    // A blank line may be a missing value, unless it comes after the last row.
    const { bytes, line, start } = lines;
    const outcome = rows.read();
    if (outcome === Outcome.Row && state.blanks > 0) {
      this.reporter.audit?.onRemark?.({
        kind: "left-out",
        count: state.blanks,
        text: "",
        file: this.reporter.file,
        line: state.firstBlank,
      });
      state.blanks = 0;
    }
    if (outcome !== Outcome.Skip || !rows.hasRows || !isLineEnd(bytes[skipBlanks(bytes, start, lines.end)]))
      return outcome;
    this.reporter.events++;
    if (state.blanks++ === 0) state.firstBlank = line;
    return outcome;
  }

  canSplit(): boolean {
    return this.rows?.canSplit() === true && this.state.blanks === 0;
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    return (this.rows as Rows).blocks.split(block, start, end, maxRows);
  }

  advise(slot: number): Cause {
    return this.rows?.advise(slot);
  }

  finish(): void {
    if (!this.rows && this.search.nearest) this.reporter.stop(this.search.nearest);
  }

  private readAboveRows(): Outcome {
    const { dialect, lines, reporter, search } = this;
    const { bytes, start } = lines;
    if (this.preview.isStillShort()) return Outcome.Wait;
    const lineEnd = findLineEnd(bytes, start, lines.limitOf(start));
    if (lineEnd - start > lines.maxLineLength) {
      if (!dialect.isComment(bytes, start, lineEnd)) return refuseLongLine(lines, reporter, lineEnd);
      lines.dropThrough(start);
      return Outcome.Skip;
    }
    // With nulls and no header, any line holds values.
    const isRow = dialect.nulls !== undefined && !dialect.header;
    const isBlank = skipBlanks(bytes, start, lineEnd) === lineEnd && !(isRow && dialect.keepsEmpty);
    if (isBlank && dialect.keepsEmpty && !dialect.header) {
      this.row.stop = lineEnd;
      return Outcome.Row;
    }
    if (!isBlank && this.state.isFirstLine && refuseUtf16(lines, reporter, lineEnd)) return Outcome.Skip;
    this.state.isFirstLine &&= isBlank;
    const declared =
      isRow && dialect.isDelimiterGiven
        ? undefined
        : /^"?sep=([\t -~])"?[,;\t]*$/i.exec(excerpt(bytes, start, lineEnd))?.[1].charCodeAt(0);
    if (declared !== undefined && !dialect.isDelimiterGiven && declared !== dialect.quote)
      dialect.delimiters = [declared];
    if (isBlank || declared !== undefined) {
      lines.passRecord(lineEnd, 0);
      return Outcome.Syntax;
    }

    const outcome = search.read(lineEnd);
    if (!search.fieldMap) return outcome;
    this.settle(search.fieldMap, dialect.header ? bytes.slice(start, lineEnd) : undefined);
    return Outcome.Syntax;
  }

  private settle(
    { delimiter, named, allowed, directive, fields }: FieldMap,
    header: Uint8Array | undefined,
  ): void {
    const places = new Map<unknown, number>();
    for (const [n, { from }] of this.wanted.entries()) if (fields[n] !== ABSENT) places.set(from, fields[n]);
    this.state.table = { frame: { delimiter, named, allowed, directive }, header, places };
    this.startRows(this.state.table);
  }
}
