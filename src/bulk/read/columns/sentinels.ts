// The numbers that stand for a missing cell, such as -999. They match by value, however they are written.

import { ErrorCode } from "../../../errors.js";
import { encodeUtf8 } from "../../../utf8.js";
import { ARRAYS, sizeOf, Type } from "../../arrays.js";
import { Address } from "../../kernel/memory.js";
import type { Kernel } from "../../simd.js";
import { float, readValue, storeValue } from "../../values.js";
import { hasValue, type Spec } from "./column.js";
import type { Converter } from "./converter.js";
import type { Notation } from "./notation.js";

export class Sentinels {
  /** Whether the column drops digits, so that another number may be stored as the same value. */
  readonly isLossy: boolean;
  /** Inference takes NaN for a float. */
  private readonly coversNaN: boolean;
  private readonly words: Uint8Array[] = [];
  private readonly doubles: number[] = [];
  private bytes: Uint8Array[] | undefined;

  constructor(
    { missing = [], round, type, evidence }: Spec,
    private readonly notation: Notation,
    private readonly converter: Converter,
  ) {
    this.isLossy = (type === "fixed" && round === true) || /^(time|duration)/.test(type);
    this.coversNaN = !evidence || !/int|fixed/.test(type);
    for (const spelling of missing) {
      const text =
        typeof spelling === "number"
          ? `${spelling}`.replace(".", String.fromCharCode(notation.decimal))
          : spelling.trim();
      const word = encodeUtf8(text);
      if (!this.readDouble(word, 0, word.length)) continue;
      this.doubles.push(float.value);
      this.words.push(...(float.value === 0 ? ["0", "-0"].map(encodeUtf8) : [word]));
    }
  }

  /** The eight bytes of each that the column can hold. They are made late, when its settings are all known. */
  patterns(): Uint8Array[] {
    this.bytes ??= this.makePatterns();
    return this.bytes;
  }

  /** Whether the cell, whose value is stored at `pos`, is one. */
  isAt(raw: Uint8Array, pos: number, bytes: Uint8Array, start: number, end: number): boolean {
    const patterns = this.patterns();
    const size = sizeOf(this.converter.type);
    for (let n = 0; n < patterns.length; n++) {
      let i = 0;
      while (i < size && raw[pos + i] === patterns[n][i]) i++;
      if (i === size)
        return !this.isLossy || !this.readDouble(bytes, start, end) || this.covers(bytes, start, end);
    }
    return false;
  }

  /** Makes those among the kernel's converted values missing. */
  dropIn(kernel: Kernel, count: number): void {
    const patterns = this.patterns();
    for (let n = 0; n < patterns.length; n++) {
      kernel.bytes.set(patterns[n], Address.Work);
      kernel.run.dropValue(count, sizeOf(this.converter.type));
    }
  }

  /** For a cell that the column cannot hold: whether it is one all the same, or is NaN. */
  covers(bytes: Uint8Array, start: number, end: number): boolean {
    if (!this.readDouble(bytes, start, end)) return false;
    for (let n = 0; n < this.doubles.length; n++) if (this.doubles[n] === float.value) return true;
    return this.coversNaN && Number.isNaN(float.value);
  }

  private makePatterns(): Uint8Array[] {
    const { type } = this.converter;
    return this.words.flatMap((word) => {
      if (!hasValue(this.converter.read(word, 0, word.length))) return [];
      const bytes = new Uint8Array(8);
      storeValue(type, new ARRAYS[type](bytes.buffer, 0), 0);
      return [bytes];
    });
  }

  private readDouble(bytes: Uint8Array, start: number, end: number): boolean {
    if (this.converter.type === Type.Bool) return false;
    const length = this.notation.makePlain(bytes, start, end);
    return length > 0 && readValue(Type.Float64, this.notation.plain, 0, length) === ErrorCode.Ok;
  }
}
