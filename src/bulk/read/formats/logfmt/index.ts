// logfmt: `key=value` pairs between blanks. A value or a key may be quoted, and a key may stand alone.

import { Ascii, isBlank } from "../../../../ascii.js";
import { skipBlanks, skipFiller } from "../../../bytes.js";
import { GrammarKind } from "../../../kernel/settings/grammar.js";
import { Holds, Keyed, Node } from "../../../kernel/settings/keyed.js";
import { excerpt } from "../../../table/problem.js";
import { check } from "../../checks.js";
import { Answer, type Reporter, Warning } from "../../reporter.js";
import { Cell, Row, type Wanted } from "../../spans.js";
import { Fit, type Misfit } from "../grammar.js";
import { NOT_WANTED, type Path } from "../key-tree.js";
import { KeyedGrammar } from "../keyed.js";
import { keyIn, MAX_MEMBERS, type Members } from "../members.js";
import { setValue } from "../unescape.js";

const UNCLOSED = -1;
const NOWHERE = -1;
const SINGLE_QUOTES =
  "is in single quotes, which logfmt does not have, so its words are read as keys of their own. Have the logger write double quotes.";
const COLOURS =
  "has a terminal's escape codes, such as colours, which are read as part of the keys and values. Turn the logger's colours off.";

function pathOf({ key, from }: Wanted): Path {
  check(typeof from === "string", `columns.${key}.from`, "a key");
  return [from];
}

function noteFirst(range: { start: number; end: number }, start: number, end: number): void {
  if (range.end > 0) return;
  range.start = start;
  range.end = end;
}

export class LogfmtGrammar extends KeyedGrammar {
  readonly kind = GrammarKind.Logfmt;
  readonly row = new Row(this.keys.slotCount);
  /** Whether the last word was quoted, as 1 or 0, and had a backslash. */
  private quoted = 0;
  private hasEscapes = false;
  private isUnclosed = false;
  /** In the last line: the first escape code outside quotes, and the first value whose single quote stays open. */
  private escapeCode = NOWHERE;
  private openQuote = NOWHERE;
  /** Its first bare word after a value with no quotes. It ends at 0 for none. */
  private readonly bare = { start: 0, end: 0 };
  isPartial = false;
  /** Gets every pair, while `membersOf` reads a line. */
  private members: Members | undefined;

  constructor(reporter: Reporter, wanted: readonly Wanted[]) {
    super(reporter, wanted, wanted.map(pathOf));
  }

  explain(): Misfit {
    return { cause: this.isUnclosed ? "opens a quote that never closes." : "has no key=value." };
  }

  membersOf(bytes: Uint8Array, start: number, end: number): Members {
    const members: Members = new Map();
    this.members = members;
    this.readLine(bytes, start, end);
    this.members = undefined;
    return members;
  }

  protected adviseOnKeys(): string {
    return "A key is case-sensitive.";
  }

  protected readLine(bytes: Uint8Array, start: number, end: number): Fit {
    const { keys, row } = this;
    let hasPair = false;
    // The later lines of a message may be a stack trace, so they only add keys and need not be logfmt.
    let isFirstLine = true;
    let isAfterBareValue = false;
    this.isPartial = false;
    this.bare.end = 0;
    this.escapeCode = NOWHERE;
    this.openQuote = NOWHERE;
    this.isUnclosed = true;
    for (
      let i = skipBlanks(bytes, skipFiller(bytes, start, end), end);
      i < end;
      i = skipBlanks(bytes, i, end)
    ) {
      if (bytes[i] === Ascii.LineFeed) {
        isFirstLine = false;
        i++;
        continue;
      }
      const key = i;
      this.isPartial = !isFirstLine;
      i = this.skipWord(bytes, i, end, Ascii.Equals);
      if (i === UNCLOSED) return isFirstLine || !hasPair ? Fit.No : Fit.Yes;
      const node = keys.findKey(Keyed.Root, bytes, key + this.quoted, i - this.quoted, this.hasEscapes);
      let slot = node === NOT_WANTED ? -1 : keys.settings.words[node + Node.Slot];
      const isBare = i === end || bytes[i] !== Ascii.Equals;
      const keyEnd = i;
      const name = this.members && keyIn(bytes, key + this.quoted, i - this.quoted, this.hasEscapes);
      if (slot >= 0 && isFirstLine && row.cells[slot] !== Cell.Absent) noteFirst(this.repeated, key, keyEnd);
      if (isBare && isFirstLine && isAfterBareValue) noteFirst(this.bare, key, keyEnd);
      if (slot >= 0 && !isFirstLine && row.cells[slot] !== Cell.Absent) slot = -1;
      if (!isBare) {
        hasPair ||= i > key;
        const value = i + 1;
        i = this.skipWord(bytes, value, end, Ascii.Space);
        if (i === UNCLOSED) return isFirstLine ? Fit.No : Fit.Yes;
        isAfterBareValue = this.quoted === 0 && i > value;
        if (slot >= 0) setValue(row, slot, value + this.quoted, i - this.quoted, this.hasEscapes);
        const isOpen =
          i > value &&
          bytes[value] === Ascii.Apostrophe &&
          (i === value + 1 || bytes[i - 1] !== Ascii.Apostrophe);
        if (isOpen && isFirstLine && this.openQuote === NOWHERE) this.openQuote = value;
      } else if (slot >= 0 && isFirstLine) {
        row.cells[slot] = Cell.Flag;
      }
      if (this.members?.size === MAX_MEMBERS) break;
      if (name !== undefined && (isFirstLine || !(isBare || this.members?.has(name))))
        this.members?.set(name, {
          holds: isBare ? Holds.Flag : Holds.Bare,
          start: keyEnd + 1 + this.quoted,
          end: i - this.quoted,
          hasEscapes: this.hasEscapes,
        });
      const hasValue = isBare ? isFirstLine : i - keyEnd > 1 + 2 * this.quoted;
      if (node === NOT_WANTED && hasValue) noteFirst(this.unread, key, keyEnd);
    }
    this.isUnclosed = false;
    if (!hasPair) return Fit.No;
    return this.members ? Fit.Yes : this.raiseWarnings(bytes, end);
  }

  private raiseWarnings(bytes: Uint8Array, end: number): Fit {
    const { bare, escapeCode, openQuote, reporter } = this;
    if (bare.end > 0 && reporter.audit) reporter.count("bare-words", excerpt(bytes, bare.start, bare.end));
    if (escapeCode !== NOWHERE && reporter.isOpen(Warning.Colours)) {
      if (reporter.warn(Warning.Colours, reporter.at(escapeCode, end, COLOURS)) !== Answer.Keep)
        return Fit.Reported;
    }
    if (openQuote === NOWHERE || !reporter.isOpen(Warning.Quote)) return Fit.Yes;
    let closing = openQuote;
    while (closing < end && !isBlank(bytes[closing])) closing++;
    while (closing < end && bytes[closing] !== Ascii.Apostrophe) closing++;
    if (closing === end) return Fit.Yes;
    if (reporter.warn(Warning.Quote, reporter.at(openQuote, closing + 1, SINGLE_QUOTES)) !== Answer.Keep)
      return Fit.Reported;
    this.keys.settings.words[Keyed.AllowsOpenQuotes] = 1;
    return Fit.Yes;
  }

  /** The index after a quoted word, or of the blank or the `stop` that ends a bare one. */
  private skipWord(bytes: Uint8Array, start: number, end: number, stop: number): number {
    let i = start;
    this.hasEscapes = false;
    this.quoted = +(i < end && bytes[i] === Ascii.Quote);
    if (this.quoted === 0) {
      for (; i < end && bytes[i] !== stop && bytes[i] !== Ascii.LineFeed && !isBlank(bytes[i]); i++) {
        if (bytes[i] === Ascii.Escape && this.escapeCode === NOWHERE) this.escapeCode = i;
      }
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
