// The grammar of rows: splits one record, which is a line unless quotes or escapes hold line ends, into fields.

import { Ascii, isBlank, isLineEnd } from "../../../../ascii.js";
import { decodeUtf8 } from "../../../../text.js";
import { skipBlanks, startsWith } from "../../../bytes.js";
import { Cell, type Rewriter, type Row } from "../../spans.js";
import { type Dialect, WHITESPACE } from "./dialect.js";
import { DUMP_UNESCAPER } from "./dump-escapes.js";

/** The field of a name that the header lacks. No row is long enough for it. */
export const ABSENT = 2 ** 30 - 1;

export const enum Split {
  Complete,
  /** The bytes ran out, outside quotes or inside them. */
  NeedsMore,
  NeedsQuote,
  Unclosed,
  /** Something other than a delimiter follows a closing quote. */
  Broken,
}

/** How a field's bytes give its value. */
const enum Form {
  Plain,
  Escaped,
  Null,
}

/** Gets a field's index, its range inside any quotes, and whether it has escapes. A null's range is empty. */
export type Visitor = (field: number, start: number, end: number, isEscaped: boolean) => void;

export class Splitter implements Rewriter {
  count = 0;
  /** The count without the empty fields at the end. */
  filled = 0;
  /** Where the last field starts, and where the split stopped. */
  last = 0;
  stop = 0;
  hasLineEnds = false;
  hasQuotes = false;
  /** The first field whose quotes may not mean what they are taken for, or -1, and where it starts. */
  unclear = -1;
  unclearStart = 0;
  /** The same for the first field that is not quoted, and has a quote that could open something. */
  private looseQuote = -1;
  private looseQuoteStart = 0;
  private readonly quote: number;
  private readonly hasEscapes: boolean;
  private readonly isDump: boolean;
  private readonly nulls: Uint8Array | undefined;
  /** How many fields to keep the places of, at the row's start and at its end. */
  private head = 0;
  private tail = 0;
  /** Three entries for each: its start and end inside any quotes, and its `Form`. The tail comes first. */
  private places = new Int32Array(3 * 16);
  private isEscaped = false;
  private visit: Visitor | undefined;

  /** @param readsNames Whether it is for a header, in which no field is null. */
  constructor({ quote, hasEscapes, isDump, nulls }: Dialect, readsNames = false) {
    this.quote = quote;
    this.hasEscapes = hasEscapes;
    this.isDump = isDump;
    this.nulls = readsNames ? undefined : nulls;
  }

  /** Says which fields `fill` will be asked for. A negative one counts from the end. */
  keep(fields: readonly number[]): void {
    this.head = fields.reduce((most, field) => (field === ABSENT ? most : Math.max(most, field + 1)), 0);
    this.tail = fields.reduce((most, field) => Math.max(most, -field), 0);
  }

  /** Gives each slot its field of the last split, if there is one. */
  fill(row: Row, bytes: Uint8Array, fields: readonly number[]): void {
    row.begin(bytes);
    for (let slot = 0; slot < fields.length; slot++) {
      const field = fields[slot];
      if (field >= this.count || -field > this.count) continue;
      const at = 3 * (field < 0 ? (this.count + field) % this.tail : this.tail + field);
      row.set(slot, this.places[at], this.places[at + 1]);
      if (this.places[at + 2] === Form.Escaped) row.rewrite(slot, this);
      else if (this.places[at + 2] === Form.Null) row.cells[slot] = Cell.Null;
    }
  }

  rewrite(dst: Uint8Array, pos: number, bytes: Uint8Array, start: number, end: number): number {
    if (this.isDump) return DUMP_UNESCAPER.rewrite(dst, pos, bytes, start, end);
    let out = pos;
    for (let i = start; i < end; i++) {
      const isPair = bytes[i] === this.quote || (this.hasEscapes && bytes[i] === Ascii.Backslash);
      dst[out++] = bytes[isPair && i + 1 < end ? ++i : i];
    }
    return out;
  }

  /** The string of a field that a visitor was given. */
  textOf(bytes: Uint8Array, start: number, end: number, isEscaped: boolean): string {
    if (!isEscaped) return start < end ? decodeUtf8(bytes, start, end) : "";
    const plain = new Uint8Array(end - start);
    return decodeUtf8(plain, 0, this.rewrite(plain, 0, bytes, start, end));
  }

  /** Whether a record that goes on at `start`, which starts a line, still goes on at `end`. */
  staysOpen(bytes: Uint8Array, start: number, end: number, delimiter: number): boolean {
    return this.isOpen(this.split(bytes, start, end, false, delimiter, undefined, !this.isDump));
  }

  /** Whether a split of whole lines ended inside quotes, or after an escaped line end. */
  isOpen(split: Split): boolean {
    return split === (this.isDump ? Split.NeedsMore : Split.NeedsQuote);
  }

  /** @param final Whether the input ends at `end`. */
  split(
    bytes: Uint8Array,
    start: number,
    end: number,
    final: boolean,
    delimiter: number,
    visit?: Visitor,
    startsInQuotes = false,
  ): Split {
    const whitespace = delimiter === WHITESPACE;
    this.visit = visit;
    this.count = 0;
    this.filled = 0;
    this.last = start;
    this.hasLineEnds = false;
    this.hasQuotes = false;
    this.unclear = -1;
    this.looseQuote = -1;
    let i = start;
    for (let isInQuotes = startsInQuotes; ; i++, isInQuotes = false) {
      let from = i;
      if (!isInQuotes) i = skipPadding(bytes, i, end, delimiter);
      if (whitespace && (i === end || isLineEnd(bytes[i]))) break;
      if (whitespace) from = i;
      const first = i;
      this.last = first;

      let closing = -1;
      if (isInQuotes || (i < end && bytes[i] === this.quote)) {
        closing = this.findClosing(bytes, isInQuotes ? i : i + 1, end, whitespace);
        this.stop = closing;
        if (closing === end && !final) return Split.NeedsQuote;
        const closed = closing < end && bytes[closing] === this.quote;
        if (!closed && !whitespace) return Split.Unclosed;
        i = closed ? closing + 1 : closing;
        if (!whitespace) i = skipPadding(bytes, i, end, delimiter);
      }
      const afterQuotes = i;
      let quotes = 0;
      if (this.isDump) i = this.findUnescapedGap(bytes, i, end, delimiter);
      for (; i < end; i++) {
        const byte = bytes[i];
        if (byte === delimiter || isLineEnd(byte) || (whitespace && isBlank(byte))) break;
        if (byte === this.quote) quotes++;
      }
      this.stop = i;
      if (i === end && !final) break;

      if (closing >= 0 && i === afterQuotes) {
        this.hasQuotes = true;
        this.add(first + 1, closing, this.isEscaped ? Form.Escaped : Form.Plain);
        if (skipBlanks(bytes, first + 1, closing) < closing) this.filled = this.count;
      } else {
        if (closing >= 0 && !whitespace) return Split.Broken;
        // In a log, `"this",` is a word like any other.
        if (closing >= 0) this.noteUnclear();
        else if (quotes & 1 && !whitespace) this.noteLoneQuote(bytes, first, i);
        this.add(from, i, this.formOfBare(bytes, from, i));
        if (i > first) this.filled = this.count;
      }
      if (i === end || isLineEnd(bytes[i])) break;
    }
    this.stop = i;
    return i === end && !final ? Split.NeedsMore : Split.Complete;
  }

  /** The index of the closing quote, or of where the search had to stop. */
  private findClosing(bytes: Uint8Array, start: number, end: number, whitespace: boolean): number {
    const { quote, hasEscapes } = this;
    this.isEscaped = false;
    for (let i = start; i < end; i++) {
      const byte = bytes[i];
      if (byte === quote) {
        if (whitespace && !hasEscapes && bytes[i - 1] === Ascii.Backslash) this.noteUnclear();
        if (i + 1 === end || bytes[i + 1] !== quote) return i;
        this.isEscaped = true;
        i++;
      } else if (isLineEnd(byte)) {
        if (whitespace) return i;
        this.hasLineEnds = true;
      } else if (hasEscapes && byte === Ascii.Backslash) {
        this.isEscaped = true;
        if (i + 1 < end && !isLineEnd(bytes[i + 1])) i++;
      }
    }
    return end;
  }

  /** The end of a field in a dump. */
  private findUnescapedGap(bytes: Uint8Array, start: number, end: number, delimiter: number): number {
    this.isEscaped = false;
    for (let i = start; i < end; i++) {
      const byte = bytes[i];
      if (byte === delimiter || isLineEnd(byte) || (delimiter === WHITESPACE && isBlank(byte))) return i;
      if (byte !== Ascii.Backslash || i + 1 === end) continue;
      this.isEscaped = true;
      if (isLineEnd(bytes[++i])) this.hasLineEnds = true;
    }
    return end;
  }

  /** The form of the field that was just passed, which has no quotes. */
  private formOfBare(bytes: Uint8Array, start: number, end: number): Form {
    const { nulls } = this;
    if (
      nulls !== undefined &&
      nulls.length === end - start &&
      (start === end || startsWith(bytes, start, end, nulls))
    )
      return Form.Null;
    return this.isDump && this.isEscaped ? Form.Escaped : Form.Plain;
  }

  /** In `5"big, red"`, a quote opens inside one field and closes at the end of a later one. In `24",30"` none does. */
  private noteLoneQuote(bytes: Uint8Array, start: number, end: number): void {
    let at = end - 1;
    while (bytes[at] !== this.quote) at--;
    if (at + 1 < end && !isBlank(bytes[at + 1]) && this.looseQuote < 0) {
      this.looseQuote = this.count;
      this.looseQuoteStart = start;
    } else if (skipBlanks(bytes, at + 1, end) === end && this.looseQuote >= 0 && this.unclear < 0) {
      this.unclear = this.looseQuote;
      this.unclearStart = this.looseQuoteStart;
    }
  }

  private noteUnclear(): void {
    if (this.unclear >= 0) return;
    this.unclear = this.count;
    this.unclearStart = this.last;
  }

  private add(start: number, end: number, form: Form): void {
    const field = this.count++;
    this.visit?.(field, start, form === Form.Null ? start : end, form === Form.Escaped);
    if (field < this.head) this.place(3 * (this.tail + field), start, end, form);
    if (this.tail > 0) this.place(3 * (field % this.tail), start, end, form);
  }

  private place(at: number, start: number, end: number, form: Form): void {
    if (at >= this.places.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.places);
      this.places = larger;
    }
    this.places[at] = start;
    this.places[at + 1] = end;
    this.places[at + 2] = form;
  }
}

function skipPadding(bytes: Uint8Array, start: number, end: number, delimiter: number): number {
  let i = start;
  while (i < end && isBlank(bytes[i]) && bytes[i] !== delimiter) i++;
  return i;
}
