// A grammar splits one line of a log into the wanted cells. It knows nothing of the cursor or of other lines.

import type { ErrorCode } from "../../../errors.js";
import type { Block, Row } from "../spans.js";

/** What came of reading a line. */
export const enum Fit {
  /** The grammar's `row` holds it. */
  Yes,
  No,
  /** It does not fit, but would go on if there were more bytes. */
  Open,
  /** It raised a warning that `strict` made a problem, so it has been reported. */
  Reported,
}

/** Why a line does not fit. The cause continues a sentence whose subject is the line. */
export interface Misfit {
  readonly cause: string;
  readonly code?: ErrorCode;
}

export interface Grammar {
  /** The slot of each column. */
  readonly slots: readonly number[];
  readonly row: Row;
  /** The kernel's path, if the grammar has one. */
  readonly tokenizer?: Tokenizer;
  /**
   * Reads a line that is not blank into a `row` that has begun and stops at `end`.
   * @param limit How far a grammar may read for which a lone CR ends no line. It then moves `row.stop`.
   */
  read(bytes: Uint8Array, start: number, end: number, limit: number): Fit;
  /** Explains the last line, which did not fit. */
  explain(bytes: Uint8Array, start: number, end: number): Misfit;
  /** Raises what only the end of the input shows. */
  finish?(): void;
}

export interface Tokenizer {
  /**
   * Has the kernel split the ordinary lines between two addresses, and returns how many there are.
   * @param comment A line that starts with this byte is not ordinary. It is -1 for none.
   */
  splitLines(block: Block, start: number, end: number, maxRows: number, comment: number): number;
}
