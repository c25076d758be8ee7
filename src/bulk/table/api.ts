// The types that users of columns see.

import type { TimeLayout } from "../../index.js";
import type { Unshared } from "../arrays.js";
import type { Problem } from "./problem.js";
import type { CategoryColumn, TextColumn } from "./text-columns.js";

/**
 * What each type of column is read into. `fixed` is the decimal times `10 ** scale`. Times and durations are
 * in milliseconds, or in nanoseconds with 64 bits.
 */
interface ColumnArrays {
  int8: Unshared<Int8Array>;
  int16: Unshared<Int16Array>;
  int32: Unshared<Int32Array>;
  int64: Unshared<BigInt64Array>;
  uint8: Unshared<Uint8Array>;
  uint16: Unshared<Uint16Array>;
  uint32: Unshared<Uint32Array>;
  uint64: Unshared<BigUint64Array>;
  float32: Unshared<Float32Array>;
  float64: Unshared<Float64Array>;
  fixed: Unshared<BigInt64Array>;
  bool: Unshared<Uint8Array>;
  text: TextColumn;
  /** Each whole record, as it was written. */
  line: TextColumn;
  /** Each JSON value, as it was written. */
  json: TextColumn;
  /** The record as it was written, in each row that had a problem. */
  rejected: TextColumn;
  category: CategoryColumn;
  /** The path that `files` was given. */
  file: CategoryColumn;
  /** Days since 1970. */
  date: Unshared<Int32Array>;
  time: Unshared<Float64Array>;
  time64: Unshared<BigInt64Array>;
  duration: Unshared<Float64Array>;
  duration64: Unshared<BigInt64Array>;
}

/** The name of a type of column, such as `"int64"`, `"text"` or `"time"`. */
export type ColumnType = keyof ColumnArrays;

/** What a bare number counts. */
export type TimeUnit = "s" | "ms" | "us" | "ns";

/** Where a column is: a name, or a 0-based index. A negative index counts from the row's end. In JSON, also a path. */
export type ColumnPlace = string | number | readonly (string | number)[];

interface ColumnBase {
  /** The field's name or index, or in JSON its path. Default: the column's key. */
  readonly from?: ColumnPlace;
  /** The texts that mean a missing value. It replaces the table's `missing`, and works for text too. A number matches by value. */
  readonly missing?: readonly (string | number)[];
  /** Whether the cell is simply missing where a header, a short row or a `message` lacks its field, or no line has its key. Default: false. */
  readonly optional?: boolean;
  /** With `exact`: whether a cell is a problem if inference would have given it another type, as it would `NaN` among integers. Default: false. */
  readonly inferred?: boolean;
  /** `false` exempts a column of numbers from the reader's option `exact`, so that `000` is 0 and `+112` is 112. */
  readonly exact?: false;
}

/** A column's type, alone or with its place and options. */
export type ColumnSpec =
  | Exclude<ColumnType, "fixed">
  | (ColumnBase & {
      /** What the cells are read into. */
      readonly type: Exclude<ColumnType, "fixed">;
    })
  | (ColumnBase & {
      /** Milliseconds as doubles, or nanoseconds in 64 bits. */
      readonly type: "duration" | "duration64";
      /** The unit of a plain number. */
      readonly unit?: TimeUnit;
    })
  | (ColumnBase & {
      /** Since 1970: milliseconds as doubles, or nanoseconds in 64 bits. */
      readonly type: "time" | "time64";
      /** A layout, or its pattern such as `"%d/%m/%Y %T"`. Default: every format that is not ambiguous. */
      readonly layout?: TimeLayout | string;
      /** The unit of a Unix timestamp. */
      readonly unit?: TimeUnit;
      /** For a time with no offset: an offset such as `"+02:00"`, or a name such as `"Europe/Berlin"`. With `"none"`, times are wall-clock readings. Default: UTC. */
      readonly zone?: string;
      /** In CSV: the field with the time of day, when `from` has only the date. */
      readonly clock?: string | number;
      /**
       * In epoch milliseconds. A time with no year takes the latest one that puts it no more than two days after this.
       * Default: when the file was modified, with `files`, and otherwise when the reading began.
       */
      readonly until?: number;
      /** The offsets of zone abbreviations, such as `{ PST: "-08:00" }`. */
      readonly abbreviations?: Readonly<Record<string, string>>;
    })
  | (ColumnBase & {
      /** Days since 1970. */
      readonly type: "date";
      /** A layout, or its pattern such as `"%d/%m/%Y"`. Default: every format that is not ambiguous. */
      readonly layout?: TimeLayout | string;
      /** As for a time. */
      readonly until?: number;
    })
  | (ColumnBase & {
      /** An exact decimal, in 64 bits. */
      readonly type: "fixed";
      /** The decimal places, from 0 to 18. Each value is stored times `10 ** scale`. */
      readonly scale: number;
      /** Whether to round extra digits, ties to even. Default: they are a problem. */
      readonly round?: boolean;
    });

/** The columns to read, by their keys in the result. In a variable, write `as const` after it. */
export type ColumnSpecs = Readonly<Record<string, ColumnSpec>>;

type TypeOf<Spec> = Spec extends { type: infer T } ? T : Spec;

/** A table, or one batch of it. */
export interface Table<Specs extends ColumnSpecs = ColumnSpecs> {
  /** The number of rows, which is the length of each column. */
  readonly rows: number;
  /** A missing value is NaN in a float, `time` or `duration` column, 0 in any other column of numbers, and empty in text. */
  readonly columns: { readonly [Key in keyof Specs]: ColumnArrays[TypeOf<Specs[Key]> & ColumnType] };
  /** 0 where the cell is missing, and 1 elsewhere. */
  readonly valid: { readonly [Key in keyof Specs]: Unshared<Uint8Array> };
}

/** A format that reads one line, and so can also read a message inside another format. */
export type LineFormat =
  | "jsonl"
  | "logfmt"
  | "prose"
  | { readonly nginx: string }
  | { readonly apache: string }
  | { readonly pattern: string | readonly string[] };

/** How to read a table or a log. */
export interface ColumnOptions<Specs extends ColumnSpecs = ColumnSpecs> {
  /** The columns to read. Other fields are skipped unparsed. */
  columns: Specs;
  /** The keys of `columns` in their order, which an object loses for a key such as `"2024"`. Saved options have it. Default: the object's order. */
  order?: readonly string[];
  /** An access log is given by its server's format string, or by `"combined"`. Default: `"csv"`, with any delimiter. */
  format?: "csv" | "json" | "syslog" | "cri" | "docker" | LineFormat;
  /** For `"json"`: the key, or the path of keys, of the array whose elements are the rows. Default: the documents are the rows, or their elements if they are arrays. */
  records?: string | readonly string[];
  /** For a pattern or syslog: a line that does not fit continues the entry before it. Default: false. */
  multiline?: boolean;
  /** In JSON: whether to read the bare `NaN`, `Infinity` and `-Infinity` that Python writes. Default: false. */
  nonFinite?: boolean;
  /** With `multiline`: whether the lines above the first entry are a row that has only its last field. Default: they are problems. */
  keepBanner?: boolean;
  /** How to read the format's field `message` again, for the fields inside it. */
  message?: LineFormat;
  /** One ASCII character, or `"whitespace"` for runs of spaces and tabs. Default: detected among `,;|` and tab. */
  delimiter?: string;
  /** Whether a header line comes first. Default: true when any column is found by name. */
  header?: boolean;
  /** The quote character, or `false`. Default: `"`. */
  quote?: string | false;
  /** With a backslash here, one inside quotes makes the next character plain. With `quote: false`, escapes are as in a database's dump. Default: doubled quotes only. */
  escape?: "\\";
  /** An unquoted cell that is exactly this text is missing, in a column of any type. Default: none. */
  nulls?: string;
  /** Whether a blank or all-empty line is a row of missing cells. Default: `"skip"`, or `"keep"` with `nulls`. */
  emptyRows?: "skip" | "keep";
  /** Whether rows may differ in width with no warning. Default: false. */
  ragged?: boolean;
  /** How many lines to drop before anything is read. Default: 0. */
  skipLines?: number;
  /** The decimal mark. Default: `.`. */
  decimal?: string;
  /** The mark between groups of digits. Default: none. */
  thousands?: string;
  /** The texts that mean a missing number, bool or time, in any case. Default: empty, `-`, `NA`, `N/A` and `null`. */
  missing?: readonly string[];
  /** A prefix that marks a line to skip. Default: none. */
  comment?: string;
  /** A `TextDecoder` label, such as `"windows-1252"`. A BOM overrides it. Default: UTF-8. */
  encoding?: string;
  /** The most bytes in a row, as UTF-8. Default: 16 MiB. */
  maxLineLength?: number;
  /** Called for each bad cell or line: drop the row, take the cell as missing, or stop. Default: stop. */
  onProblem?: (problem: Problem) => "skip" | "missing" | "stop";
  /** Gets the first warning of each kind, about input that may have been misread. Default: `console.warn`. */
  onWarning?: (warning: Problem) => void;
  /** Makes every warning a problem, or a `TypeError` where it is about the options. Default: false. */
  strict?: boolean;
  /** Makes a cell that its type would change a problem, such as `007` in an integer column. Default: false. */
  exact?: boolean;
  /** Warns once, at the first key or CSV column that holds a value and that no column reads. Default: false. */
  warnUnread?: boolean;
  /** An `Audit`. @internal */
  audit?: object;
}

/** The options of `readBatches`. */
export interface BatchOptions<Specs extends ColumnSpecs = ColumnSpecs> extends ColumnOptions<Specs> {
  /** The rows in a full batch. Default: 8192. */
  batchRows?: number;
  /** A batch also ends soon after its text has this many bytes. Default: no limit. */
  batchBytes?: number;
  /** For a live source: the milliseconds that a complete row may wait for its batch to fill. Default: no limit. */
  maxDelay?: number;
}

/** The options of a `ColumnReader`. */
export interface ColumnReaderOptions<Specs extends ColumnSpecs = ColumnSpecs>
  extends Omit<BatchOptions<Specs>, "maxDelay"> {
  /** Gets each full batch, and then the rest. Its arrays are reused, so copy what you keep. It is not awaited. */
  onBatch: (batch: Table<Specs>) => void;
}
