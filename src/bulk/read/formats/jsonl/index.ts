// JSON Lines.

import { NO_BYTES } from "../../../bytes.js";
import { GrammarKind } from "../../../kernel/settings/grammar.js";
import type { Holds } from "../../../kernel/settings/keyed.js";
import { type Cause, detailsOf } from "../../../table/problem.js";
import { check } from "../../checks.js";
import type { Reporter } from "../../reporter.js";
import { Answer } from "../../reporter.js";
import type { Wanted } from "../../spans.js";
import { type Block, Cell, type Row } from "../../spans.js";
import { Fit, type Misfit } from "../grammar.js";
import type { Path } from "../key-tree.js";
import { KeyedGrammar } from "../keyed.js";
import type { Members } from "../members.js";
import { setValue } from "../unescape.js";
import { holdsOf, jsonMembers } from "./members.js";
import { JsonWalker, MAX_DEPTH } from "./walker.js";

function pathOf({ key, from }: Wanted): Path {
  const path = Array.isArray(from) ? from : [from];
  const isStep = (step: unknown) =>
    typeof step === "string" || (typeof step === "number" && (step & 0xffffff) === step);
  check(
    path.length > 0 && path.length <= MAX_DEPTH && path.every(isStep),
    `columns.${key}.from`,
    "a key, an index, or a path of them",
  );
  return path;
}

export class JsonGrammar extends KeyedGrammar {
  readonly kind = GrammarKind.Json;
  readonly row: Row;
  private readonly walker: JsonWalker;
  /** The slots whose values are also wanted as they are written. Those copies take the slots after the keys'. */
  private readonly written: number[] = [];
  /** The columns that care what kind their values are. */
  private readonly checked: number[];
  /** What the last line lies in. */
  private bytes: Uint8Array = NO_BYTES;

  constructor(reporter: Reporter, wanted: readonly Wanted[], spansLines = false) {
    super(reporter, wanted, wanted.map(pathOf));
    const { slotCount, slots } = this.keys;
    this.slots = slots.map((slot, n) =>
      wanted[n].type === "json" ? slotCount + this.written.push(slot) - 1 : slot,
    );
    this.checked = wanted.flatMap(({ holds }, n) => (holds === undefined ? [] : [n]));
    this.walker = new JsonWalker(this.keys, true, this.unread, this.written.length, spansLines);
    this.walker.takesNonFinite = reporter.takesNonFinite || reporter.audit !== undefined;
    this.walker.repeated = this.repeated;
    this.row = this.walker.row;
  }

  override settle(block: Block, found: number, firstSlot: number): number {
    const { checked, keys, written } = this;
    const { run } = block.kernel;
    let rows = found;
    for (let n = 0; n < checked.length; n++) {
      const holds = this.wanted[checked[n]].holds as Holds;
      rows = block.cut(rows, run.findNewKind(block.cellsOf(firstSlot + keys.slots[checked[n]]), rows, holds));
    }
    for (let n = 0; n < written.length; n++)
      run.listWritten(
        block.cellsOf(firstSlot + written[n]),
        rows,
        block.cellsOf(firstSlot + keys.slotCount + n),
      );
    return super.settle(block, rows, firstSlot);
  }

  explain(bytes: Uint8Array, start: number, end: number): Misfit {
    return this.walker.explain(bytes, start, end);
  }

  membersOf(bytes: Uint8Array, start: number, end: number): Members {
    return jsonMembers(bytes, start, end);
  }

  protected readLine(bytes: Uint8Array, start: number, end: number, limit: number): Fit {
    const { row, walker, written } = this;
    const fit = walker.read(bytes, start, end, limit);
    for (let n = 0; n < written.length && fit === Fit.Yes; n++) {
      const slot = written[n];
      if (row.cells[slot] === Cell.Plain)
        setValue(row, this.keys.slotCount + n, walker.valueStarts[slot], walker.valueEnds[slot], false);
    }
    if (fit === Fit.Yes && walker.hasNonFinite && !this.reporter.takesNonFinite)
      this.reporter.surprise({ kind: "nonFinite" });
    this.bytes = bytes;
    return fit;
  }

  protected override hasNewKind(): boolean {
    for (let n = 0; n < this.checked.length; n++) if (this.isNewKind(this.checked[n])) return true;
    return false;
  }

  protected override refusesKind(): boolean {
    const { reporter, walker } = this;
    for (let n = 0; n < this.checked.length; n++) {
      const { isText, key } = this.wanted[this.checked[n]];
      if (isText || !this.isNewKind(this.checked[n])) continue;
      const slot = this.slots[this.checked[n]];
      const problem = reporter.at(
        walker.valueStarts[slot],
        walker.valueEnds[slot],
        "is of another kind than the values before it.",
        key,
      );
      detailsOf(problem).kind = "cell";
      if (reporter.ask(problem) === Answer.Drop) return true;
      this.row.cells[slot] = Cell.Null;
    }
    return false;
  }

  private isNewKind(column: number): boolean {
    const slot = this.keys.slots[column];
    const holds = this.wanted[column].holds as Holds;
    return (
      this.row.cells[slot] === Cell.Plain &&
      (holdsOf(this.bytes, this.walker.valueStarts[slot]) & holds) === 0
    );
  }

  protected adviseOnKeys(): Cause {
    return this.walker.isFirstAnArray
      ? {
          text: 'The first record is an array, and a record is one row. To read its elements as rows, set the option format to "json".',
          fix: { format: "json" },
        }
      : 'A key is case-sensitive, and a nested one needs a path, such as from: ["req", "url"].';
  }
}
