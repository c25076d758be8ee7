// A chunk that another thread has read ahead, as far as it could without knowing what came before.
//
// That thread starts at the chunk's first line, and guesses that a record starts there. It notes *runs*: stretches
// of records that raise nothing and depend on nothing before them. The caller's reader goes through the input as
// ever, but when its cursor comes to the start of a run, it takes that run's rows and jumps to its end. So it reads
// every edge, every wrong guess and every bad line itself, and the results are those of one thread.

import type { CompiledKernel } from "../../simd.js";
import type { InputState } from "../formats/state.js";

/** The words of a run. Its offsets count from the chunk's start, and its rows from the chunk's first. */
export const enum Run {
  Start,
  End,
  FirstRow,
  RowsEnd,
  LineEnds,
  Joined,
  Size,
}

/** Does what `dst.set(source, pos)` does, in the way that is fastest for memory that threads share. */
export type Copy = (dst: Uint8Array, pos: number, source: Uint8Array) => void;

export interface ParsedChunk {
  readonly bytes: Uint8Array;
  readonly runs: Int32Array;
  /** For each column, the arrays that its `pack` gave. Each starts at a multiple of eight bytes. */
  readonly columns: readonly (readonly Uint8Array[])[];
  readonly copy: Copy;
}

/** What another thread makes its reader from. It is the same object for as long as that reader serves. */
export interface ReaderSetup {
  readonly options: unknown;
  readonly kernel: CompiledKernel | undefined;
}

/** What another thread needs to know. All of it can be sent in a message. */
export interface ChunkSettings {
  readonly setup?: ReaderSetup;
  readonly name: string | undefined;
  readonly modified: number;
  readonly state: InputState;
  /** The kinds of warning that have been given. */
  readonly warned: number;
}

export function isParsed(chunk: unknown): chunk is ParsedChunk {
  return (chunk as ParsedChunk).runs !== undefined;
}
