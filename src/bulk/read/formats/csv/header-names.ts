// Knows a header when it comes again among the rows, as where files were joined.

import { Ascii } from "../../../../ascii.js";
import { skipBlanks, trimBlanks } from "../../../bytes.js";
import { Fingerprint } from "../../../kernel/settings/csv.js";
import { Spellings } from "../../spellings.js";
import type { Dialect } from "./dialect.js";
import { Splitter } from "./splitter.js";

/** This many names are enough to tell. */
const MAX_NAMES = 32;

/** The same as the kernel's `fingerprintOf`, for a name that is not empty. It is the same in any case. */
function fingerprintOf(name: Uint8Array): number {
  const head = name[0] | (name[1] << 8) | (name[2] << 16) | (name[3] << 24) | Fingerprint.LowerBits;
  return (
    (head + Math.imul((name.length << 8) | name[name.length - 1] | Ascii.LowerBit, Fingerprint.Factor)) | 0
  );
}

export const enum Repeat {
  No,
  InPlace,
  Moved,
}

export class HeaderNames {
  /** Only names with a letter count, since a row may well hold the numbers that a header does. */
  private readonly names: Spellings;
  /** The field of each. */
  private readonly fields: number[] = [];
  private readonly splitter: Splitter;
  readonly fingerprints: number[];

  /** @param watched The field that the rows are checked by. */
  constructor(
    dialect: Dialect,
    private readonly delimiter: number,
    line: Uint8Array,
    watched: number,
  ) {
    const texts: string[] = [];
    this.splitter = new Splitter(dialect, true);
    this.splitter.split(line, 0, line.length, true, delimiter, (field, start, end) => {
      const text =
        field < MAX_NAMES || field === watched ? this.splitter.textOf(line, start, end, false) : "";
      if (!/\p{L}/u.test(text)) return;
      texts.push(text);
      this.fields.push(field);
    });
    this.names = new Spellings(texts);
    this.fingerprints = this.names.words.map(fingerprintOf);
  }

  /** The index of the name that a cell holds, in any case and with any blanks around it, or -1. */
  indexOf(bytes: Uint8Array, from: number, to: number): number {
    const start = skipBlanks(bytes, from, to);
    return this.names.indexOf(bytes, start, trimBlanks(bytes, start, to));
  }

  /** Whether a line has most of the names, and whether they are where they were. */
  repeatIn(bytes: Uint8Array, start: number, end: number): Repeat {
    const found = new Set<number>();
    let hasMoved = false;
    this.splitter.split(bytes, start, end, true, this.delimiter, (field, from, to) => {
      const index = this.indexOf(bytes, from, to);
      hasMoved ||= index >= 0 && !found.has(index) && this.fields[index] !== field;
      if (index >= 0) found.add(index);
    });
    if (2 * found.size <= this.fields.length) return Repeat.No;
    return hasMoved ? Repeat.Moved : Repeat.InPlace;
  }
}
