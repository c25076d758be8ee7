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

/** A sentence that says what may settle a problem. */
export interface Advice {
  readonly text: string;
  /** The reader options that do what it says. */
  readonly fix?: Readonly<Record<string, unknown>>;
  /** Whether it holds only if the input is as it supposes. */
  readonly isGuess?: boolean;
  /** Whether it is about `onProblem`, which a conversion has its own options for. */
  readonly isOfCallback?: boolean;
}

/** Sentences, of which the first goes on from the offending text. */
export type Cause = string | Advice | undefined | readonly Cause[];

/** What a conversion needs in order to give its own advice. */
export interface Details {
  /** `"cell"` for a value that its column refuses, a warning's name, or else `"line"`. */
  kind: string;
  /** The message, without what it says of callbacks. */
  readonly fact: string;
  readonly advice: Advice | undefined;
}

/** A registered symbol, so that a problem from one build of the package works with another. */
const DETAILS = /* @__PURE__ */ Symbol.for("byteconv.details");

export const detailsOf = (problem: Problem): Details =>
  (problem as Problem & { [DETAILS]: Details })[DETAILS];

export const guess = (text: string, fix: Advice["fix"]): Advice => ({ text, fix, isGuess: true });

export const ENCODING_HINT: Advice = {
  text: 'Set the option encoding, for example to "windows-1252" or "utf-16le".',
  fix: { encoding: "windows-1252" },
};
export const UTF16_HINT: Advice = {
  text: 'Set the option encoding to "utf-16le".',
  fix: { encoding: "utf-16le" },
};
export const LENGTH_HINT: Advice = {
  text: "See the option maxLineLength.",
  fix: { maxLineLength: 536870912 },
};
export const MISSING_ADVICE = "If it means a missing value, add it to the option missing.";

export function cutShort(text: string): string {
  if (text.length <= MAX_SHOWN) return text;
  const characters = [...text.slice(0, MAX_DECODED)];
  return characters.length > MAX_SHOWN ? `${characters.slice(0, MAX_SHOWN).join("")}…` : text;
}

export function excerpt(bytes: Uint8Array, start: number, end: number): string {
  return cutShort(decodeUtf8(bytes, start, Math.min(end, start + MAX_DECODED)));
}

/** A problem whose message is only its file and its cause. */
export function generalProblem({ file, ...place }: Omit<Problem, "message">, cause: Cause): Problem {
  const parts = sentencesOf(cause);
  const join = (some: Advice[]) =>
    printable((file === undefined ? "" : `${file}: `) + some.map(({ text }) => text).join(" "));
  const details: Details = {
    kind: "line",
    fact: join(parts.filter(({ isOfCallback }) => !isOfCallback)),
    advice: parts.find(({ fix }) => fix),
  };
  const problem = { ...place, message: join(parts), ...(file !== undefined && { file }) };
  return Object.defineProperty(problem, DETAILS, { value: details });
}

/** A problem whose message starts with its place and its text. */
export function makeProblem(place: Omit<Problem, "message">, cause: Cause): Problem {
  const { line, column, text } = place;
  const where = column === undefined ? `Line ${line}` : `Line ${line}, column ${JSON.stringify(column)}`;
  return generalProblem(place, [`${where}: ${JSON.stringify(text)}`, cause]);
}

function sentencesOf(cause: Cause): Advice[] {
  if (Array.isArray(cause)) return cause.flatMap(sentencesOf);
  return !cause ? [] : [typeof cause === "string" ? { text: cause } : (cause as Advice)];
}

/**
 * What is wrong, continuing a sentence whose subject is the text, and then what may settle it.
 * Unless the column is sure, the format's advice comes first.
 */
export type Explanation = readonly [fact: string, advice: Cause, isSure?: boolean];
