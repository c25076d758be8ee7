// What a problem is, and how its message is put together.

import type { ErrorCode } from "../../errors.js";
import { decodeUtf8 } from "../../text.js";
import { printable } from "./printable.js";

/** A cell or a line that cannot be read, or the subject of a warning. */
export interface Problem {
  /** `ErrRange` for a value or a line that is too large, and otherwise `ErrSyntax`. */
  readonly code: ErrorCode;
  /** The file that it is in, with `files`. */
  readonly file?: string;
  /** Counted from 1. */
  readonly line: number;
  /** The column's key in the `columns` option, unless the problem is with the whole line. */
  readonly column: string | undefined;
  /** Where the offending text starts. In another encoding, it counts the bytes that UTF-8 would take. */
  readonly offset: number;
  /** The offending text, cut short. It is raw, so it is not for a terminal. */
  readonly text: string;
  /** The place and the cause, with the option that settles it if there is one. What is not printable is escaped. */
  readonly message: string;
}

/** What `readColumns` and `readBatches` fail with when a problem stops it. */
export class ColumnError extends Error implements Problem {
  /** Always `"ColumnError"`. */
  override readonly name: string = "ColumnError";
  readonly code: ErrorCode;
  declare readonly file?: string;
  readonly line: number;
  readonly column: string | undefined;
  readonly offset: number;
  readonly text: string;
  /** All of these, as `onProblem` gets them. */
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem.message);
    this.code = problem.code;
    if (problem.file !== undefined) this.file = problem.file;
    this.line = problem.line;
    this.column = problem.column;
    this.offset = problem.offset;
    this.text = problem.text;
    this.problem = problem;
  }
}

const MAX_SHOWN = 40;
/** Enough bytes for one character more than is shown. */
export const MAX_DECODED = 4 * (MAX_SHOWN + 1);

export const ENCODING_HINT = 'Set the option encoding, for example to "windows-1252" or "utf-16le".';
export const EMPTY_INPUT = "The input is empty, so its format cannot be detected.";
export const MISSING_ADVICE = "If it means a missing value, add it to the option missing.";

export function cutShort(text: string): string {
  if (text.length <= MAX_SHOWN) return text;
  const characters = [...text.slice(0, MAX_DECODED)];
  return characters.length > MAX_SHOWN ? `${characters.slice(0, MAX_SHOWN).join("")}…` : text;
}

export function excerpt(bytes: Uint8Array, start: number, end: number): string {
  return cutShort(decodeUtf8(bytes, start, Math.min(end, start + MAX_DECODED)));
}

export function inFile(problem: Problem, file: string | undefined): Problem {
  return file === undefined
    ? problem
    : { ...problem, file, message: `${printable(file)}: ${problem.message}` };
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
  return {
    code,
    line,
    column,
    offset,
    text,
    message: printable(`${place}: ${JSON.stringify(text)} ${cause}`),
  };
}

/**
 * What is wrong, continuing a sentence whose subject is the text, and then what may settle it.
 * Unless the column is sure, the format's advice comes first.
 */
export type Explanation = readonly [fact: string, advice: string, isSure?: boolean];
