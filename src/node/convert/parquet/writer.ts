// Drives parquet-wasm, on whichever thread.

import type * as Wasm from "parquet-wasm/node";
import { choosePlain } from "./choices.js";

/** The writer holds a row group in memory. */
const GROUP_ROWS = 2 ** 17;
const GROUP_BYTES = 2 ** 23;
/** It also holds eight bytes for each cell of each column's last page, which only a shorter group cuts. */
const WIDE_COLUMNS = 512;
const WIDE_GROUP_ROWS = 2 ** 12;
/** So much is first written both with and without dictionaries. */
const SAMPLE_ROWS = 2 ** 16;
const SAMPLE_BYTES = 2 ** 23;
/** A table with more columns gets none, since each takes about 70 KB however few its values. */
const MAX_DICTIONARIES = 1024;

export interface Field {
  readonly name: string;
  readonly isText: boolean;
}

/** A batch as a whole Arrow stream. The first has the fields. */
export interface Piece {
  readonly bytes: Uint8Array;
  readonly rows: number;
  readonly fields?: readonly Field[];
}

/**
 * @param pieces There is at least one.
 * @param onTaken Says that the oldest is no longer needed.
 */
export async function* writeParquet(
  wasm: typeof Wasm,
  pieces: AsyncGenerator<Piece>,
  onTaken: () => void,
): AsyncGenerator<Uint8Array> {
  const read = { rows: 0, bytes: 0, fields: [] as readonly Field[] };
  async function nextTable(): Promise<Wasm.Table | undefined> {
    const { done, value } = await pieces.next();
    if (done) return undefined;
    const table = wasm.Table.fromIPCStream(value.bytes);
    read.rows += value.rows;
    read.bytes += value.bytes.length;
    read.fields = value.fields ?? read.fields;
    onTaken();
    return table;
  }

  try {
    const sample: Wasm.Table[] = [];
    while (read.rows < SAMPLE_ROWS && read.bytes < SAMPLE_BYTES) {
      const table = await nextTable();
      if (!table) break;
      sample.push(table);
    }
    const plain = await plainColumnsOf(wasm, sample, read.fields, read.rows);
    yield* encode(wasm, propertiesOf(wasm, read.fields, plain), async () => {
      const table = sample.shift() ?? (await nextTable());
      const batches = table?.recordBatches();
      table?.free();
      return batches;
    });
  } finally {
    await pieces.return(undefined);
  }
}

async function plainColumnsOf(
  wasm: typeof Wasm,
  sample: readonly Wasm.Table[],
  fields: readonly Field[],
  rows: number,
): Promise<number[]> {
  const all = [...fields.keys()];
  if (all.length > MAX_DICTIONARIES) return all;
  const withOne = await sizesOf(wasm, sample, propertiesOf(wasm, fields, []));
  const without = await sizesOf(wasm, sample, propertiesOf(wasm, fields, all));
  return choosePlain({ rows, withOne, without }, SAMPLE_ROWS);
}

/** @param plain The indexes of the columns that get no dictionary. */
function propertiesOf(
  wasm: typeof Wasm,
  fields: readonly Field[],
  plain: readonly number[],
): Wasm.WriterProperties {
  let properties = new wasm.WriterPropertiesBuilder()
    .setCompression(wasm.Compression.SNAPPY)
    .setMaxRowGroupSize(fields.length > WIDE_COLUMNS ? WIDE_GROUP_ROWS : GROUP_ROWS)
    .setMaxRowGroupBytes(GROUP_BYTES);
  for (const n of plain) properties = properties.setColumnDictionaryEnabled(fields[n].name, false);
  // Engines skip row groups by the statistics of times and numbers. Those of text seldom help.
  for (const { name, isText } of fields)
    if (isText) properties = properties.setColumnStatisticsEnabled(name, wasm.EnabledStatistics.None);
  return properties.build();
}

/** The bytes that each column takes in a file of these tables. */
async function sizesOf(
  wasm: typeof Wasm,
  tables: readonly Wasm.Table[],
  properties: Wasm.WriterProperties,
): Promise<number[]> {
  const left = [...tables];
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for await (const bytes of encode(wasm, properties, async () => left.shift()?.recordBatches()))
    chunks.push(bytes as Uint8Array<ArrayBuffer>);
  const file = await wasm.ParquetFile.fromFile(new Blob(chunks));
  const sizes: number[] = [];
  for (const group of file.metadata().rowGroups())
    for (const [n, column] of group.columns().entries()) sizes[n] = (sizes[n] ?? 0) + column.compressedSize();
  file.free();
  return sizes;
}

/** @param next Gives more batches, or undefined at the end. */
async function* encode(
  wasm: typeof Wasm,
  properties: Wasm.WriterProperties,
  next: () => Promise<Wasm.RecordBatch[] | undefined>,
): AsyncGenerator<Uint8Array> {
  // parquet-wasm swallows an error from its source, and finishes a valid file that is short.
  let failure: { error: unknown } | undefined;
  const source = new ReadableStream(
    {
      async pull(controller) {
        try {
          const batches = await next();
          if (!batches) return controller.close();
          for (const batch of batches) controller.enqueue(batch);
        } catch (error) {
          failure = { error };
          controller.close();
        }
      },
    },
    { highWaterMark: 0 },
  );
  try {
    const output = await wasm.transformParquetStream(source, properties);
    for await (const bytes of output as unknown as AsyncIterable<Uint8Array>) {
      if (failure) break;
      yield bytes;
    }
  } catch (error) {
    failure ??= { error };
  }
  if (failure) throw failure.error;
}
