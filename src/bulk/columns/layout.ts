// Reads the lines above the data, and finds the delimiter and each column's field. This runs once, on strings.

import { Ascii } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { findLineEnd } from "./bytes.js";
import { Fields, Split } from "./fields.js";
import { cutShort, ENCODING_HINT, excerpt, makeProblem, type Problem } from "./problem.js";
import type { Settings } from "./settings.js";
import type { Column } from "./store.js";
import { decodeUtf8 } from "./text.js";

const DELIMITERS = [Ascii.Comma, Ascii.Semicolon, Ascii.Tab, Ascii.Bar];
/** The header must be among this many lines that are neither blank nor comments. */
const MAX_TITLE_LINES = 100;
const MAX_NAMES_SHOWN = 60;
const NO_LIMIT = 2 ** 30 - 1;

/** What a step returns when its record is not all there yet. */
export const INCOMPLETE = -1;

/** One line, split at one of the possible delimiters. */
interface Reading {
  delimiter: number;
  texts: string[];
  filled: number;
  stop: number;
}

export class Layout {
  isKnown = false;
  delimiter = 0;
  /** A row needs at least `minFields`, and may fill at most `maxFields`. */
  minFields = 0;
  maxFields = NO_LIMIT;
  /** Set when the search has failed. */
  problem: Problem | undefined;
  /** The problem with the line that was most like the header. */
  nearest: Problem | undefined;
  private nearestScore = -1;
  private titles = 0;
  private candidates: number[];
  private readonly settings: Settings;
  private readonly columns: Column[];
  private readonly fields: Fields;

  constructor(settings: Settings, columns: Column[]) {
    this.settings = settings;
    this.columns = columns;
    this.fields = new Fields(settings.quote);
    this.fields.keep = NO_LIMIT;
    this.minFields = this.fieldsNeeded();
    // A mark within numbers is the last choice.
    const possible = DELIMITERS.filter((byte) => byte !== settings.quote);
    const sorted = possible.sort((a, b) => +this.isNumberMark(a) - +this.isNumberMark(b));
    this.candidates = settings.delimiter === undefined ? sorted : [settings.delimiter];
  }

  /**
   * Takes the line at `start`, and returns where the next one may start: `start` itself for a row of data.
   * @param full Whether the range is as long as a line may be.
   */
  read(
    bytes: Uint8Array,
    start: number,
    end: number,
    final: boolean,
    full: boolean,
    line: number,
    offset: number,
  ): number {
    const readings: Reading[] = [];
    for (const delimiter of this.candidates) {
      const { fields } = this;
      fields.delimiter = delimiter;
      const split = fields.split(bytes, start, end, final);
      if (split === Split.NeedsMore || split === Split.NeedsQuote) {
        if (!full || findLineEnd(bytes, start, end) === end) return INCOMPLETE;
      } else if (split === Split.Complete) {
        if (fields.filled === 0) return fields.stop;
        readings.push({ delimiter, texts: this.textsOf(bytes), filled: fields.filled, stop: fields.stop });
      }
    }
    const lineEnd = findLineEnd(bytes, start, end);
    const text = excerpt(bytes, start, lineEnd);
    const declared = /^"?sep=([\t -~])"?[,;\t]*$/i.exec(text);
    if (declared) {
      const delimiter = declared[1].charCodeAt(0);
      if (this.settings.delimiter === undefined && delimiter !== this.settings.quote)
        this.candidates = [delimiter];
      return lineEnd;
    }

    const fail = (cause: string, column?: string) =>
      makeProblem(ErrorCode.ErrSyntax, line, column, offset, text, cause);
    readings.sort((a, b) => b.texts.length - a.texts.length);
    if (!this.settings.header) {
      this.detectFromRow(readings, fail);
      return start;
    }
    const header = readings.find((reading) => this.tryHeader(reading, fail));
    if (header) return header.stop;
    this.nearest ??= fail("is no header: its quotes do not pair up. See the option quote.");
    if (++this.titles === MAX_TITLE_LINES) this.problem = this.nearest;
    return lineEnd;
  }

  private isNumberMark(byte: number): boolean {
    return byte === this.settings.decimal || byte === this.settings.thousands[0];
  }

  private fieldsNeeded(): number {
    return this.columns.reduce((needed, column) => Math.max(needed, column.field + 1), 0);
  }

  private textsOf(bytes: Uint8Array): string[] {
    const { fields } = this;
    const quote = String.fromCharCode(fields.quote);
    return Array.from({ length: fields.count }, (_, field) => {
      const text =
        fields.end(field) > fields.start(field)
          ? decodeUtf8(bytes, fields.start(field), fields.end(field))
          : "";
      return fields.isQuoted(field) ? text.split(quote + quote).join(quote) : text;
    });
  }

  private settle(delimiter: number, maxFields: number): void {
    this.isKnown = true;
    this.delimiter = delimiter;
    this.minFields = this.fieldsNeeded();
    this.maxFields = Math.max(maxFields, this.minFields);
  }

  /** Settles the layout if the line has every column. If not, it may become the `nearest`. */
  private tryHeader({ delimiter, texts, filled }: Reading, fail: Fail): boolean {
    const named = this.columns.filter((column) => typeof column.from === "string");
    const found = named.map((column) => findName(texts, column.from as string));
    const absent = named.filter((_, i) => found[i].length === 0);
    // With no name to look for, a title is known by having too few fields.
    const isWideEnough =
      texts.length >= this.minFields && (named.length > 0 || filled >= Math.min(this.minFields, 2));
    if (absent.length === 0 && isWideEnough) {
      for (const [i, column] of named.entries()) {
        column.field = found[i][0];
        if (found[i].length === 1) continue;
        const cause = `has the name "${column.from}" in fields ${found[i].join(" and ")}. Choose one by its index, in from.`;
        this.problem ??= fail(cause, column.key);
      }
      this.settle(delimiter, filled);
      return true;
    }
    const score = (named.length - absent.length) * NO_LIMIT + filled;
    if (score > this.nearestScore) {
      this.nearestScore = score;
      const lacks =
        absent.length > 0 ? absent.map(({ from }) => `"${from}"`).join(", ") : `field ${this.minFields - 1}`;
      this.nearest = fail(
        `is the line most like a header, but it lacks ${lacks}. ${listNames(texts)}`,
        absent[0]?.key,
      );
    }
    return false;
  }

  /** With no header, the first row must show the delimiter. */
  private detectFromRow(readings: Reading[], fail: Fail): void {
    const isForced = this.candidates.length === 1;
    const splitting = readings.filter(({ texts }) => texts.length >= Math.max(this.minFields, 2));
    const plausible = splitting.filter(
      ({ delimiter, texts }) => !this.isNumberMark(delimiter) && this.fitsNumbers(texts),
    );
    if (plausible.length > 1) {
      const choices = plausible
        .map(({ delimiter }) => JSON.stringify(String.fromCharCode(delimiter)))
        .join(" or ");
      this.problem = fail(
        `could be split at ${choices}. Set the option delimiter, or decimal if a comma is a decimal mark.`,
      );
    }
    const chosen = plausible[0] ?? (this.minFields > 1 ? readings[0] : undefined);
    // If the first row has no delimiter, one in a later row is more likely part of a number.
    const isOneColumn = !isForced && splitting.length === 0 && this.minFields === 1;
    this.settle(chosen?.delimiter ?? this.candidates[0], isOneColumn ? 1 : NO_LIMIT);
  }

  /** Whether no column of numbers would hold a delimiter, other than a comma among digits. */
  private fitsNumbers(texts: string[]): boolean {
    return this.columns.every(
      ({ kind, field }) =>
        kind === "text" || !/[,;|\t]/.test(texts[field].trim()) || /^[\d.,+\- ]+$/.test(texts[field]),
    );
  }
}

type Fail = (cause: string, column?: string) => Problem;

/** The fields with this name. Case and the spaces around it count only to tell fields apart. */
function findName(texts: string[], name: string): number[] {
  const trim = (text: string) => text.trim().normalize();
  const matching = (fold: (text: string) => string) =>
    texts.flatMap((text, i) => (fold(text) === fold(name) ? [i] : []));
  const exact = matching(trim);
  return exact.length > 0 ? exact : matching((text) => trim(text).toLowerCase());
}

function listNames(texts: string[]): string {
  const names = texts.slice(0, MAX_NAMES_SHOWN).map((text) => JSON.stringify(cutShort(text.trim())));
  const list = `Its names are ${names.join(", ")}${texts.length > names.length ? ` and ${texts.length - names.length} more` : ""}.`;
  if (texts.some((text) => text.includes("\0") || text.includes("\ufffd")))
    return `${list} They are not UTF-8. ${ENCODING_HINT}`;
  return texts.length === 1 ? `${list} If that is several names, set the option delimiter.` : list;
}
