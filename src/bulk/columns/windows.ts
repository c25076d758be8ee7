// The SIMD path for columns: the ordinary rows of one window at a time. It leaves any other row to rows.ts.

import { ErrorCode } from "../../errors.js";
import { Address, Size, Stride } from "../kernel/layout.js";
import type { Kernel } from "../simd.js";
import { convertCells, sizeOf } from "../types.js";
import { withRoom } from "./bytes.js";
import type { Cells } from "./cells.js";
import type { Layout } from "./layout.js";
import { NONE, type Settings } from "./settings.js";
import type { Column, Store } from "./store.js";
import { isUtf8 } from "./text.js";

/** Below this many bytes, the kernel costs more than it saves. */
export const MIN_WINDOW = 256;

export class Windows {
  /** The line ends in the rows last read. */
  lines = 0;
  /** Whether those rows ended well before their window did, so that the next row is probably odd. */
  stoppedEarly = false;
  /** Twice the last advance, so that the work lost at an odd row stays in proportion. */
  private size: number = MIN_WINDOW;
  /** The range of the current chunk that is in the kernel, while the kernel's `loads` equals this one. */
  private blockStart = 0;
  private blockEnd = 0;
  private loads = -1;

  constructor(
    private readonly kernel: Kernel,
    private readonly settings: Settings,
    private readonly layout: Layout,
    private readonly store: Store,
    private readonly cells: Cells,
  ) {}

  startChunk(): void {
    this.loads = -1;
  }

  /** Makes sure that a row of this length fits in the next window. */
  expectRow(length: number): void {
    this.size = Math.min(Math.max(this.size, 2 * length), Size.Window);
  }

  /** Adds rows from `start` on to the store, which has room for one, and returns the index after them. */
  read(bytes: Uint8Array, start: number): number {
    const { kernel, settings, layout, store } = this;
    if (
      this.loads !== kernel.loads ||
      (this.blockEnd < bytes.length && this.blockEnd - start < this.size >> 1)
    ) {
      // A whole chunk is copied with no view to allocate.
      this.blockStart = bytes.length <= Size.Block ? 0 : start;
      this.blockEnd = Math.min(bytes.length, this.blockStart + Size.Block);
      kernel.load(bytes, this.blockStart, this.blockEnd);
      this.loads = kernel.loads;
    }
    const from = Address.Input + start - this.blockStart;
    const length = Math.min(this.size, this.blockEnd - start, settings.maxLineLength + 1);
    const comment = settings.comment.length > 0 ? settings.comment[0] : NONE;
    const { delimiter, minFields, maxFields } = layout;
    const room = store.capacity - store.rows;
    let rows = kernel.run.splitRows(
      from,
      from + length,
      delimiter,
      settings.quote,
      comment,
      minFields,
      maxFields,
      room,
    );

    const stride = minFields * Stride.Pairs;
    for (let n = 0; n < store.columns.length && rows > 0; n++) {
      const column = store.columns[n];
      const first = Address.Cells + column.field * Stride.Pairs;
      column.valid.fill(1, store.rows, store.rows + rows);
      rows =
        column.kind === "text"
          ? this.readTexts(column, first, stride, rows)
          : this.readNumbers(column, first, stride, rows);
    }
    const advance = kernel.word(Address.Rows + 4 * rows) - from;
    store.rows += rows;
    this.lines = kernel.run.countLines(from, from + advance);
    this.stoppedEarly = advance <= length >> 1;
    const reachedEnd = start + length === bytes.length;
    if (!reachedEnd || this.stoppedEarly)
      this.size = Math.min(Math.max(MIN_WINDOW, 2 * advance), Size.Window);
    return start + advance;
  }

  /** Each of these fills a column, and returns the number of rows before its first bad cell. */
  private readTexts(column: Column, first: number, stride: number, rows: number): number {
    const { kernel } = this;
    const row = this.store.rows;
    const offset = column.offsets[row];
    const odd = kernel.run.copyTexts(first, stride, rows, this.settings.quote, offset | 0);
    kernel.copyOut(Address.Values, 4 * rows, column.raw, 4 * (row + 1));
    const size = (column.offsets[row + rows] - offset) | 0;
    column.text = withRoom(column.text, offset + size);
    kernel.copyOut(Address.Text, size, column.text, offset);
    for (let n = 0; n < odd; n++) {
      const index = kernel.word(Address.Odd + 4 * n);
      const cell = first + index * stride;
      if (!isUtf8(kernel.bytes, kernel.word(cell), kernel.word(cell + 4))) return index;
    }
    return rows;
  }

  private readNumbers(column: Column, rawFirst: number, rawStride: number, rows: number): number {
    const { kernel } = this;
    const { quote } = this.settings;
    const row = this.store.rows;
    const trimmed = column.padded || column.hasMissingValue;
    if (trimmed) kernel.run.trimCells(rawFirst, rawStride, rows, quote);
    const first = trimmed ? Address.Marks : rawFirst;
    const stride = trimmed ? Stride.Pairs : rawStride;

    let odd = rows;
    if (!column.hasMissingValue) {
      const point = this.settings.decimal;
      odd =
        column.kind === "fixed"
          ? kernel.run.convertFixed(first, stride, rows, column.scale, point)
          : convertCells(kernel, column.type, first, stride, rows, point);
      if (odd > 0 && !trimmed && kernel.run.trimCells(first, stride, rows, quote) > 0) {
        column.padded = true;
        return this.readNumbers(column, first, stride, rows);
      }
      const size = sizeOf(column.type);
      kernel.copyOut(Address.Values, size * rows, column.raw, size * row);
    }
    for (let n = 0; n < odd; n++) {
      const index = odd === rows ? n : kernel.word(Address.Odd + 4 * n);
      const cell = first + index * stride;
      const code = this.cells.storeNumber(
        column,
        row + index,
        kernel.bytes,
        kernel.word(cell),
        kernel.word(cell + 4),
      );
      if (code !== ErrorCode.Ok) return index;
    }
    return rows;
  }
}
