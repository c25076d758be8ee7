// Gives problems and warnings their place, and asks the user's callbacks what to do about them.

import { ErrorCode } from "../../errors.js";
import type { ColumnOptions } from "../table/api.js";
import { type Audit, Reaction, type Remark, type Surprise } from "../table/audit.js";
import { printable } from "../table/printable.js";
import {
  type Cause,
  detailsOf,
  excerpt,
  generalProblem,
  makeProblem,
  type Problem,
} from "../table/problem.js";
import { checkCallback, checkFlag } from "./checks.js";
import type { LineBuffer } from "./input/line-buffer.js";

/** The kinds of reading that may be wrong. Each warns once. */
export const enum Warning {
  Width,
  UnnamedField,
  Delimiter,
  Thousand,
  Quote,
  SwallowedRows,
  UnknownOption,
  Promise,
  AbsentKey,
  MoreText,
  UnquotedField,
  Colours,
  RowAboveHeader,
  RepeatedHeader,
  ZoneAlias,
  OtherFormat,
  PartOfTime,
  JoinedFields,
  UnclearEnd,
  ShiftedFields,
  TimeEnd,
  NotUtf8,
  Beside,
  Unread,
  /** These are remarks to an audit. */
  Year,
  Abbreviation,
  UnclearHour,
}

/** The `kind` of each `Warning` in a conversion's report, in the same order. */
const WARNING_NAMES =
  "width unnamed-field delimiter thousands quote swallowed-rows unknown-option promise absent-key more-text " +
  "unquoted-field colours row-above-header repeated-header zone-alias other-format part-of-time joined-fields " +
  "unclear-end shifted-fields time-end not-utf8 beside-records unread year abbreviation unclear-hour";

/** What becomes of the cell or the row. After `Drop`, the reading may also have stopped. */
export const enum Answer {
  Keep,
  Missing,
  Drop,
}

export interface Place {
  readonly line: number;
  readonly offset: number;
}

export class Reporter {
  /** What stopped the reading. */
  problem: Problem | undefined;
  strict: boolean;
  /** The input's name, if it has one. */
  file: string | undefined;
  /** A bit for each kind of warning that has been raised. */
  warned = 0;
  /** Counts the events that the caller's own reader must see for itself: problems, and the first sight of a key. */
  events = 0;
  /** The place of a record that began before the cursor. The line is 0 for any other. */
  private readonly pinned = { line: 0, offset: 0 };
  /** A cell that is being read again from a copy, and where it starts in the input. */
  private cell: Uint8Array | undefined;
  private cellOrigin = 0;
  readonly audit: Audit | undefined;
  /** Whether the record at the cursor has had a problem, and is to be kept. */
  isRejected = false;
  /** Whether it has had a problem at all. */
  hasProblem = false;
  /** For an audit: the lines that have become part of an earlier entry, and that it has not been told of. */
  joined = 0;
  readonly takesNonFinite: boolean;
  /** What is to be counted of the record at the cursor, unless that is read again. */
  readonly remarks: Remark[] = [];
  /** That problem, until a row has kept the record. */
  unkept: Problem | undefined;
  /** Whether the record is to be read again with other options. Nothing more is reported of it until then. */
  isChanging = false;
  private readonly lines: LineBuffer;
  private readonly onProblem: ColumnOptions["onProblem"];
  private readonly onWarning: (warning: Problem) => void;

  constructor(options: ColumnOptions, lines: LineBuffer) {
    checkCallback(options.onProblem, "onProblem");
    checkCallback(options.onWarning, "onWarning");
    this.strict = checkFlag(options.strict, "strict");
    if (!checkFlag(options.warnUnread, "warnUnread")) this.warned = 1 << Warning.Unread;
    this.takesNonFinite = checkFlag(options.nonFinite, "nonFinite");
    this.audit = options.audit;
    this.lines = lines;
    this.onProblem = options.onProblem;
    this.onWarning = options.onWarning ?? (({ message }) => console.warn(`byteconv: ${message}`));
  }

  /** A problem with the input from `start` to `end`, which is at or after the cursor. */
  at(start: number, end: number, cause: Cause, column?: string, code = ErrorCode.ErrSyntax): Problem {
    return this.about(
      this.cell ? this.cellOrigin : start,
      excerpt(this.cell ?? this.lines.bytes, start, end),
      cause,
      column,
      code,
    );
  }

  /** The same, with the text to show. */
  about(start: number, text: string, cause: Cause, column: string | undefined, code: ErrorCode): Problem {
    const { file, lines, pinned } = this;
    const { line, offset } =
      pinned.line > 0 ? pinned : { line: lines.lineAt(start), offset: lines.offsetAt(start) };
    return makeProblem({ code, line, column, offset, text, file }, cause);
  }

  /** The same for a value that its column refuses. */
  ofCell(start: number, text: string, cause: Cause, column: string, code: ErrorCode): Problem {
    const problem = this.about(start, text, cause, column, code);
    detailsOf(problem).kind = "cell";
    return problem;
  }

  /** Whether the reading cannot go on as it is. */
  get isHalted(): boolean {
    return this.problem !== undefined || this.isChanging;
  }

  /** Forgets what was special about the last record. */
  endRecord(): void {
    this.pinned.line = 0;
    this.cell = undefined;
    this.isRejected = false;
    if (this.unkept && !this.isChanging) this.audit?.onLost?.(this.unkept);
    this.unkept = undefined;
    this.hasProblem = false;
    if (this.remarks.length === 0) return;
    for (const remark of this.remarks.splice(0)) if (!this.isChanging) this.audit?.onRemark?.(remark);
  }

  /** Tells an audit of something in the record at the cursor. Another thread leaves such a record to the caller's. */
  count(kind: Remark["kind"], text: string, line = this.line, count = 1): void {
    if (!this.audit) return;
    this.events++;
    if (this.audit.onRemark) this.remarks.push({ kind, count, text, file: this.file, line });
  }

  /** The number of the line that is being read. */
  get line(): number {
    return this.pinned.line || this.lines.line;
  }

  /** Whether an audit has yet to hear of this assumption. */
  awaits(kind: Warning): boolean {
    return this.audit !== undefined && this.isOpen(kind);
  }

  /** Tells it, once. */
  assume(kind: Warning, text: string, column: string): void {
    this.events++;
    if (!this.audit?.onRemark) return;
    this.close(kind);
    this.audit.onRemark({
      kind: WARNING_NAMES.split(" ")[kind] as Remark["kind"],
      count: 1,
      text,
      file: this.file,
      column,
    });
  }

  /** Tells an audit of the lines that have been joined so far. */
  countJoined(): void {
    if (this.joined > 0) this.audit?.onRemark?.({ kind: "joined", count: this.joined, text: "" });
    this.joined = 0;
  }

  /** Gives all problems this place, until `endRecord`. */
  pin({ line, offset }: Place): void {
    this.pinned.line = line;
    this.pinned.offset = offset;
  }

  /** Takes all ranges to be in the copy of a cell, until `leave`. */
  enter(cell: Uint8Array, origin: number): void {
    this.cell = cell;
    this.cellOrigin = origin;
  }

  leave(): void {
    this.cell = undefined;
  }

  /** A problem that is not in the input's bytes. */
  general(cause: Cause, column?: string): Problem {
    const { line, offset } = this.lines;
    return generalProblem(
      { code: ErrorCode.ErrSyntax, line, column, offset, text: "", file: this.file },
      cause,
    );
  }

  stop(problem: Problem): void {
    this.events++;
    this.hasProblem = true;
    if (!this.isChanging) this.problem ??= problem;
  }

  ask(problem: Problem): Answer {
    if (this.isChanging) return Answer.Missing;
    const { onProblem } = this;
    this.events++;
    this.hasProblem = true;
    const answer = onProblem?.(problem);
    if (answer !== "skip" && answer !== "missing") this.stop(problem);
    this.isRejected = answer === "missing";
    this.unkept = this.isRejected ? problem : undefined;
    return this.isRejected ? Answer.Missing : Answer.Drop;
  }

  /** Tells the audit of a record. */
  surprise(surprise: Surprise): void {
    this.events++;
    const reaction = this.audit?.onSurprise?.({ ...surprise, cursor: this });
    if (reaction === Reaction.KeepLine) this.isRejected = true;
    if (reaction === Reaction.Change) this.isChanging = this.lines.isHeld = true;
  }

  close(kind: Warning): void {
    this.warned |= 1 << kind;
  }

  /** Whether a warning of this kind would still be raised. */
  isOpen(kind: Warning): boolean {
    return (this.warned & (1 << kind)) === 0;
  }

  /** Raises a warning about one row or cell. */
  warn(kind: Warning, problem: Problem): Answer {
    if (this.strict && !this.isChanging) return this.ask(problem);
    this.warnOnce(kind, problem);
    return Answer.Keep;
  }

  /** Raises the warning about a value that no column reads. The range is its key, or else the value. */
  warnOfUnread(start: number, end: number, what: string): Answer {
    const cause = `${what} that no column reads, so its values are left out. To keep them, add it to the option columns.`;
    return this.warn(Warning.Unread, this.at(start, end, cause));
  }

  /** Raises a warning that no dropped row would settle. */
  warnOnce(kind: Warning, problem: Problem): void {
    if (this.strict) {
      this.stop(problem);
    } else if (this.isOpen(kind) && !this.isChanging) {
      this.close(kind);
      detailsOf(problem).kind = WARNING_NAMES.split(" ")[kind];
      const { onWarning } = this;
      onWarning(problem);
    }
  }

  /** Raises a warning about the options, before any input. */
  warnOfOptions(kind: Warning, message: string): void {
    if (this.strict) throw new TypeError(printable(message));
    this.warnOnce(kind, this.general(message));
  }
}
