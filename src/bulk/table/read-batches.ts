import type { BatchOptions, ColumnSpecs, Table } from "./api.js";
import { abandon, type ColumnSource, chunksOf } from "./input/sources.js";
import { batchRowsOf, Pipeline } from "./pipeline.js";
import { ColumnError } from "./problem.js";

/**
 * Reads a table or a log of any size in batches. A batch stays whole until the loop asks for the next, which
 * reuses its arrays. It releases the source when the loop ends early.
 * At a problem it yields the rows before it, and then throws a `ColumnError`. A bad option is a `TypeError`.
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
  for await (const chunk of chunksOf(source)) {
    pipeline.push(chunk);
    while (pipeline.fillBatch(batchRows)) yield pipeline.takeBatch() as Table<Specs>;
    if (pipeline.problem) break;
  }
  pipeline.finish();
  while (pipeline.fillBatch(batchRows)) yield pipeline.takeBatch() as Table<Specs>;
  if (pipeline.rows > 0) yield pipeline.takeBatch() as Table<Specs>;
  if (pipeline.problem) throw new ColumnError(pipeline.problem);
}
