// What the three log formats share: a record is a line, and a bad one costs only itself.

import { ErrorCode } from "../../../errors.js";
import { findLineEnd, skipBlanks, startsWith } from "../../bytes.js";
import { Address, Size } from "../../kernel/memory.js";
import { Keyed } from "../../kernel/settings.js";
import { isUtf8, repairUtf8 } from "../../utf8.js";
import type { ColumnOptions } from "../api.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import { type Block, type Rewriter, Row } from "../spans.js";
import { commentOf, type Format, Outcome, refuseLongLine, refuseUtf16 } from "./format.js";
import { unescape } from "./unescape.js";

/** A format's settings, which the plain path and the kernel both follow. */
export interface Settings {
  /** The slot of each column. */
  readonly slots: readonly number[];
  /** They start with the number of slots, and room for the comment's first byte. */
  readonly words: Int32Array;
  /** The same memory, with the texts that the words point to. */
  readonly bytes: Uint8Array;
}

/** Joins words and texts. The texts start at byte `4 * words.length`. */
export function assemble(
  slots: readonly number[],
  words: readonly number[],
  texts: readonly number[],
): Settings {
  const bytes = new Uint8Array(4 * words.length + texts.length);
  bytes.set(texts, 4 * words.length);
  const view = new Int32Array(bytes.buffer, 0, words.length);
  view.set(words);
  return { slots, words: view, bytes };
}

export abstract class LogFormat implements Format {
  readonly slots: readonly number[];
  readonly row: Row;
  private readonly comment: Uint8Array;
  private isFirstLine = true;

  constructor(
    options: ColumnOptions,
    protected readonly lines: LineBuffer,
    protected readonly reporter: Reporter,
    protected readonly settings: Settings,
  ) {
    this.slots = settings.slots;
    this.row = new Row(settings.words[Keyed.Slots]);
    this.comment = commentOf(options);
    settings.words[Keyed.Comment] = this.comment[0] ?? -1;
  }

  /** Reads the line from `start` to `end`, which is not blank, into a `row` that has begun and stops at `end`. */
  protected abstract readLine(bytes: Uint8Array, start: number, end: number): Outcome;
  protected abstract splitLines(block: Block, start: number, end: number, maxRows: number): number;

  read(): Outcome {
    const { lines, row } = this;
    const { bytes, start } = lines;
    const end = findLineEnd(bytes, start, lines.limitOf(start));
    const first = skipBlanks(bytes, start, end);
    if (startsWith(bytes, first, end, this.comment)) {
      lines.dropThrough(start);
      return Outcome.Skip;
    }
    if (end - start > lines.maxLineLength) return refuseLongLine(lines, this.reporter, end);
    if (first === end) {
      lines.passRecord(end, 0);
      return Outcome.Skip;
    }
    // Later in the line, the zeros may be a client's.
    if (this.isFirstLine && refuseUtf16(lines, this.reporter, Math.min(end, start + 4))) return Outcome.Skip;
    this.isFirstLine = false;
    row.begin(bytes);
    row.stop = end;
    return this.readLine(bytes, start, end);
  }

  canSplit(): boolean {
    return !this.isFirstLine && this.settings.bytes.length <= Size.Settings;
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    block.kernel.bytes.set(this.settings.bytes, Address.Settings);
    return this.splitLines(block, start, end, maxRows);
  }

  rewrite(_: number, dst: Uint8Array, pos: number, bytes: Uint8Array, start: number, end: number): number {
    return unescape(dst, pos, bytes, start, end);
  }

  advise(): undefined {}

  finish(): void {}

  /** Reports the line at the cursor, and drops it. */
  protected refuse(end: number, cause: string, code = ErrorCode.ErrSyntax): Outcome {
    this.reporter.ask(this.reporter.at(this.lines.start, end, cause, undefined, code));
    this.lines.passRecord(end, 0);
    return Outcome.Skip;
  }

  /** Gives a slot a value, with U+FFFD for what is not UTF-8, and without its escapes if it has any. */
  protected setValue(slot: number, start: number, end: number, hasEscapes: boolean): void {
    this.row.set(slot, start, end);
    if (hasEscapes) this.row.rewrite(slot, this);
    else if (!isUtf8(this.lines.bytes, start, end)) this.row.rewrite(slot, REPAIRER);
  }
}

const REPAIRER: Rewriter = {
  rewrite: (_, dst, pos, bytes, start, end) => repairUtf8(dst, pos, bytes, start, end),
};
