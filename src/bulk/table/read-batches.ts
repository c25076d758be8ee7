import type { BatchOptions, ColumnSpecs, Table } from "./api.js";
import { abandon, type ColumnSource, chunksOf } from "./input/sources.js";
import { batchRowsOf, Pipeline } from "./pipeline.js";
import { ColumnError } from "./problem.js";

/**
 * Reads a table or a log of any size in batches. A batch stays whole until the loop asks for the next, which
 * reuses its arrays. It releases the source when the loop ends early.
 * At a problem it yields the rows before it, and then throws a `ColumnError`. It does the same with an error from the
 * source or a callback. A bad option is a `TypeError`.
 */
export async function* readBatches<const Specs extends ColumnSpecs>(
  source: ColumnSource,
  options: BatchOptions<Specs>,
): AsyncGenerator<Table<Specs>, void, undefined> {
  let pipeline: Pipeline;
  let batchRows: number;
  try {
    pipeline = new Pipeline(options);
    batchRows = batchRowsOf(options);
  } catch (error) {
    return await abandon(source, error);
  }
  const take = () => pipeline.takeBatch() as Table<Specs>;
  let isAwaitingSource = true;
  try {
    for await (const chunk of chunksOf(source)) {
      isAwaitingSource = false;
      pipeline.push(chunk);
      while (pipeline.fillBatch(batchRows)) yield take();
      if (pipeline.problem) break;
      isAwaitingSource = true;
    }
    isAwaitingSource = false;
    pipeline.finish();
    while (pipeline.fillBatch(batchRows)) yield take();
    if (pipeline.problem) throw new ColumnError(pipeline.problem);
  } catch (error) {
    // A source that fails may leave complete rows waiting for the lines after them. Its unfinished line is no row.
    pipeline.setFlushing(true);
    while (isAwaitingSource && pipeline.fillBatch(batchRows)) yield take();
    if (pipeline.rows > 0) yield take();
    throw isAwaitingSource && pipeline.problem ? new ColumnError(pipeline.problem) : error;
  }
  if (pipeline.rows > 0) yield take();
}
