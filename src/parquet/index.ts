// The entry point byteconv/parquet.

import type { Unshared } from "../bulk/arrays.js";
import { check, checkCount, checkFlag } from "../bulk/read/checks.js";
import type { ColumnSpecs, Table } from "../bulk/table/api.js";
import { descriptionOf } from "../bulk/table/description.js";
import { ParquetFile, type Settings } from "./file.js";
import { DEFAULT_GROUP_ROWS, type Gathered } from "./gather.js";
import { Codec, type Compression } from "./pages.js";
import { Kernel } from "./wasm.js";

/** The options of a `ParquetWriter`. */
export interface ParquetOptions {
  /** How pages are compressed. zstd and gzip take a synchronous function, such as Node's `zstdCompressSync`. Default: `"snappy"`. */
  compression?:
    | "snappy"
    | "none"
    | { zstd: (bytes: Uint8Array) => Uint8Array }
    | { gzip: (bytes: Uint8Array) => Uint8Array };
  /** Cuts `time64` columns to microseconds, as Spark needs. Default: false. */
  micros?: boolean;
  /** The most rows in a row group. A group of large rows ends earlier. Default: 131,072. */
  rowGroupRows?: number;
}

function compressionOf(given: ParquetOptions["compression"] = "snappy"): Compression {
  if (given === "snappy" || given === "none") return { codec: given === "none" ? Codec.None : Codec.Snappy };
  const [[name, compress] = [], ...others] = Object.entries(Object(given));
  check(
    (name === "zstd" || name === "gzip") && typeof compress === "function" && others.length === 0,
    "compression",
    '"snappy", "none", or { zstd: compress } or { gzip: compress } with a function',
  );
  return { codec: name === "zstd" ? Codec.Zstd : Codec.Gzip, compress: compress as Compression["compress"] };
}

/** Turns tables and batches into the bytes of one Parquet file. */
export class ParquetWriter {
  private readonly settings: Settings;
  private readonly kernel: Kernel;
  private file: ParquetFile | undefined;
  /** Why it takes no more calls. */
  private closed: string | undefined;

  /** @throws A `TypeError` for a bad option, and an `Error` where there is no WebAssembly. */
  constructor(options: ParquetOptions = {}) {
    if (typeof options !== "object" || options === null) throw new TypeError("The options must be an object");
    this.settings = {
      ...compressionOf(options.compression),
      micros: checkFlag(options.micros, "micros"),
      rowGroupRows: checkCount(options.rowGroupRows ?? DEFAULT_GROUP_ROWS, "rowGroupRows"),
    };
    this.kernel = new Kernel();
  }

  /**
   * Adds the rows from `start` to `end`. The batch may then be reused.
   * @returns The next bytes of the file, often none. They are yours to keep.
   * @throws A `TypeError` if the columns are not those of the first table, and a `RangeError` for a bad range or an infinite time. It then adds nothing.
   */
  write<Specs extends ColumnSpecs>(
    table: Table<Specs>,
    start = 0,
    end: number = table?.rows,
  ): Unshared<Uint8Array>[] {
    const file = this.fileFor(table as Table, start, end);
    return this.encode(file, file.gather(table as Table, start, end));
  }

  /**
   * Returns the rest of the file.
   * @throws A `TypeError` if `write` has not been called, since a file needs columns. A table with no rows will do.
   */
  end(): Unshared<Uint8Array>[] {
    const { closed, file } = this;
    if (closed || !file)
      throw new TypeError(
        closed ?? "A Parquet file needs columns. Write a table first, which may have no rows.",
      );
    const bytes = [...this.encode(file, file.rest()), ...file.footer.end()];
    this.closed = "The Parquet file has ended";
    this.file = undefined;
    return bytes;
  }

  /** Checks some rows, and gives the file that they go into. */
  private fileFor(table: Table, start: number, end: number): ParquetFile {
    if (this.closed) throw new TypeError(this.closed);
    const description = descriptionOf(table);
    if (!description)
      throw new TypeError("ParquetWriter needs a table or a batch as a reader gave it, and not a copy");
    if (
      !(Number.isInteger(start) && Number.isInteger(end) && 0 <= start && start <= end && end <= table.rows)
    )
      throw new RangeError(`The rows to write must lie from 0 to ${table.rows}`);
    const file = this.file ?? new ParquetFile(this.kernel, description.columns, this.settings);
    file.check(table, description, start, end);
    this.file = file;
    return file;
  }

  private encode(file: ParquetFile, groups: Iterable<Gathered>): Unshared<Uint8Array>[] {
    const bytes: Unshared<Uint8Array>[] = [];
    // This stays if anything throws, so that no file ends without some of its rows.
    this.closed = "An earlier error has left this Parquet file incomplete";
    for (const group of groups) bytes.push(...file.footer.add(file.encode(group)));
    this.closed = undefined;
    return bytes;
  }
}
