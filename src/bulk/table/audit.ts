// The stricter checks that lossless inference and a conversion read with. They are not public.

import type { InputState } from "../read/formats/state.js";
import type { ColumnOptions } from "./api.js";
import type { Problem } from "./problem.js";

/** Where a reading is. */
export interface Cursor {
  readonly line: number;
  readonly file: string | undefined;
}

/** What a record holds that its columns were not made for. The bytes last only for the call. */
export type Surprise = {
  readonly cursor?: Cursor;
} /** A cell that its type refuses, from the field at this place. */ & (
  | { readonly kind: "cell"; readonly from: unknown; readonly bytes: Uint8Array }
  /** A record or a message with a key that no column reads, or a value of a kind that its column has not had. */
  | { readonly kind: "keys"; readonly bytes: Uint8Array }
  /** A message that does not fit its format, or of which that format reads only a part. */
  | { readonly kind: "message"; readonly fits: boolean }
  /** JSON with a bare `NaN` or `Infinity`, which is read even so. */
  | { readonly kind: "nonFinite" }
  /** A record with a value that its format has no field for. */
  | { readonly kind: "record" }
  /** A row of a table that is narrower or wider than any before it, with the keys and the places of the columns that it lacks. */
  | { readonly kind: "width"; readonly absent: readonly string[]; readonly places: readonly unknown[] }
  /** A row of a table with a value that no column reads, at these indexes. */
  | { readonly kind: "fields"; readonly unread: readonly number[] }
);

/** What the reader does about a surprise. */
export const enum Reaction {
  /** It reads the record as usual, with any problem that it has. */
  GoOn,
  /** The same, but the row counts as one that had a problem. */
  KeepLine,
  /** It gives no row and no problem for the record, ends the batch, and asks for `nextOptions`. */
  Change,
}

/** The input that has come but is not read yet, from the record that needs a change on. */
export interface Ahead {
  readonly bytes: Uint8Array;
  readonly state: InputState;
}

/** Something that the reader has left out or assumed, with no problem. The first four are counted, and the others come once. */
export interface Remark {
  readonly kind:
    | "left-out"
    | "joined"
    | "repeated-key"
    | "bare-words"
    | "year"
    | "abbreviation"
    | "unclear-hour";
  readonly count: number;
  /** The line, key, word or cell that it is about. */
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: string;
}

export interface Audit {
  onRemark?(remark: Remark): void;
  /** Gets the key of each member beside a document's records that is an array of objects too. */
  onArray?(key: string): void;
  /** Comes before any problem with the record. */
  onSurprise?(surprise: Surprise): Reaction;
  /** The options with which to read that record again, and all after it. With none, the reading stops. */
  nextOptions?(ahead: Ahead): ColumnOptions | undefined;
  /** Gets a problem that was answered with "missing", if no row could keep its line after all. */
  onLost?(problem: Problem): void;
}

/** What a column's type was inferred from. Such a column also refuses the cells that inference would have. */
export interface Evidence {
  /** In JSON: the kinds of value that it may have, as `Holds`. No text then means a missing value. */
  readonly holds?: number;
  /** Whether it has had no value, so that its first is a surprise. */
  readonly isEmpty?: boolean;
}
