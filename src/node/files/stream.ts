// Bytes or a stream, read in the way that `files` reads a pipe: they may be compressed, and a sample takes nothing away.

import { setImmediate as nextTurn } from "node:timers/promises";
import { type ColumnSource, inferOptions } from "../../bulk/index.js";
import { insideOf } from "../../bulk/infer/inside.js";
import { INPUTS, type InputSource } from "../../bulk/read/input/inputs.js";
import { bytesOf, sizeHint } from "../../bulk/read/input/sources.js";
import { CHUNK_BYTES } from "./open-file.js";
import { Pipe, type Tap } from "./pipe.js";

const NAME = "The input";

function tapOf(source: ColumnSource): Tap {
  const chunks = insideOf(inferOptions).chunksOf(source);
  insideOf(inferOptions).useUp(source);
  if (Object(source).readableEnded)
    throw new TypeError("The source is a stream that has been read to its end.");
  let rest: Uint8Array = new Uint8Array(0);
  return {
    async next() {
      while (rest.length === 0) {
        const { done, value } = await chunks.next();
        if (done) return undefined;
        const bytes = bytesOf(value);
        if (!bytes)
          throw new TypeError(
            `A chunk must be a Uint8Array or an ArrayBuffer, not ${typeof value}. Read the source with no encoding set.`,
          );
        rest = bytes;
      }
      // The source may reuse its chunk. One that is large would keep other work waiting, if it were read in one turn.
      const slice = new Uint8Array(rest.subarray(0, CHUNK_BYTES));
      rest = rest.subarray(CHUNK_BYTES);
      await nextTurn();
      return slice;
    },
    close: (isWaiting) => void Promise.resolve(chunks.release(isWaiting)).catch(() => {}),
  };
}

export function streamSource(source: ColumnSource): InputSource {
  // Bytes, an array of them and a `Blob` give their chunks anew each time.
  const isLive = !(
    bytesOf(source) ||
    Array.isArray(source) ||
    (Object(source) === source && "stream" in source && "size" in source)
  );
  const open = () => new Pipe(NAME, tapOf(source));
  let pipe = open();
  return {
    paths: [],
    release: () => pipe.close(false),
    async [INPUTS](isSample = false, _, { onProgress } = {}) {
      if (!isLive) {
        pipe.close(false);
        pipe = open();
      }
      const own = pipe;
      const size = sizeHint(source) || 0;
      let read = 0;
      const count = (length: number) => {
        read += length;
        if (!isSample) onProgress?.(read, Math.max(read, size));
      };
      const input = {
        name: undefined,
        modified: Date.now(),
        isLive,
        chunks: () => own.read(isSample, count),
      };
      return { list: [input], size, close: async () => own.close(isSample) };
    },
  };
}
