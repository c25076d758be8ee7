// Knows a header when it comes again among the rows, as where files were joined.

import { encodeUtf8 } from "../../../../utf8.js";
import { startsWith } from "../../../bytes.js";
import { Fingerprint } from "../../../kernel/settings.js";
import type { Dialect } from "./dialect.js";
import { Splitter } from "./splitter.js";

/** This many names are enough to tell. */
const MAX_NAMES = 32;

/** The same as the kernel's `fingerprintOf`, for a name that is not empty. */
function fingerprintOf(name: Uint8Array): number {
  const head = name[0] | (name[1] << 8) | (name[2] << 16) | (name[3] << 24);
  return (head + Math.imul((name.length << 8) | name[name.length - 1], Fingerprint.Factor)) | 0;
}

export class HeaderNames {
  /** By field. Only names with a letter count, since a row may well hold the numbers that a header does. */
  private readonly names = new Map<number, Uint8Array>();
  private readonly list: Uint8Array[];
  private readonly splitter: Splitter;
  readonly fingerprints: number[];

  /** @param watched The field that the rows are checked by. */
  constructor(
    dialect: Dialect,
    private readonly delimiter: number,
    line: Uint8Array,
    watched: number,
  ) {
    this.splitter = new Splitter(dialect);
    this.splitter.split(line, 0, line.length, true, delimiter, (field, start, end) => {
      if (field >= MAX_NAMES && field !== watched) return;
      const text = this.splitter.textOf(line, start, end, false);
      if (/\p{L}/u.test(text)) this.names.set(field, encodeUtf8(text));
    });
    this.list = [...this.names.values()];
    this.fingerprints = this.list.map(fingerprintOf);
  }

  has(bytes: Uint8Array, start: number, end: number): boolean {
    return this.indexOf(bytes, start, end) >= 0;
  }

  /** What to say of a line that has most of the names, or undefined. */
  explainRepeat(bytes: Uint8Array, start: number, end: number): string | undefined {
    const found = new Set<number>();
    let inPlace = 0;
    this.splitter.split(bytes, start, end, true, this.delimiter, (field, from, to) => {
      const name = this.names.get(field);
      if (name?.length === to - from && startsWith(bytes, from, to, name)) inPlace++;
      found.add(this.indexOf(bytes, from, to));
    });
    found.delete(-1);
    if (found.size === 0) return undefined;
    if (inPlace === this.list.length) return "repeats the header, as where files were joined.";
    return 2 * found.size > this.list.length
      ? "has the header's names in other places, as where files were joined, so the columns after it may have moved."
      : undefined;
  }

  private indexOf(bytes: Uint8Array, start: number, end: number): number {
    for (let n = 0; n < this.list.length; n++) {
      if (this.list[n].length === end - start && startsWith(bytes, start, end, this.list[n])) return n;
    }
    return -1;
  }
}
