// All that formats and columns share: what a column asks for, and the spans of its cells. A format gives each
// distinct cell of a row a slot, and a span holds the cell's value, with no quotes or escapes.

import type { TimeLayout } from "../../index.js";
import { NO_BYTES, withRoom } from "../bytes.js";
import { Address, Size, Status, Stride } from "../kernel/memory.js";
import type { Kernel } from "../simd.js";

/** What a bare number counts. */
export type TimeUnit = "s" | "ms" | "us" | "ns";

/** What a format knows of how a field writes its times. A column's own options come first. */
export interface Hint {
  /** It is asked only by a column of times, and may throw a `TypeError`. */
  readonly layout?: () => TimeLayout;
  readonly unit?: TimeUnit;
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
  /** Whether it would read this cell with no problem. */
  accepts(bytes: Uint8Array, start: number, end: number): boolean;
  assume(hint: Hint): void;
}

export const enum Cell {
  /** The row has no such field, or has it with no value. */
  Absent,
  Null,
  /** A key alone, which says yes. */
  Flag,
  /** The span lies in the input, or in the row's own bytes. */
  Plain,
  Rewritten,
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
  private input: Uint8Array = NO_BYTES;
  private rewritten: Uint8Array = NO_BYTES;
  private used = 0;

  constructor(slots: number) {
    this.cells = new Uint8Array(slots);
    this.starts = new Int32Array(slots);
    this.ends = new Int32Array(slots);
    this.origins = new Int32Array(slots);
  }

  /** Starts a row whose cells are all absent. */
  begin(input: Uint8Array): void {
    for (let slot = 0; slot < this.cells.length; slot++) this.cells[slot] = Cell.Absent;
    this.input = input;
    this.used = 0;
    this.lineEnds = 0;
  }

  set(slot: number, start: number, end: number): void {
    this.cells[slot] = Cell.Plain;
    this.starts[slot] = start;
    this.ends[slot] = end;
    this.origins[slot] = start;
  }

  /** Replaces a plain span with its value. */
  rewrite(slot: number, rewriter: Rewriter): void {
    const start = this.starts[slot];
    const end = this.ends[slot];
    this.rewritten = withRoom(this.rewritten, this.used + roomToRewrite(end - start));
    this.cells[slot] = Cell.Rewritten;
    this.starts[slot] = this.used;
    this.used = rewriter.rewrite(this.rewritten, this.used, this.input, start, end);
    this.ends[slot] = this.used;
  }

  bytesOf(slot: number): Uint8Array {
    return this.cells[slot] === Cell.Rewritten ? this.rewritten : this.input;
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
  /** Where the next rewritten cell goes. */
  private used: number = Address.Rewritten;

  constructor(kernel: Kernel, pitch: number) {
    this.kernel = kernel;
    this.pitch = pitch;
  }

  begin(): void {
    this.isAllUtf8 = undefined;
    this.used = Address.Rewritten;
  }

  /** Gives the cells that a tokenizer listed their values, and returns how many of the rows there was room for. */
  rewrite(rows: number, rewriter: Rewriter): number {
    const { kernel, pitch } = this;
    const listEnd = kernel.word(Status.EscapedEnd);
    let kept = rows;
    for (let entry: number = Address.Escaped; entry < listEnd; entry += 4) {
      const cell = kernel.word(entry);
      const start = kernel.word(cell);
      const end = kernel.word(cell + 4);
      if (this.used + roomToRewrite(end - start) > Address.Rewritten + Size.Rewritten) {
        kept = Math.min(kept, ((cell - Address.Cells) % pitch) / Stride.Pairs);
        continue;
      }
      kernel.setWord(cell, this.used);
      this.used = rewriter.rewrite(kernel.bytes, this.used, kernel.bytes, start, end);
      kernel.setWord(cell + 4, this.used);
    }
    if (kept < rows) kernel.setWord(Status.IsBlocked, 1);
    return kept;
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
