// A log whose records are its lines. A grammar reads each, and a bad one costs only itself.

import { Ascii, isBlank } from "../../../ascii.js";
import { skipBlanks, startsWith } from "../../bytes.js";
import type { ColumnOptions } from "../../table/api.js";
import { type Cause, guess } from "../../table/problem.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import type { Block, Row } from "../spans.js";
import { commentOf, type Format, Outcome, refuseLongLine, refuseUtf16 } from "./format.js";
import { Fit, type Grammar, type Misfit, type Tokenizer } from "./grammar.js";
import type { InputState } from "./state.js";

/** Whether a range could end a value that was still open after a lone CR. That spares a try for each flush. */
function mayClose(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) {
    if (bytes[i] === Ascii.LineFeed || (bytes[i] | Ascii.LowerBit) === Ascii.CloseBrace) return true;
  }
  return false;
}

export class LogFormat implements Format {
  readonly slots: readonly number[];
  readonly row: Row;
  /** A line that starts with this byte is not ordinary. It is -1 for none. */
  protected readonly commentByte: number;
  protected state!: InputState;
  private readonly comment: Uint8Array;

  constructor(
    options: ColumnOptions,
    protected readonly lines: LineBuffer,
    protected readonly reporter: Reporter,
    private readonly grammar: Grammar,
  ) {
    this.slots = grammar.slots;
    this.row = grammar.row;
    this.comment = commentOf(options);
    this.commentByte = this.comment.length > 0 ? this.comment[0] : -1;
  }

  read(): Outcome {
    const { lines, reporter } = this;
    const { bytes, start } = lines;
    const limit = lines.limitOf(start);
    if (lines.mayStillWait() && !mayClose(bytes, start + lines.tried, limit)) return Outcome.Wait;
    const end = lines.findLineEnd(start, limit);
    if (this.isComment(bytes, start, end)) {
      lines.dropThrough(start);
      return Outcome.Skip;
    }
    if (end - start > lines.maxLineLength) return refuseLongLine(lines, reporter, end);
    const first = skipBlanks(bytes, start, end);
    if (first === end || (first + 1 === end && bytes[first] === Ascii.Return)) {
      lines.passRecord(end, 0);
      return Outcome.Skip;
    }
    // Later in the line, the zeros may be a client's.
    if (this.state.isFirstLine && refuseUtf16(lines, reporter, Math.min(end, start + 4))) return Outcome.Skip;
    this.state.isFirstLine = false;
    return this.readRecord(bytes, start, end);
  }

  readRest(): boolean {
    return this.grammar.readRest?.() === true;
  }

  canSplit(): boolean {
    return this.state.hasRows && this.grammar.tokenizer !== undefined;
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    const { kernel, pitch } = block;
    const tokenizer = this.grammar.tokenizer as Tokenizer;
    tokenizer.load(kernel);
    const rows = kernel.run.splitLines(tokenizer.kind, start, end, maxRows, pitch, this.commentByte);
    return tokenizer.settle?.(block, rows, 0) ?? rows;
  }

  setLine(row: Row, slot: number): void {
    this.grammar.setLine?.(row, slot);
  }

  finish(isLast: boolean): void {
    if (isLast) this.grammar.finish?.();
  }

  attach(state: InputState): void {
    this.state = state;
    this.grammar.attach?.(state);
  }

  share(): boolean {
    return this.state.hasRows;
  }

  isBetweenRecords(): boolean {
    return this.grammar.isBetweenRecords?.() ?? true;
  }

  protected isComment(bytes: Uint8Array, start: number, end: number): boolean {
    return this.commentByte >= 0 && startsWith(bytes, skipBlanks(bytes, start, end), end, this.comment);
  }

  /** Reads the record whose first line is at the cursor, and is not blank. */
  protected readRecord(bytes: Uint8Array, start: number, end: number): Outcome {
    const { grammar, lines, reporter, row } = this;
    row.begin(bytes);
    row.stop = end;
    const fit = grammar.read(bytes, start, end, lines.limitOf(start));
    if (fit === Fit.Yes) {
      this.state.hasRows = true;
      return row.stop - start > lines.maxLineLength ? refuseLongLine(lines, reporter, end) : Outcome.Row;
    }
    if (fit === Fit.Open && !lines.isFinal && !lines.isOverLimit(start)) return Outcome.Wait;
    if (fit === Fit.No || fit === Fit.Open) {
      const misfit = grammar.explain(bytes, start, end);
      reporter.ask(reporter.at(start, end, [misfit.cause, this.adviseOn(misfit)], undefined, misfit.code));
    }
    lines.passRecord(end, 0);
    return fit === Fit.Part && !reporter.hasProblem ? Outcome.Syntax : Outcome.Skip;
  }

  protected adviseOn({ mayContinue }: Misfit): Cause {
    const isLikely = mayContinue && (this.state.hasRows || isBlank(this.lines.bytes[this.lines.start]));
    return isLikely
      ? guess("If it continues the entry before it, as a stack trace does, set the option multiline.", {
          multiline: true,
        })
      : "";
  }
}
