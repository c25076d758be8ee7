// The distinct values of a category, in the order in which they first came.

import { copyBytes } from "../../../format/bytes.js";
import { NO_BYTES, withRoom } from "../../bytes.js";
import { TextColumn } from "../text-columns.js";

export const MAX_VALUES = 2 ** 22;
export const MAX_VALUE_BYTES = 2 ** 28;

function randomInt32(): number {
  return (Math.random() * 2 ** 32) | 0;
}

export class Dictionary {
  size = 0;
  private bytes: Uint8Array = NO_BYTES;
  private offsets = new Uint32Array(9);
  /** Pairs of a hash and one more than a code, with open addressing. At most half are used. */
  private table = new Int32Array(2 * 16);
  /** Strangers write the keys. As they know neither of these, they cannot choose keys that collide. */
  private readonly secrets = Int32Array.of(randomInt32(), randomInt32() | 0x10001);
  /** The pair at which the last search ended. */
  private found = 0;

  /** Whether so many more values, with so many bytes, stay within the limits. */
  hasRoom(values: number, bytes: number): boolean {
    return this.size + values <= MAX_VALUES && this.offsets[this.size] + bytes <= MAX_VALUE_BYTES;
  }

  /** The code of a value, or -1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    const { table } = this;
    const factor = this.secrets[1];
    let hash = this.secrets[0];
    for (let i = start; i < end; i++) {
      hash = Math.imul(hash ^ bytes[i], factor);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x9e3779b1);
    hash ^= hash >>> 16;
    let at = (hash << 1) & (table.length - 1);
    while (table[at + 1] !== 0 && (table[at] !== hash || !this.holds(table[at + 1] - 1, bytes, start, end)))
      at = (at + 2) & (table.length - 1);
    table[at] = hash;
    this.found = at;
    return table[at + 1] - 1;
  }

  /** The code of a value, which gets the next one if it is new. */
  add(bytes: Uint8Array, start: number, end: number): number {
    const code = this.find(bytes, start, end);
    if (code >= 0) return code;
    const used = this.offsets[this.size];
    this.bytes = withRoom(this.bytes, used + end - start);
    this.offsets[++this.size] = copyBytes(this.bytes, used, bytes, start, end);
    this.table[this.found + 1] = this.size;
    if (this.size === this.offsets.length - 1) this.grow();
    return this.size - 1;
  }

  /** Later values change nothing that this shows. */
  view(): TextColumn {
    return new TextColumn(
      this.bytes.subarray(0, this.offsets[this.size]),
      this.offsets.subarray(0, this.size + 1),
    );
  }

  private holds(code: number, bytes: Uint8Array, start: number, end: number): boolean {
    const from = this.offsets[code];
    if (this.offsets[code + 1] - from !== end - start) return false;
    for (let i = 0; i < end - start; i++) if (this.bytes[from + i] !== bytes[start + i]) return false;
    return true;
  }

  private grow(): void {
    const { offsets, table } = this;
    this.offsets = new Uint32Array(2 * this.size + 1);
    this.offsets.set(offsets);
    const larger = new Int32Array(2 * table.length);
    for (let from = 0; from < table.length; from += 2) {
      if (table[from + 1] === 0) continue;
      let at = (table[from] << 1) & (larger.length - 1);
      while (larger[at + 1] !== 0) at = (at + 2) & (larger.length - 1);
      larger[at] = table[from];
      larger[at + 1] = table[from + 1];
    }
    this.table = larger;
  }
}
