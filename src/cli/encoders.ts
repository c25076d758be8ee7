// Turns batches into the bytes of each kind of output. There is always at least one batch.

import type { RecordBatch } from "apache-arrow";
import { formatTable, type Table, type TextColumn } from "../bulk/index.js";
import type { Kind } from "./arguments.js";
import { cutToMicros } from "./micros.js";
import { say } from "./terminal.js";

/** It may be called again for another try, and repeats no warning. */
export type Encoder = (batches: AsyncIterable<Table>) => AsyncIterable<Uint8Array>;

export interface EncoderOptions {
  readonly keepsFormulas?: boolean;
  readonly cutsToMicros?: boolean;
  /** The tests give a smaller limit. */
  readonly maxParquetBytes?: number;
}

/** The writer holds a row group in memory. */
const GROUP_ROWS = 65536;
const GROUP_BYTES = 2 ** 24;
/** parquet-wasm counts its offsets in 32 bits. */
const MAX_PARQUET_BYTES = 2 ** 32 - 1;
const PEERS = { arrows: ["apache-arrow"], parquet: ["apache-arrow", "parquet-wasm"] };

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

function countApostrophes(bytes: Uint8Array): number {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let count = 0;
  for (let at = text.indexOf("'"); at >= 0; at = text.indexOf("'", at + 1)) count++;
  return count;
}

function csv({ keepsFormulas }: EncoderOptions): Encoder {
  let mustWarn = !keepsFormulas;
  return async function* (batches) {
    let header = true;
    for await (const batch of batches) {
      const write = (formulas: "guard" | "keep") => formatTable(batch, { format: "csv", header, formulas });
      const bytes = write(keepsFormulas ? "keep" : "guard");
      // A guard may also add only quotes, which change no value.
      if (
        mustWarn &&
        (header || mayHoldFormula(batch)) &&
        countApostrophes(write("keep")) < countApostrophes(bytes)
      ) {
        say(
          "Text that a spreadsheet would run as a formula has a ' before it. To write it exactly, add --keep-formulas.",
        );
        mustWarn = false;
      }
      header = false;
      yield bytes;
    }
  };
}

/** Returns whether it has warned. */
function warnOfCase({ schema }: RecordBatch): boolean {
  const seen = new Map<string, string>();
  for (const { name } of schema.fields) {
    const twin = seen.get(name.toLowerCase());
    if (twin !== undefined) {
      say(
        `The columns "${twin}" and "${name}" differ only in case, so a query engine may rename or refuse one. To choose between them, give --columns.`,
      );
      return true;
    }
    seen.set(name.toLowerCase(), name);
  }
  return false;
}

/** Loads Arrow, with the step that its stream and Parquet share. */
async function loadArrow({ cutsToMicros }: EncoderOptions) {
  const [{ toArrow }, arrow] = await Promise.all([import("../arrow/index.js"), import("apache-arrow")]);
  let hasWarned = false;
  async function* recordBatches(batches: AsyncIterable<Table>): AsyncGenerator<RecordBatch> {
    let isFirst = true;
    for await (const batch of batches) {
      const [records] = toArrow(batch).batches;
      if (isFirst && !hasWarned) hasWarned = warnOfCase(records);
      isFirst = false;
      yield cutsToMicros ? cutToMicros(arrow, records) : records;
    }
  }
  return { arrow, recordBatches };
}

async function arrowStream(options: EncoderOptions): Promise<Encoder> {
  const { arrow, recordBatches } = await loadArrow(options);
  return async function* (batches) {
    const writer = new arrow.RecordBatchStreamWriter();
    const chunks: Uint8Array[] = [];
    // The writer's own queue has no limit, so its bytes are taken as they come.
    const queue = new arrow.AsyncByteQueue();
    queue.write = (chunk) => void chunks.push(chunk as Uint8Array);
    writer.reset(queue);
    for await (const records of recordBatches(batches)) {
      writer.write(records);
      yield Buffer.concat(chunks.splice(0));
    }
    writer.close();
    yield Buffer.concat(chunks);
  };
}

async function parquet(options: EncoderOptions): Promise<Encoder> {
  const { maxParquetBytes = MAX_PARQUET_BYTES } = options;
  const [{ arrow, recordBatches }, wasm] = await Promise.all([
    loadArrow(options),
    import("parquet-wasm/node"),
  ]);
  return async function* (batches) {
    const iterator = recordBatches(batches);
    let size = 0;
    // parquet-wasm swallows an error from its source, and finishes a valid file that is short.
    let failure: { error: unknown } | undefined;
    const source = new ReadableStream(
      {
        async pull(controller) {
          try {
            const { done, value } = await iterator.next();
            if (done) return controller.close();
            const table = wasm.Table.fromIPCStream(arrow.tableToIPC(new arrow.Table(value), "stream"));
            for (const batch of table.recordBatches()) controller.enqueue(batch);
            table.free();
          } catch (error) {
            failure = { error };
            controller.close();
          }
        },
      },
      { highWaterMark: 0 },
    );
    const properties = new wasm.WriterPropertiesBuilder()
      .setCompression(wasm.Compression.SNAPPY)
      .setMaxRowGroupSize(GROUP_ROWS)
      .setMaxRowGroupBytes(GROUP_BYTES);
    try {
      for await (const bytes of (await wasm.transformParquetStream(
        source,
        properties.build(),
      )) as unknown as AsyncIterable<Uint8Array>) {
        if (failure) break;
        size += bytes.length;
        if (size > maxParquetBytes)
          throw new Error(
            "The Parquet output would reach 4 GiB, which is more than parquet-wasm can write. Convert the input in parts, or to another kind with --to arrows.",
          );
        yield bytes;
      }
    } catch (error) {
      failure ??= { error };
    } finally {
      await iterator.return(undefined);
    }
    if (failure) throw failure.error;
  };
}

export async function encoderFor(kind: Kind, options: EncoderOptions): Promise<Encoder> {
  if (kind === "jsonl") return jsonLines;
  if (kind === "csv") return csv(options);
  try {
    return await (kind === "arrows" ? arrowStream(options) : parquet(options));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new Error(
      `Writing ${kind} needs more packages beside byteconv. Run: npm install ${PEERS[kind].join(" ")}`,
    );
  }
}
