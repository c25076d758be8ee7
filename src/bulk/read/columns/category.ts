// Text with few distinct values, as codes into a dictionary. A new value is added only once its row is kept.

import { ErrorCode } from "../../../errors.js";
import { NO_BYTES } from "../../bytes.js";
import { Address, Stride } from "../../kernel/memory.js";
import type { Explanation } from "../../table/problem.js";
import { CategoryColumn } from "../../table/text-columns.js";
import { isUtf8 } from "../../utf8.js";
import type { Block } from "../spans.js";
import type { Copy } from "../threads/parsed-chunk.js";
import { resized, type Verdict, wordsOf } from "./column.js";
import { codeOf, MAX_VALUE_BYTES, MAX_VALUES, newDictionary, valuesOf } from "./dictionary.js";
import { NOT_UTF8, Textual } from "./text.js";

/** In place of a code: the value is not in the dictionary yet. */
const NEW = -1;

export class CategoryBuilder extends Textual {
  private dictionary = newDictionary();
  private raw: Uint8Array = NO_BYTES;
  private codes = new Int32Array(0);
  /** Its number in the kernel's cache. */
  private owner = 0;
  /** The last row's value, if that is new, and whether the last block has any that is. */
  private newBytes: Uint8Array = NO_BYTES;
  private newStart = 0;
  private newEnd = 0;
  private blockHasNew = false;
  /** The code of each of another thread's values, once a row has had it. */
  private ownCodes = new Int32Array(0);

  store(row: number, bytes: Uint8Array, start: number, end: number): Verdict {
    if (this.isMissing(bytes, start, end)) {
      this.storeMissing(row);
      return ErrorCode.Ok;
    }
    this.codes[row] = this.dictionary.find(bytes, start, end);
    this.valid[row] = 1;
    if (this.codes[row] !== NEW) return ErrorCode.Ok;
    this.newBytes = bytes;
    this.newStart = start;
    this.newEnd = end;
    if (!isUtf8(bytes, start, end)) return ErrorCode.ErrSyntax;
    return this.dictionary.hasRoom(1, end - start) ? ErrorCode.Ok : ErrorCode.ErrRange;
  }

  storeMissing(row: number): void {
    this.codes[row] = 0;
    this.valid[row] = 0;
  }

  storeBlock(block: Block, rawCells: number, row: number, count: number): number {
    const { kernel } = block;
    const cells = this.withoutMissing(block, rawCells, count);
    this.owner ||= kernel.newOwner();
    const odd = cells === 0 ? count : kernel.run.findCodes(cells, count, this.owner);
    if (cells !== 0) {
      kernel.copyOut(Address.Values, 4 * count, this.raw, 4 * row);
      kernel.copyOut(Address.Valid, count, this.valid, row);
    }
    this.blockHasNew = false;
    for (let n = 0, values = 0, bytes = 0; n < odd; n++) {
      const index = cells === 0 ? n : kernel.word(Address.Odd + 4 * n);
      const start = kernel.word(rawCells + index * Stride.Pairs);
      const end = kernel.word(rawCells + index * Stride.Pairs + 4);
      if (start === Address.Absent || start === Address.Null) this.storeMissing(row + index);
      else if (this.store(row + index, kernel.bytes, start, end) !== ErrorCode.Ok) return index;
      if (this.codes[row + index] === NEW) {
        this.blockHasNew = true;
        bytes += end - start;
        if (!this.dictionary.hasRoom(++values, bytes)) return index;
      } else if (cells !== 0) {
        kernel.run.rememberCode(start, end, this.owner, this.codes[row + index]);
      }
    }
    return count;
  }

  override keepRow(row: number): void {
    if (this.codes[row] === NEW)
      this.codes[row] = codeOf(this.dictionary, this.newBytes, this.newStart, this.newEnd);
  }

  override keepBlock({ kernel }: Block, cells: number, row: number, count: number): void {
    for (let i = 0; i < count && this.blockHasNew; i++) {
      if (this.codes[row + i] !== NEW) continue;
      const start = kernel.word(cells + i * Stride.Pairs);
      const end = kernel.word(cells + i * Stride.Pairs + 4);
      this.codes[row + i] = codeOf(this.dictionary, kernel.bytes, start, end);
      kernel.run.rememberCode(start, end, this.owner, this.codes[row + i]);
    }
  }

  override explain(verdict: Verdict): Explanation {
    if (verdict !== ErrorCode.ErrRange) return NOT_UTF8;
    return [
      `is one value too many for a category, which holds ${MAX_VALUES} values or ${MAX_VALUE_BYTES >> 20} MiB`,
      "Read the column as text.",
    ];
  }

  view(rows: number): CategoryColumn {
    const codes = new Uint32Array(this.raw.buffer as ArrayBuffer, 0, rows);
    return new CategoryColumn(codes, valuesOf(this.dictionary), this.valid.subarray(0, rows));
  }

  override pack(rows: number): Uint8Array[] {
    const { bytes, offsets } = valuesOf(this.dictionary);
    return [
      ...super.pack(rows),
      this.raw.subarray(0, 4 * rows),
      new Uint8Array(offsets.buffer, 0, offsets.byteLength),
      bytes,
    ];
  }

  override unpack(packed: readonly Uint8Array[]): boolean {
    const values = packed[2].length / 4 - 1;
    // Even with no values there is a place for code 0, which a missing cell has.
    if (values >= this.ownCodes.length) this.ownCodes = new Int32Array(2 * values + 1);
    this.ownCodes.fill(NEW, 0, values);
    // The caller's own rows between the runs add values too, but far fewer than half the limits.
    return (
      super.unpack(packed) &&
      this.dictionary.hasRoom(values + MAX_VALUES / 2, packed[3].length + MAX_VALUE_BYTES / 2)
    );
  }

  override storePacked(first: number, row: number, count: number, copy: Copy): void {
    super.storePacked(first, row, count, copy);
    const { codes, ownCodes, packed, valid } = this;
    const theirs = wordsOf(packed[1]);
    const offsets = wordsOf(packed[2]);
    for (let i = 0; i < count; i++) {
      const code = theirs[first + i];
      // A mask gives a missing cell 0, since a branch on it could not be predicted.
      let own = ownCodes[code] & -valid[row + i];
      if (own === NEW) {
        own = codeOf(this.dictionary, packed[3], offsets[code], offsets[code + 1]);
        ownCodes[code] = own;
      }
      codes[row + i] = own;
    }
  }

  override clear(): void {
    this.dictionary = newDictionary();
    this.owner = 0;
  }

  override version(): number {
    return this.dictionary.size;
  }

  override resize(capacity: number, rows: number): void {
    super.resize(capacity, rows);
    this.raw = resized(this.raw, 4 * capacity, 4 * rows);
    this.codes = new Int32Array(this.raw.buffer as ArrayBuffer);
  }
}
