// A grammar's settings, which its plain path and its tokenizer both follow. ../../kernel/settings/ names the words.

import { Address, Size } from "../../kernel/memory.js";
import type { Kernel } from "../../simd.js";

export class Settings {
  readonly words: Int32Array;
  /** The same memory, with the texts that the words point to. */
  readonly bytes: Uint8Array;

  /** Joins words and texts. The texts start at byte `4 * words.length`. */
  constructor(words: readonly number[], texts: readonly number[]) {
    this.bytes = new Uint8Array(4 * words.length + texts.length);
    this.bytes.set(texts, 4 * words.length);
    this.words = new Int32Array(this.bytes.buffer, 0, words.length);
    this.words.set(words);
  }

  get fitsKernel(): boolean {
    return this.bytes.length <= Size.Settings;
  }

  copyTo(kernel: Kernel): void {
    kernel.bytes.set(this.bytes, Address.Settings);
  }
}
