// Problems, and the words that explain them.

import { Ascii } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { isFloat } from "../types.js";
import { Split } from "./fields.js";
import type { Settings } from "./settings.js";
import type { Column } from "./store.js";
import { decodeUtf8, isUtf8 } from "./text.js";

/** A bad cell or line. */
export interface Problem {
  /** `ErrRange` for a value or a line that is too large, and otherwise `ErrSyntax`. */
  readonly code: ErrorCode;
  /** Counted from 1. */
  readonly line: number;
  /** The column's key in the `columns` option, unless the problem is with the whole line. */
  readonly column: string | undefined;
  /** Where the offending text starts. In another encoding, it counts the bytes that UTF-8 would take. */
  readonly offset: number;
  /** The offending text, cut short. */
  readonly text: string;
  /** The place and the cause, with the option that settles it if there is one. */
  readonly message: string;
}

/** What `readColumns` rejects with when a problem stops it. */
export class ColumnError extends Error implements Problem {
  override readonly name: string = "ColumnError";
  readonly code: ErrorCode;
  readonly line: number;
  readonly column: string | undefined;
  readonly offset: number;
  readonly text: string;
  /** All of these, as `onProblem` gets them. */
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem.message);
    this.code = problem.code;
    this.line = problem.line;
    this.column = problem.column;
    this.offset = problem.offset;
    this.text = problem.text;
    this.problem = problem;
  }
}

const MAX_SHOWN = 40;
/** Enough bytes for one character more than is shown. */
const MAX_DECODED = 4 * (MAX_SHOWN + 1);

export const ENCODING_HINT = 'Set the option encoding, for example to "windows-1252" or "utf-16le".';

export function cutShort(text: string): string {
  const characters = [...text.slice(0, MAX_DECODED)];
  return characters.length > MAX_SHOWN ? `${characters.slice(0, MAX_SHOWN).join("")}…` : text;
}

export function excerpt(bytes: Uint8Array, start: number, end: number): string {
  return cutShort(decodeUtf8(bytes, start, Math.min(end, start + MAX_DECODED)));
}

/** `cause` continues a sentence whose subject is the text. */
export function makeProblem(
  code: ErrorCode,
  line: number,
  column: string | undefined,
  offset: number,
  text: string,
  cause: string,
): Problem {
  const place = column === undefined ? `Line ${line}` : `Line ${line}, column ${JSON.stringify(column)}`;
  return { code, line, column, offset, text, message: `${place}: ${JSON.stringify(text)} ${cause}` };
}

/** Why a cell could not be read. */
export function explainCell(
  { kind, type, scale }: Column,
  { decimal, thousands }: Settings,
  code: ErrorCode,
  bytes: Uint8Array,
  start: number,
  end: number,
): string {
  if (!isUtf8(bytes, start, end)) return `is not valid UTF-8, or not in the encoding given. ${ENCODING_HINT}`;
  const text = excerpt(bytes, start, end).trim();
  if (text.includes("\0")) return `holds a zero byte, as UTF-16 with no BOM does. ${ENCODING_HINT}`;
  if (code === ErrorCode.ErrRange) {
    return kind === "fixed"
      ? `is out of range, or has more than ${scale} decimal places. See the column's scale.`
      : `is out of range for ${kind}.`;
  }
  const invalid = `is not a valid ${kind}`;
  const point = String.fromCharCode(decimal);
  const marks =
    kind === "bool" || !/^[+-]?[\d.,'’\s]*\d(e[+-]?\d+)?$/i.test(text) ? "" : text.replace(/[\de+-]/gi, "");
  if (marks === point && kind !== "fixed" && !isFloat(type)) {
    return `${invalid}: it has a fraction or an exponent. Read it as float64 or fixed, or set the option thousands if "${point}" groups its digits.`;
  }
  if (marks !== "" && marks !== point) {
    const group = thousands.length > 0 ? `"${decodeUtf8(thousands, 0, thousands.length)}"` : "none";
    return `${invalid} with the decimal mark "${point}" and the group mark ${group}. Set the option decimal or thousands to say what its marks mean.`;
  }
  if (/\d[,;|\t]/.test(text)) return `${invalid}. If it is several fields, set the option delimiter.`;
  if (kind === "bool")
    return `${invalid}: the spellings are 1, t, true, 0, f and false. See also the option missing.`;
  if (/\p{Nd}/u.test(text))
    return `${invalid}. A number is ASCII digits after a plain + or -, with no unit or other text.`;
  return `${invalid}. If it stands for no value, add it to the option missing.`;
}

/** Why a record could not be split. */
export function explainSplit(split: Split, { maxLineLength }: Settings): string {
  const hint = "If quotes are plain text here, set the option quote to false.";
  if (split === Split.Unclosed) return `opens a quote that never closes. ${hint}`;
  if (split === Split.Broken) return `has more text after its closing quote. ${hint}`;
  return split === Split.NeedsQuote
    ? `opens a quote that does not close within ${maxLineLength} bytes. See the options quote and maxLineLength.`
    : `starts a line that is longer than ${maxLineLength} bytes. See the option maxLineLength.`;
}

export function explainTooWide(filled: number, max: number, delimiter: number, { header }: Settings): string {
  const hint =
    delimiter === Ascii.Comma
      ? "If a comma is part of a number, set the option decimal or thousands. Otherwise quote the field that holds it."
      : "Quote a field that holds the delimiter, or set the option delimiter.";
  return `has too many fields: ${filled}, where the ${header ? "header" : "first row"} has ${max}. ${hint}`;
}
