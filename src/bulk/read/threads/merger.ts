// The caller's side of a parsed chunk: takes the rows of each run that the cursor comes to.

import type { Store } from "../columns/store.js";
import type { Format } from "../formats/format.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import { type ParsedChunk, Run } from "./parsed-chunk.js";

function touchesNext(runs: Int32Array, run: number): boolean {
  const next = run + Run.Size;
  return (
    runs[next + Run.Start] === runs[run + Run.End] && runs[next + Run.FirstRow] === runs[run + Run.RowsEnd]
  );
}

export class Merger {
  private chunk: ParsedChunk | undefined;
  /** Where the chunk starts in the stream, the index of the next run's words, and how many of its rows are taken. */
  private offset = 0;
  private run = 0;
  private taken = 0;

  constructor(
    private readonly lines: LineBuffer,
    private readonly format: Format,
    private readonly store: Store,
    private readonly reporter: Reporter,
  ) {}

  /** The lines have just been given the chunk's bytes. */
  begin(chunk: ParsedChunk): void {
    if (!this.store.columns.every((column, n) => column.unpack(chunk.columns[n]))) return;
    this.chunk = chunk;
    this.offset = this.lines.chunkOffset;
    this.goTo(0);
  }

  end(): void {
    this.chunk = undefined;
    this.lines.barrier = Infinity;
  }

  /** Takes as much of the run at the cursor as there is room for, and returns whether there is such a run. */
  merge(): boolean {
    const { format, lines, chunk, store } = this;
    if (!chunk) return false;
    while (
      lines.offset > lines.barrier ||
      (lines.offset === lines.barrier && !(lines.isAtLineStart && format.isBetweenRecords()))
    )
      this.goTo(this.run + Run.Size);
    if (lines.offset < lines.barrier) return false;

    const { runs } = chunk;
    // Runs that touch are taken as one, with fewer and longer copies.
    let last = this.run;
    let lineEnds = runs[last + Run.LineEnds];
    while (last + Run.Size < runs.length && touchesNext(runs, last)) {
      last += Run.Size;
      lineEnds += runs[last + Run.LineEnds];
    }
    const first = runs[this.run + Run.FirstRow] + this.taken;
    const left = runs[last + Run.RowsEnd] - first;
    const count = Math.min(left, store.capacity - store.rows);
    store.addPacked(first, count, chunk.copy);
    this.taken += count;
    if (count < left) return true;
    for (let run = this.run; run <= last; run += Run.Size) this.reporter.joined += runs[run + Run.Joined];
    lines.jump(this.offset + runs[last + Run.End], lineEnds);
    this.goTo(last + Run.Size);
    return true;
  }

  private goTo(run: number): void {
    const { runs } = this.chunk as ParsedChunk;
    this.run = run;
    this.taken = 0;
    this.lines.barrier = run < runs.length ? this.offset + runs[run + Run.Start] : Infinity;
  }
}
