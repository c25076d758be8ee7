// A set of words that match in any ASCII case, such as the spellings of a missing cell.

import { Ascii, isLetter } from "../../ascii.js";
import { encodeUtf8 } from "../../utf8.js";
import { Spelling } from "../kernel/memory.js";

function toLower(byte: number): number {
  return isLetter(byte) ? byte | Ascii.LowerBit : byte;
}

export class Spellings {
  readonly words: readonly Uint8Array[];
  /** The words that are short enough for the kernel, in its form, and the others. */
  readonly packed: Uint8Array;
  readonly packedCount: number;
  readonly unpacked: readonly Uint8Array[];

  constructor(texts: readonly string[]) {
    this.words = texts.map((text) => encodeUtf8(text.trim()).map(toLower));
    const short = this.words.filter(({ length }) => length <= Spelling.MaxLength).slice(0, Spelling.MaxCount);
    this.unpacked = this.words.filter((word) => !short.includes(word));
    this.packedCount = short.length;
    this.packed = new Uint8Array(short.length * Spelling.Size);
    for (const [n, word] of short.entries()) {
      this.packed.set(word, n * Spelling.Size);
      this.packed.set(
        word.map((byte) => (isLetter(byte) ? Ascii.LowerBit : 0)),
        n * Spelling.Size + Spelling.CaseBits,
      );
      this.packed[n * Spelling.Size + Spelling.MaxLength] = word.length;
    }
  }

  has(bytes: Uint8Array, start: number, end: number): boolean {
    return this.indexOf(bytes, start, end) >= 0;
  }

  indexOf(bytes: Uint8Array, start: number, end: number): number {
    const { words } = this;
    for (let n = 0; n < words.length; n++) {
      const word = words[n];
      if (word.length !== end - start) continue;
      let i = 0;
      while (i < word.length && toLower(bytes[start + i]) === word[i]) i++;
      if (i === word.length) return n;
    }
    return -1;
  }
}
