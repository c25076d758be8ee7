// Reads UTF-8 lines into a store. This is the whole TypeScript path, and it finds every problem.

import { Ascii, isLineEnd } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { getKernel } from "../simd.js";
import type { ColumnOptions } from "./api.js";
import { countLines, findLineEnd, startsWith } from "./bytes.js";
import { Cells, storeMissing, storeText } from "./cells.js";
import { Layout, UNDECIDED } from "./layout.js";
import { excerpt, explainCell, makeProblem, type Problem } from "./problem.js";
import { Fields, Split } from "./record.js";
import { NONE, Settings } from "./settings.js";
import { type Column, Store } from "./store.js";
import { MIN_WINDOW, Windows } from "./windows.js";

/** What a step returns when its record is not all there yet. */
const INCOMPLETE = UNDECIDED;

export class Rows {
  readonly store: Store;
  readonly settings: Settings;
  /** What stopped the reading. */
  problem: Problem | undefined;
  /** The line and the offset in the stream of the next byte to read. */
  line = 1;
  offset = 0;
  /** The offset in the stream of the index 0 in the bytes being read. */
  private origin = 0;
  private afterReturn = false;
  /** Whether the rest of this line is to be dropped. */
  private dropping = false;
  private readonly onFull: () => void;
  private readonly layout: Layout;
  private readonly fields: Fields;
  private readonly cells: Cells;
  /** Undefined until it is needed, and null when the kernel cannot be used. */
  private windows: Windows | null | undefined;

  /** @param onFull Makes room in the store. */
  constructor(options: ColumnOptions, onFull: () => void) {
    this.store = new Store(options?.columns);
    const { columns } = this.store;
    this.settings = new Settings(
      options,
      columns.some((column) => typeof column.from === "string"),
    );
    this.onFull = onFull;
    this.layout = new Layout(this.settings, columns);
    this.fields = new Fields(this.settings.quote);
    this.cells = new Cells(this.settings);
  }

  /**
   * Reads the whole records in the range, and returns the index after them.
   * @param final Whether the input ends at `end`.
   */
  read(bytes: Uint8Array, start: number, end: number, final: boolean): number {
    const { store, layout } = this;
    this.origin = this.offset - start;
    this.windows?.startChunk();
    let mayBeOrdinary = true;
    let i = start;
    while (i < end && this.problem === undefined) {
      const byte = bytes[i];
      if (isLineEnd(byte)) {
        if (byte === Ascii.Return || !this.afterReturn) this.line++;
        this.afterReturn = byte === Ascii.Return;
        this.dropping = false;
        i++;
        continue;
      }
      this.afterReturn = false;
      if (this.dropping || startsWith(bytes, i, end, this.settings.comment)) {
        this.dropping = true;
        i = findLineEnd(bytes, i, end);
        continue;
      }

      // The kernel takes whole chunks, and not the part of a buffer that holds an unfinished record.
      const isLong = end === bytes.length && end - i >= MIN_WINDOW;
      const windows: Windows | null = mayBeOrdinary && isLong && layout.isKnown ? this.getWindows() : null;
      if (windows) {
        const next = windows.read(bytes, i);
        this.line += windows.lines;
        this.afterReturn = next > i && bytes[next - 1] === Ascii.Return;
        mayBeOrdinary = !windows.stoppedEarly;
        i = next;
      } else {
        const next = this.readRecord(bytes, i, end, final);
        if (next === INCOMPLETE) break;
        this.windows?.expectRow(next - i);
        mayBeOrdinary = true;
        i = next;
      }
      if (store.rows === store.capacity) {
        this.offset = this.origin + i;
        this.onFull();
      }
    }
    this.offset = this.origin + i;
    if (final && !layout.isKnown) this.problem ??= layout.nearest;
    return i;
  }

  private getWindows(): Windows | null {
    if (this.windows === undefined) {
      const kernel = getKernel();
      const windows = kernel && new Windows(kernel, this.settings, this.layout, this.store, this.cells);
      this.windows = windows?.knowsMissing ? windows : null;
    }
    return this.windows;
  }

  /** Reads the record at `start`, and returns the index of its line end. */
  private readRecord(bytes: Uint8Array, start: number, available: number, atEnd: boolean): number {
    const { fields, layout } = this;
    const full = available - start > this.settings.maxLineLength;
    const end = full ? start + this.settings.maxLineLength + 1 : available;
    const final = atEnd && !full;
    if (!layout.isKnown) {
      const next = layout.read(bytes, start, end, final, full, this.line, this.origin + start);
      this.problem = layout.problem;
      fields.delimiter = layout.delimiter;
      fields.keep = layout.minFields;
      if (next === UNDECIDED)
        return full ? this.refuse(Split.NeedsMore, bytes, start, start, end) : INCOMPLETE;
      this.line += countLines(bytes, start, next);
      return next;
    }

    const split = fields.split(bytes, start, end, final);
    if (split !== Split.Complete) {
      if (!full && (split === Split.NeedsMore || split === Split.NeedsQuote)) return INCOMPLETE;
      return this.refuse(split, bytes, start, fields.last, fields.stop);
    }
    if (fields.filled > 0 && this.storeRow(bytes, start)) this.store.rows++;
    if (fields.hasLineEnds) this.line += countLines(bytes, start, fields.stop);
    return fields.stop;
  }

  /** Reports a record that could not be split, and drops the line on which its `last` field starts. */
  private refuse(split: Split, bytes: Uint8Array, start: number, last: number, stop: number): number {
    const limit = `${this.settings.maxLineLength} bytes`;
    let cause =
      "opens a quote that never closes. If quotes are plain text here, set the option quote to false.";
    if (split === Split.Broken) {
      cause =
        "has more text after its closing quote. If quotes are plain text here, set the option quote to false.";
    } else if (split === Split.NeedsQuote) {
      cause = `opens a quote that does not close within ${limit}. See the options quote and maxLineLength.`;
    } else if (split === Split.NeedsMore) {
      cause = `starts a line that is longer than ${limit}. See the option maxLineLength.`;
    }
    const isTooLong = split === Split.NeedsMore || split === Split.NeedsQuote;
    const at = split === Split.NeedsMore ? start : last;
    this.report(
      isTooLong ? ErrorCode.ErrRange : ErrorCode.ErrSyntax,
      undefined,
      bytes,
      start,
      at,
      findLineEnd(bytes, at, stop),
      cause,
    );
    this.line += countLines(bytes, start, last);
    this.dropping = true;
    return last;
  }

  /** Puts the fields in the store's next row, and returns whether to keep it. */
  private storeRow(bytes: Uint8Array, start: number): boolean {
    const { fields, layout, store } = this;
    if (
      (fields.filled > layout.maxFields || fields.count < layout.minFields) &&
      !this.reportWidth(bytes, start)
    )
      return false;
    for (let n = 0; n < store.columns.length; n++) {
      const column = store.columns[n];
      if (column.field >= fields.count) {
        storeMissing(column, store.rows);
        continue;
      }
      const from = fields.start(column.field);
      const to = fields.end(column.field);
      const code =
        column.kind === "text"
          ? storeText(
              column,
              store.rows,
              bytes,
              from,
              to,
              fields.isQuoted(column.field) ? fields.quote : NONE,
            )
          : this.cells.storeNumber(column, store.rows, bytes, from, to);
      if (code === ErrorCode.Ok) continue;
      if (
        !this.report(
          code,
          column,
          bytes,
          start,
          from,
          to,
          explainCell(column, this.settings, code, bytes, from, to),
        )
      )
        return false;
      storeMissing(column, store.rows);
    }
    return true;
  }

  /** Reports a row with too few or too many fields. Only the first kind can be kept. */
  private reportWidth(bytes: Uint8Array, start: number): boolean {
    const { count, filled, stop, delimiter } = this.fields;
    const { minFields, maxFields } = this.layout;
    if (count < minFields) {
      const column = this.store.columns.find(({ field }) => field >= count);
      const cause = `has too few fields: ${count}, where the columns need ${minFields}.`;
      return this.report(ErrorCode.ErrSyntax, column, bytes, start, start, stop, cause);
    }
    const hint =
      delimiter === Ascii.Comma
        ? "If a comma is part of a number, set the option decimal or thousands. Otherwise quote the field that holds it."
        : "Quote a field that holds the delimiter, or set the option delimiter.";
    const cause = `has too many fields: ${filled}, where the ${this.settings.header ? "header" : "first row"} has ${maxFields}. ${hint}`;
    this.report(ErrorCode.ErrSyntax, undefined, bytes, start, start, stop, cause);
    return false;
  }

  /** Tells `onProblem` of the text from `from` to `to` in a record, and returns whether it said "missing". */
  private report(
    code: ErrorCode,
    column: Column | undefined,
    bytes: Uint8Array,
    start: number,
    from: number,
    to: number,
    cause: string,
  ): boolean {
    const line = this.line + (this.fields.hasLineEnds ? countLines(bytes, start, from) : 0);
    const problem = makeProblem(code, line, column?.key, this.origin + from, excerpt(bytes, from, to), cause);
    const { onProblem } = this.settings;
    const answer = onProblem?.(problem);
    if (answer !== "skip" && answer !== "missing") this.problem = problem;
    return answer === "missing";
  }
}
