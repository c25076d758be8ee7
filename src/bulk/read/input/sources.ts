// Turns whatever holds the input into chunks of bytes.

import { Type, typeOf } from "../../arrays.js";
import { NO_BYTES } from "../../bytes.js";
import type { FileSource } from "./file-source.js";

/** The part of a `ReadableStream` that is used, so that the declarations need no DOM types. */
interface WebStream {
  /** As in a `ReadableStream`. */
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** The same for a `Blob` or a `File`. */
interface WebBlob {
  /** In bytes. */
  readonly size: number;
  /** Its bytes. */
  stream(): WebStream;
}

export type Chunk = Uint8Array | ArrayBufferLike;

/** `files`, bytes, a `Blob`, or chunks: a Node stream, a `fetch` body, or any iterable. */
export type ColumnSource = FileSource | Chunk | WebBlob | Iterable<Chunk> | AsyncIterable<Chunk> | WebStream;

/** Undefined for what is no chunk. It goes by tags, so that a chunk from another realm works too. */
export function bytesOf(chunk: unknown): Uint8Array | undefined {
  if (typeOf(chunk as Uint8Array) === Type.Uint8) return chunk as Uint8Array;
  const tag = (chunk as ArrayBuffer | undefined)?.[Symbol.toStringTag];
  if (!tag?.endsWith("ArrayBuffer")) return undefined;
  return isDetached(chunk) ? NO_BYTES : new Uint8Array(chunk as ArrayBuffer);
}

/** Whether a chunk's memory has been transferred. It then looks empty. */
export function isDetached(chunk: unknown): boolean {
  if ((chunk as Chunk).byteLength > 0) return false;
  try {
    new Uint8Array(ArrayBuffer.isView(chunk) ? chunk.buffer : (chunk as ArrayBuffer), 0, 0);
    return false;
  } catch {
    return true;
  }
}

function isBlob(source: object): source is WebBlob {
  return "size" in source && "stream" in source && typeof source.stream === "function";
}

/** An iterator that can be released even while it waits for a chunk. */
export interface Chunks {
  next(): IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
  release(isWaiting: boolean): unknown;
}

export function iterate(chunks: Iterable<unknown> | AsyncIterable<unknown>): Chunks {
  const iterator =
    Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  return {
    next: () => iterator.next(),
    release(isWaiting) {
      const returned = Promise.resolve(iterator.return?.());
      if (!isWaiting) return returned;
      // A generator returns only after its next chunk, which may never come.
      returned.catch(() => {});
      return (chunks as { destroy?(): void }).destroy?.();
    },
  };
}

/** The streams that `inferOptions` or `convert` has taken a sample of. What is left of one is no input. */
const usedUp = /* @__PURE__ */ new WeakSet<object>();

/** Notes that a source has been sampled, unless it gives its chunks anew each time. */
export function useUp(source: ColumnSource): void {
  if ("getReader" in source || "next" in source || "pipe" in source) usedUp.add(source);
}

export function chunksOf(source: ColumnSource): Chunks {
  if (usedUp.has(source))
    throw new TypeError("The source is a stream that inferOptions or convert has used up. Open it again.");
  if (typeof source === "object" && source !== null) {
    if (ArrayBuffer.isView(source) || bytesOf(source)) return iterate([source]);
    if (isBlob(source)) return readWebStream(source.stream());
    if ("getReader" in source) return readWebStream(source);
    if (Symbol.asyncIterator in source || Symbol.iterator in source)
      return iterate(source as Iterable<unknown>);
  }
  throw new TypeError(
    "The source must be a Uint8Array, an ArrayBuffer, a Blob, or a stream or an iterable of bytes",
  );
}

/** Not every browser can iterate over a stream. */
function readWebStream(source: WebStream): Chunks {
  const reader = source.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    release() {
      // Not awaited: for one branch of a teed stream, it settles only when the other branch ends.
      reader.cancel().catch(() => {});
      reader.releaseLock();
    },
  };
}

/** The bytes that a source probably holds, or NaN. A file stream is asked through its descriptor. */
export function sizeHint(source: ColumnSource): number {
  const {
    byteLength,
    size,
    fd,
    start = 0,
    end = Infinity,
  } = source as Record<string, number | undefined> & ColumnSource;
  if (typeof fd !== "number") return byteLength ?? size ?? NaN;
  const { process } = globalThis as {
    process?: { getBuiltinModule?(name: "fs"): { fstatSync(fd: number): { size: number } } };
  };
  try {
    return Math.min(process?.getBuiltinModule?.("fs").fstatSync(fd).size ?? NaN, end + 1) - start;
  } catch {
    return NaN; // The stream has closed its file.
  }
}

/** Releases a source that will not be read, and then throws the reason. */
export async function abandon(source: ColumnSource, reason: unknown): Promise<never> {
  const stream = Object(source) as {
    on?(event: "error", listener: () => void): void;
    destroy?(): void;
    cancel?(): Promise<void>;
  };
  // A stream that is still opening may yet fail, and an error with no listener ends the process.
  stream.on?.("error", () => {});
  stream.destroy?.();
  stream.cancel?.().catch(() => {});
  throw reason;
}
