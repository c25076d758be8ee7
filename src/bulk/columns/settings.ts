// Checks the options, and turns them into bytes.

import { Ascii } from "../../ascii.js";
import type { ColumnOptions } from "./api.js";
import { encodeUtf8 } from "./text.js";

/** A delimiter, quote or comment that is no byte. For a delimiter, it stands for runs of blanks. */
export const NONE = -1;
export const WHITESPACE = NONE;
/** Positions in a line must stay small integers. */
const MAX_COUNT = 2 ** 29;
const DEFAULT_LINE_LENGTH = 16 * 2 ** 20;
const DEFAULT_MISSING = ["", "-", "NA", "N/A", "null"];

export function check(holds: unknown, option: string, rule: string): asserts holds {
  if (!holds) throw new TypeError(`The option ${option} must be ${rule}`);
}

export function checkCount(value: number, option: string): number {
  check(
    Number.isInteger(value) && value > 0 && value <= MAX_COUNT,
    option,
    `an integer from 1 to ${MAX_COUNT}`,
  );
  return value;
}

function markOf(value: unknown, option: string, pattern: RegExp, rule: string): string {
  check(typeof value === "string" && pattern.test(value), option, rule);
  return value;
}

const ASCII_MARK = /^(?![\r\n])\p{ASCII}$/u;
const NUMBER_MARK = /^[^\r\n\da-z+-]$/iu;

export class Settings {
  /** Undefined when it is to be detected. */
  readonly delimiter: number | undefined;
  readonly quote: number = NONE;
  readonly decimal: number;
  /** These two are empty for none. */
  readonly thousands: Uint8Array;
  readonly comment: Uint8Array;
  readonly missing: Uint8Array[];
  readonly header: boolean;
  readonly maxLineLength: number;
  readonly onProblem: ColumnOptions["onProblem"];

  constructor(options: ColumnOptions, hasNames: boolean) {
    const { delimiter, quote = '"', decimal = ".", thousands, comment, missing = DEFAULT_MISSING } = options;
    if (delimiter === "whitespace") {
      this.delimiter = WHITESPACE;
    } else if (delimiter !== undefined) {
      this.delimiter = markOf(
        delimiter,
        "delimiter",
        ASCII_MARK,
        'one ASCII character or "whitespace"',
      ).charCodeAt(0);
    }
    if (quote !== false) {
      this.quote = markOf(quote, "quote", /^[!-~]$/, "one visible ASCII character or false").charCodeAt(0);
      check(quote !== delimiter, "quote", "different from the delimiter");
    }
    this.decimal = markOf(decimal, "decimal", NUMBER_MARK, "one mark, such as a comma").charCodeAt(0);
    check(this.decimal > Ascii.Space && this.decimal < Ascii.Last, "decimal", "a visible ASCII character");
    if (thousands !== undefined) markOf(thousands, "thousands", NUMBER_MARK, "one mark, such as a comma");
    check(thousands !== decimal, "thousands", `different from the decimal mark, which is "${decimal}"`);
    this.thousands = encodeUtf8(thousands ?? "");
    if (comment !== undefined) markOf(comment, "comment", /^[^\r\n]+$/, "a prefix within one line");
    this.comment = encodeUtf8(comment ?? "");
    check(
      Array.isArray(missing) && missing.every((m) => typeof m === "string"),
      "missing",
      "an array of strings",
    );
    this.missing = missing.map((spelling) => encodeUtf8(spelling.trim()));

    this.header = options.header ?? hasNames;
    check(typeof this.header === "boolean", "header", "true or false");
    check(
      this.header || !hasNames,
      "header",
      "true when a column is found by name. Give each column an index in from",
    );
    this.maxLineLength = checkCount(options.maxLineLength ?? DEFAULT_LINE_LENGTH, "maxLineLength");
    this.onProblem = options.onProblem;
    check(this.onProblem === undefined || typeof this.onProblem === "function", "onProblem", "a function");
  }
}
