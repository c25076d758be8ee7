import type { BatchOptions, ColumnSpecs, Table } from "../table/api.js";
import { ColumnError } from "../table/problem.js";
import { check } from "./checks.js";
import type { MakeColumn } from "./columns/kinds.js";
import { Feeder } from "./feeder.js";
import { Flush } from "./input/line-buffer.js";
import { abandon, type ColumnSource } from "./input/sources.js";
import { batchRowsOf, Pipeline } from "./pipeline.js";

/** A timer takes no longer delay. */
const MAX_TIMER = 2 ** 31 - 1;

/**
 * Reads a table or a log of any size in batches. A batch stays whole until the loop asks for the next, which
 * reuses its arrays. It releases the source when the loop ends early.
 * At a problem it yields the rows before it, and then throws a `ColumnError`. It does the same with an error from the
 * source or a callback. A bad option is a `TypeError`.
 */
export function readBatches<const Specs extends ColumnSpecs>(
  source: ColumnSource,
  options: BatchOptions<Specs>,
): AsyncGenerator<Table<Specs>, void, undefined> {
  return batchesOf(source, options);
}

/**
 * @param make As in `Pipeline`.
 * @internal
 */
export async function* batchesOf<Specs extends ColumnSpecs>(
  source: ColumnSource,
  options: BatchOptions<Specs>,
  make?: MakeColumn,
): AsyncGenerator<Table<Specs>, void, undefined> {
  let pipeline: Pipeline;
  let batchRows: number;
  let feeder: Feeder;
  try {
    pipeline = new Pipeline(options, ["maxDelay"], make);
    batchRows = batchRowsOf(options);
    const { maxDelay } = options;
    check(
      maxDelay === undefined || (typeof maxDelay === "number" && maxDelay >= 0),
      "maxDelay",
      "a number of milliseconds",
    );
    feeder = new Feeder(source, pipeline, (maxDelay as number) <= MAX_TIMER ? maxDelay : Infinity);
  } catch (error) {
    return await abandon(source, error);
  }
  const take = () => pipeline.takeBatch() as Table<Specs>;
  let isAwaitingSource = true;
  try {
    while (await feeder.step()) {
      isAwaitingSource = false;
      while (pipeline.fillBatch(batchRows)) yield take();
      if (feeder.isFlush && pipeline.rows > 0) yield take();
      isAwaitingSource = true;
    }
    if (pipeline.problem) throw new ColumnError(pipeline.problem);
  } catch (error) {
    // A source that fails may leave complete rows waiting for the lines after them. Its unfinished line is no row.
    pipeline.setFlush(Flush.Entries);
    while (isAwaitingSource && pipeline.fillBatch(batchRows)) yield take();
    if (pipeline.rows > 0) yield take();
    throw isAwaitingSource && pipeline.problem ? new ColumnError(pipeline.problem) : error;
  } finally {
    await feeder.close();
  }
  if (pipeline.rows > 0) yield take();
}
