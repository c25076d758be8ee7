// All the columns of a reading, and the tables that show them.

import type { ColumnOptions, Table } from "../../table/api.js";
import { DESCRIPTION, type Description } from "../../table/description.js";
import { entriesInOrder } from "../../table/order.js";
import { check, checkOrder } from "../checks.js";
import type { Block } from "../spans.js";
import type { Copy } from "../threads/parsed-chunk.js";
import { NO_ZONE } from "../time/refusals.js";
import type { Column } from "./column.js";
import { type MakeColumn, makeColumn, specOf, unknownColumnKeys } from "./kinds.js";
import type { Notation } from "./notation.js";

/** The arrays start with room for about this many cells, and at most this many rows. */
const FIRST_CELLS = 2 ** 18;
const FIRST_ROWS = 256;

export class Store {
  readonly columns: Column[];
  readonly unknownKeys: string[];
  /** The indexes of the columns that must be told which rows stay. */
  private readonly keepers: number[];
  private readonly types: Description["columns"];
  private description: Description | undefined;
  rows = 0;
  capacity = 0;
  /** The last batch, and what it was made for. It serves again while that stays the same. */
  private batch: Table | undefined;
  private batchVersion = 0;

  constructor({ columns: specs, order }: ColumnOptions, notation: Notation, make: MakeColumn = makeColumn) {
    checkOrder(order);
    const entries = typeof specs === "object" && specs !== null ? entriesInOrder(specs, order) : [];
    check(entries.length > 0 && !Array.isArray(specs), "columns", "an object with at least one column");
    const checked = entries.map(([key, given]) => ({ key, spec: specOf(key, given) }));
    this.columns = checked.map(({ key, spec }) => make(key, spec, notation));
    this.types = checked.map(({ key, spec: { type, scale = 0, zone } }) => ({
      key,
      type,
      scale,
      isLocal: zone === NO_ZONE,
    }));
    this.keepers = this.columns.flatMap((column, n) => (column.keepRow ? [n] : []));
    this.unknownKeys = checked.flatMap(({ key, spec }) => unknownColumnKeys(key, spec));
  }

  /** Makes room for `factor` times the rows, or for the first ones, but for no more than `most`. */
  grow(factor: number, most: number): void {
    const first = Math.min(FIRST_ROWS, Math.ceil(FIRST_CELLS / this.columns.length));
    this.capacity = Math.min(Math.max(Math.ceil(this.capacity * factor), this.capacity + first), most);
    for (const column of this.columns) column.resize(this.capacity, this.rows);
    this.batch = undefined;
  }

  get textBytes(): number {
    let bytes = 0;
    for (let n = 0; n < this.columns.length && this.rows > 0; n++)
      bytes += this.columns[n].textBytes(this.rows);
    return bytes;
  }

  /** Counts the row whose cells were just stored. */
  keepRow(): void {
    for (let n = 0; n < this.keepers.length; n++) this.columns[this.keepers[n]].keepRow?.(this.rows);
    this.rows++;
  }

  /** Stores a block's rows up to the first with a cell that is not `Ok`, and returns how many those are. */
  addBlock(block: Block, slots: readonly number[]): number {
    const { columns } = this;
    let count = block.rows;
    for (let n = 0; n < columns.length && count > 0; n++)
      count = columns[n].storeBlock(block, block.cellsOf(slots[n]), this.rows, count);
    for (let k = 0; k < this.keepers.length; k++) {
      const n = this.keepers[k];
      columns[n].keepBlock?.(block, block.cellsOf(slots[n]), this.rows, count);
    }
    this.rows += count;
    return count;
  }

  /** Adds rows that another thread has read, from what the columns have unpacked. */
  addPacked(first: number, count: number, copy: Copy): void {
    for (let n = 0; n < this.columns.length; n++) this.columns[n].storePacked(first, this.rows, count, copy);
    this.rows += count;
  }

  /** Forgets the rows, and any values of categories. */
  clear(): void {
    this.rows = 0;
    for (const column of this.columns) column.clear?.();
  }

  /** The rows so far, for good. */
  toTable(): Table {
    return this.view(true);
  }

  /** Views of the rows so far, whose room the next rows will take. */
  takeBatch(): Table {
    let version = 0;
    for (let n = 0; n < this.columns.length; n++) version += this.columns[n].version();
    if (this.batch?.rows !== this.rows || version !== this.batchVersion) this.batch = this.view(false);
    this.batchVersion = version;
    this.rows = 0;
    return this.batch;
  }

  private view(exact: boolean): Table {
    const { rows } = this;
    const table = {
      rows,
      columns: Object.fromEntries(this.columns.map((column) => [column.key, column.view(rows, exact)])),
      valid: Object.fromEntries(this.columns.map((column) => [column.key, column.valid.subarray(0, rows)])),
    };
    this.description ??= { columns: this.types, isBatch: !exact };
    return Object.defineProperty(table, DESCRIPTION, { value: this.description }) as Table;
  }
}
