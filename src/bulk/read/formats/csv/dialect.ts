// The options of CSV, checked and turned into bytes.

import { Ascii } from "../../../../ascii.js";
import { encodeUtf8 } from "../../../../utf8.js";
import { startsWith } from "../../../bytes.js";
import type { ColumnOptions } from "../../../table/api.js";
import { check, checkFlag, checkText } from "../../checks.js";
import type { Wanted } from "../../spans.js";
import { Spellings } from "../../spellings.js";
import { commentOf } from "../format.js";

/** A quote that is no byte. For a delimiter, it stands for runs of blanks. */
export const NONE = -1;
export const WHITESPACE = NONE;
const DELIMITERS = [Ascii.Comma, Ascii.Semicolon, Ascii.Tab, Ascii.Bar];
const MAX_INDEX = 2 ** 24 - 1;

export class Dialect {
  /** The possible delimiters, with a mark within numbers as the last choice. There is one once it is known. */
  delimiters: number[];
  readonly isDelimiterGiven: boolean;
  readonly quote: number = NONE;
  readonly hasEscapes: boolean;
  /** Whether it has escapes and no quotes, as a database's dump does. */
  readonly isDump: boolean;
  /** The unquoted cell that is missing. With one, every other cell is a value, even in a row of empty ones. */
  readonly nulls: Uint8Array | undefined;
  readonly header: boolean;
  readonly keepsEmpty: boolean;
  readonly ragged: boolean;
  readonly isAudited: boolean;
  readonly comment: Uint8Array;
  readonly decimal: number;
  private readonly thousands: number;
  /** The spellings of a missing cell that start as a comment does. */
  private readonly notComments: Spellings;

  constructor(options: ColumnOptions, wanted: readonly Wanted[]) {
    const {
      delimiter,
      quote = '"',
      escape,
      nulls,
      emptyRows = nulls === undefined ? "skip" : "keep",
      comment,
    } = options;
    for (const { key, from } of wanted) {
      const isIndex = Number.isInteger(from) && Math.abs(from as number) <= MAX_INDEX;
      check(isIndex || typeof from === "string", `columns.${key}.from`, "a name or a field's index");
    }
    if (quote !== false) {
      this.quote = checkText(quote, "quote", /^[!-~]$/, "one visible ASCII character or false").charCodeAt(0);
      check(quote !== delimiter, "quote", "different from the delimiter");
    }
    this.decimal = (options.decimal ?? ".").charCodeAt(0);
    this.thousands = (options.thousands ?? "").charCodeAt(0);
    this.isDelimiterGiven = delimiter !== undefined;
    if (delimiter === undefined) {
      this.delimiters = DELIMITERS.filter((byte) => byte !== this.quote).sort(
        (a, b) => +this.isNumberMark(a) - +this.isNumberMark(b),
      );
    } else if (delimiter === "whitespace") {
      this.delimiters = [WHITESPACE];
    } else {
      const rule = 'one ASCII character or "whitespace"';
      this.delimiters = [checkText(delimiter, "delimiter", /^(?![\r\n])\p{ASCII}$/u, rule).charCodeAt(0)];
    }
    this.hasEscapes = escape !== undefined;
    check(
      !this.hasEscapes || (escape === "\\" && quote !== escape && (quote !== false || delimiter !== escape)),
      "escape",
      "a backslash, and different from the quote or, with none, from the delimiter",
    );
    this.isDump = this.hasEscapes && quote === false;
    if (nulls !== undefined) {
      const rule = "a text within one line that does not start with the quote";
      this.nulls = encodeUtf8(checkText(nulls, "nulls", /^[^\r\n]*$/, rule));
      check(nulls.trimStart()[0] !== quote, "nulls", rule);
    }
    check(emptyRows === "skip" || emptyRows === "keep", "emptyRows", '"skip" or "keep"');
    this.keepsEmpty = emptyRows === "keep";
    this.ragged = checkFlag(options.ragged, "ragged");
    this.isAudited = options.audit !== undefined;

    const hasNames = wanted.some(({ from }) => typeof from === "string");
    this.header = checkFlag(options.header ?? hasNames, "header");
    check(
      this.header || !hasNames,
      "header",
      "true when a column is found by name. Give each column an index in from",
    );
    this.comment = commentOf(options);
    const spellings = [...(options.missing ?? []), ...wanted.flatMap(({ missing }) => missing)];
    const prefix = comment?.toLowerCase();
    this.notComments = new Spellings(
      [...new Set(spellings)].filter((text) => prefix && text.toLowerCase().startsWith(prefix)),
    );
  }

  isNumberMark(byte: number): boolean {
    return byte === this.decimal || byte === this.thousands;
  }

  /** Whether the comment prefix stands at `start`, and is not the start of a missing cell such as `#N/A`. */
  isComment(bytes: Uint8Array, start: number, lineEnd: number): boolean {
    if (!startsWith(bytes, start, lineEnd, this.comment)) return false;
    if (this.notComments.words.length === 0) return true;
    const ends = this.delimiters[0] === WHITESPACE ? [Ascii.Space, Ascii.Tab] : this.delimiters;
    let end = start;
    while (end < lineEnd && !ends.includes(bytes[end])) end++;
    while (end > start && bytes[end - 1] === Ascii.Space) end--;
    return !this.notComments.has(bytes, start, end);
  }
}
