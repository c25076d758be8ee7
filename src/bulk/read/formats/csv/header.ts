// Chooses the header and the delimiter together, by how well the next lines agree with them. A line is a
// candidate if it has every column that is not optional. The cursor stays on it until the lines after it have
// settled the choice.

import { Ascii } from "../../../../ascii.js";
import { findLineEnd } from "../../../bytes.js";
import { type Cause, cutShort, ENCODING_HINT, MAX_DECODED, type Problem } from "../../../table/problem.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import { type Reporter, Warning } from "../../reporter.js";
import type { Wanted } from "../../spans.js";
import { Outcome } from "../format.js";
import { DECIMAL_WARNING, directiveOf, showDelimiters } from "./advice.js";
import { type Dialect, WHITESPACE } from "./dialect.js";
import { type FieldMap, mapFields, NO_LIMIT } from "./field-map.js";
import { Likeness, tookUnmarking } from "./names.js";
import type { Heading, Preview, SplitRow } from "./preview.js";
import { ABSENT } from "./splitter.js";
import { Titles } from "./titles.js";

/** The header must be among this many lines that are neither blank nor comments. */
const MAX_TITLE_LINES = 100;
const MAX_NAMES_SHOWN = 60;

/** A heading, with the row after it. */
interface Candidate {
  readonly heading: Heading;
  readonly fieldMap: FieldMap;
  /** Where that row starts, or -1 if there is none. */
  readonly next: number;
  readonly row: SplitRow | undefined;
  /** Whether it has several fields, and the row has as many. */
  readonly fits: boolean;
}

export class HeaderSearch {
  fieldMap: FieldMap | undefined;
  /** The problem with the line that was most like the header. */
  nearest: Problem | undefined;
  private nearestScore = -1;
  private readonly titles: Titles;
  private lastTitle: readonly SplitRow[] = [];

  constructor(
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly dialect: Dialect,
    private readonly wanted: readonly Wanted[],
    private readonly preview: Preview,
  ) {
    this.titles = new Titles(dialect, wanted);
  }

  /** Takes the line at the cursor, which is whole and not blank. */
  read(lineEnd: number): Outcome {
    const { lines, preview } = this;
    const { start } = lines;
    const isComment = preview.isComment(start);
    if (
      isComment &&
      !(preview.hasNames && this.titles.count === 0) &&
      lines.bytes[start] === this.dialect.comment[0]
    )
      return this.pass(lineEnd);
    preview.isShort = false;
    const headings = preview.headings(start, isComment);
    if (preview.isShort) return Outcome.Wait;
    const empty = headings.find(({ filled }) => filled === 0);
    if (empty) return this.pass(empty.stop);

    const candidates = this.candidatesOf(
      start,
      isComment ? headings.filter(({ names }) => names > 0) : headings,
    );
    const best = this.bestOf(candidates);
    if (!best || this.continuesTable(best.heading, headings)) {
      if (!isComment) this.noteTitle(lineEnd, headings, best !== undefined);
      return this.pass(lineEnd);
    }
    const fuller = this.findFuller(best);
    const rival = fuller < 0 ? this.findRival(best, isComment) : fuller;
    if (preview.isShort && !(lines.isFlushing && best.row)) return Outcome.Wait;
    if (rival < 0) return this.settle(best, candidates);
    lines.advance(rival, lines.lineAt(rival) - lines.line);
    return Outcome.Skip;
  }

  private pass(stop: number, lineEnds = 0): Outcome {
    this.lines.passRecord(stop, lineEnds);
    return Outcome.Skip;
  }

  private candidatesOf(start: number, headings: readonly Heading[]): Candidate[] {
    const complete = headings.filter(({ isComplete }) => isComplete);
    const most = Math.max(...complete.map(({ names }) => names));
    return complete
      .filter(({ names }) => names === most)
      .map((heading, n) => {
        const next = this.nextRow(heading, heading.stop);
        // Only the first choice is worth waiting for, if a quote stays open.
        const row = next < 0 ? undefined : this.preview.read(next, heading.delimiter, n > 0);
        const isAsked = heading.found.some(
          ([field], column) => field === 0 && typeof this.wanted[column].from === "string",
        );
        const dropped = +(heading.hasMarker && !isAsked && row !== undefined && row.count < heading.count);
        const [count, filled] = [heading.count - dropped, heading.filled - dropped];
        const fields = heading.found.map(([field = ABSENT], column) =>
          typeof this.wanted[column].from === "string" && field !== ABSENT ? field - dropped : field,
        );
        const directive = directiveOf(this.lines.bytes, start, heading.stop);
        const frame = { delimiter: heading.delimiter, named: filled, allowed: count, directive };
        const fieldMap = mapFields(frame, fields, this.wanted);
        const fits = count > 1 && row !== undefined && row.count >= filled && row.filled <= count;
        return { heading, fieldMap, next, row, fits };
      });
  }

  /** The widest that fits, but a mark within numbers yields to any other. */
  private bestOf(candidates: readonly Candidate[]): Candidate | undefined {
    const fitting = candidates.filter(({ fits }) => fits);
    return (
      fitting.find(({ fieldMap }) => !this.dialect.isNumberMark(fieldMap.delimiter)) ??
      fitting[0] ??
      candidates[0]
    );
  }

  /** Whether a line is one of the remarks that stand around a heading. */
  private isRemark({ hasMarker }: Heading, start: number): boolean {
    return this.preview.isComment(start) || (hasMarker && this.lines.bytes[start] === Ascii.Hash);
  }

  /** The start of the next line after `stop` that is no remark and not all empty, or -1. */
  private nextRow(heading: Heading, stop: number): number {
    const { preview } = this;
    let next = preview.nextLine(stop);
    while (
      next >= 0 &&
      (this.isRemark(heading, next) || preview.read(next, heading.delimiter, true)?.filled === 0)
    ) {
      next = preview.nextLine(preview.lineEndOf(next));
    }
    return next;
  }

  /** The start of a later line that has more of the optional names, with only titles before it, or -1. */
  private findFuller({ heading, fieldMap, next }: Candidate): number {
    const { preview } = this;
    if (!fieldMap.fields.includes(ABSENT)) return -1;
    let start = next;
    for (let n = this.titles.count; start >= 0 && n < MAX_TITLE_LINES; n++) {
      if (preview.headings(start, true).some(({ isComplete, names }) => isComplete && names > heading.names))
        return start;
      const row = preview.read(start, heading.delimiter, true);
      const isAsWide = heading.filled > 1 && row !== undefined && row.count >= heading.filled;
      if (
        !row ||
        preview.holdsNumber(start, heading.delimiter) ||
        (isAsWide && preview.readsAsRow(start, fieldMap, true))
      )
        return -1;
      start = this.nextRow(heading, preview.lineEndOf(start));
    }
    return -1;
  }

  /** The start of a later line that makes a better header, or -1. */
  private findRival({ heading, fieldMap, next }: Candidate, isComment: boolean): number {
    const { preview } = this;
    const isByName = heading.names > 0;
    const headingsAt = (start: number) =>
      preview.headings(start, true).filter(({ isComplete, names }) => isComplete && names >= heading.names);
    // Of several remarks that have the names, the last is the header.
    let remark = (isComment || heading.hasMarker) && isByName ? preview.nextLine(heading.stop) : -1;
    for (; remark >= 0 && remark !== next; remark = preview.nextLine(preview.lineEndOf(remark))) {
      if (headingsAt(remark).length > 0) return remark;
    }

    // Any plain line with the names beats a comment. Only a column that is not text can show that there is none.
    const isWeak = isComment || tookUnmarking(heading.likeness);
    const isTelling =
      !isWeak || this.wanted.some(({ isText }, n) => !isText && fieldMap.fields[n] !== ABSENT);
    let start = next;
    for (let n = this.titles.count; start >= 0 && n < MAX_TITLE_LINES; n++) {
      if (isTelling && preview.readsAsRow(start, fieldMap, start !== next)) return -1;
      const headings = headingsAt(start);
      if (isWeak && headings.length > 0) return start;
      const later = this.bestOf(
        this.candidatesOf(
          start,
          headings.filter((other) => isByName || this.mayFollow(heading, start, other)),
        ),
      );
      if (later && (later.next < 0 || preview.readsAsRow(later.next, later.fieldMap, false))) return start;
      if (!isByName || (!isWeak && this.looksLikeRow(heading, start))) return -1;
      start = this.nextRow(heading, preview.lineEndOf(start));
    }
    return -1;
  }

  /** With no names to go by, a later header must be wider and hold no number. */
  private mayFollow(heading: Heading, start: number, later: Heading): boolean {
    return later.filled > heading.filled && !this.preview.holdsNumber(start, later.delimiter);
  }

  /** Whether a line that cannot be read is a bad row, rather than one more title. */
  private looksLikeRow({ delimiter, count, likeness }: Heading, start: number): boolean {
    const isAsWide =
      likeness === Likeness.Exact && count > 1 && this.preview.read(start, delimiter, true)?.count === count;
    return isAsWide || this.preview.holdsNumber(start, delimiter);
  }

  /** Whether this line is wide enough only at another delimiter than the one it shares with the line above. */
  private continuesTable(best: Heading, headings: readonly Heading[]): boolean {
    const isShared = ({ delimiter, count, filled }: SplitRow) =>
      filled > 1 &&
      delimiter !== best.delimiter &&
      headings.some((own) => own.delimiter === delimiter && own.count === count);
    return (
      best.names === 0 &&
      this.lastTitle.some(isShared) &&
      this.preview.holdsNumber(this.lines.start, best.delimiter)
    );
  }

  private problemHere(cause: Cause, column?: string): Problem {
    const { bytes, start } = this.lines;
    const shown = Math.min(start + MAX_DECODED, this.lines.limitOf(start));
    return this.reporter.at(start, findLineEnd(bytes, start, shown), cause, column);
  }

  private noteTitle(lineEnd: number, headings: readonly Heading[], isHopeless: boolean): void {
    for (const heading of headings) {
      const { found, filled, count, isComplete } = heading;
      const absent = this.wanted.filter(
        ({ isOptional }, n) => found[n].length === 0 && (!isOptional || this.preview.needsAnyName),
      );
      const score = heading.names * NO_LIMIT + filled;
      if (isComplete || score <= this.nearestScore) continue;
      this.nearestScore = score;
      const names = absent.slice(0, MAX_NAMES_SHOWN).map(({ from }) => `"${from}"`);
      const lacks = names.length > 0 ? names.join(", ") : `field ${this.preview.minFields - 1}`;
      const listed = listNames(this.preview.textsOf(this.lines.start, heading, MAX_NAMES_SHOWN), count);
      this.nearest = this.problemHere(
        [`is the line most like a header, but it lacks ${lacks}.`, listed],
        absent[0]?.key,
      );
    }
    this.nearest ??= this.problemHere(
      "cannot be the header, because its quotes do not pair up. See the options quote and escape.",
    );
    this.lastTitle = headings;
    this.titles.add(this.lines, lineEnd, this.reporter);
    if (this.titles.count === MAX_TITLE_LINES || isHopeless) this.reporter.stop(this.nearest);
  }

  private settle(
    { heading, fieldMap, next, row, fits }: Candidate,
    candidates: readonly Candidate[],
  ): Outcome {
    const { dialect, reporter } = this;
    const repeated = heading.found.findIndex(({ length }) => length > 1);
    const rivals = candidates.filter(
      ({ fits, fieldMap: { delimiter } }) =>
        fits && delimiter !== WHITESPACE && !dialect.isNumberMark(delimiter),
    );
    if (repeated >= 0) {
      const { from, key } = this.wanted[repeated];
      const cause = `has the name "${from}" in fields ${heading.found[repeated].join(" and ")}. Choose one by its index, in from.`;
      reporter.stop(this.problemHere(cause, key));
    } else if (rivals.length > 1) {
      const choices = showDelimiters(rivals.map((other) => other.fieldMap));
      reporter.warnOnce(
        Warning.Delimiter,
        this.problemHere(
          `could be split at ${choices}, and is read with the first. Set the option delimiter.`,
        ),
      );
    } else if (
      fits &&
      dialect.delimiters.length > 1 &&
      fieldMap.delimiter === dialect.decimal &&
      !heading.hasQuotes &&
      !row?.hasQuotes
    ) {
      reporter.warnOnce(Warning.Delimiter, this.problemHere(DECIMAL_WARNING));
    }
    const lost = this.titles.findRow(fieldMap, row && this.lines.bytes.subarray(next, row.stop));
    if (lost) reporter.warnOnce(Warning.RowAboveHeader, lost);
    this.fieldMap = fieldMap;
    return this.pass(heading.stop, this.lines.lineAt(heading.stop) - this.lines.line);
  }
}

function listNames(texts: readonly string[], count: number): Cause {
  const names = texts.map((text) => JSON.stringify(cutShort(text.trim())));
  const list = `Its names are ${names.join(", ")}${count > names.length ? ` and ${count - names.length} more` : ""}.`;
  if (texts.some((text) => text.includes("\0") || text.includes("\ufffd")))
    return [list, "They are not UTF-8.", ENCODING_HINT];
  if (count > 1) return list;
  return `${list} If that is several names, set the option delimiter${/\S\s+\S/.test(texts[0]) ? ', such as to "whitespace"' : ""}.`;
}
