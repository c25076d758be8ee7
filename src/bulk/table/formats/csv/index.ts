// CSV, with any delimiter. It finds the field map in the first lines, and then reads rows.

import { findLineEnd, skipBlanks } from "../../../bytes.js";
import type { ColumnOptions } from "../../api.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import { excerpt } from "../../problem.js";
import type { Reporter } from "../../reporter.js";
import { type Block, Row, type Wanted } from "../../spans.js";
import { type Format, Outcome, refuseLongLine, refuseUtf16 } from "../format.js";
import { Dialect } from "./dialect.js";
import { FirstRowSearch } from "./first-row.js";
import { HeaderSearch } from "./header.js";
import { HeaderNames } from "./header-names.js";
import { Preview } from "./preview.js";
import { Rows } from "./rows.js";

export class CsvFormat implements Format {
  slots: readonly number[];
  row = new Row(1);
  private readonly dialect: Dialect;
  private readonly search: HeaderSearch | FirstRowSearch;
  private readonly preview: Preview;
  private rows: Rows | undefined;
  private isFirstLine = true;

  constructor(
    options: ColumnOptions,
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly wanted: readonly Wanted[],
  ) {
    this.slots = wanted.map(() => 0);
    this.dialect = new Dialect(options, wanted);
    const Search = this.dialect.header ? HeaderSearch : FirstRowSearch;
    this.preview = new Preview(lines, this.dialect, wanted);
    this.search = new Search(lines, reporter, this.dialect, wanted, this.preview);
  }

  read(): Outcome {
    return this.rows ? this.rows.read() : this.readAboveRows();
  }

  canSplit(): boolean {
    return this.rows?.canSplit() === true;
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    return (this.rows as Rows).split(block, start, end, maxRows);
  }

  advise(slot: number): string | undefined {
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
    const isBlank = skipBlanks(bytes, start, lineEnd) === lineEnd;
    if (isBlank && dialect.keepsEmpty && !dialect.header) {
      this.row.stop = lineEnd;
      return Outcome.Row;
    }
    if (!isBlank && this.isFirstLine && refuseUtf16(lines, reporter, lineEnd)) return Outcome.Skip;
    this.isFirstLine &&= isBlank;
    const declared = /^"?sep=([\t -~])"?[,;\t]*$/i.exec(excerpt(bytes, start, lineEnd))?.[1].charCodeAt(0);
    if (declared !== undefined && !dialect.isDelimiterGiven && declared !== dialect.quote)
      dialect.delimiters = [declared];
    if (isBlank || declared !== undefined) {
      lines.passRecord(lineEnd, 0);
      return Outcome.Skip;
    }

    const outcome = search.read(lineEnd);
    if (search.fieldMap) {
      dialect.delimiters = [search.fieldMap.delimiter];
      this.rows = new Rows(
        lines,
        reporter,
        dialect,
        this.wanted,
        search.fieldMap,
        dialect.header
          ? new HeaderNames(
              dialect,
              search.fieldMap.delimiter,
              bytes.subarray(start, lineEnd),
              search.fieldMap.fields[0],
            )
          : undefined,
      );
      this.slots = this.rows.slots;
      this.row = this.rows.row;
    }
    return outcome;
  }
}
