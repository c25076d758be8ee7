import { countZeros } from "../arrow/buffers.js";
import {
  type BatchOptions,
  ColumnError,
  type ColumnOptions,
  type ColumnSource,
  type ColumnSpec,
  type Problem,
  readBatches,
  readColumns,
  type Table,
} from "../bulk/index.js";
import { descriptionOf } from "../bulk/table/description.js";
import { withOrder } from "../bulk/table/order.js";
import { files } from "../node/index.js";
import { SAME_ENDS } from "../node/same-ends.js";
import { explainNote, withAdvice } from "./advice.js";
import type { Request } from "./arguments.js";
import { type Kind, UsageError } from "./arguments.js";
import type { Response } from "./drift.js";
import { Drift, RESTART } from "./drift.js";
import { encoderFor } from "./encoders.js";
import { itemOf, Plan } from "./options.js";
import { splitThreads } from "./parquet/index.js";
import { openTarget } from "./target.js";
import { clearProgress, forTerminal, say, sayOnce, showProgress } from "./terminal.js";

const PROBLEMS_SHOWN = 5;
/** The most rows and cells in a batch. Parquet has a high cost for each batch of each column. */
const BATCH = { rows: 2 ** 11, cells: 2 ** 17 };
const PARQUET_BATCH = { rows: 2 ** 14, cells: 2 ** 18 };
const BATCH_BYTES = 2 ** 22;

/** A table with no rows still has its columns. */
async function* atLeastOne(source: ColumnSource, options: BatchOptions): AsyncGenerator<Table> {
  let isEmpty = true;
  for await (const batch of readBatches(source, options)) {
    isEmpty = false;
    yield batch;
  }
  if (isEmpty) yield await readColumns([], { ...options, strict: false, audit: undefined, onWarning() {} });
}

export async function convert(request: Request, kind: Kind): Promise<void> {
  const { paths, output, threads } = request;
  // This comes first: after a `statSync` of a pipe, Node 20 fails to follow the links to a package, as pnpm makes them.
  const encode = await encoderFor(kind, request);
  const target = openTarget(output, paths);
  if (target.isTerminal && kind !== "jsonl" && kind !== "csv")
    throw new UsageError(`${kind} is binary, and not for a terminal. Give -o FILE, or redirect the output.`);
  const source = files(paths, {
    threads: kind === "parquet" ? splitThreads(threads).readers : threads,
    onProgress: target.isFile ? showProgress : undefined,
    ...{ [SAME_ENDS]: true },
  });
  const write = async (batches: AsyncIterable<Table>) => {
    for await (const bytes of encode(batches))
      await target.write(target.isTerminal ? Buffer.from(forTerminal(Buffer.from(bytes).toString())) : bytes);
  };

  const plan = await Plan.of(source, request, output === undefined);
  if (plan) {
    if (plan.guess?.better && !request.columns)
      say(`This looks like ${plan.guess.better}. For more columns, add --format auto`);
    const isLive = plan.guess?.isLive === true;
    const response = !isLive && target.restart ? "restart" : kind === "jsonl" ? "widen" : "keep";
    const isFixed = response === "keep" || (response === "restart" && plan.guess?.survey.isUndecided);
    if (!isLive && (isFixed || plan.unknownItems().some(([, type]) => !type))) await plan.readAll();
    while (!(await convertOnce(source, request, kind, plan, response, write))) {
      await plan.readAll();
      target.restart?.();
    }
  } else if (kind === "arrows" || kind === "parquet") {
    await write(atLeastOne([], { columns: columnsOfNothing(request) }));
  }
  await target.commit?.();
}

function columnsOfNothing({ columns = ["line"] }: Request): ColumnOptions["columns"] {
  return withOrder(
    columns.map((item) => itemOf(item, new Map())).map(([name, type = "text"]) => [name, type as ColumnSpec]),
  );
}

/** Returns false if the columns have changed, and it must start again. */
async function convertOnce(
  source: ColumnSource,
  request: Request,
  kind: Kind,
  plan: Plan,
  response: Response,
  write: (batches: AsyncIterable<Table>) => Promise<void>,
): Promise<boolean> {
  const { badLines } = request;
  const counts = { skipped: 0, kept: 0 };
  let stopped: Problem | undefined;
  const sayNotes = () => {
    for (const note of plan.guess?.survey.notes() ?? []) sayOnce(explainNote(request, note));
  };
  const most = kind === "parquet" ? PARQUET_BATCH : BATCH;
  const drift = new Drift(plan, kind, response, (options) => ({
    // A dotted name may turn out to be a path.
    warnUnread: request.columns
      ? plan.unknownItems().some(([name]) => name.includes(".")) && !plan.isFinal
      : !plan.guess?.survey.hasLine,
    batchRows: Math.min(Math.ceil(most.cells / Object.keys(options.columns).length), most.rows),
    batchBytes: BATCH_BYTES,
    ...options,
    onWarning: (warning) => sayOnce(withAdvice(request, warning, false)),
    onProblem(problem) {
      if (badLines === "stop") stopped = problem;
      const isDropped =
        badLines === "skip" ||
        /longer than \d+ bytes\. See the option maxLineLength\.$/.test(problem.message);
      if (stopped) return "stop";
      if (isDropped && counts.skipped++ < PROBLEMS_SHOWN) sayOnce(withAdvice(request, problem, false));
      return isDropped ? "skip" : "missing";
    },
  }));
  async function* batches(): AsyncGenerator<Table> {
    if (response === "widen") sayNotes();
    for await (const batch of drift.watch(atLeastOne(source, drift.options))) {
      if (badLines === "keep") counts.kept += countKept(batch);
      yield batch;
    }
  }

  try {
    await write(batches());
  } catch (error) {
    if (error === RESTART) return false;
    if (error instanceof ColumnError)
      error.message = withAdvice(request, error.problem, error.problem === stopped);
    sayCounts(counts.skipped, counts.kept);
    throw error;
  }
  sayNotes();
  const unread = drift.report();
  if (unread)
    say(
      `${unread} To keep them, convert a file, or add ${badLines === "keep" ? "--to jsonl" : "--keep-bad-lines"}`,
    );
  sayCounts(counts.skipped, counts.kept);
  return true;
}

function countKept(batch: Table): number {
  const { columns } = descriptionOf(batch);
  return batch.rows - countZeros(batch.valid[columns[columns.length - 1].key]);
}

function sayCounts(skipped: number, kept: number): void {
  const lines = (count: number) => `${count} bad line${count > 1 ? "s" : ""}`;
  clearProgress();
  if (skipped > 0) say(`Skipped ${lines(skipped)}.`);
  if (kept > 0) say(`Kept ${lines(kept)} in the last column.`);
}
