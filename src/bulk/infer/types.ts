// What the steps of inference hand to each other.

import type { Spec } from "../read/columns/column.js";
import type { Field } from "../read/formats/descriptor.js";
import type { BatchOptions, ColumnOptions, ColumnSpec } from "../table/api.js";
import type { Evidence } from "../table/audit.js";
import type { Mode } from "./modes.js";

/** A field, with what its column needs besides a type. */
export interface Source extends Field {
  readonly more?: Partial<Spec>;
  /** The type that a known log gives the field. It holds unless a cell does not fit. */
  readonly known?: Spec;
  /** Whether its column comes after all the others, even `bad_line`, so that those keep their places. */
  readonly isAdded?: boolean;
}

/** A format's options, and the fields that it declares. JSON and logfmt declare none. */
export interface Structure {
  readonly options: Partial<ColumnOptions>;
  readonly fields: readonly Source[];
  /** Where `message` stood among the fields, if the option of that name reads it. */
  readonly messageAt?: number;
  /** Whether a column `message` comes after the inner fields, in spite of `messageAt`, so that those fields keep their names. */
  readonly isMisfitLast?: boolean;
  /** The name to show the user, if this is a known log. */
  readonly name?: string;
}

/** A column as inference gives it, before it has its key. */
export interface Inferred {
  /** An identity that stays the same while the column's name and type change. */
  readonly id: unknown;
  readonly name: string;
  readonly spec: Spec;
  readonly evidence?: Evidence;
  /** Whether its times had an offset or a zone. The sample decides, unless it had no time in this column. */
  readonly hasOffset?: boolean;
  /** Whether some time may lie outside the years 0000 to 9999, which text cannot write. */
  readonly isFar?: boolean;
  /** Whether every record of its format has the field, so that it cannot be new in a later input. */
  readonly isDeclared?: boolean;
  /** Whether it comes after all the other columns. */
  readonly isAdded?: boolean;
}

export interface Choices {
  readonly mode: Mode;
  /** A known log's name, `auto`, or `fallback` for `auto` only where there is no better way. */
  readonly known?: string;
  /** Reader options that replace the inferred ones. */
  readonly reader: Partial<BatchOptions>;
  /** The rest are a conversion's. Each item of `columns` is a name, or a name and a type such as `b:float64`. */
  readonly columns?: readonly string[];
  readonly zone?: string;
  readonly badLines?: "stop" | "skip" | "keep";
  /** Only JSON Lines keeps JSON's kinds of value apart. The others have one type for each column. */
  readonly output?: "jsonl" | "csv" | "binary";
}

/** A column with its key. */
export interface Planned extends Omit<Inferred, "name"> {
  readonly key: string;
  /** The column as the user gave it, if inference has added nothing to that. */
  readonly given?: ColumnSpec;
}
