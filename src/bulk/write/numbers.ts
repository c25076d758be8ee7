// Writes a column of integers or floats. `appendList` is faster than a call for each cell, so it prints a block of
// rows ahead, and each cell is then copied from that list.

import { Ascii } from "../../ascii.js";
import { appendFloat, MaxFloatLength } from "../../index.js";
import { countLeading } from "../../math/quad.js";
import { isFloat, type NumericArray, typeOf } from "../arrays.js";
import { appendList } from "../list/format.js";
import { Lanes, type Output } from "./output.js";

/** A number and the line feed after it. */
const CELL_BYTES = MaxFloatLength + 1;

/** The top bit of the first line feed in a word. No other byte of the list is below a space. @inline */
function feedsIn(word: number): number {
  return (word - Ascii.Space * Lanes.Ones) & Lanes.Tops;
}

export class NumberWriter {
  private readonly list: Uint8Array;
  private readonly view: DataView;
  /** Where the next row's cell starts in the list. */
  private next = 0;
  private readonly floats: Float64Array | Float32Array | undefined;
  private readonly values: NumericArray;
  /** The values again, and those of a block without its missing ones. A value is one word or two. */
  private readonly words: Int32Array;
  private readonly block: NumericArray;
  private readonly blockWords: Int32Array;

  constructor(
    column: NumericArray,
    private readonly valid: Uint8Array,
    blockRows: number,
  ) {
    const values = column.BYTES_PER_ELEMENT < 4 ? new Int32Array(column as Int16Array) : column;
    this.values = values;
    this.list = new Uint8Array(blockRows * CELL_BYTES + 2 * Lanes.Count);
    this.view = new DataView(this.list.buffer);
    this.floats = isFloat(typeOf(values)) ? (values as Float64Array | Float32Array) : undefined;
    this.words = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
    this.block = values.slice(0, blockRows);
    this.blockWords = new Int32Array(this.block.buffer);
  }

  /** Prints the rows that come next, but for the missing ones. */
  prepare(first: number, end: number): void {
    const hasGaps = this.valid.subarray(first, end).includes(0);
    const block = hasGaps ? this.gather(first, end) : this.values.subarray(first, end);
    this.list[appendList(this.list, 0, block)] = Ascii.LineFeed;
    this.next = 0;
  }

  private gather(first: number, end: number): NumericArray {
    const { words, blockWords, valid } = this;
    const more = this.block.BYTES_PER_ELEMENT >> 3;
    let count = 0;
    for (let row = first; row < end; row++) {
      blockWords[count << more] = words[row * (more + 1)];
      blockWords[(count << more) + more] = words[row * (more + 1) + more];
      count += +(valid[row] !== 0);
    }
    return this.block.subarray(0, count);
  }

  /** Copies the next cell to `pos`, and returns its end. */
  write(out: Output, pos: number, row: number): number {
    const { view, next, floats } = this;
    const target = out.view;
    let size = 0;
    // Lengths are random, so it takes two words a turn: most cells then need one. ASCII is never a NaN.
    for (;;) {
      target.setFloat64(pos + size, view.getFloat64(next + size, true), true);
      const low = feedsIn(view.getInt32(next + size, true));
      const high = feedsIn(view.getInt32(next + size + Lanes.Count, true));
      if ((low | high) !== 0) {
        const isHigh = +(low === 0);
        size += (isHigh << 2) + countLeading(low | (high & (0 - isHigh)));
        break;
      }
      size += 2 * Lanes.Count;
    }
    this.next = next + size + 1;
    if (floats === undefined) return pos + size;
    const magnitude = Math.abs(floats[row]);
    return magnitude > 0 && magnitude < Infinity ? pos + size : this.writeSpecial(out, pos, row);
  }

  private writeSpecial(out: Output, pos: number, row: number): number {
    const value = (this.floats as Float64Array)[row];
    // JavaScript's form drops the sign of a zero.
    if (value === 0) return appendFloat(out.bytes, pos, value, "g");
    return out.quote(appendFloat(out.bytes, out.quote(pos), value));
  }
}
