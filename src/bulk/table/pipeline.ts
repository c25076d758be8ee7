// Joins the three stages. Bytes move one way: from the input, through the format, into the columns.

import { ErrorCode } from "../../errors.js";
import { getKernel } from "../simd.js";
import type { ColumnOptions, Table } from "./api.js";
import { check, checkCount, unknownKeys } from "./checks.js";
import { DOUBTFUL, type Verdict } from "./columns/column.js";
import { Notation } from "./columns/notation.js";
import { Store } from "./columns/store.js";
import { type Format, Outcome } from "./formats/format.js";
import { isLog, openFormat } from "./formats/open.js";
import { LineBuffer } from "./input/line-buffer.js";
import { bytesOf, isDetached } from "./input/sources.js";
import { KernelPath, MIN_WINDOW } from "./kernel-path.js";
import { excerpt, type Problem } from "./problem.js";
import { Answer, Doubt, Reporter } from "./reporter.js";
import { Cell } from "./spans.js";

const DEFAULT_BATCH_ROWS = 8192;
/** A window of a wider table has too few rows to pay for a call a column. */
const MAX_KERNEL_COLUMNS = 2048;
const DETACHED =
  "A chunk's buffer was detached or shrunk before it was read. Transfer it only after the reading.";
const OPTIONS = [
  ..."columns format delimiter header quote escape emptyRows ragged skipLines decimal thousands missing".split(
    " ",
  ),
  ..."comment encoding maxLineLength onProblem onWarning strict batchRows multiline message".split(" "),
];

export function batchRowsOf({ batchRows }: { batchRows?: number }): number {
  return checkCount(batchRows ?? DEFAULT_BATCH_ROWS, "batchRows");
}

export class Pipeline {
  private readonly reporter: Reporter;
  private readonly lines: LineBuffer;
  private readonly format: Format;
  private readonly store: Store;
  /** Undefined until it is needed, and null when the kernel cannot be used. */
  private kernelPath: KernelPath | null | undefined;
  private isFinished = false;
  private lastWords: string | undefined;

  /** @param more The options of the entry point, besides the usual. */
  constructor(options: ColumnOptions, more: readonly string[] = []) {
    check(typeof options === "object" && options !== null, "columns", "an object with at least one column");
    this.lines = new LineBuffer(options);
    this.reporter = new Reporter(options, this.lines);
    this.store = new Store(options.columns, new Notation(options, this.reporter, isLog(options)));
    this.format = openFormat(options, this.lines, this.reporter, this.store.columns);
    const unknown = [...unknownKeys(options, [...OPTIONS, ...more]), ...this.store.unknownKeys];
    if (unknown.length > 0) {
      const names =
        unknown.length > 1 ? `options ${unknown.slice(0, 20).join(", ")} mean` : `option ${unknown[0]} means`;
      this.reporter.doubtOptions(
        Doubt.UnknownOption,
        `The ${names} nothing here. Check the spelling, or leave it out.`,
      );
    }
  }

  /** What stopped the reading. */
  get problem(): Problem | undefined {
    return this.reporter.problem;
  }

  /** The rows that are stored, and the bytes that have been read. */
  get rows(): number {
    return this.store.rows;
  }

  get offset(): number {
    return this.lines.offset;
  }

  /** The chunk must stay as it is until `fill` returns false. */
  push(chunk: unknown): void {
    const bytes = bytesOf(chunk);
    if (bytes && isDetached(chunk)) this.breakOff(DETACHED);
    else if (bytes) this.lines.push(bytes);
    else
      this.breakOff(
        `A chunk must be a Uint8Array or an ArrayBuffer, not ${typeof chunk}. Read the source with no encoding set.`,
      );
  }

  /** Says that no more chunks will come. */
  finish(): void {
    this.lines.finish();
  }

  /** While this is on, no choice waits for lines that have not come. */
  setFlushing(isFlushing: boolean): void {
    this.lines.isFlushing = isFlushing;
  }

  /** Stops the reading for a reason that is not in its bytes. */
  fail(message: string): void {
    this.reporter.stop(this.reporter.general(message));
  }

  /** Has `fill` read the complete rows so far, and then stop with this message. */
  private breakOff(message: string): void {
    this.lastWords = message;
    this.lines.isFlushing = true;
  }

  doubtPromise(message: string): void {
    this.reporter.doubtAll(Doubt.Promise, this.reporter.general(message));
  }

  /** Reads on, and returns true when the arrays are full, or false when the input so far is used up. */
  fill(): boolean {
    const { lines, reporter, store } = this;
    let isWaiting = !lines.isFlushing && lines.isWaiting();
    while (reporter.problem === undefined) {
      if (store.rows === store.capacity) return true;
      if (!isWaiting && lines.hasRecord()) {
        isWaiting = !this.readSome();
        if (isWaiting) lines.wait();
      } else if (this.lastWords !== undefined) {
        this.fail(this.lastWords);
      } else if (lines.refill()) {
        isWaiting = false;
      } else if (lines.hasLostBytes) {
        this.breakOff(DETACHED);
        isWaiting = false;
      } else if (lines.isFinal && this.format.readRest?.()) {
        if (this.storeRow()) store.keepRow();
        reporter.unpin();
      } else {
        if (lines.isFinal && !this.isFinished) this.format.finish?.();
        this.isFinished = lines.isFinal;
        break;
      }
    }
    return false;
  }

  /** Like `fill`, where full means a whole batch. The arrays grow only as the rows come. */
  fillBatch(batchRows: number): boolean {
    while (this.fill()) {
      if (this.store.rows === batchRows) return true;
      this.store.grow(4, batchRows);
    }
    return false;
  }

  grow(factor: number): void {
    this.store.grow(factor, Infinity);
  }

  takeBatch(): Table {
    return this.store.takeBatch();
  }

  toTable(): Table {
    return this.store.toTable();
  }

  /** Reads a window or a record, and returns false if that must wait for more input. */
  private readSome(): boolean {
    const { format, lines } = this;
    if (lines.passFiller()) return true;
    const kernelPath =
      lines.end - lines.start >= MIN_WINDOW && !lines.isWaiting() && format.canSplit?.()
        ? this.getKernelPath()
        : null;
    if (kernelPath && kernelPath.rest === 0) {
      kernelPath.read();
      return true;
    }
    if (kernelPath) kernelPath.rest--;
    const outcome = format.read();
    if (outcome === Outcome.Row) {
      if (this.storeRow()) this.store.keepRow();
      lines.passRecord(format.row.stop, format.row.lineEnds);
    }
    this.reporter.unpin();
    return outcome !== Outcome.Wait;
  }

  private getKernelPath(): KernelPath | null {
    if (this.kernelPath === undefined) {
      const kernel = this.store.columns.length <= MAX_KERNEL_COLUMNS && getKernel();
      this.kernelPath = kernel ? new KernelPath(kernel, this.lines, this.format, this.store) : null;
    }
    return this.kernelPath;
  }

  /** Puts the format's row in the store's next one, and returns whether to keep it. */
  private storeRow(): boolean {
    const { row, slots } = this.format;
    const { columns, rows: index } = this.store;
    for (let n = 0; n < columns.length; n++) {
      const slot = slots[n];
      const cell = row.cells[slot];
      if (cell === Cell.Flag) {
        columns[n].storeFlag(index);
        continue;
      }
      if (cell === Cell.Plain) {
        const verdict = columns[n].store(index, row.bytesOf(slot), row.starts[slot], row.ends[slot]);
        const answer = verdict === ErrorCode.Ok ? Answer.Keep : this.reportCell(n, verdict);
        if (answer === Answer.Drop) return false;
        if (answer === Answer.Keep) continue;
      }
      columns[n].storeMissing(index);
    }
    return true;
  }

  private reportCell(n: number, verdict: Verdict): Answer {
    const { format, reporter } = this;
    const { row, slots } = format;
    const column = this.store.columns[n];
    const [bytes, start, end] = [row.bytesOf(slots[n]), row.starts[slots[n]], row.ends[slots[n]]];
    const [fact, advice, isSure] = column.explain(verdict, bytes, start, end);
    const better =
      verdict === ErrorCode.ErrSyntax && !column.isText && !isSure ? format.advise?.(slots[n]) : undefined;
    const code = verdict === DOUBTFUL ? ErrorCode.ErrSyntax : verdict;
    const problem = reporter.about(
      row.origins[slots[n]],
      excerpt(bytes, start, end),
      `${fact}. ${better ?? advice}`.trimEnd(),
      column.key,
      code,
    );
    return verdict === DOUBTFUL ? reporter.doubt(Doubt.Thousand, problem) : reporter.ask(problem);
  }
}
