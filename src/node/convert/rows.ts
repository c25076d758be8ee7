// Reads the input with a schema's options, and writes its rows. A line that surprises the reading teaches the schema.

import { countZeros } from "../../arrow/buffers.js";
import {
  type BatchOptions,
  type ColumnOptions,
  type ColumnSource,
  readBatches,
  readColumns,
  type Table,
} from "../../bulk/index.js";
import type { Schema } from "../../bulk/infer/schema.js";
import type { Spec } from "../../bulk/read/columns/column.js";
import { type Ahead, type Audit, Reaction } from "../../bulk/table/audit.js";
import { descriptionOf } from "../../bulk/table/description.js";
import { entriesInOrder } from "../../bulk/table/order.js";
import type { ConvertOptions, ConvertReport, OutputKind } from "./api.js";
import type { Encoder } from "./encoder.js";
import type { Notes } from "./notes.js";
import type { Target } from "./target.js";

/** The most rows and cells in a batch. Parquet has a cost for each batch of each column. */
const BATCH = { rows: 2 ** 11, cells: 2 ** 17 };
const PARQUET_BATCH = { rows: 2 ** 14, cells: 2 ** 18 };
const BATCH_BYTES = 2 ** 22;
/** A change costs time for every column. So after this many, each also serves the lines that have come behind it. */
const SINGLE_CHANGES = 16;
/** What a column's written cells depend on. */
const OF_OUTPUT = ["type", "scale", "unit", "layout"] as const;

export interface Job {
  readonly source: ColumnSource;
  readonly schema: Schema;
  readonly encode: Encoder;
  readonly target: Target;
  readonly notes: Notes;
  readonly options: ConvertOptions;
  readonly kind: OutputKind;
  readonly canRestart: boolean;
}

/** It is undefined if the columns have changed, so that the rows so far must be written again. */
export async function writeRows(
  job: Job,
): Promise<Pick<ConvertReport, "rows" | "skipped" | "kept"> | undefined> {
  const { schema, notes, canRestart, kind } = job;
  let current = schema.options();
  let changes = 0;
  let isStopped = false;
  let isChanging = false;
  let rows = 0;

  function nextOptions(ahead: Ahead): BatchOptions | undefined {
    isChanging = false;
    if (++changes > SINGLE_CHANGES) schema.learnAhead(ahead);
    const next = schema.options();
    isStopped = canRestart && !writeAlike(current, next);
    current = next;
    return isStopped ? undefined : readerOptions();
  }
  const audit: Audit = {
    onSurprise(surprise) {
      // A record that changes the options is read again, and its values are counted then.
      const reaction = schema.learn(surprise, (name) => isChanging || notes.countUnread(name));
      isChanging ||= reaction === Reaction.Change;
      return reaction;
    },
    onLost: (problem) => notes.skip(problem),
    onRemark: (remark) => notes.remark(remark),
    nextOptions,
  };
  function readerOptions(): BatchOptions {
    if (!canRestart) schema.keepNames();
    const most = kind === "parquet" ? PARQUET_BATCH : BATCH;
    return {
      warnUnread: schema.wantsAllValues,
      batchRows: Math.min(Math.ceil(most.cells / Object.keys(current.columns).length), most.rows),
      batchBytes: BATCH_BYTES,
      ...current,
      audit,
      onWarning: (warning) => notes.warn(warning),
      onProblem: (problem) => notes.answer(problem),
    };
  }
  async function* batches(): AsyncGenerator<Table> {
    for await (const batch of schema.isEmpty ? [] : readBatches(job.source, readerOptions())) {
      rows += batch.rows;
      notes.kept += countKept(batch);
      yield batch;
    }
    // A table with no rows still has its columns. Text that has none either is left empty.
    const columns = schema.hasColumns
      ? current.columns
      : kind === "jsonl" || kind === "csv"
        ? undefined
        : columnsOfNothing(current);
    if (rows === 0 && columns)
      yield await readColumns([], { ...current, columns, strict: false, onWarning() {} });
  }

  notes.describe(schema);
  if (kind === "arrows" || kind === "parquet")
    notes.checkCase(entriesInOrder(current.columns).map(([key]) => key));
  for await (const bytes of job.encode(batches(), notes)) if (!isStopped) await job.target.write(bytes);
  if (isStopped) return undefined;
  notes.describe(schema);
  return { rows, skipped: notes.skipped, kept: notes.kept };
}

const columnsOfNothing = ({ columns }: ColumnOptions): ColumnOptions["columns"] =>
  Object.keys(columns).length > 0 ? columns : { line: "text" };

/** Whether rows that were read with the old options are written as they would be with the new ones. */
function writeAlike(old: ColumnOptions, next: ColumnOptions): boolean {
  const [before, after] = [old, next].map(({ columns }) =>
    entriesInOrder(columns).map(
      ([key, spec]) => [key, (typeof spec === "string" ? { type: spec } : spec) as Spec] as const,
    ),
  );
  return (
    old.decimal === next.decimal &&
    old.thousands === next.thousands &&
    before.length === after.length &&
    before.every(
      ([key, spec], n) => key === after[n][0] && OF_OUTPUT.every((name) => spec[name] === after[n][1][name]),
    )
  );
}

function countKept(batch: Table): number {
  const rejected = descriptionOf(batch).columns.find(({ type }) => type === "rejected");
  return rejected ? batch.rows - countZeros(batch.valid[rejected.key]) : 0;
}
