// The bytes of a table that is being written.

import { Ascii } from "../../ascii.js";
import { NO_BYTES } from "../bytes.js";

/** A word holds four bytes. `(word - n * Ones) & ~word & Tops` is not zero if one of them is below n. */
export const enum Lanes {
  Count = 4,
  Ones = 0x01010101,
  Tops = 0x80808080 | 0,
}

/** An output of up to this size is kept for the next table, since fresh memory is slow to touch. */
const MAX_KEPT = 0x1000000;
const spare = { bytes: NO_BYTES as Uint8Array };

/** Cells are written a word at a time, so each may leave a few bytes after its end for the next to cover. */
export class Output {
  bytes: Uint8Array = spare.bytes;
  view = new DataView(this.bytes.buffer);
  /** Up to here, there is room for a row. */
  private limit: number;

  /** @param rowBytes The most that a row takes, but for its text. */
  constructor(
    readonly isJson: boolean,
    private readonly rowBytes: number,
  ) {
    this.limit = this.bytes.length - rowBytes;
  }

  /** Makes room for `size` bytes at `pos`, and for the rest of a row after them. */
  reserve(pos: number, size: number): void {
    if (pos + size > this.limit) this.grow(pos, pos + size + this.rowBytes);
  }

  /** Writes a quote, in JSON only. */
  quote(pos: number): number {
    this.bytes[pos] = Ascii.Quote;
    return this.isJson ? pos + 1 : pos;
  }

  /** A copy of what was written. */
  finish(end: number) {
    if (this.bytes.length <= MAX_KEPT) spare.bytes = this.bytes;
    // Not `slice`, which V8 fills with zeros first.
    return new Uint8Array(this.bytes.subarray(0, end));
  }

  private grow(used: number, size: number): void {
    const larger = new Uint8Array(Math.max(size, Math.min(2 * this.bytes.length, 2 ** 32 - 1)));
    larger.set(this.bytes.subarray(0, used));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
    this.limit = larger.length - this.rowBytes;
  }
}
