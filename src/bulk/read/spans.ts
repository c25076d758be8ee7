// All that formats and columns share: what a column asks for, and the spans of its cells. A format gives each
// distinct cell of a row a slot, and a span holds the cell's value, with no quotes or escapes.

import type { TimeLayout } from "../../index.js";
import { NO_BYTES, withRoom } from "../bytes.js";
import { Address, Size, Status, Stride } from "../kernel/memory.js";
import type { Holds } from "../kernel/settings/keyed.js";
import type { Kernel } from "../simd.js";
import type { ColumnType, TimeUnit } from "../table/api.js";
import type { ColumnLayout } from "./time/column-layout.js";

/** What a format knows of how a field writes its times. A column's own options come first. */
export interface Hint {
  /** It is asked only by a column of times, and may throw a `TypeError`. */
  readonly layout?: () => TimeLayout;
  readonly unit?: TimeUnit;
  /** The field's layout in each of a log's patterns. Undefined is any spelling, with syslog's. */
  readonly inPatterns?: readonly (ColumnLayout | undefined)[];
  /** Which of those the last row has, if there are several. */
  readonly choice?: { index: number };
}

/** What a format may know of a column. */
export interface Wanted {
  readonly key: string;
  readonly from: unknown;
  /** Whether it takes any text as it is. */
  readonly isText: boolean;
  /** Whether it holds times, and has no layout or unit of its own. */
  readonly needsLayout: boolean;
  /** Its own spellings of a missing cell. */
  readonly missing: readonly string[];
  readonly type: ColumnType;
  /** In JSON: the kinds of value that it may have, if that matters. */
  readonly holds?: Holds;
  /** The field with its time of day, if it has one. */
  readonly clock: unknown;
  /** Whether its field may be absent. */
  readonly isOptional: boolean;
  isMissing(bytes: Uint8Array, start: number, end: number): boolean;
  /** Whether it would read this cell with no problem. */
  accepts(bytes: Uint8Array, start: number, end: number): boolean;
  assume(hint: Hint): void;
}

/** A column as if it were found at another place. With no column, it stands for a format's own need of some text. */
export function wantedAs(column: Wanted | undefined, from: unknown): Wanted {
  return {
    key: column?.key ?? `${from}`,
    from,
    isText: column?.isText ?? true,
    missing: column?.missing ?? [],
    needsLayout: column?.needsLayout ?? false,
    type: column?.type ?? "text",
    get holds() {
      return column?.holds;
    },
    clock: undefined,
    isOptional: column?.isOptional ?? false,
    isMissing: (bytes, start, end) => column?.isMissing(bytes, start, end) ?? false,
    accepts: (bytes, start, end) => column?.accepts(bytes, start, end) ?? true,
    assume: (hint) => column?.assume(hint),
  };
}

export const enum Cell {
  /** The row has no such field, or has it with no value. */
  Absent,
  Null,
  /** A key alone, which says yes. */
  Flag,
  /** It has a span. */
  Plain,
}

/** Turns the bytes of a cell into its value at `pos`, and returns the end. It may need three times the room. */
export interface Rewriter {
  rewrite(dst: Uint8Array, pos: number, bytes: Uint8Array, start: number, end: number): number;
}

/** The spans of one row. */
export class Row {
  readonly cells: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Where each cell starts in the input. */
  readonly origins: Int32Array;
  /** Where the record stops in the input, before its line end, and the line ends within it. */
  stop = 0;
  lineEnds = 0;
  /** The bytes that each span lies in. */
  private readonly sources: Uint8Array[];
  private input: Uint8Array = NO_BYTES;
  private rewritten: Uint8Array = NO_BYTES;
  private used = 0;

  constructor(slots: number) {
    this.cells = new Uint8Array(slots);
    this.starts = new Int32Array(slots);
    this.ends = new Int32Array(slots);
    this.origins = new Int32Array(slots);
    this.sources = Array.from({ length: slots }, () => NO_BYTES);
  }

  /** Starts a row whose cells are all absent. */
  begin(input: Uint8Array): void {
    for (let slot = 0; slot < this.cells.length; slot++) this.cells[slot] = Cell.Absent;
    this.input = input;
    this.used = 0;
    this.lineEnds = 0;
  }

  /** Starts a row whose first cells, and whose extent, are another's. */
  beginAs(other: Row, input: Uint8Array = other.input): void {
    this.begin(input);
    for (let slot = 0; slot < other.cells.length; slot++) this.copy(slot, other, slot);
    this.stop = other.stop;
    this.lineEnds = other.lineEnds;
  }

  /** Gives a slot a span of the input. */
  set(slot: number, start: number, end: number): void {
    this.setFrom(slot, this.input, start, end, start);
  }

  setFrom(slot: number, bytes: Uint8Array, start: number, end: number, origin: number): void {
    this.cells[slot] = Cell.Plain;
    this.sources[slot] = bytes;
    this.starts[slot] = start;
    this.ends[slot] = end;
    this.origins[slot] = origin;
  }

  copy(slot: number, other: Row, from: number): void {
    this.setFrom(slot, other.sources[from], other.starts[from], other.ends[from], other.origins[from]);
    this.cells[slot] = other.cells[from];
  }

  /** Replaces a span with its value. */
  rewrite(slot: number, rewriter: Rewriter): void {
    const start = this.starts[slot];
    const end = this.ends[slot];
    this.rewritten = withRoom(this.rewritten, this.used + roomToRewrite(end - start));
    this.starts[slot] = this.used;
    this.used = rewriter.rewrite(this.rewritten, this.used, this.sources[slot], start, end);
    this.ends[slot] = this.used;
    this.sources[slot] = this.rewritten;
  }

  bytesOf(slot: number): Uint8Array {
    return this.sources[slot];
  }
}

export function roomToRewrite(length: number): number {
  return 3 * length + 32;
}

/** The spans of many rows, in the kernel's memory. Each slot's cells lie together. */
export class Block {
  readonly kernel: Kernel;
  /** The bytes from one slot's cells to the next's. */
  readonly pitch: number;
  rows = 0;
  private isAllUtf8: boolean | undefined;

  constructor(kernel: Kernel, pitch: number) {
    this.kernel = kernel;
    this.pitch = pitch;
  }

  begin(): void {
    this.isAllUtf8 = undefined;
    this.kernel.setWord(Status.RewrittenEnd, Address.Rewritten);
  }

  /** Notes that only the first `kept` of the rows are ordinary, and returns how many are left. */
  cut(rows: number, kept: number): number {
    if (kept >= rows) return rows;
    this.kernel.setWord(Status.IsBlocked, 1);
    return kept;
  }

  /** The address of so much room for a rewritten cell, or -1. */
  reserve(size: number): number {
    const start = this.kernel.word(Status.RewrittenEnd);
    if (start + size > Address.Rewritten + Size.Rewritten) return -1;
    this.kernel.setWord(Status.RewrittenEnd, start + size);
    return start;
  }

  /** Gives the cells that the kernel has listed their values, and returns how many of the rows there was room for. */
  rewrite(rows: number, rewriter: Rewriter): number {
    const { kernel, pitch } = this;
    const listEnd = kernel.word(Status.EscapedEnd);
    let kept = rows;
    for (let entry: number = Address.Escaped; entry < listEnd; entry += 4) {
      const cell = kernel.word(entry);
      const row = ((cell - Address.Cells) % pitch) / Stride.Pairs;
      if (row >= kept) continue;
      const start = kernel.word(cell);
      const end = kernel.word(cell + 4);
      const pos = this.reserve(roomToRewrite(end - start));
      if (pos < 0) {
        kept = row;
        continue;
      }
      const stop = rewriter.rewrite(kernel.bytes, pos, kernel.bytes, start, end);
      kernel.setWord(cell, pos);
      kernel.setWord(cell + 4, stop);
      kernel.setWord(Status.RewrittenEnd, stop);
    }
    return this.cut(rows, kept);
  }

  /** The same for cells of several lines, whose line ends all become line feeds. */
  dropReturns(rows: number): number {
    return this.cut(rows, this.kernel.run.dropReturns(rows, this.pitch));
  }

  cellsOf(slot: number): number {
    return Address.Cells + slot * this.pitch;
  }

  /** Where a row starts. The one after the last is where they end. */
  startOf(row: number): number {
    return this.kernel.word(Address.Rows + 4 * row);
  }

  /** True if no cell needs a check of its own. */
  isSurelyUtf8(): boolean {
    this.isAllUtf8 ??= this.kernel.run.isSurelyUtf8(this.startOf(0), this.startOf(this.rows)) === 1;
    return this.isAllUtf8;
  }
}
