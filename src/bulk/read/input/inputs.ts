// All that the reader knows of `byteconv/node`: a source of several inputs, whose chunks other threads may have read.

import type { ChunkSettings, ParsedChunk } from "../threads/parsed-chunk.js";
import type { FileSource } from "./file-source.js";

/** A registered symbol, so that a source from one build of the package works with another. */
export const INPUTS: unique symbol = /* @__PURE__ */ Symbol.for("byteconv.inputs");

export interface InputSource extends FileSource {
  /**
   * Starts a reading. It fails if any input is not there.
   * @param isSample Whether a pipe keeps what it gives for the next reading.
   * @param isAlone Whether it starts no workers.
   */
  [INPUTS](isSample?: boolean, isAlone?: boolean, overrides?: Overrides): Promise<Inputs>;
  /** Closes any pipe that a sample has left open. */
  release?(): void;
}

/** What a conversion asks of each reading of its source, in place of the source's own options. */
export interface Overrides {
  readonly threads?: number;
  onProgress?(bytesRead: number, totalBytes: number): void;
  /** The source notes in this where each file has ended, and ends it there in every later reading. */
  readonly ends?: unknown[];
}

export interface Inputs {
  readonly list: readonly Input[];
  /** The bytes that they probably hold. */
  readonly size: number;
  /** Releases everything, even while a chunk is awaited. */
  close(): Promise<void>;
}

/** It has its own header, BOM, line numbers and last line. */
export interface Input {
  readonly name: string | undefined;
  /** In epoch milliseconds. */
  readonly modified: number;
  /** Whether a wait for its next chunk means that its writer is idle, and not just that a disk or a thread is busy. */
  readonly isLive: boolean;
  /**
   * Each chunk may be reused once the next is asked for.
   * @param share Gives what another thread needs to read later chunks, once the reader knows that.
   */
  chunks(share: () => ChunkSettings | undefined): AsyncIterable<Uint8Array | ParsedChunk>;
}

export function hasInputs(source: unknown): source is InputSource {
  return typeof source === "object" && source !== null && INPUTS in source;
}
