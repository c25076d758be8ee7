// Drives parquet-wasm, on whichever thread.

import type * as Wasm from "parquet-wasm/node";

/** The writer holds a row group in memory. */
export const GROUP_ROWS = 65536;
export const GROUP_BYTES = 2 ** 24;

/** How one column is stored. */
export interface Choice {
  readonly name: string;
  readonly hasDictionary: boolean;
  readonly hasStatistics: boolean;
}

/**
 * @param pieces Each is a whole Arrow stream, and there is at least one.
 * @param choose It is called once the first has come.
 * @param onTaken Says that the oldest is no longer needed.
 */
export async function* writeParquet(
  wasm: typeof Wasm,
  pieces: AsyncGenerator<Uint8Array>,
  choose: () => readonly Choice[],
  onTaken: () => void,
): AsyncGenerator<Uint8Array> {
  const first = [await pieces.next()];
  // parquet-wasm swallows an error from its source, and finishes a valid file that is short.
  let failure: { error: unknown } | undefined;
  const source = new ReadableStream(
    {
      async pull(controller) {
        try {
          const { done, value } = first.pop() ?? (await pieces.next());
          if (done) return controller.close();
          const table = wasm.Table.fromIPCStream(value);
          onTaken();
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
  let properties = new wasm.WriterPropertiesBuilder()
    .setCompression(wasm.Compression.SNAPPY)
    .setMaxRowGroupSize(GROUP_ROWS)
    .setMaxRowGroupBytes(GROUP_BYTES);
  for (const { name, hasDictionary, hasStatistics } of choose()) {
    if (!hasDictionary) properties = properties.setColumnDictionaryEnabled(name, false);
    if (!hasStatistics) properties = properties.setColumnStatisticsEnabled(name, wasm.EnabledStatistics.None);
  }
  try {
    const output = await wasm.transformParquetStream(source, properties.build());
    for await (const bytes of output as unknown as AsyncIterable<Uint8Array>) {
      if (failure) break;
      yield bytes;
    }
  } catch (error) {
    failure ??= { error };
  } finally {
    await pieces.return(undefined);
  }
  if (failure) throw failure.error;
}
