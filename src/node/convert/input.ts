// Turns what a conversion is given into a source that it can sample and read again, and that an abort interrupts.

import { Readable } from "node:stream";
import { type ColumnSource, inferOptions } from "../../bulk/index.js";
import { insideOf } from "../../bulk/infer/inside.js";
import { hasInputs, INPUTS, type InputSource } from "../../bulk/read/input/inputs.js";
import { files, type PathList } from "../files/index.js";
import { streamSource } from "../files/stream.js";
import type { ConvertOptions, Signal } from "./api.js";

export const isPath = (value: unknown): value is string | URL =>
  typeof value === "string" || typeof (value as URL)?.href === "string";

export function sourceOf(
  input: PathList | ColumnSource,
  { signal, threads, onProgress }: ConvertOptions,
): InputSource & { preferOneThread(): void } {
  const given = [input].flat().every(isPath) ? files(input as PathList) : (input as ColumnSource);
  const source = hasInputs(given) ? given : streamSource(given);
  // A file that grows must end in the same place each time.
  const overrides = { threads, onProgress, ends: [] };
  return {
    paths: source.paths,
    preferOneThread() {
      overrides.threads ??= 1;
    },
    release: () => source.release?.(),
    async [INPUTS](isSample, isAlone) {
      const inputs = await source[INPUTS](isSample, isAlone, overrides);
      const list = inputs.list.map((one): typeof one => ({
        ...one,
        chunks: (share) => untilAborted(one.chunks(share), signal),
      }));
      return { list: signal ? list : inputs.list, size: inputs.size, close: () => inputs.close() };
    },
  };
}

/** Settles as the work does, or rejects as soon as there is an abort. */
export function unlessAborted<T>(work: Promise<T>, signal: Signal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

async function* untilAborted<T>(chunks: AsyncIterable<T>, signal: Signal | undefined): AsyncGenerator<T> {
  const iterator = chunks[Symbol.asyncIterator]();
  try {
    for (;;) {
      const { done, value } = await unlessAborted(iterator.next(), signal);
      if (done) return;
      yield value;
    }
  } finally {
    // After an abort it may still be waiting for a chunk, and would return only once that came.
    const returned = iterator.return?.();
    if (signal?.aborted) returned?.catch(() => {});
    else await returned;
  }
}

/** Ends a stream that no reading has taken. A server's request is left to the server, which has yet to answer it. */
export function discard(input: unknown): void {
  if (input instanceof Readable || input instanceof ReadableStream) insideOf(inferOptions).useUp(input);
  if (input instanceof Readable) input.on("error", () => {});
  if (input instanceof Readable && !("socket" in input)) input.destroy();
  if (input instanceof ReadableStream && !input.locked) input.cancel().catch(() => {});
}
