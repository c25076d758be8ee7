// Walks over UTF-8 lines. It gives runs of ordinary rows to the kernel, and any other to records.ts.

import { Ascii, isLineEnd } from "../../ascii.js";
import { startsWith } from "../prefix.js";
import { getKernel } from "../simd.js";
import type { ColumnOptions } from "./api.js";
import { findLineEnd } from "./bytes.js";
import { Cells } from "./cells.js";
import { INCOMPLETE, Layout } from "./layout.js";
import { Progress, Records } from "./records.js";
import { Settings } from "./settings.js";
import { Store } from "./store.js";
import { MIN_WINDOW, Windows } from "./windows.js";

export class Lines {
  readonly progress = new Progress();
  readonly store: Store;
  readonly settings: Settings;
  private afterReturn = false;
  private readonly onFull: () => void;
  private readonly layout: Layout;
  private readonly cells: Cells;
  private readonly records: Records;
  /** Undefined until it is needed, and null when the kernel cannot be used. */
  private windows: Windows | null | undefined;

  /** @param onFull Makes room in the store. */
  constructor(options: ColumnOptions, onFull: () => void) {
    this.store = new Store(options?.columns);
    const hasNames = this.store.columns.some((column) => typeof column.from === "string");
    this.settings = new Settings(options, hasNames);
    this.onFull = onFull;
    this.layout = new Layout(this.settings, this.store.columns);
    this.cells = new Cells(this.settings);
    this.records = new Records(this.progress, this.settings, this.layout, this.store, this.cells);
  }

  /**
   * Reads the whole records in the range, and returns the index after them.
   * @param final Whether the input ends at `end`.
   */
  read(bytes: Uint8Array, start: number, end: number, final: boolean): number {
    const { progress, store, layout } = this;
    this.windows?.startChunk();
    let mayBeOrdinary = true;
    let i = start;
    while (i < end && progress.problem === undefined) {
      const byte = bytes[i];
      // The kernel takes whole chunks, and not the part of a buffer that holds an unfinished record.
      const isLong = end === bytes.length && end - i >= MIN_WINDOW;
      const windows: Windows | null = mayBeOrdinary && isLong && layout.isKnown ? this.getWindows() : null;
      let next = i + 1;
      if (isLineEnd(byte)) {
        if (byte === Ascii.Return || !this.afterReturn) progress.line++;
        progress.dropping = false;
      } else if (progress.dropping || startsWith(bytes, i, end, this.settings.comment)) {
        progress.dropping = true;
        next = findLineEnd(bytes, i, end);
      } else if (windows) {
        next = windows.read(bytes, i);
        progress.line += windows.lines;
        mayBeOrdinary = !windows.stoppedEarly;
      } else {
        next = this.records.read(bytes, i, end, final);
        if (next === INCOMPLETE) break;
        this.windows?.expectRow(next - i);
        mayBeOrdinary = true;
      }
      this.afterReturn = next > i && bytes[next - 1] === Ascii.Return;
      progress.offset += next - i;
      i = next;
      if (store.rows === store.capacity) this.onFull();
    }
    if (final && !layout.isKnown) progress.problem ??= layout.nearest;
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
}
