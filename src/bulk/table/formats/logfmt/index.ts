// logfmt: `key=value` pairs between blanks. A value or a key may be quoted, and a key may stand alone.

import { Ascii, isBlank } from "../../../../ascii.js";
import { skipBlanks } from "../../../bytes.js";
import { Keyed, Node } from "../../../kernel/settings.js";
import type { ColumnOptions } from "../../api.js";
import { check } from "../../checks.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import type { Reporter } from "../../reporter.js";
import { type Block, Cell, type Wanted } from "../../spans.js";
import { Outcome } from "../format.js";
import { KeyedFormat, NOT_WANTED, type Path } from "../keyed.js";

const UNCLOSED = -1;

function pathOf({ key, from }: Wanted): Path {
  check(typeof from === "string", `columns.${key}.from`, "a key");
  return [from];
}

export class LogfmtFormat extends KeyedFormat {
  /** Whether the last word was quoted, as 1 or 0, and had a backslash. */
  private quoted = 0;
  private hasEscapes = false;

  constructor(options: ColumnOptions, lines: LineBuffer, reporter: Reporter, wanted: readonly Wanted[]) {
    super(options, lines, reporter, wanted, wanted.map(pathOf));
  }

  protected splitLines({ kernel, pitch }: Block, start: number, end: number, maxRows: number): number {
    return kernel.run.splitLogfmt(start, end, maxRows, pitch);
  }

  protected adviseOnKeys(): string {
    return "A key is case-sensitive.";
  }

  protected readLine(bytes: Uint8Array, start: number, end: number): Outcome {
    let hasPair = false;
    for (let i = skipBlanks(bytes, start, end); i < end; i = skipBlanks(bytes, i, end)) {
      const key = i;
      i = this.skipWord(bytes, i, end, Ascii.Equals);
      const node =
        i === UNCLOSED
          ? NOT_WANTED
          : this.findKey(Keyed.Root, key + this.quoted, i - this.quoted, this.hasEscapes);
      const slot = node === NOT_WANTED ? -1 : this.settings.words[node + Node.Slot];
      if (i !== UNCLOSED && i < end && bytes[i] === Ascii.Equals) {
        hasPair ||= i > key;
        const value = i + 1;
        i = this.skipWord(bytes, value, end, Ascii.Space);
        if (i !== UNCLOSED && slot >= 0)
          this.setValue(slot, value + this.quoted, i - this.quoted, this.hasEscapes);
      } else if (slot >= 0) {
        this.row.cells[slot] = Cell.Flag;
      }
      if (i === UNCLOSED) return this.refuse(end, "opens a quote that never closes.");
    }
    return hasPair ? Outcome.Row : this.refuse(end, "has no key=value.");
  }

  /** The index after a quoted word, or of the blank or the `stop` that ends a bare one. */
  private skipWord(bytes: Uint8Array, start: number, end: number, stop: number): number {
    let i = start;
    this.hasEscapes = false;
    this.quoted = +(i < end && bytes[i] === Ascii.Quote);
    if (this.quoted === 0) {
      while (i < end && bytes[i] !== stop && !isBlank(bytes[i])) i++;
      return i;
    }
    for (i++; i < end; i++) {
      if (bytes[i] === Ascii.Quote) return i + 1;
      if (bytes[i] !== Ascii.Backslash) continue;
      this.hasEscapes = true;
      i++;
    }
    return UNCLOSED;
  }
}
