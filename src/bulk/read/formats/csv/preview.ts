// Looks at lines at and after the cursor, before the field map is known. It moves nothing, and may use strings.

import { Ascii, isBlank, isDigit, isLineEnd } from "../../../../ascii.js";
import { decodeUtf8 } from "../../../../text.js";
import { findLineEnd, skipBlanks } from "../../../bytes.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import { Cell, Row, type Wanted } from "../../spans.js";
import { type Dialect, WHITESPACE } from "./dialect.js";
import { type FieldMap, fieldsNeeded, readsAsRow } from "./field-map.js";
import { MARKER, type Names } from "./names.js";
import { Split, Splitter, type Visitor } from "./splitter.js";

/** A line that repeats the names this often is not searched further for them. */
const MAX_MATCHES = 2 ** 14;
const MAX_SHOWN_BYTES = 2 ** 14;

/** One record, split at one of the possible delimiters. */
export interface SplitRow {
  readonly delimiter: number;
  readonly count: number;
  readonly filled: number;
  readonly stop: number;
  readonly hasQuotes: boolean;
}

/** The same, taken for a header. */
export interface Heading extends SplitRow {
  /** For each column, the fields that it could be. */
  readonly found: readonly (readonly number[])[];
  /** How many of the columns' names it has. */
  readonly names: number;
  readonly likeness: number;
  /** Whether its first field only marks the line, and whether it has all that the columns need. */
  readonly hasMarker: boolean;
  readonly isComplete: boolean;
}

export class Preview {
  /** Whether some answer since this was last cleared lacked bytes that are still to come. */
  isShort = false;
  readonly hasNames: boolean;
  /** Whether only a name can show the header, though any one of them may be absent. */
  readonly needsAnyName: boolean;
  /** The fields that a row must have for the columns with an index, and those that the optional ones need too. */
  readonly minFields: number;
  readonly reach: number;
  /** The delimiters at which the last search found a quote still open, and whether the reader was flushing then. */
  private readonly openAt = new Set<number>();
  private wasFlushing = false;
  private readonly splitter: Splitter;
  /** For visitors, which look at fields as they are written. */
  private readonly nameSplitter: Splitter;
  private readonly row: Row;
  private readonly indexes: number[];

  constructor(
    private readonly lines: LineBuffer,
    private readonly dialect: Dialect,
    private readonly wanted: readonly Wanted[],
    private readonly names: Names,
  ) {
    const places = wanted.map(({ from }) => from);
    const named = wanted.filter(({ from }) => typeof from === "string");
    this.hasNames = named.length > 0;
    this.needsAnyName = this.hasNames && wanted.every(({ isOptional }) => isOptional);
    this.indexes = places.filter((from) => typeof from === "number");
    this.minFields = fieldsNeeded(
      places.filter((from, n): from is number => typeof from === "number" && !wanted[n].isOptional),
    );
    this.reach = fieldsNeeded(this.indexes);
    this.splitter = new Splitter(dialect);
    this.nameSplitter = new Splitter(dialect, true);
    this.row = new Row(wanted.length);
  }

  /**
   * Whether the new lines bring nothing that the last search waited for: they leave its quotes open, or are blank
   * lines and comments. That spares a search for each flush. If not, a new search starts.
   */
  isStillShort(): boolean {
    const { lines, openAt, splitter } = this;
    const from = lines.start + lines.tried;
    const isShort =
      lines.mayStillWait() &&
      (this.wasFlushing || !lines.isFlushing) &&
      (openAt.size > 0
        ? [...openAt].every((delimiter) => splitter.staysOpen(lines.bytes, from, lines.end, delimiter))
        : this.hasOnlyRemarks(from));
    if (isShort) return true;
    openAt.clear();
    this.wasFlushing = lines.isFlushing;
    return false;
  }

  lineEndOf(start: number): number {
    return findLineEnd(this.lines.bytes, start, this.lines.limitOf(start));
  }

  textOf(start: number, end: number): string {
    return decodeUtf8(this.lines.bytes, start, end);
  }

  /** Where the next line with anything in it starts, or -1 if there is none in reach. */
  nextLine(stop: number): number {
    const { bytes, end, isFinal, start } = this.lines;
    let next = stop;
    for (let i = stop; i < end && (isLineEnd(bytes[i]) || isBlank(bytes[i])); i++) {
      if (isLineEnd(bytes[i])) next = i + 1;
    }
    // What is held back must stay within bounds.
    if (next - start > this.lines.maxLineLength + 2 ** 20) return -1;
    if (skipBlanks(bytes, next, end) < end)
      return this.lineEndOf(next) - next > this.lines.maxLineLength ? -1 : next;
    this.isShort ||= !isFinal && !this.lines.isOverLimit(next);
    return -1;
  }

  isComment(start: number): boolean {
    if (this.dialect.comment.length === 0) return false;
    const lineEnd = this.lineEndOf(start);
    return this.dialect.isComment(this.lines.bytes, skipBlanks(this.lines.bytes, start, lineEnd), lineEnd);
  }

  /** Undefined if the record does not split. With `oneLine`, quotes must close on its first line. */
  read(start: number, delimiter: number, oneLine: boolean, visit?: Visitor): SplitRow | undefined {
    const { lines } = this;
    const splitter = visit ? this.nameSplitter : this.splitter;
    const end = oneLine ? this.lineEndOf(start) : lines.limitOf(start);
    if (oneLine && end - start > lines.maxLineLength) return undefined;
    const split = splitter.split(
      lines.bytes,
      start,
      end,
      oneLine || lines.endsAtLimit(start),
      delimiter,
      visit,
    );
    if (split === Split.NeedsMore || split === Split.NeedsQuote) this.isShort ||= !lines.isOverLimit(start);
    if (splitter.isOpen(split)) this.openAt.add(delimiter);
    if (split !== Split.Complete) return undefined;
    const { count, filled, stop, hasQuotes } = splitter;
    return { delimiter, count, filled, stop, hasQuotes };
  }

  /** The record at each possible delimiter, with the widest first. */
  headings(start: number, oneLine: boolean): Heading[] {
    // The delimiters that a line of one field lacks all read it alike, and a line may be very long.
    const line = this.lines.bytes.subarray(start, this.lineEndOf(start));
    const spaced = this.spacedDirective(start, line.length);
    if (spaced) return spaced;
    let whole: Heading | undefined;
    const headings = this.dialect.delimiters.flatMap((delimiter) => {
      const isAbsent = delimiter !== WHITESPACE && !line.includes(delimiter);
      const heading = (isAbsent && whole) || this.heading(start, delimiter, oneLine);
      if (isAbsent && heading?.stop === start + line.length) whole = heading;
      return heading ? [{ ...heading, delimiter }] : [];
    });
    return headings.sort((a, b) => b.count - a.count);
  }

  /** The first `most` fields of a record, as far as a message would show them. */
  textsOf(start: number, { delimiter, stop }: SplitRow, most: number): string[] {
    const { bytes } = this.lines;
    const texts: string[] = [];
    this.nameSplitter.split(
      bytes,
      start,
      Math.min(stop, start + MAX_SHOWN_BYTES),
      true,
      delimiter,
      (field, from, to, isEscaped) => {
        if (field < most) texts.push(this.splitter.textOf(bytes, from, to, isEscaped));
      },
    );
    return texts;
  }

  /** Whether any field has only digits and the marks of numbers. */
  holdsNumber(start: number, delimiter: number): boolean {
    const { bytes } = this.lines;
    let holds = false;
    this.read(start, delimiter, true, (_, from, to) => {
      if (holds || to - from > 40 || !bytes.subarray(from, to).some(isDigit)) return;
      holds = /^\s*[+-]?[\d.,]+(e[+-]?\d+)?\s*$/i.test(this.textOf(from, to));
    });
    return holds;
  }

  readsAsRow(start: number, fieldMap: FieldMap, oneLine: boolean): boolean {
    this.splitter.keep(fieldMap.fields);
    const isRow =
      !!this.read(start, fieldMap.delimiter, oneLine) &&
      readsAsRow(this.splitter, this.lines.bytes, fieldMap, this.wanted, this.row);
    this.splitter.keep([]);
    return isRow;
  }

  /** Each column's cell in a record. */
  cellsOf(start: number, delimiter: number): { text: string; isAccepted: boolean }[] {
    const { row, splitter } = this;
    splitter.keep(this.indexes);
    this.read(start, delimiter, false);
    splitter.fill(row, this.lines.bytes, this.indexes);
    return this.wanted.map((column, n) => ({
      text: decodeUtf8(row.bytesOf(n), row.starts[n], row.ends[n]),
      isAccepted: row.cells[n] !== Cell.Plain || column.accepts(row.bytesOf(n), row.starts[n], row.ends[n]),
    }));
  }

  private hasOnlyRemarks(from: number): boolean {
    let start = this.nextLine(from);
    while (start >= 0 && this.isComment(start)) start = this.nextLine(this.lineEndOf(start));
    return start < 0;
  }

  /** CloudFront and IIS put spaces between the names on a `#Fields:` line. CloudFront's rows have tabs. */
  private spacedDirective(start: number, length: number): Heading[] | undefined {
    const { delimiters, isDelimiterGiven } = this.dialect;
    if (this.lines.bytes[start] !== Ascii.Hash || (isDelimiterGiven && delimiters[0] !== Ascii.Tab))
      return undefined;
    if (
      !/^#fields:(?: +[^ \t,;|]+){2,} *$/i.test(this.textOf(start, start + Math.min(length, MAX_SHOWN_BYTES)))
    )
      return undefined;
    const heading = this.heading(start, WHITESPACE, true);
    if (!heading) return undefined;
    return isDelimiterGiven
      ? [{ ...heading, delimiter: Ascii.Tab }]
      : [{ ...heading, delimiter: Ascii.Tab }, heading];
  }

  private heading(start: number, delimiter: number, oneLine: boolean): Heading | undefined {
    const { bytes } = this.lines;
    const texts = new Map<number, string>();
    const most = MAX_MATCHES + 4 * this.wanted.length;
    const reading = this.read(start, delimiter, oneLine, (field, from, to, isEscaped) => {
      const isMarked = field === 0 && bytes[skipBlanks(bytes, from, to)] === Ascii.Hash;
      const mayBeName =
        this.hasNames && texts.size < most && (isEscaped || this.names.mayBeName(bytes, from, to));
      if (isMarked || mayBeName) {
        texts.set(field, this.splitter.textOf(bytes, from, to, isEscaped));
      }
    });
    if (!reading) return undefined;
    const matches = this.names.match(texts);
    let n = 0;
    const found = this.wanted.map(({ from }) => (typeof from === "number" ? [from] : matches.found[n++]));
    // With no name to go by, a title is known by having too few fields.
    const names = matches.found.filter(({ length }) => length > 0).length;
    const isWideEnough =
      reading.count >= this.minFields && (names > 0 || reading.filled >= Math.min(this.minFields, 2));
    return {
      ...reading,
      found,
      names,
      likeness: matches.likeness,
      hasMarker: MARKER.test(texts.get(0)?.trim() ?? ""),
      isComplete:
        isWideEnough &&
        (names > 0 || !this.needsAnyName) &&
        found.every(({ length }, column) => length > 0 || this.wanted[column].isOptional),
    };
  }
}
