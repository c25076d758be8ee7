// Chooses how to store each column, by the first rows. A dictionary costs much time, and pays only where values repeat.

import type { Table, TextColumn } from "../../bulk/index.js";
import { KeyHash } from "../../bulk/kernel/settings/keyed.js";
import { descriptionOf } from "../../bulk/table/description.js";
import type { Choice } from "./writer.js";

/** A column gets a dictionary if at most this share of its values are new. */
const MAX_NEW_SHARE = 0.6;
/** Values are told apart by a bit for each hash. With four times as many bits as a row group has rows, few share one. */
const HASH_BITS = 18;
/** A word has 2^5 bits. */
const WORD_SHIFT = 5;
/** A table with more columns than this has shorter row groups, and so needs fewer bits. */
const WIDE_COLUMNS = 256;
/** So many bytes at each end of a value are hashed. */
const END_BYTES = 32;

function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = end - start;
  for (let i = start; i < end; i++) {
    if (i === start + END_BYTES) i = Math.max(i, end - END_BYTES);
    hash = Math.imul(hash ^ (hash >>> KeyHash.Fold) ^ bytes[i], KeyHash.Factor);
  }
  return hash >>> (32 - HASH_BITS);
}

interface Tally {
  readonly seen: Int32Array;
  isText: boolean;
  values: number;
  distinct: number;
}

export class Chooser {
  rows = 0;
  private readonly tallies = new Map<string, Tally>();

  add(batch: Table): void {
    this.rows += batch.rows;
    const { columns } = descriptionOf(batch);
    const words =
      2 ** (HASH_BITS - WORD_SHIFT - Math.floor(Math.log2(Math.ceil(columns.length / WIDE_COLUMNS))));
    for (const { key } of columns) {
      const column = batch.columns[key];
      const isText = !ArrayBuffer.isView(column);
      const tally = this.tallies.get(key) ?? { seen: new Int32Array(words), isText, values: 0, distinct: 0 };
      this.tallies.set(key, tally);
      if (ArrayBuffer.isView(column)) {
        const bytes = new Uint8Array(column.buffer, column.byteOffset, column.byteLength);
        count(tally, batch.valid[key], bytes, undefined, column.BYTES_PER_ELEMENT);
      } else if (!("codes" in column)) {
        count(tally, batch.valid[key], (column as TextColumn).bytes, column.offsets, 0);
      }
    }
  }

  /** Engines skip row groups by the statistics of times and numbers. Those of text seldom help. */
  choices(): Choice[] {
    return [...this.tallies].map(([name, { isText, values, distinct }]) => ({
      name,
      hasDictionary: distinct <= MAX_NEW_SHARE * values,
      hasStatistics: !isText,
    }));
  }
}

/** @param offsets Those of text. Any other value has this `size`. */
function count(
  tally: Tally,
  valid: Uint8Array,
  bytes: Uint8Array,
  offsets: Uint32Array | undefined,
  size: number,
): void {
  const { seen } = tally;
  for (let row = 0; row < valid.length; row++) {
    if (valid[row] === 0) continue;
    const hash = offsets
      ? hashOf(bytes, offsets[row], offsets[row + 1])
      : hashOf(bytes, row * size, (row + 1) * size);
    const word = (hash >>> WORD_SHIFT) & (seen.length - 1);
    tally.values++;
    tally.distinct += (~seen[word] >>> hash) & 1;
    seen[word] |= 1 << hash;
  }
}
