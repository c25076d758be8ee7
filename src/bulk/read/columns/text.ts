// Text, as UTF-8 in one array.

import { ErrorCode } from "../../../errors.js";
import { copyBytes } from "../../../format/bytes.js";
import { MAX_BYTES, NO_BYTES, skipBlanks, trimBlanks, withRoom } from "../../bytes.js";
import { Address, Stride } from "../../kernel/memory.js";
import { ENCODING_HINT, type Explanation } from "../../table/problem.js";
import { TextColumn } from "../../table/text-columns.js";
import { isUtf8 } from "../../utf8.js";
import type { Reporter } from "../reporter.js";
import type { Block } from "../spans.js";
import { Spellings } from "../spellings.js";
import type { Copy } from "../threads/parsed-chunk.js";
import { Column, resized, type Spec, storeEach, trimCells, type Verdict, wordsOf } from "./column.js";
import { DEFAULT_MISSING } from "./notation.js";

export const NOT_UTF8: Explanation = ["is not valid UTF-8, or not in the encoding given", ENCODING_HINT];

const GAPS = /* @__PURE__ */ new Spellings(DEFAULT_MISSING);

/** What the columns of text share: any UTF-8 is a value, unless the column has its own spellings of "missing". */
export abstract class Textual extends Column {
  readonly isText = true;
  private readonly spellings: Spellings | undefined;

  constructor(key: string, spec: Spec) {
    super(key, spec);
    if (this.missing.length > 0) this.spellings = new Spellings(this.missing);
  }

  accepts(bytes: Uint8Array, start: number, end: number): boolean {
    return isUtf8(bytes, start, end);
  }

  explain(_: Verdict): Explanation {
    return NOT_UTF8;
  }

  isMissing(bytes: Uint8Array, from: number, to: number): boolean {
    if (!this.spellings) return false;
    const start = skipBlanks(bytes, from, to);
    return this.spellings.has(bytes, start, trimBlanks(bytes, start, to));
  }

  /** The address of the cells with the missing ones absent, or 0 if the kernel cannot know them all. */
  protected withoutMissing({ kernel }: Block, cells: number, count: number): number {
    if (!this.spellings) return cells;
    trimCells(kernel, cells, count, this.spellings, true);
    return this.spellings.unpacked.length > 0 ? 0 : Address.Marks;
  }
}

export class TextBuilder extends Textual {
  private text: Uint8Array = NO_BYTES;
  /** The end of each text after a leading 0, and their bytes. */
  private offsets = new Uint32Array(1);
  private raw: Uint8Array = NO_BYTES;
  /** Whether its next value would be the first that inference has not seen empty. */
  private expectsNothing: boolean;

  constructor(
    key: string,
    private readonly spec: Spec,
    protected readonly reporter: Reporter,
  ) {
    super(key, spec);
    this.expectsNothing = spec.evidence?.isEmpty === true;
  }

  override clear(): void {
    this.expectsNothing = this.spec.evidence?.isEmpty === true;
  }

  override textBytes(rows: number): number {
    return this.offsets[rows];
  }

  store(row: number, bytes: Uint8Array, start: number, end: number): Verdict {
    if (this.isMissing(bytes, start, end)) {
      this.storeMissing(row);
      return ErrorCode.Ok;
    }
    if (!isUtf8(bytes, start, end)) return ErrorCode.ErrSyntax;
    if (
      this.expectsNothing &&
      !GAPS.has(bytes, skipBlanks(bytes, start, end), trimBlanks(bytes, skipBlanks(bytes, start, end), end))
    ) {
      this.reporter.surprise({ kind: "cell", from: this.from, bytes: bytes.subarray(start, end) });
      this.expectsNothing = false;
    }
    this.text = withRoom(this.text, this.offsets[row] + end - start);
    this.offsets[row + 1] = copyBytes(this.text, this.offsets[row], bytes, start, end);
    this.valid[row] = 1;
    return ErrorCode.Ok;
  }

  storeMissing(row: number): void {
    this.offsets[row + 1] = this.offsets[row];
    this.valid[row] = 0;
  }

  storeBlock(block: Block, rawCells: number, row: number, count: number): number {
    const { kernel } = block;
    if (this.expectsNothing) {
      // The plain path reads the first value.
      trimCells(kernel, rawCells, count, GAPS, true);
      kernel.bytes[Address.Valid + count] = 1;
      const gaps = kernel.bytes.indexOf(1, Address.Valid) - Address.Valid;
      if (gaps < count) return gaps > 0 ? this.storeBlock(block, rawCells, row, gaps) : 0;
    }
    const cells = this.withoutMissing(block, rawCells, count);
    if (cells === 0) return storeEach(this, block, rawCells, row, count);
    const offset = this.offsets[row];
    const odd = kernel.run.copyTexts(cells, count, offset | 0);
    kernel.copyOut(Address.Values, 4 * count, this.raw, 4 * (row + 1));
    kernel.copyOut(Address.Valid, count, this.valid, row);
    const size = (this.offsets[row + count] - offset) | 0;
    this.text = withRoom(this.text, offset + size);
    kernel.copyOut(Address.Text, size, this.text, offset);
    for (let n = 0; n < odd && !block.isSurelyUtf8(); n++) {
      const index = kernel.word(Address.Odd + 4 * n);
      const cell = cells + index * Stride.Pairs;
      if (!isUtf8(kernel.bytes, kernel.word(cell), kernel.word(cell + 4))) return index;
    }
    return count;
  }

  view(rows: number, exact: boolean): TextColumn {
    return new TextColumn(
      exact ? this.text.subarray(0, this.offsets[rows]) : this.text,
      this.offsets.subarray(0, rows + 1),
    );
  }

  override pack(rows: number): Uint8Array[] {
    return [
      ...super.pack(rows),
      this.raw.subarray(0, 4 * (rows + 1)),
      this.text.subarray(0, this.offsets[rows]),
    ];
  }

  override storePacked(first: number, row: number, count: number, copy: Copy): void {
    super.storePacked(first, row, count, copy);
    const { offsets } = this;
    const theirs = wordsOf(this.packed[1]);
    const text = this.packed[2].subarray(theirs[first], theirs[first + count]);
    this.text = withRoom(this.text, offsets[row] + text.length);
    copy(this.text, offsets[row], text);
    const shift = (offsets[row] - theirs[first]) | 0;
    for (let i = 1; i <= count; i++) offsets[row + i] = (theirs[first + i] + shift) | 0;
  }

  override version(): number {
    return this.text.length;
  }

  override resize(capacity: number, rows: number): void {
    super.resize(capacity, rows);
    const used = this.offsets[rows];
    const expected = rows > 0 ? Math.min(Math.floor((used / rows) * capacity), MAX_BYTES) : 0;
    if (expected > this.text.length || rows === 0) this.text = resized(this.text, expected, used);
    this.raw = resized(this.raw, 4 * (capacity + 1), rows > 0 ? 4 * (rows + 1) : 0);
    this.offsets = new Uint32Array(this.raw.buffer as ArrayBuffer);
  }
}
