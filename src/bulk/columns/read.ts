import type { ColumnOptions, ColumnSpecs, Table } from "./api.js";
import { ColumnError } from "./problem.js";
import { Stream } from "./stream.js";

/** The part of a `ReadableStream` that is used, so that the declarations need no DOM types. */
interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Uint8Array }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Bytes, or chunks of them: a Node stream, a `fetch` body, or any iterable. */
export type ColumnSource = Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array> | WebStream;

const FIRST_CAPACITY = 256;
/** With the size of the input known, the arrays grow to the estimated rows times this. */
const ESTIMATE_MARGIN = 1.1;
/** The first rows may be unlike the rest, so an estimate is trusted only this many times over. */
const MAX_GROWTH = 32;

/**
 * Reads a whole table or log into typed columns. It releases the source if it stops early.
 * It rejects with a `ColumnError` for a problem in the data, and a `TypeError` for a bad option.
 */
export async function readColumns<const Specs extends ColumnSpecs>(
  source: ColumnSource,
  options: ColumnOptions<Specs>,
): Promise<Table<Specs>> {
  const isBytes = ArrayBuffer.isView(source);
  let stream: Stream;
  const grow = () => {
    const { store, progress } = stream.lines;
    const estimate = isBytes ? (source.byteLength / progress.offset) * ESTIMATE_MARGIN : 2;
    store.resize(Math.ceil(store.rows * Math.min(Math.max(estimate, 1.25), MAX_GROWTH)));
  };
  try {
    stream = new Stream(options, grow);
  } catch (error) {
    await releaseUnread(source);
    throw error;
  }

  const { store, progress } = stream.lines;
  store.resize(FIRST_CAPACITY);
  if (isBytes) {
    stream.write(source);
  } else {
    for await (const chunk of chunksOf(source)) {
      stream.write(chunk);
      if (progress.problem) break;
    }
  }
  if (!progress.problem) stream.end();
  if (progress.problem) throw new ColumnError(progress.problem);
  return store.toTable(true) as Table<Specs>;
}

function chunksOf(
  source: Exclude<ColumnSource, Uint8Array>,
): Iterable<Uint8Array> | AsyncIterable<Uint8Array> {
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return readWebStream(source);
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source;
  }
  throw new TypeError("The source must be a Uint8Array, or a stream or an iterable of them");
}

/** Not every browser can iterate over a stream. */
async function* readWebStream(source: WebStream): AsyncGenerator<Uint8Array> {
  const reader = source.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read())
      yield next.value as Uint8Array;
  } finally {
    await reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}

async function releaseUnread(source: unknown): Promise<void> {
  const { destroy, cancel } = Object(source) as { destroy?: () => void; cancel?: () => Promise<void> };
  destroy?.call(source);
  await cancel?.call(source).catch(() => {});
}
