// Turns batches into the bytes of each kind of output. There is always at least one batch.

import { formatTable, type Table, type TextColumn } from "../bulk/index.js";
import type { Kind } from "./arguments.js";
import { say } from "./terminal.js";

export type Encoder = (batches: AsyncIterable<Table>) => AsyncIterable<Uint8Array>;

/** The writer holds a row group in memory. */
const GROUP_ROWS = 65536;
const GROUP_BYTES = 2 ** 24;
const PEERS = { arrows: ["apache-arrow"], parquet: ["apache-arrow", "parquet-wasm"] };

async function* jsonLines(batches: AsyncIterable<Table>): AsyncGenerator<Uint8Array> {
  for await (const batch of batches) yield formatTable(batch, { format: "jsonl" });
}

const FORMULA_LEADS = new Uint8Array(256);
for (const lead of "=+-@\t\r") FORMULA_LEADS[lead.charCodeAt(0)] = 1;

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

async function* csv(batches: AsyncIterable<Table>, keepsFormulas: boolean): AsyncGenerator<Uint8Array> {
  let header = true;
  let mustWarn = !keepsFormulas;
  for await (const batch of batches) {
    const write = (formulas: "guard" | "keep") => formatTable(batch, { format: "csv", header, formulas });
    const bytes = write(keepsFormulas ? "keep" : "guard");
    if (mustWarn && (header || mayHoldFormula(batch)) && write("keep").length < bytes.length) {
      say(
        "Text that a spreadsheet would run as a formula has a ' before it. To write it exactly, add --keep-formulas.",
      );
      mustWarn = false;
    }
    header = false;
    yield bytes;
  }
}

async function arrowStream(): Promise<Encoder> {
  const [{ toArrow }, { AsyncByteQueue, RecordBatchStreamWriter }] = await Promise.all([
    import("../arrow/index.js"),
    import("apache-arrow"),
  ]);
  return async function* (batches) {
    const writer = new RecordBatchStreamWriter();
    const chunks: Uint8Array[] = [];
    // The writer's own queue has no limit, so its bytes are taken as they come.
    const queue = new AsyncByteQueue();
    queue.write = (chunk) => void chunks.push(chunk as Uint8Array);
    writer.reset(queue);
    for await (const batch of batches) {
      writer.write(toArrow(batch).batches[0]);
      yield Buffer.concat(chunks.splice(0));
    }
    writer.close();
    yield Buffer.concat(chunks);
  };
}

async function parquet(): Promise<Encoder> {
  const [{ toArrow }, { tableToIPC }, wasm] = await Promise.all([
    import("../arrow/index.js"),
    import("apache-arrow"),
    import("parquet-wasm/node"),
  ]);
  return async function* (batches) {
    const iterator = batches[Symbol.asyncIterator]();
    // parquet-wasm swallows an error from its source, and finishes a valid file that is short.
    let failure: { error: unknown } | undefined;
    const source = new ReadableStream(
      {
        async pull(controller) {
          try {
            const { done, value } = await iterator.next();
            if (done) return controller.close();
            const table = wasm.Table.fromIPCStream(tableToIPC(toArrow(value), "stream"));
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
        yield bytes;
      }
    } catch (error) {
      failure ??= { error };
    } finally {
      await iterator.return?.();
    }
    if (failure) throw failure.error;
  };
}

export async function encoderFor(kind: Kind, keepsFormulas: boolean): Promise<Encoder> {
  if (kind === "jsonl") return jsonLines;
  if (kind === "csv") return (batches) => csv(batches, keepsFormulas);
  try {
    return await (kind === "arrows" ? arrowStream() : parquet());
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new Error(
      `Writing ${kind} needs more packages beside byteconv. Run: npm install ${PEERS[kind].join(" ")}`,
    );
  }
}
