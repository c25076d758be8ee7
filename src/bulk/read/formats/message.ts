// The option `message`: any format with a field of that name, and any grammar that reads the field again. The
// outer format's slots come first, and then the inner one's.

import { skipBlanks } from "../../bytes.js";
import type { Advice } from "../../table/problem.js";
import type { LineBuffer } from "../input/line-buffer.js";
import { Answer, type Reporter, Warning } from "../reporter.js";
import { type Block, Cell, Row, type Wanted, wantedAs } from "../spans.js";
import { type Format, Outcome } from "./format.js";
import { Fit, type Grammar, type Tokenizer } from "./grammar.js";
import { type InputState, nextState } from "./state.js";

export const MESSAGE = "message";
const KEEP_ADVICE: Advice = {
  text: 'To keep such a row with its outer fields, make the inner columns optional, or return "missing" from onProblem.',
  isOfCallback: true,
};

/** What makes each of the two, given the columns that are its own. */
export interface Makers {
  hasField(name: string): boolean;
  outer(wanted: readonly Wanted[]): Format;
  inner(wanted: readonly Wanted[]): Grammar;
}

/** Whether a column is the outer format's, and the column as that format or the inner one sees it. */
function placeOf(column: Wanted, makers: Makers): [isOuter: boolean, Wanted] {
  const path = Array.isArray(column.from) ? column.from : [column.from];
  const isMarked = path.length > 1 && path[0] === MESSAGE;
  const own = isMarked ? path.slice(1) : path;
  const from = own.length === 1 ? own[0] : own;
  return [!isMarked && typeof from === "string" && makers.hasField(from), wantedAs(column, from)];
}

export class MessageFormat implements Format {
  readonly slots: readonly number[];
  readonly row: Row;
  private readonly outer: Format;
  private readonly inner: Grammar;
  private readonly messageSlot: number;
  private readonly firstInner: number;
  private innerState!: InputState;
  /** Whether a message that does not fit is no problem. */
  private readonly isOptional: boolean;
  /** Whether a column has the whole message. */
  private readonly isKept: boolean;

  constructor(
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    wanted: readonly Wanted[],
    makers: Makers,
  ) {
    const places = wanted.map((column) => placeOf(column, makers));
    const own = (isOuter: boolean) => places.flatMap(([side, column]) => (side === isOuter ? [column] : []));
    this.outer = makers.outer([wantedAs(undefined, MESSAGE), ...own(true)]);
    this.inner = makers.inner(own(false));
    this.isOptional =
      own(false).every(({ isOptional }) => isOptional) &&
      (own(false).length > 0 || reporter.audit !== undefined);
    this.isKept = own(true).some(({ from }) => from === MESSAGE);
    this.messageSlot = this.outer.slots[0];
    this.firstInner = this.outer.row.cells.length;
    this.row = new Row(this.firstInner + this.inner.row.cells.length);
    const outerSlots = this.outer.slots.slice(1);
    const innerSlots = this.inner.slots.map((slot) => this.firstInner + slot);
    this.slots = places.map(([isOuter]) => (isOuter ? outerSlots : innerSlots).shift() as number);
  }

  read(): Outcome {
    const outcome = this.outer.read();
    if (outcome !== Outcome.Row || this.readMessage()) return outcome;
    this.lines.passRecord(this.row.stop, this.row.lineEnds);
    return Outcome.Skip;
  }

  readRest(): boolean {
    while (!this.reporter.isHalted && this.outer.readRest?.()) if (this.readMessage()) return true;
    return false;
  }

  canSplit(): boolean {
    return this.outer.canSplit?.() === true && this.inner.tokenizer !== undefined;
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    const { kernel, pitch } = block;
    const tokenizer = this.inner.tokenizer as Tokenizer;
    const rows = this.outer.split?.(block, start, end, maxRows) ?? 0;
    tokenizer.load(kernel);
    const fitting = block.cut(
      rows,
      kernel.run.splitCells(
        tokenizer.kind,
        block.cellsOf(this.messageSlot),
        rows,
        block.cellsOf(this.firstInner),
        pitch,
        this.inner.row.cells.length,
      ),
    );
    return tokenizer.settle?.(block, fitting, this.firstInner) ?? fitting;
  }

  setLine(row: Row, slot: number): void {
    this.outer.setLine?.(row, slot);
  }

  finish(isLast: boolean): void {
    this.outer.finish?.(isLast);
    if (isLast) this.inner.finish?.();
  }

  attach(state: InputState): void {
    state.inner ??= nextState();
    this.innerState = state.inner;
    this.outer.attach(state);
    this.inner.attach?.(state.inner);
  }

  share(): boolean {
    return this.innerState.hasRows && this.outer.share();
  }

  isBetweenRecords(): boolean {
    return this.outer.isBetweenRecords();
  }

  /** Fills the row from the outer format's, and returns whether to keep it. */
  private readMessage(): boolean {
    const { inner, messageSlot, reporter, row } = this;
    row.beginAs(this.outer.row);
    const bytes = row.bytesOf(messageSlot);
    const start = row.starts[messageSlot];
    const end = row.ends[messageSlot];
    if (row.cells[messageSlot] !== Cell.Plain || skipBlanks(bytes, start, end) === end) return true;

    // The places in a message that was joined or unescaped are not those in the input.
    const isMoved = bytes !== this.lines.bytes;
    if (isMoved) reporter.enter(bytes, row.origins[messageSlot]);
    inner.row.begin(bytes);
    inner.row.stop = end;
    const remarks = reporter.remarks.length;
    const fit = inner.read(bytes, start, end, end);
    // Where only some fields are asked for beside the whole message, its other words need no remark.
    if (this.isKept && !reporter.isOpen(Warning.Unread)) reporter.remarks.length = remarks;
    const isWhole = fit === Fit.Yes && inner.row.stop === end;
    let isKept = isWhole;
    this.innerState.hasRows ||= isWhole;
    const isMisfit = !isWhole && fit !== Fit.Reported;
    if (isMisfit) reporter.surprise({ kind: "message", fits: false });
    if (isWhole && inner.isPartial) reporter.surprise({ kind: "message", fits: true });
    if (isMisfit && this.isOptional) {
      isKept = true;
    } else if (isMisfit) {
      const { cause, code } = inner.explain(bytes, start, end);
      const problem = reporter.at(
        start,
        end,
        [cause, "It is read by the option message.", KEEP_ADVICE],
        undefined,
        code,
      );
      isKept = reporter.ask(problem) === Answer.Missing;
    }
    reporter.leave();
    for (let slot = 0; isWhole && slot < inner.row.cells.length; slot++) {
      row.copy(this.firstInner + slot, inner.row, slot);
      if (isMoved) row.origins[this.firstInner + slot] = row.origins[messageSlot];
    }
    return isKept;
  }
}
