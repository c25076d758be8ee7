// A log whose entries may have several lines: a line that does not fit continues the last field of the entry before it.

import { Ascii } from "../../../ascii.js";
import { ErrorCode } from "../../../errors.js";
import { afterLineEnd, countLines, findLineEnd, skipBlanks, skipFiller } from "../../bytes.js";
import type { ColumnOptions } from "../../table/api.js";
import { excerpt } from "../../table/problem.js";
import { repairUtf8 } from "../../utf8.js";
import { checkFlag } from "../checks.js";
import { Flush, type LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import type { Block, Rewriter, Row } from "../spans.js";
import { explainLongLine, Outcome } from "./format.js";
import { type EntryGrammar, Fit, LastField, Match, type Misfit, type Tokenizer } from "./grammar.js";
import { LogFormat } from "./log.js";
import { Before, type InputState } from "./state.js";

/** The lines that glog and klog put above the first entry of each file. */
const PREAMBLE =
  /^(Log file created at|Running on machine|Running duration \(h:mm:ss\)|Application fingerprint|Binary|Previous log|Log line format): /;

export class MultilineFormat extends LogFormat implements Rewriter {
  /** From the cursor: the end of the last line that was looked at, or 0, and of the last that is not blank. */
  private scanned = 0;
  private kept = 0;
  /** The slot of the last field, and whether the entry's first line was flushed before. */
  private lastSlot: number = LastField.None;
  private isRemainder = false;
  private readonly keepsBanner: boolean;
  /** The slot for lines that follow no entry of this reader's. */
  private readonly bannerSlot: number;

  constructor(
    options: ColumnOptions,
    lines: LineBuffer,
    reporter: Reporter,
    private readonly entries: EntryGrammar,
  ) {
    super(options, lines, reporter, entries);
    this.keepsBanner = checkFlag(options.keepBanner, "keepBanner");
    this.bannerSlot = entries.lastSlot;
  }

  override read(): Outcome {
    return this.scanned > 0 ? this.readOn() : super.read();
  }

  override attach(state: InputState): void {
    super.attach(state);
    this.lastSlot = this.bannerSlot;
    this.scanned = 0;
  }

  override isBetweenRecords(): boolean {
    return this.scanned === 0 && this.state.before === Before.Nothing;
  }

  override canSplit(): boolean {
    return this.scanned === 0 && super.canSplit();
  }

  override split(block: Block, start: number, end: number, maxRows: number): number {
    const { kernel, pitch } = block;
    const tokenizer = this.entries.tokenizer as Tokenizer;
    tokenizer.load(kernel);
    return block.dropReturns(
      kernel.run.splitEntries(tokenizer.kind, start, end, maxRows, pitch, this.commentByte),
    );
  }

  override setLine(row: Row, slot: number): void {
    row.set(slot, this.lines.start, this.row.stop);
    row.rewrite(slot, this);
  }

  /** Joins lines with line feeds, and leaves out the comments after the first. */
  rewrite(dst: Uint8Array, pos: number, bytes: Uint8Array, start: number, end: number): number {
    let stop = findLineEnd(bytes, start, end);
    let out = repairUtf8(dst, pos, bytes, start, stop);
    while (stop < end) {
      const next = afterLineEnd(bytes, stop, end);
      stop = findLineEnd(bytes, next, end);
      if (this.isComment(bytes, next, stop)) continue;
      dst[out++] = Ascii.LineFeed;
      out = repairUtf8(dst, out, bytes, next, stop);
    }
    return out;
  }

  protected override readRecord(bytes: Uint8Array, start: number, end: number): Outcome {
    const { entries } = this;
    const match = entries.match(bytes, start, end);
    const isPreamble =
      match === Match.Other && !this.state.hasRows && PREAMBLE.test(excerpt(bytes, start, end));
    if (isPreamble || (match === Match.Other && this.state.before === Before.Dropped)) {
      this.lines.passRecord(end, 0);
      return Outcome.Skip;
    }
    const isBanner = !this.state.hasRows && this.keepsBanner;
    const { offset } = this.lines;
    if (match === Match.Other && (isBanner || this.state.before === Before.Flushed))
      this.state.remainderAt = offset;
    this.isRemainder = this.state.remainderAt === offset;
    this.state.before = Before.Nothing;
    if (match === Match.Entry) this.lastSlot = entries.lastSlot;
    if (!this.isRemainder && (match !== Match.Entry || this.lastSlot === LastField.None))
      return super.readRecord(bytes, start, end);
    this.scanned = end - start;
    this.kept = end - start;
    return this.readOn();
  }

  protected override adviseOn({ mayContinue }: Misfit): string {
    return mayContinue
      ? "It has no entry to continue: it is the first line, or the line before it was dropped, or its pattern does not end in a field."
      : "It starts like a new entry, so it is not joined to the one before it.";
  }

  /** Looks for the end of the entry at the cursor, from where the last try stopped. */
  private readOn(): Outcome {
    const { lines } = this;
    const { bytes, start, maxLineLength } = lines;
    // Beyond the limit, only blank lines and comments have been passed, and no more lines could join.
    while (this.scanned <= maxLineLength) {
      const next = afterLineEnd(bytes, start + this.scanned, lines.end);
      if (next >= lines.end && !lines.isOverLimit(next)) {
        if (!lines.isFinal && lines.flush !== Flush.Entries) return Outcome.Wait;
        this.state.before = Before.Flushed;
        break;
      }
      const end = findLineEnd(bytes, next, lines.limitOf(next));
      const first = skipFiller(bytes, next, end);
      if (skipBlanks(bytes, first, end) < end && !this.isComment(bytes, first, end)) {
        const match = this.entries.match(bytes, first, end);
        if (match === Match.Entry || match === Match.Broken) break;
        // Like a blank line, a remark is kept only inside an entry.
        if (match === Match.Other && end - start > maxLineLength) return this.drop(next);
        if (match === Match.Other) this.kept = end - start;
      }
      this.scanned = end - start;
    }
    return this.deliver(bytes, start, start + this.kept);
  }

  private deliver(bytes: Uint8Array, start: number, stop: number): Outcome {
    const { entries, lastSlot, row } = this;
    const end = findLineEnd(bytes, start, stop);
    this.scanned = 0;
    row.begin(bytes);
    row.stop = stop;
    row.lineEnds = countLines(bytes, end, stop);
    if (!this.isRemainder && entries.read(bytes, start, end, end) !== Fit.Yes) {
      this.lines.passRecord(stop, row.lineEnds);
      return Outcome.Skip;
    }
    if (this.commentByte >= 0) this.countComments(bytes, end, stop);
    if (lastSlot >= 0 && (stop > end || this.isRemainder)) {
      row.set(lastSlot, this.isRemainder ? start : entries.lastStart, stop);
      row.rewrite(lastSlot, this);
    }
    this.state.hasRows = true;
    return Outcome.Row;
  }

  /** Counts the comments among an entry's later lines, which its text leaves out. */
  private countComments(bytes: Uint8Array, from: number, end: number): void {
    for (let stop = from, line = this.lines.line + 1; stop < end; line++) {
      const start = afterLineEnd(bytes, stop, end);
      stop = findLineEnd(bytes, start, end);
      if (this.isComment(bytes, start, stop))
        this.reporter.count("left-out", excerpt(bytes, start, stop), line);
    }
  }

  /** Reports an entry that is too long, and drops it through the line at `last`. */
  private drop(last: number): Outcome {
    const { lines, reporter } = this;
    const end = findLineEnd(lines.bytes, lines.start, last);
    reporter.ask(
      reporter.at(lines.start, end, explainLongLine(lines, "an entry"), undefined, ErrorCode.ErrRange),
    );
    lines.dropThrough(last);
    this.scanned = 0;
    this.state.before = Before.Dropped;
    return Outcome.Skip;
  }
}
