import type { ColumnOptions, ColumnSpecs, Table } from "../table/api.js";
import { ColumnError } from "../table/problem.js";
import { Feeder } from "./feeder.js";
import { abandon, type ColumnSource } from "./input/sources.js";
import { Pipeline } from "./pipeline.js";

/** With the size of the input known, the arrays grow to the estimated rows times this. */
const ESTIMATE_MARGIN = 1.1;
/** The first rows may be unlike the rest, so an estimate is trusted only this many times over. */
const MAX_GROWTH = 128;
/** Otherwise they grow this many times. Room that is never written takes no memory, and each copy does. */
const GROWTH = 4;

/**
 * Reads a whole table or log into typed columns. It releases the source if it stops early.
 * It rejects with a `ColumnError` for a problem in the data, and a `TypeError` for a bad option.
 */
export async function readColumns<const Specs extends ColumnSpecs>(
  source: ColumnSource,
  options: ColumnOptions<Specs>,
): Promise<Table<Specs>> {
  let pipeline: Pipeline;
  try {
    pipeline = new Pipeline(options);
  } catch (error) {
    return abandon(source, error);
  }
  const feeder = new Feeder(source, pipeline);
  try {
    while (await feeder.step())
      while (pipeline.fill()) pipeline.grow(growthFor(feeder.size / pipeline.offset));
  } finally {
    await feeder.close();
  }
  if (pipeline.problem) throw new ColumnError(pipeline.problem);
  return pipeline.toTable() as Table<Specs>;
}

/** @param ratio The input's size over what has been read of it. */
function growthFor(ratio: number): number {
  if (!(ratio >= 1 && ratio < Infinity)) return GROWTH;
  // Two steps of a size copy less than a large one and then a small one.
  return ratio * ESTIMATE_MARGIN > MAX_GROWTH
    ? Math.min(Math.sqrt(ratio), MAX_GROWTH)
    : Math.max(ratio * ESTIMATE_MARGIN, 1.25);
}
