import {
  type BatchOptions,
  ColumnError,
  type ColumnOptions,
  type ColumnSource,
  readBatches,
  readColumns,
  type Table,
} from "../bulk/index.js";
import { entriesInOrder, withOrder } from "../bulk/table/order.js";
import { files } from "../node/index.js";
import { type Kind, type Request, UsageError } from "./arguments.js";
import { encoderFor } from "./encoders.js";
import { optionsFor, specOf } from "./options.js";
import { openTarget } from "./target.js";
import { clearProgress, forTerminal, say, showProgress } from "./terminal.js";

const ADVICE = `Give reader options as in --options '{"columns":{"id":"text"}}', or drop bad lines with --skip-bad-lines.`;
const PROBLEMS_SHOWN = 5;
/** A wide table gets shorter batches, so that none has more cells than this. */
const BATCH_CELLS = 2 ** 17;
/** Rows may be long, so this is fewer than the default. */
const BATCH_ROWS = 2048;

/** A later part of the input may have any number of values, so a category stays one only if the user asked. */
function withoutCategories(
  { columns }: ColumnOptions,
  { given, columns: chosen }: Request,
): ColumnOptions["columns"] {
  return withOrder(
    entriesInOrder(columns).map(([key, spec]) => {
      const isAsked = Object.hasOwn(given.columns ?? {}, key) || chosen?.includes(`${key}:category`);
      return [key, specOf(spec).type === "category" && !isAsked ? { ...specOf(spec), type: "text" } : spec];
    }),
  );
}

/** A table with no rows still has its columns. */
async function* atLeastOne(source: ColumnSource, options: BatchOptions): AsyncGenerator<Table> {
  let isEmpty = true;
  for await (const batch of readBatches(source, options)) {
    isEmpty = false;
    yield batch;
  }
  if (isEmpty) yield await readColumns([], { ...options, strict: false, onWarning() {} });
}

export async function convert(request: Request, kind: Kind): Promise<void> {
  const { paths, output, threads } = request;
  // This comes first: after a `statSync` of a pipe, Node 20 fails to follow the links to a package, as pnpm makes them.
  const encode = await encoderFor(kind, { keepsFormulas: request.keepsFormulas });
  const target = openTarget(output, paths);
  if (target.isTerminal && kind !== "jsonl" && kind !== "csv")
    throw new UsageError(`${kind} is binary, and not for a terminal. Give -o FILE, or redirect the output.`);
  const source = files(paths, { threads, onProgress: target.isFile ? showProgress : undefined });
  const options = await optionsFor(source, request, output === undefined);
  if (!options) return target.commit?.();

  let skipped = 0;
  const batches = atLeastOne(source, {
    warnUnread: !request.columns,
    audit: {},
    batchRows: Math.min(Math.ceil(BATCH_CELLS / Object.keys(options.columns).length), BATCH_ROWS),
    ...options,
    columns: withoutCategories(options, request),
    onWarning: ({ message }) => say(message),
    onProblem({ message }) {
      if (!request.skipsBadLines) return "stop";
      if (skipped++ < PROBLEMS_SHOWN) say(message);
      return "skip";
    },
  });
  try {
    for await (const bytes of encode(batches))
      await target.write(target.isTerminal ? Buffer.from(forTerminal(Buffer.from(bytes).toString())) : bytes);
  } catch (error) {
    if (error instanceof ColumnError && !request.skipsBadLines) error.message += ` ${ADVICE}`;
    throw error;
  } finally {
    clearProgress();
    if (skipped > 0) say(`Skipped ${skipped} bad line${skipped > 1 ? "s" : ""}.`);
  }
  await target.commit?.();
}
