// Turns batches into the bytes of each kind of output. Arrow and Parquet always get at least one.

import * as zlib from "node:zlib";
import { formatTable, type Table, type TextColumn } from "../../bulk/index.js";
import { type ParquetOptions, ParquetWriter } from "../../parquet/index.js";
import type { ConvertOptions, OutputKind } from "./api.js";
import { arrowStream } from "./arrow.js";
import type { Encoder } from "./encoder.js";
import { badOption } from "./wording.js";

async function* jsonLines(batches: AsyncIterable<Table>): AsyncGenerator<Uint8Array> {
  for await (const batch of batches) yield formatTable(batch, { format: "jsonl" });
}

/** The first bytes of a formula. The full-width signs all have the same one. */
const FORMULA_LEADS = new Uint8Array(256);
for (const lead of "=+-@\t\r\n＝") FORMULA_LEADS[Buffer.from(lead)[0]] = 1;

/** A cheap test, which spares most batches from being written both ways. */
function mayHoldFormula({ columns }: Table): boolean {
  return Object.values(columns).some((column) => {
    if (ArrayBuffer.isView(column)) return false;
    const { bytes, offsets, length } = ("codes" in column ? column.values : column) as TextColumn;
    for (let i = 0; i < length; i++) {
      const size = offsets[i + 1] - offsets[i];
      const lead = bytes[offsets[i]];
      if (FORMULA_LEADS[lead] === 1 && size > +(lead === "-".charCodeAt(0))) return true;
    }
    return false;
  });
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function countApostrophes(bytes: Uint8Array): number {
  const text = asBuffer(bytes);
  let count = 0;
  for (let at = text.indexOf("'"); at >= 0; at = text.indexOf("'", at + 1)) count++;
  return count;
}

function csv({ keepFormulas }: ConvertOptions): Encoder {
  return async function* (batches, notes) {
    let mustWarn = !keepFormulas;
    let header = true;
    for await (const batch of batches) {
      const write = (formulas: "guard" | "keep") => formatTable(batch, { format: "csv", header, formulas });
      const bytes = write(keepFormulas ? "keep" : "guard");
      // A guard may also add only quotes, which change no value.
      if (
        mustWarn &&
        asBuffer(bytes).includes("'") &&
        (header || mayHoldFormula(batch)) &&
        countApostrophes(write("keep")) < countApostrophes(bytes)
      ) {
        notes.add("formulas", [
          "Text that a spreadsheet would run as a formula has a ' before it. To write it exactly, add ",
          { keepFormulas: true },
          ".",
        ]);
        mustWarn = false;
      }
      header = false;
      yield bytes;
    }
  };
}

function compressionOf({ compression }: ConvertOptions): ParquetOptions["compression"] {
  if (compression === "gzip") return { gzip: zlib.gzipSync };
  if (compression !== "zstd") return compression;
  if (zlib.zstdCompressSync) return { zstd: zlib.zstdCompressSync };
  throw badOption(
    "This runtime has no zstd, which came with Node 22.15. Give ",
    { compression: "gzip" },
    " in its place.",
  );
}

function parquet(options: ConvertOptions): Encoder {
  const compression = compressionOf(options);
  return async function* (batches) {
    const writer = new ParquetWriter({ compression, micros: options.micros });
    for await (const batch of batches) yield* writer.write(batch);
    yield* writer.end();
  };
}

export function encoderFor(kind: OutputKind, options: ConvertOptions): Encoder {
  if (options.compression !== undefined && kind !== "parquet")
    throw badOption("Only Parquet takes ", { compression: undefined }, `, and the output is ${kind}.`);
  return { jsonl: () => jsonLines, csv, arrows: arrowStream, parquet }[kind](options);
}
