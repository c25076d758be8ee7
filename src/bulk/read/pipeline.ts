// Joins the three stages. Bytes move one way: from the input, through the format, into the columns.

import { getKernel } from "../simd.js";
import type { BatchOptions, ColumnOptions, Table } from "../table/api.js";
import type { Problem } from "../table/problem.js";
import { ENCODING_HINT } from "../table/problem.js";
import { isUtf8 } from "../utf8.js";
import { check, checkCount, unknownKeys } from "./checks.js";
import type { MakeColumn } from "./columns/kinds.js";
import { Notation } from "./columns/notation.js";
import { Store } from "./columns/store.js";
import { type Format, Outcome } from "./formats/format.js";
import { isLog, openFormat } from "./formats/open.js";
import { FORMATS } from "./formats/registry.js";
import { copyState, type InputState, nextState } from "./formats/state.js";
import type { Input } from "./input/inputs.js";
import { DETACHED, Flush, LineBuffer } from "./input/line-buffer.js";
import { bytesOf, isDetached } from "./input/sources.js";
import { KernelPath, MIN_WINDOW } from "./kernel-path.js";
import { countLeftOut } from "./passed.js";
import { storeRow } from "./plain-path.js";
import { Reporter, Warning } from "./reporter.js";
import { Merger } from "./threads/merger.js";
import { packOptions } from "./threads/options.js";
import { type ChunkSettings, isParsed, type ReaderSetup } from "./threads/parsed-chunk.js";
import { YearRule } from "./time/years.js";

const DEFAULT_BATCH_ROWS = 8192;
/** A window of a wider table has too few rows to pay for a call a column. */
const MAX_KERNEL_COLUMNS = 2048;
const NOT_UTF8_IN_LOG = ["has bytes that are not UTF-8, which become U+FFFD.", ENCODING_HINT];
const OPTIONS = /* @__PURE__ */ (() => [
  ..."columns order format message multiline keepBanner nonFinite skipLines comment encoding maxLineLength missing".split(
    " ",
  ),
  ..."onProblem onWarning strict exact warnUnread audit batchRows batchBytes".split(" "),
  ...Object.values(FORMATS).flatMap(({ options = [] }) => options),
])();

export function batchRowsOf({ batchRows }: { batchRows?: number }): number {
  return checkCount(batchRows ?? DEFAULT_BATCH_ROWS, "batchRows");
}

export class Pipeline {
  readonly reporter: Reporter;
  readonly lines: LineBuffer;
  // `open` makes these four.
  format!: Format;
  store!: Store;
  private notation!: Notation;
  private merger!: Merger;
  /** For other threads. It is undefined once the options have changed. */
  private options: unknown;
  private setup: ReaderSetup | undefined;
  private state = nextState();
  /** Whether an audit has ended the reading, with no problem. */
  private isEnded = false;
  private readonly batchBytes: number;
  private readonly checksUtf8: boolean;
  private readonly countsJoined: boolean;
  private readonly comment: string | undefined;
  private input: Input | undefined;
  /** The bytes of the inputs before this one, and whether any comes after it. */
  private earlierBytes = 0;
  private isLastInput = true;
  /** Whether the record at the cursor needs more input. */
  private isWaiting = false;
  /** Undefined until it is needed, and null when the kernel cannot be used. */
  private kernelPath: KernelPath | null | undefined;
  private isFinished = false;
  private pendingError: string | undefined;

  /**
   * @param more The options of the entry point, besides the usual.
   * @param make Makes columns of another kind than their types ask for.
   */
  constructor(
    options: BatchOptions,
    more: readonly string[] = [],
    private readonly make?: MakeColumn,
  ) {
    check(typeof options === "object" && options !== null, "columns", "an object with at least one column");
    this.lines = new LineBuffer(options);
    this.reporter = new Reporter(options, this.lines);
    this.open(options);
    this.options = packOptions(options, OPTIONS);
    this.batchBytes =
      options.batchBytes === undefined ? Infinity : checkCount(options.batchBytes, "batchBytes");
    this.countsJoined = options.audit !== undefined && options.multiline === true;
    this.comment = options.comment;
    this.checksUtf8 = options.audit !== undefined && isLog(options);
    const unknown = [...unknownKeys(options, [...OPTIONS, ...more]), ...this.store.unknownKeys];
    if (unknown.length > 0) {
      const names =
        unknown.length > 1 ? `options ${unknown.slice(0, 20).join(", ")} mean` : `option ${unknown[0]} means`;
      this.reporter.warnOfOptions(
        Warning.UnknownOption,
        `The ${names} nothing here. Check the spelling, or leave it out.`,
      );
    }
  }

  private open(options: ColumnOptions): void {
    this.notation = new Notation(options, this.reporter, isLog(options));
    this.store = new Store(options, this.notation, this.make);
    this.format = openFormat(options, this.lines, this.reporter, this.store.columns);
    this.format.attach(this.state);
    this.merger = new Merger(this.lines, this.format, this.store, this.reporter);
  }

  /** Asks the audit for other options, and goes on with them at the same record, with no other threads. */
  private change(): void {
    const { lines, reporter } = this;
    const ahead = { bytes: lines.bytes.subarray(lines.start, lines.end), state: copyState(this.state) };
    const options = reporter.audit?.nextOptions?.(ahead);
    this.isEnded = !options;
    if (!options) return;
    const { until } = this.notation;
    reporter.isChanging = lines.isHeld = false;
    this.merger.end();
    // The new columns have not met the earlier keys.
    reporter.close(Warning.AbsentKey);
    if (!options.warnUnread) reporter.close(Warning.Unread);
    lines.forgetTries();
    this.open(options);
    this.notation.until = until;
    this.options = undefined;
    this.kernelPath = undefined;
  }

  /** Whether it takes no more input. */
  get isOver(): boolean {
    return this.isEnded || this.problem !== undefined;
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
    return this.earlierBytes + this.lines.offset;
  }

  /** Starts one of several inputs. */
  startInput(input: Input): void {
    this.earlierBytes = this.offset;
    this.input = input;
    this.reporter.file = input.name;
    this.start(nextState(this.state), input.modified);
  }

  /** What another thread needs to read later chunks of this input, once that is known. */
  share(): ChunkSettings | undefined {
    const { input, options, reporter } = this;
    if (!input || !options || !this.lines.isUtf8 || !this.format.share()) return undefined;
    this.setup ??= { options, kernel: getKernel()?.compiled };
    const { name, modified } = input;
    return { setup: this.setup, name, modified, state: copyState(this.state), warned: reporter.warned };
  }

  /** Starts on a chunk of another reader's input, at the start of some record. */
  startChunk({ name, modified, state, warned }: ChunkSettings): void {
    this.reporter.file = name;
    this.start(state, modified);
    this.reporter.warned = warned;
    this.reporter.problem = undefined;
    this.store.clear();
  }

  private start(state: InputState, modified: number): void {
    this.notation.until = new YearRule(modified);
    this.lines.restart(!state.isCopy);
    this.state = state;
    this.format.attach(state);
    this.isFinished = false;
    this.isWaiting = false;
  }

  /** The chunk must stay as it is until `fill` returns false. */
  push(chunk: unknown): void {
    if (this.input && isParsed(chunk)) {
      this.lines.push(chunk.bytes, chunk.copy);
      if (this.options) this.merger.begin(chunk);
      return;
    }
    const bytes = bytesOf(chunk);
    if (bytes && isDetached(chunk)) this.breakOff(DETACHED);
    else if (bytes) this.lines.push(bytes);
    else
      this.breakOff(
        `A chunk must be a Uint8Array or an ArrayBuffer, not ${typeof chunk}. Read the source with no encoding set.`,
      );
  }

  /** Says that no more chunks of this input will come. */
  finish(isLastInput: boolean): void {
    this.isLastInput = isLastInput;
    this.lines.finish();
  }

  setFlush(flush: Flush): void {
    this.lines.flush = flush;
    if (flush !== Flush.None) this.isWaiting = false;
  }

  /** Stops the reading for a reason that is not in its bytes. */
  fail(message: string): void {
    this.reporter.stop(this.reporter.general(message));
  }

  /** Has `fill` read the complete rows so far, and then stop with this message. */
  private breakOff(message: string): void {
    this.pendingError = message;
    this.setFlush(Flush.Entries);
  }

  warnOfPromise(message: string): void {
    this.reporter.warnOnce(Warning.Promise, this.reporter.general(message));
  }

  /** Reads on, and returns true when the arrays are full, or false when the input so far is used up. */
  fill(isBatch = false): boolean {
    const { reporter, store } = this;
    while (!reporter.isHalted) {
      if (store.rows === store.capacity || (isBatch && this.hasEnoughText())) return true;
      if (!this.step()) break;
    }
    return false;
  }

  /** Does the next piece of work, for which the arrays must have room. It returns false if there is none. */
  step(): boolean {
    const { format, lines, reporter } = this;
    if (this.merger.merge()) {
      this.isWaiting = false;
    } else if (!this.isWaiting && lines.hasRecord()) {
      this.isWaiting = !this.readSome();
      if (this.isWaiting) lines.wait();
    } else if (this.pendingError !== undefined) {
      this.fail(this.pendingError);
    } else if (lines.refill()) {
      this.isWaiting = false;
    } else if (lines.refusal !== undefined) {
      this.breakOff(lines.refusal);
    } else if (lines.isFinal && format.readRest?.()) {
      storeRow(format, this.store, reporter);
      reporter.endRecord();
    } else if (reporter.isChanging) {
      reporter.endRecord();
    } else {
      this.merger.end();
      if (lines.isFinal && !this.isFinished) format.finish?.(this.isLastInput);
      reporter.endRecord();
      this.isFinished = lines.isFinal;
      return false;
    }
    return true;
  }

  /** Like `fill`, where full means a whole batch. The arrays grow only as the rows come. */
  fillBatch(batchRows: number): boolean {
    const { reporter } = this;
    while (!this.isEnded) {
      if (reporter.isChanging) {
        if (this.store.rows > 0) return true;
        this.change();
      } else if (this.fill(true)) {
        if (this.store.rows === batchRows || this.hasEnoughText()) return true;
        this.store.grow(4, batchRows);
      } else if (!reporter.isChanging) break;
    }
    return false;
  }

  private hasEnoughText(): boolean {
    return this.batchBytes < Infinity && this.store.textBytes >= this.batchBytes;
  }

  grow(factor: number): void {
    this.store.grow(factor, Infinity);
  }

  takeBatch(): Table {
    this.reporter.countJoined();
    return this.store.takeBatch();
  }

  toTable(): Table {
    return this.store.toTable();
  }

  /** Reads a window or a record, and returns false if that must wait for more input. */
  private readSome(): boolean {
    const { format, lines } = this;
    if (lines.passFiller()) return true;
    // Every slice of a document ends inside a record, which is then as ordinary as any other.
    const kernelPath =
      lines.end - lines.start >= MIN_WINDOW && !(lines.hasLines && lines.isWaiting()) && format.canSplit?.()
        ? this.getKernelPath()
        : null;
    if (kernelPath && kernelPath.rest === 0) {
      this.reporter.joined += kernelPath.read(this.countsJoined);
      return true;
    }
    if (kernelPath) kernelPath.rest--;
    const { start, line } = lines;
    const outcome = format.read();
    if (outcome === Outcome.Skip && this.reporter.audit && !this.reporter.hasProblem)
      countLeftOut(this.reporter, lines.bytes, start, lines.start, line, this.comment);
    if (outcome === Outcome.Passed) storeRow(format, this.store, this.reporter);
    if (outcome === Outcome.Row) {
      if (
        this.checksUtf8 &&
        this.reporter.isOpen(Warning.NotUtf8) &&
        !isUtf8(lines.bytes, lines.start, format.row.stop)
      )
        this.reporter.warnOnce(
          Warning.NotUtf8,
          this.reporter.at(lines.start, format.row.stop, NOT_UTF8_IN_LOG),
        );
      const { rows } = this.store;
      storeRow(format, this.store, this.reporter);
      if (this.countsJoined && this.store.rows > rows) this.reporter.joined += format.row.lineEnds;
      lines.passRecord(format.row.stop, format.row.lineEnds);
    }
    this.reporter.endRecord();
    return outcome !== Outcome.Wait;
  }

  private getKernelPath(): KernelPath | null {
    if (this.kernelPath === undefined || this.kernelPath?.isCurrent === false) {
      const kernel = this.store.columns.length <= MAX_KERNEL_COLUMNS && getKernel();
      this.kernelPath = kernel ? new KernelPath(kernel, this.lines, this.format, this.store) : null;
    }
    return this.kernelPath;
  }
}
