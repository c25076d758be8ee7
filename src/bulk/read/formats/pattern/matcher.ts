// Fits a line to one pattern. A field ends at the first place where the text after it matches. Only when a field
// fails its check are the later places tried, for that field and those before it.

import { Ascii, isBlank } from "../../../../ascii.js";
import { encodeUtf8 } from "../../../../utf8.js";
import { skipBlanks, trimBlanks } from "../../../bytes.js";
import { FieldKind } from "../../../kernel/settings/pattern.js";
import { NO_TIME } from "../../time/column-layout.js";
import { endsInsideOffset, logTime, scanLogTime } from "../../time/spellings.js";
import type { PatternField } from "./parse.js";

const MISFIT = -1;
/** A search reads at most so many fields, so that its time stays linear. */
const MAX_TRIES = 400;

export class Matcher {
  /** The range of each field in the last line. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** 1 for each quoted field that has escapes. */
  readonly escaped: Uint8Array;
  /** The field at which the last line did not fit, and whether that field itself was there. */
  failed = 0;
  lacksLiteral = false;
  /** Whether it fitted up to the end of a time, and where a `<time>` with no offset ended, or -1. */
  hasTime = false;
  localTimeEnd = -1;
  private readonly literals: Uint8Array[];
  /** The field whose literal comes before the last field, or -1. */
  private readonly beforeLast: number;
  /** Where the literal of the last plain field or word started. */
  private literalStart = 0;
  private tries = 0;

  constructor(readonly fields: readonly PatternField[]) {
    this.starts = new Int32Array(fields.length);
    this.ends = new Int32Array(fields.length);
    this.escaped = new Uint8Array(fields.length);
    this.literals = fields.map(({ literal }) => encodeUtf8(literal));
    this.beforeLast = fields[fields.length - 1].kind === FieldKind.Last ? fields.length - 2 : -1;
  }

  fits(bytes: Uint8Array, start: number, end: number): boolean {
    this.hasTime = false;
    this.localTimeEnd = -1;
    let i = start;
    for (let n = 0; n < this.fields.length; n++) {
      this.failed = n;
      i = this.readField(n, bytes, i, end, 0);
      if (i === MISFIT) return false;
      if (this.passes(n, bytes)) continue;
      this.tries = 0;
      if (!this.search(0, bytes, start, end)) return false;
      i = end;
      break;
    }
    this.failed = this.fields.length;
    return skipBlanks(bytes, i, end) === end;
  }

  /** Whether the fields from `n` on fit in some way that passes their checks. */
  private search(n: number, bytes: Uint8Array, from: number, end: number): boolean {
    if (n === this.fields.length) return skipBlanks(bytes, from, end) === end;
    const { kind } = this.fields[n];
    for (let earliest = 0; this.tries++ < MAX_TRIES; ) {
      const after = this.readField(n, bytes, from, end, earliest);
      if (after === MISFIT) return false;
      earliest = this.literalStart + 1;
      if (this.passes(n, bytes) && this.search(n + 1, bytes, after, end)) return true;
      // A field that ends at blanks alone would take the next field's value, and shift all the others.
      if ((kind !== FieldKind.Plain && kind !== FieldKind.Word) || !this.mayGrow(n)) return false;
    }
    return false;
  }

  private mayGrow(n: number): boolean {
    const { allowed, literal } = this.fields[n];
    return literal !== " " || allowed !== undefined;
  }

  private passes(n: number, bytes: Uint8Array): boolean {
    const { allowed, isPaired } = this.fields[n];
    let quotes = 0;
    for (let i = this.starts[n]; (allowed || isPaired) && i < this.ends[n]; i++) {
      if (allowed && allowed[Math.min(bytes[i], Ascii.Last)] === 0) return false;
      if (isPaired && bytes[i] === Ascii.Quote) quotes++;
    }
    return quotes % 2 === 0;
  }

  /** Notes a field's range, and returns the end of its literal, which starts at `earliest` or later. */
  private readField(n: number, bytes: Uint8Array, from: number, end: number, earliest: number): number {
    const { kind, layout, width } = this.fields[n];
    const lead = this.literals[n].length > 0 ? this.literals[n][0] : -1;
    this.lacksLiteral = true;
    if (kind === FieldKind.Start) return this.afterLiteral(n, bytes, from, end);
    if (kind === FieldKind.Quoted) return this.findLiteral(n, bytes, from, end, 0);
    if (kind === FieldKind.Word) return this.readWord(n, bytes, from, end, earliest);
    let start = from;
    // Before a tab in the pattern, a tab in the line ends an empty field.
    while (start < end && isBlank(bytes[start]) && !(lead === Ascii.Tab && bytes[start] === lead)) start++;
    this.starts[n] = start;
    this.ends[n] = end;
    if (kind === FieldKind.Last) return end;
    if (kind === FieldKind.Plain) return this.findLiteral(n, bytes, start, end, earliest);

    let stop = from + width;
    if (kind !== FieldKind.Fixed)
      stop = layout ? layout.scan(bytes, start, end) : scanLogTime(bytes, start, end);
    // A colon after a time is the pattern's own only if the pattern has it.
    if (kind === FieldKind.Time && lead < 0 && stop !== NO_TIME && endsInsideOffset(bytes, stop, end))
      stop = NO_TIME;
    this.lacksLiteral = stop !== NO_TIME && stop <= end;
    if (!this.lacksLiteral) return MISFIT;
    this.hasTime ||= kind !== FieldKind.Fixed;
    if (kind === FieldKind.Time && !logTime.hasOffset) this.localTimeEnd = stop;
    this.starts[n] = Math.min(start, stop);
    this.ends[n] = trimBlanks(bytes, this.starts[n], stop);
    return this.afterLiteral(n, bytes, lead < 0 || isBlank(lead) ? stop : skipBlanks(bytes, stop, end), end);
  }

  private readWord(n: number, bytes: Uint8Array, start: number, end: number, earliest: number): number {
    const { isCaps } = this.fields[n];
    this.starts[n] = start;
    for (let i = start; i < end && !isBlank(bytes[i]); ) {
      this.ends[n] = this.literalStart = ++i;
      const after = i < earliest ? MISFIT : this.afterLiteral(n, bytes, i, end);
      if (isCaps && (bytes[i - 1] < Ascii.UpperA || bytes[i - 1] > Ascii.UpperZ)) break;
      if (after !== MISFIT) return after;
    }
    return MISFIT;
  }

  private findLiteral(n: number, bytes: Uint8Array, start: number, end: number, earliest: number): number {
    const isQuoted = this.fields[n].kind === FieldKind.Quoted;
    const lead = this.literals[n][0];
    const other = lead === Ascii.Space ? Ascii.Tab : lead;
    const escape = isQuoted ? Ascii.Backslash : lead;
    this.starts[n] = start;
    this.escaped[n] = 0;
    for (let i = Math.max(start, earliest); i <= end; i++) {
      if (i < end && bytes[i] !== lead && bytes[i] !== other && bytes[i] !== escape) continue;
      const after = this.afterLiteral(n, bytes, i, end);
      if (after !== MISFIT) {
        this.literalStart = i;
        this.ends[n] = isQuoted ? i : trimBlanks(bytes, start, i);
        return after;
      }
      if (isQuoted && i + 1 < end && bytes[i] === Ascii.Backslash) {
        this.escaped[n] = 1;
        i++;
      } else if (lead === Ascii.Space) {
        // It would fail in the same way from every blank of this run.
        i = Math.max(skipBlanks(bytes, i, end) - 1, i);
      }
    }
    return MISFIT;
  }

  /** The end of a field's literal, if it stands at `start`. */
  private afterLiteral(n: number, bytes: Uint8Array, start: number, end: number): number {
    const literal = this.literals[n];
    let i = start;
    for (let at = 0; at < literal.length; at++) {
      const isRun = literal[at] === Ascii.Space;
      if (i === end) return isRun && at + 1 === literal.length && n === this.beforeLast ? end : MISFIT;
      if (isRun ? !isBlank(bytes[i]) : bytes[i] !== literal[at]) return MISFIT;
      i = isRun ? skipBlanks(bytes, i, end) : i + 1;
    }
    return i;
  }
}
