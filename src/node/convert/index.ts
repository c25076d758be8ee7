import { fileURLToPath } from "node:url";
import { ColumnError, type ColumnSource, inferOptions } from "../../bulk/index.js";
import { insideOf } from "../../bulk/infer/inside.js";
import type { PathList } from "../files/index.js";
import { adviseOn, refuseUnknownColumns } from "./advice.js";
import type { ConvertOptions, ConvertReport, Output } from "./api.js";
import { encoderFor } from "./encoders.js";
import { discard, isPath, sourceOf } from "./input.js";
import { Notes } from "./notes.js";
import { checkOptions, choicesOf, kindOf } from "./options.js";
import { writeRows } from "./rows.js";
import { openTarget } from "./target.js";
import { badOption, worded } from "./wording.js";

/** With so many columns, each worker would add over 100 MB to the memory that a row group of Parquet needs. */
const WIDE_TABLE = 1000;

/**
 * Converts a log or a table, as the command does. It prints nothing, so several may run at once.
 * It rejects with a `ColumnError` for bad data, a `TypeError` for a bad option, and Node's own error for a file.
 * @param input Paths, file URLs or any source of bytes, which may be compressed with gzip or zstd.
 * @param output A path or a file URL, which is whole or absent, or a `Writable`, which is not ended.
 */
export async function convert(
  input: PathList | ColumnSource,
  output: string | URL | Output,
  options: ConvertOptions = {},
): Promise<ConvertReport> {
  try {
    checkOptions(options);
    // A signal of its own takes the listeners, of which Node would warn if conversions shared many.
    const signal =
      options.signal instanceof AbortSignal
        ? (AbortSignal.any?.([options.signal]) ?? options.signal)
        : options.signal;
    return await run(input, output, { ...options, signal });
  } catch (error) {
    discard(input);
    throw error;
  }
}

async function run(
  input: PathList | ColumnSource,
  output: string | URL | Output,
  options: ConvertOptions,
): Promise<ConvertReport> {
  const place = isPath(output) && typeof output !== "string" ? fileURLToPath(output) : output;
  if (typeof place !== "string" && typeof place?.write !== "function")
    throw badOption("The output must be a path, a file URL or a Writable.");
  const kind = kindOf(options.to, typeof place === "string" ? place : undefined);
  // This comes first: after a `statSync` of a pipe, Node 20 fails to follow the links to a package, as pnpm makes them.
  const encode = encoderFor(kind, options);
  const source = sourceOf(input, options);
  const target = await openTarget(place, source.paths, options.signal);
  const notes = new Notes(options, target.restart !== undefined);
  try {
    const schema = await insideOf(inferOptions).schemaFromSample(
      source,
      choicesOf(options, kind, !target.restart),
    );
    // A file can start again at a late change, and JSON Lines can take new columns. Other output needs them all first.
    const canRestart = target.restart !== undefined && !schema.isLive;
    const mayChange = canRestart ? !schema.isUndecided : kind === "jsonl";
    if (!mayChange || schema.unknownItems().some(([, type]) => !type)) await schema.learnAll();
    refuseUnknownColumns(schema);
    if (!canRestart && kind !== "jsonl") schema.keepColumns();
    if (kind === "parquet" && schema.names().length >= WIDE_TABLE) source.preferOneThread();

    const job = { source, schema, encode, target, notes, options, kind, canRestart };
    let counts = await writeRows(job);
    if (!counts) {
      await schema.learnAll();
      target.restart?.();
      notes.restart();
      counts = (await writeRows(job)) as NonNullable<typeof counts>;
    }
    const report = { ...counts, notes: notes.end(), options: schema.saved() };
    await target.commit();
    return report;
  } catch (error) {
    notes.end();
    throw error instanceof ColumnError
      ? worded(error, adviseOn(error.problem, options, error.problem === notes.stopped))
      : error;
  } finally {
    source.release?.();
    await target.close();
  }
}
