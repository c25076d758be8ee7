// A worker's side: reads a chunk, and notes its runs.

import { Ascii } from "../../../ascii.js";
import { adoptKernel } from "../../simd.js";
import { Pipeline } from "../pipeline.js";
import { unpackOptions } from "./options.js";
import type { ChunkSettings, Copy, ParsedChunk, ReaderSetup } from "./parsed-chunk.js";

/** A run ends after about this many bytes, so that a wrong guess at a chunk's start costs little. */
const RUN_BYTES = 2 ** 17;
/** The caller reads what lies beyond this many cells, which keeps a wide table's memory in bounds. */
const MAX_CELLS = 2 ** 20;

export class ChunkReader {
  private readonly pipeline: Pipeline;
  private readonly maxRows: number;

  constructor({ options, kernel }: ReaderSetup) {
    adoptKernel(kernel);
    // With `strict`, each warning that the caller has not had is a problem here, and so ends a run.
    const own = {
      ...unpackOptions(options),
      onProblem: () => "skip" as const,
      onWarning() {},
      strict: false,
    };
    this.pipeline = new Pipeline(own);
    this.pipeline.reporter.strict = true;
    this.maxRows = Math.ceil(MAX_CELLS / this.pipeline.store.columns.length);
  }

  /** The result lasts until the next call. */
  read(bytes: Uint8Array, settings: ChunkSettings, copy: Copy): Pick<ParsedChunk, "runs" | "columns"> {
    const { maxRows, pipeline } = this;
    const { format, lines, reporter, store } = pipeline;
    const first = bytes.indexOf(Ascii.LineFeed) + 1;
    pipeline.startChunk(settings);
    lines.push(bytes.subarray(first, bytes.lastIndexOf(Ascii.LineFeed) + 1), copy);

    const runs: number[] = [];
    /** The open run's first place, if there is one, and the last place since then that lies between records. */
    const start = { offset: 0, row: 0, line: 1, joined: 0 };
    reporter.joined = 0;
    const last = { ...start };
    let isOpen = true;
    const close = () => {
      if (isOpen && last.row > start.row)
        runs.push(
          first + start.offset,
          first + last.offset,
          start.row,
          last.row,
          last.line - start.line,
          last.joined - start.joined,
        );
      isOpen = false;
    };
    while (store.rows < maxRows && reporter.problem === undefined) {
      if (store.rows === store.capacity) store.grow(4, maxRows);
      const { events } = reporter;
      if (!pipeline.step()) break;
      if (reporter.events !== events) close();
      if (!lines.isAtLineStart || !format.isBetweenRecords()) continue;
      last.offset = lines.offset;
      last.row = store.rows;
      last.line = lines.line;
      last.joined = reporter.joined;
      if (last.offset - start.offset >= RUN_BYTES) close();
      if (!isOpen) Object.assign(start, last);
      isOpen = true;
    }
    close();
    return {
      runs: Int32Array.from(runs),
      columns: store.columns.map((column) => column.pack(store.rows)),
    };
  }
}
