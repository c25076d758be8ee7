// The SIMD path: has the format split one window of lines in the kernel, and each column convert its cells.

import { gradeOf, sizeOfGrade } from "../grades.js";
import { Address, Size, Status, Stride } from "../kernel/memory.js";
import type { Kernel } from "../simd.js";
import type { Store } from "./columns/store.js";
import type { Format } from "./formats/format.js";
import type { LineBuffer } from "./input/line-buffer.js";
import { Block } from "./spans.js";

/** Below this many bytes, the kernel costs more than it saves. */
export const MIN_WINDOW = 256;
/** While the kernel takes no row, it is tried ever more rarely, down to once in this many. */
const MAX_REST = 64;
/** A window grows beyond its usual size to hold this many rows. */
const ROWS_IN_WINDOW = 8;

export class KernelPath {
  /** How many records to read one at a time before the next window. */
  rest = 0;
  private nextRest = 1;
  /** About twice the last advance, so that the work lost at an unusual row stays in proportion. */
  private size = 4 * MIN_WINDOW;
  private readonly block: Block;
  private readonly slots: number;
  private readonly maxRows: number;
  /** What is in the kernel: a version of the lines from an index on, unless its `loads` have moved on. */
  private version = -1;
  private loads = -1;
  private loadedStart = 0;
  private loadedEnd = 0;
  /** Views of the start of the lines' array, one for each grade. */
  private views: Uint8Array[] = [];
  private viewed: Uint8Array | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly lines: LineBuffer,
    private readonly format: Format,
    private readonly store: Store,
  ) {
    this.slots = format.row.cells.length;
    this.maxRows = Math.min(Size.Rows, Math.floor(Size.Cells / this.slots) - 1);
    // A tokenizer may read one row more, to see that the entry before it is complete.
    this.block = new Block(kernel, (this.maxRows + 1) * Stride.Pairs);
  }

  /** Whether it was made for the format's slots as they are now. */
  get isCurrent(): boolean {
    return this.slots === this.format.row.cells.length;
  }

  /**
   * Stores the ordinary rows at the cursor, as far as one window and the store's room go.
   * @returns The line ends within those rows, if they are asked for.
   */
  read(countsLines: boolean): number {
    const { block, format, kernel, lines, store } = this;
    const length = Math.min(
      this.size,
      lines.end - lines.start,
      lines.maxLineLength + 1,
      lines.barrier - lines.offset,
    );
    const start = this.load(length);
    block.begin();
    const split =
      format.split?.(block, start, start + length, Math.min(this.maxRows, store.capacity - store.rows)) ?? 0;
    const isBlocked = kernel.word(Status.IsBlocked) === 1;
    block.rows = split;
    const rows = store.addBlock(block, format.slots);

    const advance = block.startOf(rows) - start;
    const reachedEnd = advance === lines.end - lines.start;
    const isCounted = kernel.word(Status.CountedTo) === start + advance;
    const lineEnds = isCounted ? kernel.word(Status.LineEnds) : kernel.run.countLines(start, start + advance);
    lines.advance(lines.start + advance, lineEnds);
    let inner = 0;
    for (let row = 0; countsLines && lineEnds > rows && row < rows; row++)
      inner += kernel.run.countLines(block.startOf(row), kernel.word(Address.RowEnds + 4 * row));
    const largest =
      rows > 0
        ? Math.min(Math.max(Size.Window, ROWS_IN_WINDOW * ((advance / rows) | 0)), Size.Block)
        : this.size;
    const fitted = Math.min(Math.max(2 * advance, this.size >> 1, MIN_WINDOW), largest);
    if (isBlocked || rows < split) {
      this.nextRest = rows > 1 ? 1 : Math.min(2 * this.nextRest, MAX_REST);
      this.rest = this.nextRest;
      this.size = fitted;
    } else if (advance === 0) {
      // The row is longer than the window.
      if (length < this.size || this.size === Size.Block) this.rest = 1;
      else this.size = Math.min(2 * this.size, Size.Block);
    } else if (!reachedEnd) {
      this.size = fitted;
    }
    return inner;
  }

  /** Makes sure that the kernel has this many bytes from the cursor on, and returns their address. */
  private load(length: number): number {
    const { kernel, lines } = this;
    const { bytes, start, end } = lines;
    if (this.version !== lines.version || this.loads !== kernel.loads || start + length > this.loadedEnd) {
      this.loadedStart = end <= Size.Block ? 0 : start;
      this.loadedEnd = end <= Size.Block ? end : Math.min(end, start + Math.max(length, 4 * Size.Window));
      if (end <= Size.Block) this.loadFromStart(bytes, end);
      else kernel.load(bytes, this.loadedStart, this.loadedEnd);
      this.version = lines.version;
      this.loads = kernel.loads;
    }
    return Address.Input + start - this.loadedStart;
  }

  private loadFromStart(bytes: Uint8Array, end: number): void {
    if (this.viewed !== bytes) this.views = [];
    this.viewed = bytes;
    const grade = gradeOf(end);
    while (this.views.length <= grade) this.views.push(bytes.subarray(0, sizeOfGrade(this.views.length)));
    this.kernel.load(this.views[grade], 0, sizeOfGrade(grade));
  }
}
