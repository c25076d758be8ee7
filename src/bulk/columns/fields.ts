// The grammar of rows: splits one record, which is a line unless quotes hold line ends, into fields.

import { isBlank, isLineEnd } from "../../ascii.js";
import { WHITESPACE } from "./settings.js";

export const enum Split {
  Complete,
  /** The bytes ran out, outside quotes or inside them. */
  NeedsMore,
  NeedsQuote,
  Unclosed,
  /** Something other than a delimiter follows a closing quote. */
  Broken,
}

export class Fields {
  delimiter = 0;
  readonly quote: number;
  /** How many fields to keep the places of. */
  keep = 0;
  /** Three entries for each: its start and end inside any quotes, and 1 if it had them. */
  private places = new Int32Array(3 * 16);
  count = 0;
  /** The count without the empty fields at the end. */
  filled = 0;
  /** Where the last field starts, and where the split stopped. */
  last = 0;
  stop = 0;
  hasLineEnds = false;

  constructor(quote: number) {
    this.quote = quote;
  }

  start(field: number): number {
    return this.places[3 * field];
  }

  end(field: number): number {
    return this.places[3 * field + 1];
  }

  isQuoted(field: number): boolean {
    return this.places[3 * field + 2] === 1;
  }

  /** @param final Whether the input ends at `end`. */
  split(bytes: Uint8Array, start: number, end: number, final: boolean): Split {
    const { delimiter } = this;
    const whitespace = delimiter === WHITESPACE;
    this.count = 0;
    this.filled = 0;
    this.last = start;
    this.hasLineEnds = false;
    let i = start;
    for (; ; i++) {
      let from = i;
      i = this.skipBlanks(bytes, i, end);
      if (whitespace && (i === end || isLineEnd(bytes[i]))) break;
      if (whitespace) from = i;
      const first = i;
      this.last = first;

      let closing = -1;
      if (i < end && bytes[i] === this.quote) {
        closing = this.findClosing(bytes, i + 1, end, whitespace);
        this.stop = closing;
        if (closing === end && !final) return Split.NeedsQuote;
        const closed = closing < end && bytes[closing] === this.quote;
        if (!closed && !whitespace) return Split.Unclosed;
        i = closed ? closing + 1 : closing;
        if (!whitespace) i = this.skipBlanks(bytes, i, end);
      }
      const afterQuotes = i;
      for (; i < end; i++) {
        const byte = bytes[i];
        if (byte === delimiter || isLineEnd(byte) || (whitespace && isBlank(byte))) break;
      }
      this.stop = i;
      if (i === end && !final) break;

      if (closing >= 0 && i === afterQuotes) {
        this.add(first + 1, closing, 1);
        if (!isAllBlank(bytes, first + 1, closing)) this.filled = this.count;
      } else {
        // In a log, `"this",` is a word like any other.
        if (closing >= 0 && !whitespace) return Split.Broken;
        this.add(from, i, 0);
        if (i > first) this.filled = this.count;
      }
      if (i === end || isLineEnd(bytes[i])) break;
    }
    this.stop = i;
    return i === end && !final ? Split.NeedsMore : Split.Complete;
  }

  private skipBlanks(bytes: Uint8Array, start: number, end: number): number {
    let i = start;
    while (i < end && isBlank(bytes[i]) && bytes[i] !== this.delimiter) i++;
    return i;
  }

  /** The index of the closing quote, or of where the search had to stop. */
  private findClosing(bytes: Uint8Array, start: number, end: number, oneLine: boolean): number {
    const { quote } = this;
    for (let i = start; i < end; i++) {
      if (bytes[i] === quote) {
        if (i + 1 === end || bytes[i + 1] !== quote) return i;
        i++;
      } else if (isLineEnd(bytes[i])) {
        if (oneLine) return i;
        this.hasLineEnds = true;
      }
    }
    return end;
  }

  private add(start: number, end: number, quoted: number): void {
    const at = 3 * this.count++;
    if (this.count > this.keep) return;
    if (at === this.places.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.places);
      this.places = larger;
    }
    this.places[at] = start;
    this.places[at + 1] = end;
    this.places[at + 2] = quoted;
  }
}

function isAllBlank(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (!isBlank(bytes[i])) return false;
  return true;
}
