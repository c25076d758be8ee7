// The two columns that users get which are not typed arrays.

import { decodeUtf8 } from "../../text.js";
import type { Unshared } from "../arrays.js";

/** A column of text, as UTF-8 in one array. */
export class TextColumn {
  /** Every row's bytes, end to end. In a batch, spare room may follow them. */
  readonly bytes: Unshared<Uint8Array>;
  /** Row `i` lies from `offsets[i]` to `offsets[i + 1]`. */
  readonly offsets: Unshared<Uint32Array>;
  /** The number of rows. */
  readonly length: number;

  /** @internal */
  constructor(bytes: Uint8Array, offsets: Uint32Array) {
    this.bytes = bytes as Unshared<Uint8Array>;
    this.offsets = offsets as Unshared<Uint32Array>;
    this.length = offsets.length - 1;
  }

  /** Makes the string of a row. It is empty for a row that is not there. */
  get(row: number): string {
    const start = this.offsets[row];
    const end = this.offsets[row + 1];
    return start < end ? decodeUtf8(this.bytes, start, end) : "";
  }

  /** Yields each row's string. */
  *[Symbol.iterator](): IterableIterator<string> {
    for (let row = 0; row < this.length; row++) yield this.get(row);
  }
}

/** A column of text, as codes into its distinct values. */
export class CategoryColumn {
  /** Each row's index in `values`, or 0 where it is missing. */
  readonly codes: Unshared<Uint32Array>;
  /** The values so far, in the order in which they first came. A code means the same in every batch. */
  readonly values: TextColumn;
  /** The number of rows. */
  readonly length: number;
  private readonly valid: Uint8Array;

  /** @internal */
  constructor(codes: Unshared<Uint32Array>, values: TextColumn, valid: Uint8Array) {
    this.codes = codes;
    this.values = values;
    this.length = codes.length;
    this.valid = valid;
  }

  /** Makes the string of a row. It is empty for a row that is missing or is not there. */
  get(row: number): string {
    return this.valid[row] === 1 ? this.values.get(this.codes[row]) : "";
  }

  /** Yields each row's string. */
  *[Symbol.iterator](): IterableIterator<string> {
    for (let row = 0; row < this.length; row++) yield this.get(row);
  }
}
