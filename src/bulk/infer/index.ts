import { ErrorCode } from "../../errors.js";
import { check } from "../read/checks.js";
import type { Spec } from "../read/columns/column.js";
import type { ColumnSource } from "../read/input/sources.js";
import type { BatchOptions, ColumnOptions, ColumnSpec } from "../table/api.js";
import { entriesInOrder, withOrder } from "../table/order.js";
import { ColumnError, cutShort, EMPTY_INPUT, inFile, makeProblem } from "../table/problem.js";
import { findLayout } from "./layout.js";
import { Sample } from "./sample.js";
import { Survey } from "./survey.js";

const UNKNOWN =
  'is in no known format. Give the option format, such as { pattern: "<host> <time> <message>" }, or for a table the option delimiter.';
const NOT_LINES =
  "starts one JSON document, and not JSON Lines. Give a record on each line, as jq -c '.[]' writes them from an array.";
const FRAMED =
  "starts syslog in counted frames, as it is sent over TCP. Put each message on a line of its own, without its count.";

type Given = Partial<ColumnOptions>;

/**
 * Reads about the first megabyte of a source, releases it, and returns options that read it.
 * @param given Options to keep. Its `columns` replace the inferred ones of the same key. With `maxDelay`, a live source
 * has only so long to add to the sample.
 * @throws A `ColumnError` if the source is empty or of no known format, and a `TypeError` for a bad option.
 */
export async function inferOptions(
  source: ColumnSource,
  given: Partial<BatchOptions> = {},
): Promise<ColumnOptions> {
  check(typeof given === "object" && given !== null, "given", "an object of options");
  const kept: Given = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const isSpec = (spec: unknown) => typeof spec === "string" || (typeof spec === "object" && spec !== null);
  check(
    typeof (kept.columns ?? {}) === "object" && Object.values(kept.columns ?? {}).every(isSpec),
    "columns",
    'an object such as { id: "int64", at: { type: "time" } }',
  );
  const sample = await Sample.take(source, kept, given.maxDelay);
  const lines = await sample.lines();
  const own = entriesInOrder(kept.columns ?? {});
  if (lines.length === 0 && own.length > 0) return { exact: true, ...kept } as ColumnOptions;

  const refusal = kept.format || lines.length === 0 ? undefined : refusalOf(lines);
  const layout = lines.length > 0 && !refusal ? await findLayout(sample, lines, kept) : undefined;
  const options = { ...layout?.options, exact: true, ...kept };
  const survey = layout && new Survey({ ...layout, options });
  await survey?.read(sample);
  const columns = new Map(survey?.columns());
  for (const [key, spec] of layout ? own : []) columns.set(key, inPlaceOf(columns.get(key), spec));
  if (columns.size > 0) return { ...options, columns: withOrder([...columns]) };

  const problem = makeProblem(
    ErrorCode.ErrSyntax,
    1,
    undefined,
    0,
    cutShort(lines[0] ?? ""),
    refusal ?? UNKNOWN,
  );
  const message = sample.isWhole
    ? EMPTY_INPUT
    : "The start of the input has no line to read, so its format cannot be detected. See the option maxLineLength.";
  throw new ColumnError(inFile(lines.length > 0 ? problem : { ...problem, message }, sample.name));
}

/** Why an input that some format would seem to read is not in it. */
function refusalOf(lines: readonly string[]): string | undefined {
  const first = lines[0].trim();
  if (/^\d+ <\d{1,3}>(1 |[A-Z][a-z]{2} |\d{4}-)/.test(first)) return FRAMED;
  const isArray = /^\[\s*\{/.test(first) && (lines.length === 1 || !first.endsWith("]"));
  return isArray || /^[[{]$/.test(first) ? NOT_LINES : undefined;
}

/** A given column that names no field takes the inferred one's. A time also keeps how it is written. */
function inPlaceOf(inferred: ColumnSpec | undefined, given: ColumnSpec): ColumnSpec {
  const spec = (typeof given === "string" ? { type: given } : given) as Spec;
  if (typeof inferred !== "object" || spec.from !== undefined || spec.type === "line") return given;
  const isAlike = [inferred, spec].every(({ type }) => /^time/.test(type)) && !spec.unit && !spec.layout;
  if (isAlike) return { ...inferred, ...spec } as ColumnSpec;
  return inferred.from === undefined ? given : ({ from: inferred.from, ...spec } as ColumnSpec);
}
