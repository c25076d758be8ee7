// Distinct keys, numbered in the order in which they first came. `Interner` and category columns share it.
//
// Other people choose the keys, so the hash is keyed. It sums `(a + low) * (b + high)` over the 16-bit halves of each
// word, with a random a and b for each place (Thorup's pair-multiply). However two keys are chosen, they collide
// with a chance of at most 2^-17, so a million of the worst keys cost about eight probes each.

import { copyBytes } from "../format/bytes.js";

const enum Hash {
  /** So many places have secrets of their own. After them the sum is mixed, and the secrets are used again. */
  Places = 16,
  /** Where the secrets of the length and of the mixing stand, after the pairs. */
  LengthSecret = 2 * Places,
  MixSecret = LengthSecret + 1,
}
const WORD = 4;

/** The words of the key that was hashed last, if it has no more than this holds. */
const words = /* @__PURE__ */ new Int32Array(Hash.Places);

/** @inline */
function wordAt(bytes: Uint8Array, i: number): number {
  return (
    (bytes[i] & 0xff) | ((bytes[i + 1] & 0xff) << 8) | ((bytes[i + 2] & 0xff) << 16) | (bytes[i + 3] << 24)
  );
}

/** @inline */
function termOf(secrets: Int32Array, place: number, word: number): number {
  return Math.imul((secrets[2 * place] + (word & 0xffff)) | 0, (secrets[2 * place + 1] + (word >>> 16)) | 0);
}

/** Spreads every bit over all the others, and loses none. @inline */
function mixed(secrets: Int32Array, sum: number): number {
  const product = Math.imul(sum ^ (sum >>> 16), secrets[Hash.MixSecret] | 1);
  return product ^ (product >>> 15);
}

export class KeyTable {
  size = 0;
  /** The keys end to end, with room for a word after the last. Key `id` lies from `offsets[id]` to the next. */
  bytes = new Uint8Array(4 * WORD);
  offsets = new Uint32Array(9);
  private view = new DataView(this.bytes.buffer);
  /** Pairs of a hash and one more than an id, with open addressing. At most half are used. */
  private slots = new Int32Array(2 * 16);
  private readonly secrets = new Int32Array(Hash.MixSecret + 1).map(() => Math.random() * 2 ** 32);
  /** The free pair at which the last search failed. */
  private free = 0;

  constructor(
    private readonly maxEntries: number,
    private readonly maxBytes: number,
  ) {}

  /** Whether so many more keys, with so many bytes, stay within the limits. */
  hasRoom(keys: number, bytes: number): boolean {
    return this.size + keys <= this.maxEntries && this.offsets[this.size] + bytes <= this.maxBytes;
  }

  /** The id of a key, or -1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    const { secrets, slots, offsets, view } = this;
    const length = end - start;
    // The last word ends where the key does, so it may overlap the one before. A shorter key gets zeros after it.
    let sum = Math.imul(length, secrets[Hash.LengthSecret]);
    let place = 0;
    for (let i = start; i + WORD < end; i += WORD) {
      const word = wordAt(bytes, i);
      words[place] = word;
      sum = (sum + termOf(secrets, place, word)) | 0;
      place = (place + 1) & (Hash.Places - 1);
      if (place === 0) sum = mixed(secrets, sum);
    }
    let last = 0;
    if (length >= WORD) last = wordAt(bytes, end - WORD);
    else for (let i = end - 1; i >= start; i--) last = (last << 8) | (bytes[i] & 0xff);
    const hash = mixed(secrets, (sum + termOf(secrets, place, last)) | 0);

    const mask = (slots.length - 1) | 0;
    for (let at = (hash << 1) & mask; ; at = (at + 2) & mask) {
      const id = (slots[at + 1] - 1) | 0;
      if (id < 0) {
        slots[at] = hash;
        this.free = at;
        return -1;
      }
      const from = offsets[id] | 0;
      if (slots[at] !== hash || offsets[id + 1] - from !== length) continue;
      let difference =
        length >= WORD
          ? last ^ view.getInt32(from + length - WORD, true)
          : last ^ (view.getInt32(from, true) & ~(-1 << (length << 3)));
      if (length <= WORD * Hash.Places)
        for (let n = 0; n < place; n++) difference |= words[n] ^ view.getInt32(from + WORD * n, true);
      else
        for (let i = 0; i + WORD < length; i += WORD)
          difference |= wordAt(bytes, start + i) ^ view.getInt32(from + i, true);
      if (difference === 0) return id;
    }
  }

  /** Gives the next id to the key that `find` has just failed to find. */
  addMissed(bytes: Uint8Array, start: number, end: number): number {
    const used = this.offsets[this.size];
    const needed = used + end - start + WORD;
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(Math.max(needed, Math.min(2 * needed, this.maxBytes + WORD)));
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    this.offsets[++this.size] = copyBytes(this.bytes, used, bytes, start, end);
    this.slots[this.free + 1] = this.size;
    if (this.size === this.offsets.length - 1) this.grow();
    return this.size - 1;
  }

  /** Forgets every key, and keeps the memory. */
  clear(): void {
    if (this.size > 0) this.slots.fill(0);
    this.size = 0;
  }

  private grow(): void {
    const { offsets, slots } = this;
    this.offsets = new Uint32Array(2 * this.size + 1);
    this.offsets.set(offsets);
    const larger = new Int32Array(2 * slots.length);
    for (let from = 0; from < slots.length; from += 2) {
      if (slots[from + 1] === 0) continue;
      let at = (slots[from] << 1) & (larger.length - 1);
      while (larger[at + 1] !== 0) at = (at + 2) & (larger.length - 1);
      larger[at] = slots[from];
      larger[at + 1] = slots[from + 1];
    }
    this.slots = larger;
  }
}
