import { ErrorCode } from "../../errors.js";
import { check } from "../read/checks.js";
import type { Spec } from "../read/columns/column.js";
import { CSV_OPTIONS } from "../read/formats/open.js";
import type { ColumnSource } from "../read/input/sources.js";
import type { BatchOptions, ColumnOptions, ColumnSpec, ColumnSpecs } from "../table/api.js";
import { entriesInOrder, withOrder } from "../table/order.js";
import { ColumnError, cutShort, inFile, makeProblem } from "../table/problem.js";
import type { TextColumn } from "../table/text-columns.js";
import { type Field, fieldsOf, MAX_FIELDS } from "./fields.js";
import { findInner, findLog } from "./logs.js";
import { Sample } from "./sample.js";
import { startOf } from "./starts.js";
import { findDirective, findTable } from "./tables.js";
import { findTimed, type Shape } from "./timed.js";
import { TypePicker } from "./types.js";

/** The format is judged by this many lines, and the columns by all. */
const HEAD_LINES = 400;
const UNKNOWN =
  'is in no known format. Give the option format, such as { pattern: "<host> <time> <message>" }, or for a table the option delimiter.';
/** The start of pretty-printed JSON, or an array of objects that is all on one line. */
const WHOLE_JSON = /^\s*(?:[[{]\s*\n|\[\s*\{(?:.*$|.*(?<![\]\s])\s*\n))/;
const NOT_LINES =
  "starts one JSON document, and not JSON Lines. Give a record on each line, as jq -c '.[]' writes them from an array.";

type Given = Partial<ColumnOptions>;

interface Found {
  readonly options: Given;
  readonly fields: readonly Field[];
}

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

  const isJson = !kept.format && WHOLE_JSON.test(lines.slice(0, 2).join("\n"));
  const found = lines.length > 0 && !isJson ? await findFormat(sample, lines, kept) : undefined;
  if (!found || found.fields.length + own.length === 0) {
    const problem = makeProblem(
      ErrorCode.ErrSyntax,
      1,
      undefined,
      0,
      cutShort(lines[0] ?? ""),
      isJson ? NOT_LINES : UNKNOWN,
    );
    const message = sample.isWhole
      ? "The input is empty, so its format cannot be detected."
      : "The input has no line to read in its first 16 MiB, so its format cannot be detected.";
    throw new ColumnError(inFile(lines.length > 0 ? problem : { ...problem, message }, sample.name));
  }
  const options = { ...found.options, exact: true, ...kept };
  const columns = await findColumns(sample, options, found.fields.slice(0, MAX_FIELDS));
  const inferred = new Map(columns);
  for (const [key, spec] of own) inferred.set(key, inPlaceOf(inferred.get(key), spec));
  return { ...options, columns: withOrder([...inferred]) };
}

/** A given column that names no field takes the inferred one's. A time also keeps how it is written. */
function inPlaceOf(inferred: ColumnSpec | undefined, given: ColumnSpec): ColumnSpec {
  const spec = (typeof given === "string" ? { type: given } : given) as Spec;
  if (typeof inferred !== "object" || spec.from !== undefined || spec.type === "line") return given;
  const isAlike = [inferred, spec].every(({ type }) => /^time/.test(type)) && !spec.unit && !spec.layout;
  if (isAlike) return { ...inferred, ...spec } as ColumnSpec;
  return inferred.from === undefined ? given : ({ from: inferred.from, ...spec } as ColumnSpec);
}

async function findFormat(
  sample: Sample,
  lines: readonly string[],
  given: Given,
): Promise<Found | undefined> {
  const head = lines.slice(0, HEAD_LINES);
  const isTable = given.format === "csv" || (!given.format && CSV_OPTIONS.some((name) => name in given));
  if (isTable) return findDirective(head) ?? findTable(head, given, true);
  let shape: Shape | undefined = given.format ? { format: given.format } : await findLog(head);
  if (!shape) {
    const table = findDirective(head) ?? findTable(head, given, false);
    // What looks like a table's header is a log's first entry if it starts with a time.
    if (table?.fields.length === 1 || (table?.header && !startOf(table.header))) return table;
    shape = await findTimed(lines);
    const hasLevel = JSON.stringify(shape?.format ?? "").includes("<level");
    if (!shape || (table?.isSeries && !hasLevel))
      return shape ? findTable(head, { ...given, header: given.header ?? false }, false) : table;
  }
  const { time, ...log } = shape;
  const outer = fieldsOf(log.format, lines).map(
    (field): Field =>
      time && /^time(stamp)?$/.test(field.name)
        ? { ...field, ...(time.type === "text" ? { kind: "text" } : { more: time }) }
        : field,
  );
  if (log.format === "jsonl" || log.format === "logfmt" || !outer.some(({ name }) => name === "message"))
    return { options: log, fields: outer };

  const { table } = await sample.read({
    ...log,
    ...given,
    strict: false,
    message: undefined,
    columns: { message: "text" },
  });
  const messages = [...(table.columns.message as TextColumn)].filter((message) => message.trim());
  const message = given.message ?? (await findInner(messages));
  if (!message) return { options: log, fields: outer };
  const inner = fieldsOf(message, messages).map((field) => {
    const path = [field.from].flat();
    return outer.some(({ name }) => name === path[0]) ? { ...field, from: ["message", ...path] } : field;
  });
  return {
    options: { ...log, message },
    fields: [...outer.filter(({ name }) => name !== "message"), ...inner],
  };
}

/** Gives a suffix to each name that is empty or taken. */
function keysOf(fields: readonly Field[]): string[] {
  const names = new Set(fields.map(({ name }) => name));
  const taken = new Set<string>();
  return fields.map(({ name }, index) => {
    let key = name;
    for (let n = name ? 2 : index + 1; key === "" || taken.has(key) || (key !== name && names.has(key)); n++)
      key = `${name || "column"}_${n}`;
    taken.add(key);
    return key;
  });
}

async function findColumns(
  sample: Sample,
  given: Given,
  fields: readonly Field[],
): Promise<[string, ColumnSpec][]> {
  if (fields.length === 0) return [];
  const keys = keysOf(fields);
  const read = (typeOf: (field: Field) => Partial<Spec> | undefined) => {
    const specs = fields.flatMap((field, n) =>
      typeOf(field) ? [[keys[n], { from: field.from, ...typeOf(field) }] as const] : [],
    );
    return sample.read({ ...given, strict: false, exact: false, columns: withOrder(specs) as ColumnSpecs });
  };
  // Only its format knows the layout of a time that it declares.
  const { table } = await read(({ kind, more }) =>
    kind === "time" ? { type: "time64", ...more } : { type: "text" },
  );
  const hasDecimalCommas =
    given.delimiter === ";" &&
    !given.decimal &&
    Object.values(table.columns).some(
      (column) => !ArrayBuffer.isView(column) && [...column].some((cell) => /^-?\d+,\d+$/.test(cell)),
    );
  const picker = new TypePicker(given as ColumnOptions, hasDecimalCommas);
  const isContainer = given.format === "cri" || given.format === "docker";
  return fields.map((field, n) => {
    const column = table.columns[keys[n]];
    const isFine = (nanos: bigint) => nanos % BigInt(1e6) !== BigInt(0);
    const spec =
      field.kind === "time"
        ? { type: isContainer || (column as BigInt64Array).some(isFine) ? "time64" : "time" }
        : picker.pick(field, column as TextColumn, table.valid[keys[n]]);
    const whole = { ...spec, ...(field.from !== keys[n] && { from: field.from }), ...field.more };
    return [keys[n], (Object.keys(whole).length > 1 ? whole : whole.type) as ColumnSpec];
  });
}
