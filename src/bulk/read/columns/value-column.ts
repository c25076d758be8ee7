// A column of values of one size. It settles blanks and missing cells, and a `Converter` reads the rest.

import { ErrorCode } from "../../../errors.js";
import { ARRAYS, isFloat, type NumericArray, sizeOf, Type } from "../../arrays.js";
import { NO_BYTES } from "../../bytes.js";
import { Address, Stride } from "../../kernel/memory.js";
import type { Kernel } from "../../simd.js";
import { type Explanation, excerpt, UTF16_HINT } from "../../table/problem.js";
import { isUtf8 } from "../../utf8.js";
import { float, int, storeValue } from "../../values.js";
import { trimEnd, trimStart } from "../spaces.js";
import type { Block, Hint } from "../spans.js";
import { Spellings } from "../spellings.js";
import type { Copy } from "../threads/parsed-chunk.js";
import { Column, hasValue, resized, type Spec, storeEach, trimCells, type Verdict } from "./column.js";
import type { Converter } from "./converter.js";
import type { Notation } from "./notation.js";
import { Sentinels } from "./sentinels.js";
import { NOT_UTF8 } from "./text.js";

/** Trimming a whole column pays when more than one cell in this many needs it. */
const UNTIDY_SHARE = 16;

export class ValueColumn extends Column {
  readonly isText = false;
  private readonly storage: Type;
  private readonly size: number;
  private values: NumericArray = NO_BYTES;
  /** The bytes of `values`. */
  private raw: Uint8Array = NO_BYTES;
  private spellings: Spellings;
  private readonly sentinels: Sentinels;
  /** Whether many of its last cells had blanks or were missing, so that the kernel trims them. */
  private isUntidy = false;
  /** Whether a spelling of "missing" is also a value. The kernel must then always look, if it can know them all. */
  private hasMissingValue: boolean | undefined;
  private canConvert = true;

  constructor(
    key: string,
    spec: Spec,
    readonly notation: Notation,
    private readonly converter: Converter,
  ) {
    super(key, spec);
    this.storage = converter.type;
    this.size = sizeOf(this.storage);
    this.spellings = spec.missing ? notation.spellingsOf(this.missing) : notation.missing;
    if (this.holds !== undefined && !spec.missing) this.missNothing();
    this.sentinels = new Sentinels(spec, notation, converter);
  }

  /** Takes no text for a missing value. */
  missNothing(): void {
    this.spellings = new Spellings([]);
  }

  accepts(bytes: Uint8Array, from: number, to: number): boolean {
    const start = trimStart(bytes, from, to);
    const end = trimEnd(bytes, start, to);
    return (
      this.spellings.has(bytes, start, end) ||
      hasValue(this.converter.read(bytes, start, end)) ||
      this.sentinels.covers(bytes, start, end)
    );
  }

  isMissing(bytes: Uint8Array, from: number, to: number): boolean {
    const start = trimStart(bytes, from, to);
    return this.spellings.has(bytes, start, trimEnd(bytes, start, to));
  }

  store(row: number, bytes: Uint8Array, from: number, to: number): Verdict {
    const start = trimStart(bytes, from, to);
    const end = trimEnd(bytes, start, to);
    if (!this.spellings.has(bytes, start, end)) {
      const verdict = this.converter.read(bytes, start, end);
      // After an error, the shared results may still hold a value from another reading.
      if (hasValue(verdict)) storeValue(this.storage, this.values, row);
      this.valid[row] = 1;
      const isMissing = !hasValue(verdict)
        ? this.sentinels.covers(bytes, start, end)
        : this.sentinels.isAt(this.raw, row * this.size, bytes, start, end);
      if (!isMissing) return verdict;
    }
    this.storeMissing(row);
    return ErrorCode.Ok;
  }

  override assume(hint: Hint): void {
    this.converter.assume?.(hint);
  }

  storeMissing(row: number): void {
    float.value = this.storage === Type.Bool ? 0 : NaN;
    int.hi = 0;
    int.lo = 0;
    storeValue(this.storage, this.values, row);
    this.valid[row] = 0;
  }

  override storeFlag(row: number): void {
    if (this.storage === Type.Bool) {
      this.raw[row] = 1;
      this.valid[row] = 1;
    } else {
      this.storeMissing(row);
    }
  }

  storeBlock(block: Block, rawCells: number, row: number, count: number): number {
    const { kernel } = block;
    const { size } = this;
    if (this.hasMissingValue === undefined) this.checkSpellings();
    if (!this.canConvert || this.converter.isPlainOnly) return storeEach(this, block, rawCells, row, count);
    const trims = this.isUntidy || this.hasMissingValue;
    if (trims)
      this.isUntidy = trimCells(kernel, rawCells, count, this.spellings, false) * UNTIDY_SHARE > count;
    const odd = this.converter.convert(kernel, trims ? Address.Marks : rawCells, count);
    if (!trims && odd * UNTIDY_SHARE > count) {
      this.isUntidy = true;
      return this.storeBlock(block, rawCells, row, count);
    }
    if (trims) this.copyValid(kernel, row, count);
    else this.valid.fill(1, row, row + count);
    const unsure = this.converter.isChecked
      ? this.converter.findUnsure?.(kernel, trims ? Address.Marks : rawCells, count)
      : 0;
    kernel.copyOut(Address.Values, size * count, this.raw, size * row);

    let stored = count;
    for (let n = 0; n < odd && stored === count; n++) {
      const index = kernel.word(Address.Odd + 4 * n);
      if (storeEach(this, block, rawCells + index * Stride.Pairs, row + index, 1) === 0) stored = index;
    }
    // The kernel compares stored values, so the cells that it took for missing need a look at their digits.
    for (let i = 0; i < stored && this.hasMissingValue && this.sentinels.isLossy; i++) {
      if (this.valid[row + i] === 0) storeEach(this, block, rawCells + i * Stride.Pairs, row + i, 1);
    }
    if (unsure === undefined) return this.countExact(block, rawCells, row, stored);
    for (let n = 0; n < unsure; n++) {
      const index = kernel.word(Address.Work + 4 * n);
      if (index >= stored || storeEach(this, block, rawCells + index * Stride.Pairs, row + index, 1) === 0)
        return Math.min(index, stored);
    }
    return stored;
  }

  /** How many of the stored cells come before the first that its type changes. */
  private countExact(block: Block, cells: number, row: number, count: number): number {
    const { kernel } = block;
    for (let i = 0; i < count; i++) {
      if (this.valid[row + i] === 0) continue;
      const cell = cells + i * Stride.Pairs;
      const end = kernel.word(cell + 4);
      const start = trimStart(kernel.bytes, kernel.word(cell), end);
      const mayChange = this.converter.mayChange?.(kernel.bytes, start, trimEnd(kernel.bytes, start, end));
      if (!mayChange) i = kernel.run.skipAlike(cells, i, count) - 1;
      else if (storeEach(this, block, cell, row + i, 1) === 0) return i;
    }
    return count;
  }

  explain(verdict: Verdict, bytes: Uint8Array, start: number, end: number): Explanation {
    if (!isUtf8(bytes, start, end)) return NOT_UTF8;
    const text = excerpt(bytes, start, end).trim();
    return text.includes("\0")
      ? ["holds a zero byte, as UTF-16 with no BOM does", UTF16_HINT]
      : this.converter.explain(verdict, text);
  }

  view(rows: number): NumericArray {
    return this.values.subarray(0, rows);
  }

  override pack(rows: number): Uint8Array[] {
    return [...super.pack(rows), this.raw.subarray(0, rows * this.size)];
  }

  override storePacked(first: number, row: number, count: number, copy: Copy): void {
    super.storePacked(first, row, count, copy);
    copy(this.raw, row * this.size, this.packed[1].subarray(first * this.size, (first + count) * this.size));
  }

  override resize(capacity: number, rows: number): void {
    super.resize(capacity, rows);
    this.raw = resized(this.raw, capacity * this.size, rows * this.size);
    this.values = new ARRAYS[this.storage](this.raw.buffer as ArrayBuffer, 0);
  }

  private isValue(word: Uint8Array): boolean {
    return hasValue(this.converter.read(word, 0, word.length));
  }

  private checkSpellings(): void {
    this.canConvert = !this.spellings.unpacked.some((word) => this.isValue(word));
    this.hasMissingValue =
      this.sentinels.patterns().length > 0 || this.spellings.words.some((word) => this.isValue(word));
  }

  private copyValid(kernel: Kernel, row: number, count: number): void {
    this.sentinels.dropIn(kernel, count);
    if (isFloat(this.storage)) kernel.run.markMissing(count, this.size);
    kernel.copyOut(Address.Valid, count, this.valid, row);
  }
}
