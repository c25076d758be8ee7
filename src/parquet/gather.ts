// Copies rows into the kernel's memory, a slice at a time, until they make a row group.

import type { NumericArray } from "../bulk/arrays.js";
import type { Table } from "../bulk/table/api.js";
import type { CategoryColumn, TextColumn } from "../bulk/table/text-columns.js";
import type { Column } from "./columns.js";
import { Address, Header, Slice, Widening } from "./kernel/layout.js";
import type { Kernel } from "./wasm.js";

/** The rows of a group, which lie in the kernel's memory from `Address.Rows` to `end`. */
export interface Gathered {
  rows: number;
  end: number;
  /** Where each slice's first column is. */
  readonly slices: number[];
}

export const DEFAULT_GROUP_ROWS = 2 ** 17;
/** A code must fit 24 bits. */
const MAX_GROUP_ROWS = 2 ** 22;
/** A group also ends at a size. That grows with its rows and with its columns, each of which costs room in the footer. */
const [MIN_GROUP_BYTES, MAX_GROUP_BYTES, BYTES_A_ROW, BYTES_A_COLUMN] = [2 ** 25, 2 ** 28, 2 ** 8, 2 ** 14];
const [SLICE_CELLS, SLICE_TEXT] = [2 ** 19, 2 ** 22];

const noRows = (): Gathered => ({ rows: 0, end: Address.Rows, slices: [] });

const bytesOf = ({ buffer, byteOffset, BYTES_PER_ELEMENT: size }: NumericArray, start: number, end: number) =>
  new Uint8Array(buffer, byteOffset + start * size, (end - start) * size);

export class Gatherer {
  group = noRows();
  private readonly maxRows: number;
  private readonly maxBytes: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly columns: readonly Column[],
    rowGroupRows: number,
  ) {
    this.maxRows = Math.min(rowGroupRows, MAX_GROUP_ROWS);
    const wanted = Math.max(BYTES_A_ROW * this.maxRows, BYTES_A_COLUMN * Math.min(columns.length, 2 ** 12));
    this.maxBytes = Math.min(Math.max(wanted, MIN_GROUP_BYTES), MAX_GROUP_BYTES);
  }

  get isFull(): boolean {
    return this.group.rows === this.maxRows || this.group.end >= this.maxBytes;
  }

  /** The group lasts until more rows are added. */
  take(): Gathered {
    const { group } = this;
    this.group = noRows();
    return group;
  }

  /** Adds some of these rows, at least one, and returns where it stopped. */
  addSlice(table: Table, start: number, end: number): number {
    const { columns, group } = this;
    let rows = Math.min(
      end - start,
      this.maxRows - group.rows,
      Slice.Rows,
      Math.ceil(SLICE_CELLS / columns.length),
    );
    let textSize = this.textSizeOf(table, start, start + rows);
    while (rows > 1 && textSize > SLICE_TEXT) {
      rows >>= 1;
      textSize = this.textSizeOf(table, start, start + rows);
    }
    // A cell takes at most eight bytes and a bit.
    const most = group.end + textSize + columns.length * (2 * Header.Size + 9 * rows);
    // Memory costs little until it is used, so a second slice gets room for the whole group.
    this.kernel.reserve(group.rows > 0 ? Math.max(most, this.maxBytes) : most, group.end);
    group.slices.push(group.end);
    for (const column of columns) group.end = this.addColumn(group.end, column, table, start, start + rows);
    group.rows += rows;
    return start + rows;
  }

  private textSizeOf({ columns, valid }: Table, start: number, end: number): number {
    let size = 0;
    for (const { key, kind, widening } of this.columns) {
      if (kind === "category") {
        const { codes, values } = columns[key] as CategoryColumn;
        const { offsets } = values;
        const flags = valid[key];
        for (let i = start; i < end; i++)
          if (flags[i] === 1) size += offsets[codes[i] + 1] - offsets[codes[i]];
      } else if (widening === Widening.Text) {
        const { offsets } = columns[key] as TextColumn;
        size += offsets[end] - offsets[start];
      }
    }
    return size;
  }

  private addColumn(header: number, column: Column, table: Table, start: number, end: number): number {
    const { bytes, run, view } = this.kernel;
    const [cells, valid, rows] = [table.columns[column.key], table.valid[column.key], end - start];
    bytes.set(rows === valid.length ? valid : valid.subarray(start, end), Address.Valid);
    const count = run.makeMask(rows);
    view.setInt32(header + Header.Rows, rows, true);
    view.setInt32(header + Header.Count, count, true);
    view.setInt32(header + Header.TextSize, 0, true);
    if (count === 0) return header + Header.Size;

    const values =
      column.widening !== Widening.Text
        ? bytesOf(cells as NumericArray, start, end)
        : column.kind === "category" || (count < rows && this.hasHiddenText(cells as TextColumn, start, end))
          ? this.addEachText(header, cells as CategoryColumn | TextColumn, valid, start, end)
          : this.addText(header, cells as TextColumn, start, end);
    const out = header + Header.Size + view.getInt32(header + Header.TextSize, true);
    bytes.set(values, count === rows ? out : Address.Values);
    return count === rows ? out + values.length : run.addValues(out, rows, column.size);
  }

  /** Whether a missing cell has text, as it does once the user has cleared its flag. */
  private hasHiddenText({ offsets }: TextColumn, start: number, end: number): boolean {
    this.kernel.bytes.set(bytesOf(offsets, start, end + 1), Address.Values);
    return this.kernel.run.sizeOfTexts(end - start) !== offsets[end] - offsets[start];
  }

  /** Each of these two copies the text, and returns where each cell ends. */
  private addText(header: number, { bytes, offsets }: TextColumn, start: number, end: number): Uint8Array {
    const { kernel } = this;
    kernel.bytes.set(bytes.subarray(offsets[start], offsets[end]), header + Header.Size);
    kernel.view.setInt32(header + Header.TextSize, offsets[end] - offsets[start], true);
    kernel.view.setUint32(header + Header.TextStart, offsets[start], true);
    return bytesOf(offsets, start + 1, end + 1);
  }

  private addEachText(
    header: number,
    cells: CategoryColumn | TextColumn,
    valid: Uint8Array,
    start: number,
    end: number,
  ): Uint8Array {
    const { bytes: memory, view } = this.kernel;
    const {
      codes,
      values: { bytes, offsets },
    } = "codes" in cells ? cells : { codes: undefined, values: cells };
    const ends = new Uint32Array(end - start);
    let out = header + Header.Size;
    view.setUint32(header + Header.TextStart, out, true);
    for (let i = start; i < end; i++) {
      const index = codes ? codes[i] : i;
      const stop = valid[i] === 1 ? offsets[index + 1] : 0;
      for (let at = offsets[index]; at < stop; at++) memory[out++] = bytes[at];
      ends[i - start] = out;
    }
    view.setInt32(header + Header.TextSize, out - header - Header.Size, true);
    return bytesOf(ends, 0, ends.length);
  }
}
