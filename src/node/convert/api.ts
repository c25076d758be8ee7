// The types that users of `convert` see.

import type { BatchOptions, ColumnOptions } from "../../bulk/table/api.js";

export type OutputKind = "jsonl" | "csv" | "arrows" | "parquet";

/** The options of `convert`. */
export interface ConvertOptions {
  /** The kind of output. Default: the extension of the output's path. */
  to?: OutputKind;
  /** `"auto"`, the name of a log or a format, a pattern, or a format of nginx or Apache. Default: it is inferred. */
  format?: string;
  /** Reader options that replace the inferred ones, such as the `options` of an earlier report. */
  reader?: Partial<BatchOptions>;
  /** Keeps only these columns, in this order. Each may have a type, as in `"b:float64"`. */
  columns?: readonly string[];
  /** What a bad line does: stop the conversion, be dropped, or be kept in a last column, `bad_line`. Default: `"stop"`. */
  badLines?: "stop" | "skip" | "keep";
  /** The zone of the times that have no offset, such as `"Europe/Berlin"`, or `"none"` for wall-clock readings. Default: UTC. */
  zone?: string;
  /** In Arrow and Parquet, cuts times to microseconds, as Spark needs. Default: false. */
  micros?: boolean;
  /** How Parquet's pages are compressed. zstd needs Node 22.15 or later. Default: `"snappy"`. */
  compression?: "snappy" | "zstd" | "gzip" | "none";
  /** In CSV, puts no `'` before text that a spreadsheet would run. Default: false. */
  keepFormulas?: boolean;
  /** The most threads to use. Default: `availableParallelism()`. */
  threads?: number;
  /** Aborts the conversion, which leaves the old output and no temporary file. */
  signal?: Signal;
  /** Called after each chunk, with the bytes as they are on disk. It starts from 0 again if the input is read again. */
  onProgress?(bytesRead: number, totalBytes: number): void;
  /** Gets each of the report's notes, also if the conversion then fails. */
  onNote?(note: Note): void;
}

/** What a conversion did. */
export interface ConvertReport {
  /** The rows that were written. */
  rows: number;
  /** The bad lines that were dropped. */
  skipped: number;
  /** The bad lines that were kept. */
  kept: number;
  /** Each warning and note, once. */
  notes: Note[];
  /** The reader options that the output was made with, as plain JSON. Give them as `reader` to get the same columns again. */
  options: ColumnOptions;
}

/** Something that a conversion left out, guessed, or may have misread. */
export interface Note {
  /** A short name for what it is about, such as `"left-out"`. */
  kind: string;
  /** One line, for a person. */
  message: string;
  /** How many lines, values or columns it is about. It is 1 for a warning, which is raised only once. */
  count: number;
  /** The file of the first of them, if that is known. */
  file?: string;
  /** Its line, counted from 1. */
  line?: number;
  /** Its column's key. */
  column?: string;
}

/** The part of an `AbortSignal` that is used, so that the declarations need neither Node's types nor the DOM's. */
export interface Signal {
  /** As in an `AbortSignal`. */
  readonly aborted: boolean;
  /** What the conversion rejects with. */
  readonly reason?: unknown;
  /** As in an `AbortSignal`. */
  addEventListener(type: "abort", listener: () => void): void;
  /** As in an `AbortSignal`. */
  removeEventListener(type: "abort", listener: () => void): void;
}

/** The same for a Node `Writable`. */
export interface Output {
  /** As in a `Writable`. */
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): unknown;
}
