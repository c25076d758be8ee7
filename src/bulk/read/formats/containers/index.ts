// Container logs. A runtime splits a long line into fragments, which this joins as bytes, for each stream by itself.

import { Ascii, asciiBytes } from "../../../../ascii.js";
import { ErrorCode } from "../../../../errors.js";
import { startsWith } from "../../../bytes.js";
import { Container, Stream } from "../../../kernel/settings/containers.js";
import { GrammarKind } from "../../../kernel/settings/grammar.js";
import type { Kernel } from "../../../simd.js";
import { type Advice, excerpt } from "../../../table/problem.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import type { Reporter } from "../../reporter.js";
import { Answer, Warning } from "../../reporter.js";
import { type Block, Cell, Row, type Wanted } from "../../spans.js";
import { fieldOf } from "../fields.js";
import { explainLongLine } from "../format.js";
import { Fit, type Grammar, type Misfit, type Tokenizer } from "../grammar.js";
import type { InputState } from "../state.js";
import { makeValue, trimEscaped, unescapeBlock } from "../unescape.js";
import { Fragments } from "./fragments.js";
import { CONTAINER_FIELDS, type Wrapper } from "./wrapper.js";

const STDOUT = /* @__PURE__ */ asciiBytes("stdout");
const STDERR = /* @__PURE__ */ asciiBytes("stderr");

const UNREAD: Advice = {
  text: 'is a key that the format has no field for, so its values are left out. To keep them, set the option format to "jsonl".',
  fix: { format: "jsonl" },
};

function streamOf(row: Row): Stream {
  const bytes = row.bytesOf(Container.Stream);
  const start = row.starts[Container.Stream];
  const end = row.ends[Container.Stream];
  if (row.cells[Container.Stream] !== Cell.Plain || end - start !== STDOUT.length) return Stream.Other;
  return startsWith(bytes, start, end, STDOUT)
    ? Stream.Out
    : startsWith(bytes, start, end, STDERR)
      ? Stream.Err
      : Stream.Other;
}

export class ContainerGrammar implements Grammar, Tokenizer {
  readonly kind: GrammarKind;
  readonly slots: readonly number[];
  readonly row = new Row(CONTAINER_FIELDS.length);
  readonly tokenizer: Tokenizer = this;
  /** By `Stream`. */
  private streams!: Fragments[];
  /** The fragments that the last row was joined from. */
  private joined: Fragments | undefined;

  /** @param keepsLines Whether a column wants the records as they are written. */
  constructor(
    private readonly wrapper: Wrapper,
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    wanted: readonly Wanted[],
    private readonly keepsLines: boolean,
  ) {
    this.kind = wrapper.kind;
    this.slots = wanted.map((column) => fieldOf(column, CONTAINER_FIELDS));
    lines.onlyFeedsEndLines = true;
  }

  /** A bit for each `Stream` with fragments that wait. */
  get waiting(): number {
    let bits = 0;
    for (let n = 0; n < this.streams.length; n++) bits |= +(this.streams[n].line > 0) << n;
    return bits;
  }

  read(bytes: Uint8Array, start: number, end: number): Fit {
    const { lines, reporter, wrapper } = this;
    this.joined = undefined;
    if (!wrapper.read(bytes, start, end)) return Fit.No;
    if (wrapper.unread?.end && reporter.isOpen(Warning.Unread)) {
      reporter.surprise({ kind: "record" });
      const problem = reporter.at(wrapper.unread.start, wrapper.unread.end, UNREAD);
      if (reporter.warn(Warning.Unread, problem) !== Answer.Keep) return Fit.Reported;
    }
    const fragments = this.streams[streamOf(wrapper.row)];
    // The CR of a last fragment belongs to its line end.
    const stop = !wrapper.isFragment && bytes[end - 1] === Ascii.Return ? end - 1 : end;
    if (fragments.line === 0 && !wrapper.isFragment) {
      for (let slot = 0; slot < CONTAINER_FIELDS.length; slot++) this.row.copy(slot, wrapper.row, slot);
      this.makeValues(true);
      return Fit.Yes;
    }

    if (fragments.line === 0) fragments.begin(wrapper.row, lines);
    this.mark(fragments);
    if (!fragments.isDropped) {
      fragments.addCell(wrapper.row, Container.Message);
      if (this.keepsLines) fragments.addLine(bytes, start, stop);
      if (Math.max(fragments.cells[Container.Message].length, fragments.lines.length) > lines.maxLineLength)
        this.drop(fragments);
    }
    if (wrapper.isFragment) return Fit.Part;
    return this.join(fragments, true) ? Fit.Yes : Fit.Part;
  }

  readRest(): boolean {
    for (;;) {
      let first: Fragments | undefined;
      for (const fragments of this.streams)
        if (fragments.line > 0 && !(first && first.line < fragments.line)) first = fragments;
      if (!first) return false;
      this.row.begin(this.lines.bytes);
      this.mark(first);
      if (this.join(first, false)) return true;
    }
  }

  attach(state: InputState): void {
    state.fragments ??= [new Fragments(), new Fragments(), new Fragments()];
    this.streams = state.fragments;
    // New columns read the record at the cursor again.
    for (const fragments of this.streams) if (fragments.markedAt === this.lines.offset) fragments.undo();
  }

  isBetweenRecords(): boolean {
    return this.waiting === 0;
  }

  setLine(row: Row, slot: number): void {
    const { bytes, start } = this.lines;
    const { stop } = this.row;
    if (this.joined) row.setFrom(slot, this.joined.lines.bytes, 0, this.joined.lines.length, start);
    else row.set(slot, start, bytes[stop - 1] === Ascii.Return ? stop - 1 : stop);
  }

  explain(bytes: Uint8Array, start: number, end: number): Misfit {
    return this.wrapper.explain(bytes, start, end);
  }

  load(kernel: Kernel): void {
    this.wrapper.load?.(kernel);
  }

  settle(block: Block, rows: number): number {
    const whole = block.kernel.run.keepWholeMessages(
      rows,
      block.pitch,
      this.waiting,
      this.kind === GrammarKind.Docker,
    );
    return unescapeBlock(block, block.cut(rows, whole));
  }

  /** Only the fragments that changed last are undone. */
  private mark(changing: Fragments): void {
    for (const fragments of this.streams) fragments.markedAt = -1;
    changing.mark(this.lines.offset);
  }

  private drop(fragments: Fragments): void {
    const { reporter } = this;
    const { bytes, length } = fragments.cells[Container.Message];
    fragments.isDropped = true;
    reporter.pin(fragments);
    reporter.ask(
      reporter.about(
        0,
        excerpt(bytes, 0, length),
        explainLongLine(this.lines),
        undefined,
        ErrorCode.ErrRange,
      ),
    );
    reporter.isRejected = false;
  }

  /** Makes the row of some fragments, and returns whether they have one. */
  private join(fragments: Fragments, isComplete: boolean): boolean {
    this.reporter.pin(fragments);
    fragments.line = 0;
    if (fragments.isDropped) return false;
    this.joined = fragments;
    for (let slot = 0; slot < fragments.cells.length; slot++) {
      if (fragments.isPresent[slot])
        this.row.setFrom(
          slot,
          fragments.cells[slot].bytes,
          0,
          fragments.cells[slot].length,
          this.lines.start,
        );
    }
    this.makeValues(isComplete);
    return true;
  }

  /** Escapes are undone only now, since a fragment may end inside a character. */
  private makeValues(isComplete: boolean): void {
    const { row } = this;
    const { hasEscapes } = this.wrapper;
    const bytes = row.bytesOf(Container.Message);
    const start = row.starts[Container.Message];
    const end = row.ends[Container.Message];
    if (isComplete && hasEscapes) row.ends[Container.Message] = trimEscaped(bytes, start, end, Ascii.Return);
    else if (isComplete && end > start && bytes[end - 1] === Ascii.Return) row.ends[Container.Message]--;
    for (let slot = 0; slot < CONTAINER_FIELDS.length; slot++)
      if (row.cells[slot] === Cell.Plain) makeValue(row, slot, hasEscapes);
  }
}
