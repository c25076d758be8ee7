import { Ascii } from "../../ascii.js";
import { encodeUtf8 } from "../../utf8.js";
import type { NumericArray, Unshared } from "../arrays.js";
import { Type } from "../arrays.js";
import { check, checkFlag } from "../read/checks.js";
import type { ColumnSpecs, Table } from "../table/api.js";
import { COLUMN_TYPES, type ColumnKind } from "../table/column-types.js";
import { type Description, descriptionOf } from "../table/description.js";
import { printable } from "../table/printable.js";
import type { CategoryColumn, TextColumn } from "../table/text-columns.js";
import { Form, InstantWriter, millisOf } from "./instants.js";
import { JsonWriter } from "./json.js";
import { NumberWriter } from "./numbers.js";
import { Output } from "./output.js";
import { TextWriter } from "./text.js";
import { ValueKind, ValueWriter } from "./values.js";

/** The options of `formatTable`. */
export interface FormatOptions {
  /** JSON Lines, or CSV as in RFC 4180. */
  format: "jsonl" | "csv";
  /** Whether CSV starts with the columns' names. Default: true. */
  header?: boolean;
  /** Whether CSV text that a spreadsheet would run gets a `'` before it. Default: `"guard"`. */
  formulas?: "guard" | "keep";
}

/** A column, as the loop over the rows needs it. It has one of the three writers. */
interface Source {
  readonly key: string;
  /** What comes before each of its cells, in pieces of eight bytes. Valid UTF-8 is never a NaN, so a double keeps them. */
  readonly lead: Float64Array;
  /** Its first two pieces, which are nearly always all. */
  readonly first: number;
  readonly second: number;
  readonly leadBytes: number;
  readonly valid: Uint8Array;
  readonly numbers: NumberWriter | undefined;
  readonly text: TextWriter | undefined;
  readonly values: InstantWriter | ValueWriter | JsonWriter | undefined;
}

interface Cells {
  readonly column: unknown;
  readonly valid: Uint8Array;
  readonly storage: Type;
  readonly scale: number;
  readonly isLocal: boolean;
  readonly isJson: boolean;
  readonly guards: boolean;
  readonly blockRows: number;
}

function valuesAs(kind: ValueKind, { column, scale, isLocal }: Cells): Partial<Source> {
  return { values: new ValueWriter(column as NumericArray, kind, scale, isLocal) };
}

const WRITERS: Record<ColumnKind, (cells: Cells) => Partial<Source>> = {
  number: ({ column, valid, blockRows }) => ({
    numbers: new NumberWriter(column as NumericArray, valid, blockRows),
  }),
  fixed: (cells) => valuesAs(ValueKind.Fixed, cells),
  bool: (cells) => valuesAs(ValueKind.Bool, cells),
  time: (cells) =>
    cells.storage === Type.Int64
      ? valuesAs(ValueKind.Time64, cells)
      : { values: new InstantWriter(cells.column as Float64Array, cells.isLocal ? Form.Local : Form.Utc) },
  duration: (cells) =>
    valuesAs(cells.storage === Type.Int64 ? ValueKind.Duration64 : ValueKind.Duration, cells),
  text: ({ column, guards }) => ({ text: new TextWriter(column as TextColumn, undefined, guards) }),
  date: ({ column }) => ({ values: new InstantWriter(millisOf(column as Int32Array), Form.Date) }),
  json: ({ column, guards, isJson }) =>
    isJson
      ? { values: new JsonWriter(column as TextColumn) }
      : { text: new TextWriter(column as TextColumn, undefined, guards) },
  category({ column, guards }) {
    const { values, codes } = column as CategoryColumn;
    return { text: new TextWriter(values, codes, guards) };
  },
};

/** The most that a cell takes beyond its text, with its quotes and what it may leave after its end. */
const CELL_BYTES = 56;
/** Numbers are printed ahead in blocks of rows. A block of a narrow table has the most, and stays in the cache. */
const MAX_BLOCK_ROWS = 1024;
const BLOCK_CELLS = 2 ** 16;
/** The bytes of `null`, with the first one lowest. */
const NULL = 0x6c6c756e;

/**
 * Writes a table or a batch as JSON Lines or CSV, in a new array of UTF-8.
 * @throws A `TypeError` for a bad option, or for a table that no reader gave. A `RangeError` for a year beyond 0000 to 9999.
 */
export function formatTable<Specs extends ColumnSpecs>(
  table: Table<Specs>,
  options: FormatOptions,
): Unshared<Uint8Array> {
  const description = descriptionOf(table);
  if (!description)
    throw new TypeError("formatTable needs a table or a batch as a reader gave it, and not a copy");
  const { format, formulas = "guard", header = true } = options ?? {};
  check(format === "jsonl" || format === "csv", "format", '"jsonl" or "csv"');
  check(formulas === "guard" || formulas === "keep", "formulas", '"guard" or "keep"');
  const isJson = format === "jsonl";
  const blockRows = Math.min(Math.ceil(BLOCK_CELLS / description.columns.length), MAX_BLOCK_ROWS, table.rows);
  const sources = sourcesOf(table as Table, description, isJson, formulas === "guard", blockRows);
  const out = new Output(
    isJson,
    sources.reduce((sum, { leadBytes }) => sum + leadBytes + CELL_BYTES, 0),
  );

  let pos = checkFlag(header, "header") && !out.isJson ? writeHeader(out, sources, formulas === "guard") : 0;
  for (let first = 0; first < table.rows; first += blockRows) {
    const end = Math.min(first + blockRows, table.rows);
    for (const { numbers } of sources) numbers?.prepare(first, end);
    pos = writeRows(out, pos, sources, first, end);
  }
  return out.finish(pos);
}

function sourcesOf(
  table: Table,
  { columns }: Description,
  isJson: boolean,
  guards: boolean,
  blockRows: number,
): Source[] {
  return columns.map(({ key, type, scale, isLocal }, n) => {
    const { kind, storage } = COLUMN_TYPES[type];
    const valid = table.valid[key];
    const { numbers, text, values } = WRITERS[kind]({
      column: table.columns[key],
      valid,
      storage,
      scale,
      isLocal,
      isJson,
      guards,
      blockRows,
    });
    const bytes = encodeUtf8(isJson ? `${n > 0 ? "," : "{"}${JSON.stringify(key)}:` : n > 0 ? "," : "");
    const lead = new Float64Array(2 + (bytes.length >> 3));
    const pieces = new DataView(lead.buffer);
    new Uint8Array(lead.buffer).set(bytes);
    for (let i = 0; i < lead.length; i++) lead[i] = pieces.getFloat64(8 * i, true);
    return {
      key,
      lead,
      first: lead[0],
      second: lead[1],
      leadBytes: bytes.length,
      valid,
      numbers,
      text,
      values,
    };
  });
}

function writeHeader(out: Output, sources: readonly Source[], guards: boolean): number {
  let pos = 0;
  for (const [n, { key }] of sources.entries()) {
    const bytes = encodeUtf8(key) as Unshared<Uint8Array>;
    pos = new TextWriter({ bytes, offsets: Uint32Array.of(0, bytes.length) }, undefined, guards).write(
      out,
      pos,
      0,
    );
    out.bytes[pos++] = n + 1 < sources.length ? Ascii.Comma : Ascii.LineFeed;
  }
  return pos;
}

function writeRows(
  out: Output,
  start: number,
  sources: readonly Source[],
  first: number,
  end: number,
): number {
  let pos = start;
  for (let row = first; row < end; row++) {
    const rowStart = pos;
    out.reserve(pos, 0);
    for (let n = 0; n < sources.length; n++) {
      const source = sources[n];
      const { leadBytes, numbers, text } = source;
      const { view } = out;
      view.setFloat64(pos, source.first, true);
      view.setFloat64(pos + 8, source.second, true);
      for (let i = 16; i < leadBytes; i += 8) view.setFloat64(pos + i, source.lead[i >> 3], true);
      pos += leadBytes;
      if (source.valid[row] === 0) {
        view.setInt32(pos, NULL, true);
        if (out.isJson) pos += "null".length;
      } else if (numbers !== undefined) {
        pos = numbers.write(out, pos, row);
      } else if (text !== undefined) {
        pos = text.write(out, pos, row);
      } else {
        pos = (source.values as InstantWriter | ValueWriter | JsonWriter).write(out, pos, row);
        if (pos < 0) throw yearError(row, source.key);
      }
    }
    if (out.isJson) {
      out.bytes[pos++] = Ascii.CloseBrace;
    } else if (pos === rowStart) {
      // Most readers would skip an empty line.
      out.bytes[pos++] = Ascii.Quote;
      out.bytes[pos++] = Ascii.Quote;
    }
    out.bytes[pos++] = Ascii.LineFeed;
  }
  return pos;
}

function yearError(row: number, key: string): RangeError {
  return new RangeError(
    printable(`Row ${row} of the column "${key}" lies outside the years 0000 to 9999, which RFC 3339 holds`),
  );
}
