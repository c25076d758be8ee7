// Cells that are no field of their format: a whole record, its file, and a date joined with its time of day. Their slots
// follow the format's own.

import { Ascii, isBlank, isLineEnd } from "../../../ascii.js";
import { copyBytes } from "../../../format/bytes.js";
import { encodeUtf8 } from "../../../utf8.js";
import { afterLineEnd, findLineEnd, NO_BYTES, skipBlanks, trimBlanks, withRoom } from "../../bytes.js";
import { Address, Stride } from "../../kernel/memory.js";
import { COLUMN_TYPES } from "../../table/column-types.js";
import type { Cause } from "../../table/problem.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import { type Block, Cell, type Rewriter, Row, type Wanted, wantedAs } from "../spans.js";
import { type Format, Outcome } from "./format.js";
import type { InputState } from "./state.js";
import { makeValue } from "./unescape.js";

const LINE_JOINER: Rewriter = {
  rewrite(dst, pos, bytes, start, end) {
    let out = pos;
    for (let i = start; ; ) {
      const stop = findLineEnd(bytes, i, end);
      out = copyBytes(dst, out, bytes, i, stop);
      if (stop === end) return out;
      dst[out++] = Ascii.LineFeed;
      i = afterLineEnd(bytes, stop, end);
    }
  },
};

/** A time column with the option `clock`. */
class Clocked {
  /** The slots of its two fields, and of their join. */
  date = 0;
  clock = 0;
  slot = 0;
  joined: Uint8Array = NO_BYTES;

  constructor(private readonly column: Wanted) {}

  /** Writes a cell without its blanks, and returns the end, or -1 if it is missing or `pos` is. */
  append(dst: Uint8Array, pos: number, bytes: Uint8Array, from: number, to: number): number {
    if (pos < 0 || this.column.isMissing(bytes, from, to)) return -1;
    const start = skipBlanks(bytes, from, to);
    const end = copyBytes(dst, pos, bytes, start, trimBlanks(bytes, start, to));
    dst[end] = Ascii.Space;
    return end + 1;
  }

  fillRow(row: Row): void {
    const { date, clock } = this;
    if (row.cells[date] !== Cell.Plain || row.cells[clock] !== Cell.Plain) return;
    this.joined = withRoom(
      this.joined,
      row.ends[date] - row.starts[date] + row.ends[clock] - row.starts[clock] + 2,
    );
    const middle = this.append(this.joined, 0, row.bytesOf(date), row.starts[date], row.ends[date]);
    const end = this.append(this.joined, middle, row.bytesOf(clock), row.starts[clock], row.ends[clock]);
    if (end >= 0) row.setFrom(this.slot, this.joined, 0, end - 1, row.origins[date]);
  }

  /** Returns how many of the rows there was room for. */
  fillBlock(block: Block, rows: number): number {
    const { kernel } = block;
    const { bytes } = kernel;
    for (let row = 0; row < rows; row++) {
      const date = block.cellsOf(this.date) + row * Stride.Pairs;
      const clock = block.cellsOf(this.clock) + row * Stride.Pairs;
      const cell = block.cellsOf(this.slot) + row * Stride.Pairs;
      const start = block.reserve(
        kernel.word(date + 4) - kernel.word(date) + kernel.word(clock + 4) - kernel.word(clock) + 2,
      );
      if (start < 0) return block.cut(rows, row);
      const isAbsent = (kernel.word(date) | 1) === Address.Null || (kernel.word(clock) | 1) === Address.Null;
      const middle = this.append(
        bytes,
        isAbsent ? -1 : start,
        bytes,
        kernel.word(date),
        kernel.word(date + 4),
      );
      const end = this.append(bytes, middle, bytes, kernel.word(clock), kernel.word(clock + 4));
      kernel.setWord(cell, end < 0 ? Address.Absent : start);
      kernel.setWord(cell + 4, end < 0 ? Address.Absent : end - 1);
    }
    return rows;
  }
}

export class DerivedFormat implements Format {
  slots: readonly number[] = [];
  row = new Row(0);
  private readonly base: Format;
  /** The base's row, when the slots were last given out. */
  private baseRow: Row | undefined;
  private lineSlot = -1;
  private fileSlot = -1;
  /** The name of the input, and its bytes. */
  private file: string | undefined;
  private fileBytes: Uint8Array = NO_BYTES;
  private readonly hasLines: boolean;
  private readonly hasRejected: boolean;
  private readonly clocked: Clocked[];

  /** @param isLog Whether what is not UTF-8 becomes U+FFFD. */
  constructor(
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly wanted: readonly Wanted[],
    private readonly isLog: boolean,
    open: (wanted: readonly Wanted[]) => Format,
  ) {
    // The layout may cover both fields, so the column cannot judge either alone.
    const half = (column: Wanted, from: unknown): Wanted => ({
      ...wantedAs(column, from),
      accepts: (bytes, start, end) =>
        column.isMissing(bytes, start, end) ||
        bytes.subarray(start, end).some((byte) => (byte ^ Ascii.Zero) <= 9),
    });
    this.base = open(
      wanted.flatMap((column) =>
        COLUMN_TYPES[column.type].isDerived
          ? []
          : column.clock === undefined
            ? [column]
            : [half(column, column.from), half(column, column.clock)],
      ),
    );
    this.hasLines = wanted.some(({ type }) => type === "line");
    this.hasRejected = wanted.some(({ type }) => type === "rejected");
    this.clocked = wanted.filter(({ clock }) => clock !== undefined).map((column) => new Clocked(column));
  }

  read(): Outcome {
    const { lines } = this;
    const { start } = lines;
    const outcome = this.base.read();
    if (this.base.row !== this.baseRow) this.assignSlots();
    if (outcome === Outcome.Row) this.fillRow();
    const isKept =
      outcome === Outcome.Skip && this.hasRejected && this.reporter.isRejected && this.fillMalformed(start);
    return isKept ? Outcome.Passed : outcome;
  }

  readRest(): boolean {
    if (!this.base.readRest?.()) return false;
    this.fillRow();
    return true;
  }

  canSplit(): boolean {
    return this.base.canSplit?.() === true;
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    let rows = this.base.split?.(block, start, end, maxRows) ?? 0;
    for (let n = 0; n < this.clocked.length; n++) rows = this.clocked[n].fillBlock(block, rows);
    if (this.fileSlot >= 0) rows = this.fillFiles(block, rows);
    if (!this.hasLines) return rows;
    block.kernel.run.listRecords(block.cellsOf(this.lineSlot), rows);
    return block.dropReturns(rows);
  }

  advise(slot: number): Cause {
    return slot < this.base.row.cells.length ? this.base.advise?.(slot) : undefined;
  }

  finish(isLast: boolean): void {
    this.base.finish?.(isLast);
  }

  attach(state: InputState): void {
    this.base.attach(state);
    if (this.base.row !== this.baseRow) this.assignSlots();
  }

  share(): boolean {
    return this.base.share();
  }

  isBetweenRecords(): boolean {
    return this.base.isBetweenRecords();
  }

  /** A table's slots are known only once its header is. */
  private assignSlots(): void {
    const given = this.base.slots.values();
    const clocked = this.clocked.values();
    let count = this.base.row.cells.length;
    if (this.hasLines || this.hasRejected) this.lineSlot = count++;
    if (this.wanted.some(({ type }) => type === "file")) this.fileSlot = count++;
    this.slots = this.wanted.map(({ type, clock }) => {
      if (COLUMN_TYPES[type].isDerived) return type === "file" ? this.fileSlot : this.lineSlot;
      if (clock === undefined) return given.next().value as number;
      const own = clocked.next().value as Clocked;
      own.date = given.next().value as number;
      own.clock = given.next().value as number;
      own.slot = count++;
      return own.slot;
    });
    this.baseRow = this.base.row;
    this.row = new Row(count);
  }

  /** Undefined if the input has none. */
  private get name(): Uint8Array | undefined {
    const { file } = this.reporter;
    if (file !== this.file) this.fileBytes = encodeUtf8(file ?? "");
    this.file = file;
    return file === undefined ? file : this.fileBytes;
  }

  private fillFile(): void {
    const name = this.fileSlot >= 0 && this.name;
    if (name) this.row.setFrom(this.fileSlot, name, 0, name.length, this.lines.start);
  }

  private fillFiles(block: Block, rows: number): number {
    const { kernel } = block;
    const { name } = this;
    const start = name ? block.reserve(name.length) : Address.Absent;
    if (start < 0) return block.cut(rows, 0);
    if (name) kernel.bytes.set(name, start);
    for (let row = 0, cell = block.cellsOf(this.fileSlot); row < rows; row++, cell += Stride.Pairs) {
      kernel.setWord(cell, start);
      kernel.setWord(cell + 4, start + (name?.length ?? 0));
    }
    return rows;
  }

  /** Makes a row of the lines from `start` to the cursor, unless they are over the limit. */
  private fillMalformed(start: number): boolean {
    const { lineSlot, lines, row } = this;
    const { bytes } = lines;
    let stop = lines.start;
    while (stop > start && isGap(bytes[stop - 1], lines.hasLines)) stop--;
    if (stop === start || stop - start > lines.maxLineLength) return false;
    row.begin(bytes);
    this.fillFile();
    row.set(lineSlot, start, stop);
    if (!lines.onlyFeedsEndLines) row.rewrite(lineSlot, LINE_JOINER);
    makeValue(row, lineSlot, false);
    return true;
  }

  private fillRow(): void {
    const { base, lineSlot, lines, row } = this;
    row.beginAs(base.row, lines.bytes);
    for (let n = 0; n < this.clocked.length; n++) this.clocked[n].fillRow(row);
    this.fillFile();
    if (lineSlot < 0) return;
    row.set(lineSlot, lines.start, row.stop);
    base.setLine?.(row, lineSlot);
    if (row.lineEnds > 0) row.rewrite(lineSlot, LINE_JOINER);
    if (this.isLog) makeValue(row, lineSlot, false);
  }
}

/** Between JSON's records, there may be spaces and a comma too. */
function isGap(byte: number, hasLines: boolean): boolean {
  return isLineEnd(byte) || (!hasLines && (isBlank(byte) || byte === Ascii.Comma));
}
