import { Ascii } from "../../../ascii.js";
import { encodeUtf8 } from "../../../utf8.js";
import type { NumericArray, Unshared } from "../../arrays.js";
import { NO_BYTES } from "../../bytes.js";
import type { ColumnSpecs, Table } from "../api.js";
import { check, checkFlag } from "../checks.js";
import { DESCRIPTION, type Description } from "../description.js";
import { printable } from "../printable.js";
import type { CategoryColumn, TextColumn } from "../text-columns.js";
import { Output, VALUE_BYTES } from "./output.js";
import { ValueWriter } from "./values.js";

export interface FormatOptions {
  format: "jsonl" | "csv";
  /** Whether CSV starts with the columns' names. Default: true. */
  header?: boolean;
  /** Whether CSV text that a spreadsheet would run gets a `'` before it. Default: `"guard"`. */
  formulas?: "guard" | "keep";
}

/** A column, as the loop over the rows needs it. */
interface Source {
  readonly key: string;
  /** What comes before each of its cells. */
  readonly lead: Uint8Array;
  readonly valid: Uint8Array;
  /** It has values, or else text, which may have codes. */
  readonly values: ValueWriter | undefined;
  readonly text: TextColumn | undefined;
  readonly codes: Uint32Array | undefined;
}

/** An output of up to this size is kept for the next call, since fresh memory is slow to touch. */
const MAX_KEPT = 0x1000000;
const spare = { bytes: NO_BYTES as Uint8Array };

/**
 * Writes a table or a batch as JSON Lines or CSV, in a new array of UTF-8.
 * @throws A `TypeError` for a bad option, or for a table that no reader gave. A `RangeError` for a year beyond 0000 to 9999.
 */
export function formatTable<Specs extends ColumnSpecs>(
  table: Table<Specs>,
  options: FormatOptions,
): Unshared<Uint8Array> {
  const description = (table as { [DESCRIPTION]?: Description })?.[DESCRIPTION];
  if (!description)
    throw new TypeError("formatTable needs a table or a batch as a reader gave it, and not a copy");
  const { format, formulas = "guard", header = true } = options ?? {};
  check(format === "jsonl" || format === "csv", "format", '"jsonl" or "csv"');
  check(formulas === "guard" || formulas === "keep", "formulas", '"guard" or "keep"');
  const isJson = format === "jsonl";
  const guards = formulas === "guard";
  const sources = sourcesOf(table as Table, description, isJson);

  const out = new Output();
  out.bytes = spare.bytes;
  if (checkFlag(header, "header") && !isJson) writeHeader(out, sources, guards);
  writeRows(out, sources, table.rows, isJson, guards);
  if (out.bytes.length <= MAX_KEPT) spare.bytes = out.bytes;
  return out.bytes.slice(0, out.length);
}

function sourcesOf(table: Table, { columns }: Description, isJson: boolean): Source[] {
  return columns.map(({ key, type, scale }, n) => {
    const column = table.columns[key];
    const category = type === "category" ? (column as CategoryColumn) : undefined;
    const text = type === "text" || type === "line" ? (column as TextColumn) : category?.values;
    return {
      key,
      lead: encodeUtf8(isJson ? `${n > 0 ? "," : "{"}${JSON.stringify(key)}:` : n > 0 ? "," : ""),
      valid: table.valid[key],
      values: text ? undefined : new ValueWriter(column as NumericArray, type, scale, isJson),
      text,
      codes: category?.codes,
    };
  });
}

function writeHeader(out: Output, sources: readonly Source[], guards: boolean): void {
  for (const [n, { key }] of sources.entries()) {
    const name = encodeUtf8(key);
    out.addCsv(name, 0, name.length, guards);
    out.reserve(1);
    out.bytes[out.length++] = n + 1 < sources.length ? Ascii.Comma : Ascii.LineFeed;
  }
}

function writeRows(
  out: Output,
  sources: readonly Source[],
  rows: number,
  isJson: boolean,
  guards: boolean,
): void {
  const nothing = encodeUtf8(isJson ? "null" : "");
  const rowEnd = encodeUtf8(isJson ? "}\n" : "\n");
  for (let row = 0; row < rows; row++) {
    for (let n = 0; n < sources.length; n++) {
      const { key, lead, valid, values, text, codes } = sources[n];
      out.reserve(lead.length + VALUE_BYTES);
      out.add(lead);
      if (valid[row] === 0) {
        out.add(nothing);
      } else if (values) {
        out.length = values.write(out.bytes, out.length, row);
        if (out.length < 0)
          throw new RangeError(
            printable(
              `Row ${row} of the column "${key}" lies outside the years 0000 to 9999, which RFC 3339 holds`,
            ),
          );
      } else {
        const { bytes, offsets } = text as TextColumn;
        const index = codes ? codes[row] : row;
        if (isJson) out.addJson(bytes, offsets[index], offsets[index + 1]);
        else out.addCsv(bytes, offsets[index], offsets[index + 1], guards);
      }
    }
    out.reserve(rowEnd.length);
    out.add(rowEnd);
  }
}
