// A grammar splits one line of a log into the wanted cells. It knows nothing of the cursor or of other lines.

import type { ErrorCode } from "../../../errors.js";
import type { GrammarKind } from "../../kernel/settings/grammar.js";
import type { Kernel } from "../../simd.js";
import type { Cause } from "../../table/problem.js";
import type { Block, Row } from "../spans.js";
import type { Members } from "./members.js";
import type { InputState } from "./state.js";

/** What came of reading a line. */
export const enum Fit {
  /** The grammar's `row` holds it. */
  Yes,
  No,
  /** It does not fit, but would go on if there were more bytes. */
  Open,
  /** It raised a warning that `strict` made a problem, so it has been reported. */
  Reported,
  /** It is a part of a row that is still to come. */
  Part,
  /** It fits, and gives no row. */
  NoRow,
}

/** Why a line does not fit. The cause continues a sentence whose subject is the line. */
export interface Misfit {
  readonly cause: Cause;
  readonly code?: ErrorCode;
  /** In a log of entries: whether the line could be the rest of the one before it. */
  readonly mayContinue?: boolean;
}

export interface Grammar {
  /** The slot of each column. */
  readonly slots: readonly number[];
  readonly row: Row;
  /** Whether the last message has text that is in no field. The kernel leaves such a one to the plain path. */
  readonly isPartial?: boolean;
  /** The kernel's path, if the grammar has one. */
  readonly tokenizer?: Tokenizer;
  /**
   * Reads a line that is not blank into a `row` that has begun and stops at `end`.
   * @param limit How far a grammar may read for which a lone CR ends no line. It then moves `row.stop`.
   */
  read(bytes: Uint8Array, start: number, end: number, limit: number): Fit;
  /** Explains the last line, which did not fit. */
  explain(bytes: Uint8Array, start: number, end: number): Misfit;
  /** For a grammar with keys: what a line that fits holds, or a `Holds.Object` in it. */
  membersOf?(bytes: Uint8Array, start: number, end: number): Members;
  /** These are as in `Format`. */
  readRest?(): boolean;
  setLine?(row: Row, slot: number): void;
  attach?(state: InputState): void;
  isBetweenRecords?(): boolean;
  /** Raises what only the end of the last input shows. */
  finish?(): void;
}

/** A grammar's side of the kernel, which splits the ordinary lines or cells. */
export interface Tokenizer {
  readonly kind: GrammarKind;
  /** Gives the kernel its settings. */
  load(kernel: Kernel): void;
  /** Turns the cells that the kernel found, from `firstSlot` on, into values. It returns how many rows are left. */
  settle?(block: Block, rows: number, firstSlot: number): number;
}

/** What a line is, in a log whose entries may have several. */
export const enum Match {
  Entry,
  /** It fits up to the end of its time, and no further. */
  Broken,
  /** It is skipped, unless it stands inside an entry. */
  Remark,
  Other,
}

/** In place of the last field's slot. */
export const enum LastField {
  Unread = -1,
  None = -2,
}

export interface EntryGrammar extends Grammar {
  /** Whether any entry has a last field, which later lines could continue. */
  readonly canContinue: boolean;
  /** The slot of the last entry's last field, and where that field starts. */
  readonly lastSlot: number;
  readonly lastStart: number;
  /** It fills no row and raises nothing. */
  match(bytes: Uint8Array, start: number, end: number): Match;
}
