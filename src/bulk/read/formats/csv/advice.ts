// The words for what is wrong with a table's line.

import { Ascii } from "../../../../ascii.js";
import { decodeUtf8 } from "../../../../text.js";
import { type Cause, guess } from "../../../table/problem.js";
import { type Dialect, WHITESPACE } from "./dialect.js";
import type { FieldMap } from "./field-map.js";
import { Split } from "./splitter.js";

/** Advice looks at no more of a line than this. */
const MAX_EXAMINED = 2000;
const ESCAPE_HINT = /* @__PURE__ */ guess(
  'If a backslash escapes a quote here, set the option escape to "\\\\".',
  { escape: "\\" },
);
export const QUOTE_HINT = /* @__PURE__ */ guess(
  "If quotes are plain text here, set the option quote to false.",
  { quote: false },
);
export const RAGGED_HINT = /* @__PURE__ */ guess("If rows may differ in width, set the option ragged.", {
  ragged: true,
});
export const REPEATS = "repeats the header, as where files were joined.";
export const DECIMAL_WARNING =
  "is split at the decimal mark, so a number such as 1,5 would be read as two fields. Set the option delimiter.";

export function showDelimiters(readings: readonly { delimiter: number }[]): string {
  return readings.map(({ delimiter }) => JSON.stringify(String.fromCharCode(delimiter))).join(" or ");
}

/** The names on a `#Fields:` line, with single spaces between them. Undefined for any other line. */
export function directiveOf(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (bytes[start] !== Ascii.Hash) return undefined;
  return /^#fields(?::|\s)(.*)/is
    .exec(decodeUtf8(bytes, start, end))?.[1]
    .trim()
    .replace(/\s+/g, " ");
}

export function textToExamine(bytes: Uint8Array, start: number, end: number): string {
  return decodeUtf8(bytes, start, Math.min(end, start + MAX_EXAMINED));
}

/** Whether a quote follows a backslash, which this dialect does not read as an escape. */
function seemsEscaped(text: string, { hasEscapes, quote }: Dialect): boolean {
  return !hasEscapes && text.includes(`\\${String.fromCharCode(quote)}`);
}

/** What the look of a bad line suggests, if anything. */
export function adviseOnLine(line: string, count: number, { delimiter }: FieldMap, dialect: Dialect): Cause {
  // Spreadsheets write their errors as #N/A, #DIV/0! and so on.
  const comment = /^\s*(#(?![A-Z][A-Z/0]+[!?]?(?:[,;|\s]|$))|\/\/)/.exec(line);
  if (comment)
    return guess(`If the line is a comment, set the option comment to "${comment[1]}".`, {
      comment: comment[1],
    });
  if (seemsEscaped(line, dialect)) return ESCAPE_HINT;
  if (
    count === 1 &&
    delimiter !== WHITESPACE &&
    /^\s*[^\s,;|]+(\s+[^\s,;|]+)+\s*$/.test(line) &&
    !/^\s*[+-]?\d{1,3}(\s\d{3})+\b/.test(line)
  ) {
    return /\d\s+[+-]?\d/.test(line)
      ? guess('If spaces separate the fields, set the option delimiter to "whitespace".', {
          delimiter: "whitespace",
        })
      : undefined;
  }
  return undefined;
}

/** Why a record could not be split. `field` is the text from the start of the field at fault. */
export function explainSplit(split: Split, field: string, dialect: Dialect, maxLineLength: number): Cause {
  const hint = seemsEscaped(field, dialect) ? ESCAPE_HINT : QUOTE_HINT;
  if (split === Split.Unclosed) return ["opens a quote that never closes.", hint];
  if (split === Split.Broken) return ["has more text after its closing quote.", hint];
  return `opens a quote that does not close within ${maxLineLength} bytes. See the options quote and maxLineLength.`;
}

export function adviseOnWideRow({ delimiter }: FieldMap, isFirstRow: boolean): string {
  if (isFirstRow && delimiter === WHITESPACE) {
    return "If the header lacks a name, as above row labels, drop it with the option skipLines and give each column an index.";
  }
  return delimiter === Ascii.Comma
    ? "If a comma is part of a number, set the option decimal or thousands. Otherwise quote the field that holds it."
    : "Quote a field that holds the delimiter, or set the option delimiter.";
}

export function explainUnclearQuote(field: string, dialect: Dialect): Cause {
  if (field.charCodeAt(0) !== dialect.quote && !seemsEscaped(field, dialect))
    return [
      "has a quote that opens inside one field and closes in a later one, so the fields may have moved.",
      QUOTE_HINT,
    ];
  return seemsEscaped(field, dialect)
    ? [
        "has a quote after a backslash, which is not read as an escape, so the later fields may have moved.",
        ESCAPE_HINT,
      ]
    : ["has text right after its closing quote, so the later fields may have moved.", QUOTE_HINT];
}
