// The third stage: a column turns spans into a typed array. It knows no format.

import { ErrorCode } from "../../../errors.js";
import { NO_BYTES } from "../../bytes.js";
import { Address, Stride } from "../../kernel/memory.js";
import type { Holds } from "../../kernel/settings/keyed.js";
import type { Kernel } from "../../simd.js";
import type { ColumnType } from "../../table/api.js";
import type { Evidence } from "../../table/audit.js";
import type { Explanation } from "../../table/problem.js";
import { checkFlag } from "../checks.js";
import type { Block, Hint, Wanted } from "../spans.js";
import type { Spellings } from "../spellings.js";
import type { Copy } from "../threads/parsed-chunk.js";

/** A column's options, as the user gave them. */
export interface Spec {
  readonly type: ColumnType;
  readonly from?: unknown;
  readonly missing?: readonly (string | number)[];
  readonly optional?: boolean;
  readonly scale?: number;
  readonly round?: boolean;
  readonly layout?: unknown;
  readonly unit?: string;
  readonly zone?: string;
  readonly clock?: unknown;
  readonly until?: number;
  readonly exact?: false;
  readonly abbreviations?: unknown;
  readonly inferred?: boolean;
  readonly evidence?: Evidence;
}

/** What a cell gives in place of `Ok` when its value is stored, but may not be what its writer meant. */
export const AMBIGUOUS = -1;
export type Verdict = ErrorCode | typeof AMBIGUOUS;

/** Whether the cell has a value, with or without a warning. @inline */
export function hasValue(verdict: Verdict): boolean {
  return verdict <= ErrorCode.Ok;
}

export abstract class Column implements Wanted {
  key: string;
  readonly from: unknown;
  readonly missing: readonly string[];
  readonly needsLayout: boolean;
  readonly type: ColumnType;
  holds: Holds | undefined;
  readonly clock: unknown;
  readonly isOptional: boolean;
  valid: Uint8Array = NO_BYTES;
  protected packed: readonly Uint8Array[] = [];
  abstract readonly isText: boolean;

  constructor(key: string, spec: Spec) {
    this.key = key;
    this.from = spec.from ?? key;
    this.isOptional = checkFlag(spec.optional, `columns.${key}.optional`);
    this.type = spec.type;
    this.holds = spec.evidence?.holds;
    this.clock = spec.type.startsWith("time") ? spec.clock : undefined;
    this.missing = spec.missing?.map((spelling) => `${spelling}`) ?? [];
    this.needsLayout =
      /^(time|time64|date)$/.test(spec.type) && spec.layout === undefined && spec.unit === undefined;
  }

  abstract accepts(bytes: Uint8Array, start: number, end: number): boolean;
  abstract isMissing(bytes: Uint8Array, start: number, end: number): boolean;
  /** Stores one cell. */
  abstract store(row: number, bytes: Uint8Array, start: number, end: number): Verdict;
  abstract storeMissing(row: number): void;
  /** Stores the cells at an address from `row` on, and returns how many come before the first that is not `Ok`. */
  abstract storeBlock(block: Block, cells: number, row: number, count: number): number;
  abstract explain(verdict: Verdict, bytes: Uint8Array, start: number, end: number): Explanation;
  /** What the user gets of the first rows. Unless it is `exact`, it may show spare room too. */
  abstract view(rows: number, exact: boolean): unknown;

  /** Views of the first rows, for another thread's column of the same type. */
  pack(rows: number): Uint8Array[] {
    return [this.valid.subarray(0, rows)];
  }

  /** Takes up what `pack` gave, and returns whether there is room for it. */
  unpack(packed: readonly Uint8Array[]): boolean {
    this.packed = packed;
    return true;
  }

  /** Stores the packed rows from `first` on, at `row`. */
  storePacked(first: number, row: number, count: number, copy: Copy): void {
    copy(this.valid, row, this.packed[0].subarray(first, first + count));
  }

  clear?(): void;

  assume(_: Hint): void {}

  /** These say that stored rows will stay, which a later column's bad cell could have prevented. */
  keepRow?(row: number): void;
  keepBlock?(block: Block, cells: number, row: number, count: number): void;

  /** Stores a key that stands alone. */
  storeFlag(row: number): void {
    this.storeMissing(row);
  }

  /** The bytes of text in the first rows. */
  textBytes(_: number): number {
    return 0;
  }

  /** Grows whenever a view of as many rows as before would be out of date. */
  version(): number {
    return 0;
  }

  /** Sets the number of rows that fit, and keeps the first `rows`. */
  resize(capacity: number, rows: number): void {
    this.valid = resized(this.valid, capacity, rows);
  }
}

export function wordsOf({ buffer, byteOffset, length }: Uint8Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length >> 2);
}

export function resized(bytes: Uint8Array, size: number, kept: number): Uint8Array {
  const copy = new Uint8Array(size);
  if (kept > 0) copy.set(bytes.subarray(0, kept));
  return copy;
}

/** Like `storeBlock`, one cell at a time. */
export function storeEach(
  column: Column,
  { kernel }: Block,
  cells: number,
  row: number,
  count: number,
): number {
  for (let i = 0; i < count; i++) {
    const start = kernel.word(cells + i * Stride.Pairs);
    const end = kernel.word(cells + i * Stride.Pairs + 4);
    if (start === Address.Absent || start === Address.Null) column.storeMissing(row + i);
    else if (column.store(row + i, kernel.bytes, start, end) !== ErrorCode.Ok) return i;
  }
  return count;
}

/** Runs the kernel's `trimCells` with these spellings. */
export function trimCells(
  kernel: Kernel,
  cells: number,
  count: number,
  spellings: Spellings,
  isText: boolean,
): number {
  kernel.bytes.set(spellings.packed, Address.Spellings);
  return kernel.run.trimCells(cells, count, spellings.packedCount, isText);
}
