// A log whose records are its lines. A grammar reads each, and a bad one costs only itself.

import { Ascii } from "../../../ascii.js";
import { findLineEnd, skipBlanks, startsWith } from "../../bytes.js";
import type { ColumnOptions } from "../api.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import type { Block, Row } from "../spans.js";
import { commentOf, type Format, Outcome, refuseLongLine, refuseUtf16 } from "./format.js";
import { Fit, type Grammar, type Tokenizer } from "./grammar.js";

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
  private readonly comment: Uint8Array;
  private isFirstLine = true;

  constructor(
    options: ColumnOptions,
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly grammar: Grammar,
  ) {
    this.slots = grammar.slots;
    this.row = grammar.row;
    this.comment = commentOf(options);
  }

  read(): Outcome {
    const { grammar, lines, reporter, row } = this;
    const { bytes, start } = lines;
    const limit = lines.limitOf(start);
    if (lines.mayStillWait() && !mayClose(bytes, start + lines.tried, limit)) return Outcome.Wait;
    const end = findLineEnd(bytes, start, limit);
    const first = skipBlanks(bytes, start, end);
    if (startsWith(bytes, first, end, this.comment)) {
      lines.dropThrough(start);
      return Outcome.Skip;
    }
    if (end - start > lines.maxLineLength) return refuseLongLine(lines, reporter, end);
    if (first < end) {
      // Later in the line, the zeros may be a client's.
      if (this.isFirstLine && refuseUtf16(lines, reporter, Math.min(end, start + 4))) return Outcome.Skip;
      this.isFirstLine = false;
      row.begin(bytes);
      row.stop = end;
      const fit = grammar.read(bytes, start, end, limit);
      if (fit === Fit.Yes)
        return row.stop - start > lines.maxLineLength ? refuseLongLine(lines, reporter, end) : Outcome.Row;
      if (fit === Fit.Open && !lines.isFinal && !lines.isOverLimit(start)) return Outcome.Wait;
      if (fit !== Fit.Reported) {
        const { cause, code } = grammar.explain(bytes, start, end);
        reporter.ask(reporter.at(start, end, cause, undefined, code));
      }
    }
    lines.passRecord(end, 0);
    return Outcome.Skip;
  }

  canSplit(): boolean {
    return !this.isFirstLine && this.grammar.tokenizer !== undefined;
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    const comment = this.comment.length > 0 ? this.comment[0] : -1;
    return (this.grammar.tokenizer as Tokenizer).splitLines(block, start, end, maxRows, comment);
  }

  finish(): void {
    this.grammar.finish?.();
  }
}
