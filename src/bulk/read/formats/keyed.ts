// What the grammars of JSON Lines and logfmt share: their keys, and the warning about one that no line has.

import { Address, Stride } from "../../kernel/memory.js";
import type { GrammarKind } from "../../kernel/settings/grammar.js";
import { Keyed } from "../../kernel/settings/keyed.js";
import type { Kernel } from "../../simd.js";
import { type Cause, excerpt } from "../../table/problem.js";
import { Answer, type Reporter, Warning } from "../reporter.js";
import { type Block, Cell, type Row, type Wanted } from "../spans.js";
import { Fit, type Grammar, type Misfit, type Tokenizer } from "./grammar.js";
import { KeyTree, type Path } from "./key-tree.js";
import type { InputState } from "./state.js";
import { unescapeBlock } from "./unescape.js";

const MAX_KEYS_SHOWN = 20;

export abstract class KeyedGrammar implements Grammar, Tokenizer {
  abstract readonly kind: GrammarKind;
  slots: readonly number[];
  abstract readonly row: Row;
  /** It starts after the first row, which the advice on keys may speak of. */
  tokenizer: Tokenizer | undefined;
  protected readonly hasTokenizer: boolean = true;
  protected readonly keys: KeyTree;
  /** The key of the last line's first value that no column reads. It ends at 0 for none. */
  protected readonly unread = { start: 0, end: 0 };
  /** The same for the first key that it has twice. */
  protected readonly repeated = { start: 0, end: 0 };
  /** The slots whose keys no line has had yet. */
  private unseen: number[];
  /** Whether it reads for another thread, which must see each key for itself. */
  private isHelping = false;
  private hasRows = false;

  constructor(
    protected readonly reporter: Reporter,
    protected readonly wanted: readonly Wanted[],
    paths: readonly Path[],
  ) {
    this.keys = new KeyTree(paths);
    this.slots = this.keys.slots;
    this.unseen = [...new Set(this.slots.filter((_, n) => !wanted[n].isOptional))];
    this.keys.settings.words[Keyed.IsAudited] = +(reporter.audit !== undefined);
  }

  abstract explain(bytes: Uint8Array, start: number, end: number): Misfit;
  protected abstract readLine(bytes: Uint8Array, start: number, end: number, limit: number): Fit;
  protected abstract adviseOnKeys(): Cause;
  /** In an audit: whether a value is of a kind that its column has not had, and whether the row is dropped for that. */
  protected hasNewKind?(): boolean;
  protected refusesKind?(): boolean;

  read(bytes: Uint8Array, start: number, end: number, limit: number): Fit {
    const { reporter, unread } = this;
    unread.end = this.repeated.end = 0;
    const fit = this.readLine(bytes, start, end, limit);
    if (fit !== Fit.Yes) return fit;
    const hasUnread = unread.end > 0 && reporter.isOpen(Warning.Unread);
    if (reporter.audit) {
      if (this.repeated.end > 0)
        reporter.count("repeated-key", excerpt(bytes, this.repeated.start, this.repeated.end));
      if (hasUnread || this.hasNewKind?.())
        reporter.surprise({ kind: "keys", bytes: bytes.subarray(start, this.row.stop) });
      if (this.refusesKind?.()) return Fit.Reported;
    } else if (hasUnread && reporter.warnOfUnread(unread.start, unread.end, "is a key") !== Answer.Keep) {
      return Fit.Reported;
    }
    this.hasRows = true;
    if (this.hasTokenizer && this.keys.fitsKernel) this.tokenizer = this;
    for (let n = this.unseen.length - 1; n >= 0; n--) {
      if (this.row.cells[this.unseen[n]] !== Cell.Absent) this.see(n);
    }
    return fit;
  }

  load(kernel: Kernel): void {
    this.keys.settings.words[Keyed.WarnsOfUnread] = +this.reporter.isOpen(Warning.Unread);
    this.keys.settings.copyTo(kernel);
  }

  settle(block: Block, found: number, firstSlot: number): number {
    const rows = unescapeBlock(block, found);
    for (let n = this.unseen.length - 1; n >= 0; n--) {
      const cells = block.cellsOf(firstSlot + this.unseen[n]);
      let row = 0;
      while (row < rows && block.kernel.word(cells + row * Stride.Pairs) === Address.Absent) row++;
      if (row < rows) this.see(n);
    }
    return rows;
  }

  finish(): void {
    const unseen = new Set(this.unseen);
    const absent = this.wanted.filter(({ isOptional }, n) => !isOptional && unseen.has(this.keys.slots[n]));
    if (!this.hasRows || absent.length === 0) return;
    const keys = absent.slice(0, MAX_KEYS_SHOWN).map(({ from }) => JSON.stringify(from));
    const message = `No line had the key ${keys.join(" or ")}, so every cell of its column is missing.`;
    this.reporter.warnOnce(
      Warning.AbsentKey,
      this.reporter.general([message, this.adviseOnKeys()], absent[0].key),
    );
  }

  attach({ isCopy, reading }: InputState): void {
    this.isHelping = isCopy;
    if (isCopy) this.unseen = reading.unseen ?? [];
    else reading.unseen = this.unseen;
  }

  private see(n: number): void {
    this.reporter.events++;
    if (this.isHelping) return;
    this.unseen[n] = this.unseen[this.unseen.length - 1];
    this.unseen.pop();
  }
}
