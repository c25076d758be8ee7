// The SIMD path for columns: the ordinary rows of one window at a time. It leaves any other row to records.ts.

import { Ascii, isLetter } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { Address, Size, Spelling, Stride } from "../kernel/layout.js";
import type { Kernel } from "../simd.js";
import { convertCells, isFloat, sizeOf } from "../types.js";
import { withRoom } from "./bytes.js";
import { type Cells, toLower } from "./cells.js";
import type { Layout } from "./layout.js";
import { NONE, type Settings } from "./settings.js";
import type { Column, Store } from "./store.js";
import { isUtf8 } from "./text.js";

/** Below this many bytes, the kernel costs more than it saves. */
export const MIN_WINDOW = 256;
/** Trimming a whole column pays when more than one cell in this many needs it. */
const UNTIDY_SHARE = 16;

export class Windows {
  /** False if the kernel would take a spelling of "missing", too long for it to know, for a value. */
  readonly knowsMissing: boolean = true;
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
  /** The spellings of "missing" in the kernel's form, and how many they are. */
  private readonly spellings = new Uint8Array(Spelling.MaxCount * Spelling.Size);
  private spellingCount = 0;
  /** Whether the window's rows are valid UTF-8, once a column has asked. */
  private isAllUtf8: boolean | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly settings: Settings,
    private readonly layout: Layout,
    private readonly store: Store,
    private readonly cells: Cells,
  ) {
    for (const text of settings.missing) {
      const fits = text.length <= Spelling.MaxLength && this.spellingCount < Spelling.MaxCount;
      if (fits) this.addSpelling(text);
      for (const column of store.columns) {
        if (column.kind === "text" || cells.read(column, text, 0, text.length) !== ErrorCode.Ok) continue;
        column.hasMissingValue = true;
        this.knowsMissing &&= fits;
      }
    }
  }

  private addSpelling(text: Uint8Array): void {
    const at = Spelling.Size * this.spellingCount++;
    for (const [i, byte] of text.entries()) {
      this.spellings[at + i] = toLower(byte);
      this.spellings[at + i + Spelling.CaseBits] = isLetter(byte) ? Ascii.LowerBit : 0;
    }
    this.spellings[at + Spelling.MaxLength] = text.length;
  }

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
      kernel.bytes.set(this.spellings, Address.Spellings);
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

    this.isAllUtf8 = undefined;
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
    if (odd === 0) return rows;
    this.isAllUtf8 ??=
      kernel.run.isSurelyUtf8(kernel.word(Address.Rows), kernel.word(Address.Rows + 4 * rows)) === 1;
    for (let n = 0; n < odd && !this.isAllUtf8; n++) {
      const index = kernel.word(Address.Odd + 4 * n);
      const cell = first + index * stride;
      if (!isUtf8(kernel.bytes, kernel.word(cell), kernel.word(cell + 4))) return index;
    }
    return rows;
  }

  private readNumbers(column: Column, rawFirst: number, rawStride: number, rows: number): number {
    const { kernel } = this;
    const { quote, decimal } = this.settings;
    const row = this.store.rows;
    const size = sizeOf(column.type);
    const trimmed = column.untidy || column.hasMissingValue;
    if (trimmed) {
      const changed = kernel.run.trimCells(rawFirst, rawStride, rows, quote, this.spellingCount);
      column.untidy = changed * UNTIDY_SHARE > rows;
    }
    const first = trimmed ? Address.Marks : rawFirst;
    const stride = trimmed ? Stride.Pairs : rawStride;
    const odd =
      column.kind === "fixed"
        ? kernel.run.convertFixed(first, stride, rows, column.scale, decimal)
        : convertCells(kernel, column.type, first, stride, rows, decimal);
    if (!trimmed && odd * UNTIDY_SHARE > rows) {
      column.untidy = true;
      return this.readNumbers(column, first, stride, rows);
    }
    if (trimmed) {
      if (isFloat(column.type)) kernel.run.markMissing(rows, size);
      kernel.copyOut(Address.Valid, rows, column.valid, row);
    }
    kernel.copyOut(Address.Values, size * rows, column.raw, size * row);

    for (let n = 0; n < odd; n++) {
      const index = kernel.word(Address.Odd + 4 * n);
      const start = kernel.word(first + index * stride);
      const end = kernel.word(first + index * stride + 4);
      const quoted = !trimmed && kernel.bytes[start] === quote ? 1 : 0;
      if (
        this.cells.storeNumber(column, row + index, kernel.bytes, start + quoted, end - quoted) !==
        ErrorCode.Ok
      )
        return index;
    }
    return rows;
  }
}
