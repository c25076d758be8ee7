// What is in an input, on one screen.

import {
  type BatchOptions,
  type ColumnOptions,
  type ColumnSpec,
  formatTable,
  inferOptions,
  knownLogs,
  readBatches,
  readColumns,
  type Table,
} from "../bulk/index.js";
import { printable } from "../node/convert/wording.js";
import { type ConvertOptions, convert, files } from "../node/index.js";
import { type Request, STDIN } from "./arguments.js";
import { quoted } from "./flags.js";
import { say } from "./terminal.js";

type Spec = Exclude<ColumnSpec, string> & { unit?: string; zone?: string };

/** How long a live pipe may add to the sample. */
const LIVE_MILLIS = 400;
const ROWS_READ = 1000;
const ROWS_SHOWN = 3;
const MAX_COLUMNS = 24;
const MAX_CELL = 28;
const WIDTH = Math.max(process.stdout.columns || 100, 40);

function cut(text: string, width: number): string {
  const characters = [...printable(text.slice(0, 2 * width + 2))];
  return characters.length > width ? `${characters.slice(0, width - 1).join("")}…` : characters.join("");
}

/** Lines of cells that are padded into columns. */
function aligned(rows: readonly (readonly string[])[], most: number): string[] {
  const cells = rows.map((row) => row.map((cell, n) => cut(cell, n + 1 < row.length ? most : WIDTH)));
  const widths = cells[0].map((_, n) => Math.max(...cells.map((row) => row[n].length)));
  return cells.map((row) =>
    cut(`  ${row.map((cell, n) => cell.padEnd(widths[n])).join("  ")}`.trimEnd(), WIDTH),
  );
}

/** The text of each column's cells, as a conversion would write them. */
async function textsOf(table: Table, count: number): Promise<string[][]> {
  const columns = Object.fromEntries(
    Array.from({ length: count }, (_, from) => [from, { type: "text", from } as const]),
  );
  const csv = formatTable(table, { format: "csv", header: false, formulas: "keep" });
  const options = {
    columns,
    delimiter: ",",
    header: false,
    emptyRows: "keep",
    ragged: true,
    maxLineLength: 2 ** 29,
  } as const;
  return Object.values((await readColumns(csv, { ...options, onProblem: () => "skip" })).columns).map(
    (column) => [...column],
  );
}

const literal = (value: unknown): string => printable(JSON.stringify(value));

/** Joins items into as few lines as fit. */
function wrapped(items: readonly string[], indent: string): string[] {
  const lines: string[] = [];
  for (const item of items) {
    if (lines.length > 0 && lines[lines.length - 1].length + item.length + 2 <= WIDTH)
      lines[lines.length - 1] += ` ${item},`;
    else lines.push(`${indent}${item},`);
  }
  return lines;
}

function codeFor(
  { paths, options: { reader: given = {}, columns: chosen } }: Request,
  options: ColumnOptions,
  hasProblems: boolean,
  isKnown: boolean,
): string[] {
  const { columns, order = [], maxDelay, ...rest } = options as BatchOptions;
  const entries = order.map((key): [string, unknown] => [key, columns[key]]);
  const isInferred =
    (entries.length > MAX_COLUMNS && !chosen && !isKnown) || Object.hasOwn(columns, "__proto__");
  const member = ([key, value]: [string, unknown]) =>
    `${/^[a-z_]\w*$/i.test(key) ? key : literal(key)}: ${literal(value)}`;
  const items = entries.map(member);
  items[0] = `columns: { ${items[0]}`;
  items.push(`${items.pop()} }`);
  const own = Object.entries(rest);
  const members = isInferred
    ? [`  ...(await inferOptions(source, ${literal(given)}, { lossless: true })),`]
    : [...wrapped(own.map(member), "  "), ...wrapped(items, "  ")];
  const source = `files(${literal(paths.length > 1 ? paths : paths[0])})`;
  return [
    `import { ${isInferred ? "inferOptions, " : ""}readBatches } from "byteconv/bulk";`,
    'import { files } from "byteconv/node";',
    ...(isInferred ? [`const source = ${source};`] : []),
    `for await (const batch of readBatches(${isInferred ? "source" : source}, {`,
    ...members,
    ...(hasProblems ? ['  onProblem: ({ message }) => (console.warn(message), "skip"),'] : []),
    "})) console.log(batch.rows);",
  ];
}

/** The line feeds in a batch's text. */
function countJoined({ columns }: Table): number {
  let count = 0;
  for (const column of Object.values(columns))
    if (!ArrayBuffer.isView(column)) for (const text of column) count += text.split("\n").length - 1;
  return count;
}

function commandFor(
  { paths, flags, options: { format, badLines } }: Request,
  isKnown: boolean,
  hasProblems: boolean,
): string {
  return [
    "byteconv",
    ...paths.map((path) => quoted(path === STDIN ? "-" : path.replace(/^-/, "./-"))),
    ...(isKnown && format === undefined ? ["--format auto"] : []),
    ...flags.map(quoted),
    ...(hasProblems && badLines === "stop" ? ["--keep-bad-lines"] : []),
    flags.some((flag) => flag.startsWith("--compression")) ? "-o out.parquet" : "-o out.jsonl",
  ].join(" ");
}

const specOf = (spec: ColumnSpec) => (typeof spec === "string" ? { type: spec } : spec) as Spec;

/** The reader options that a conversion makes of these, with no input to infer from. */
async function readerOptions(options: ConvertOptions): Promise<ColumnOptions> {
  return (await convert([], { write: (_, done) => done() }, { ...options, to: "jsonl" })).options;
}

/** What `auto` has found, if that is more than a format. */
function nameOf({ format, message, records }: ColumnOptions): string | undefined {
  const isOf = (log: ColumnOptions) =>
    log.records
      ? log.records === records
      : [format, message].some((own) => own && literal(own) === literal(log.format));
  const [name] = Object.entries<ColumnOptions>(knownLogs).find(([, log]) => isOf(log)) ?? [];
  if (records) return name ?? `the records under ${literal([records].flat().join("."))}`;
  if (literal(format ?? "").includes("<script:word>")) return "combined, with nginx's errors";
  return name ?? (literal(format ?? "").includes("<extra_1") ? "combined, with more fields" : undefined);
}

/** The options that `--format auto` and the other flags give. It is undefined for an empty input. */
async function optionsFor(
  source: ReturnType<typeof files>,
  { format, reader, columns, zone, threads }: ConvertOptions,
) {
  const { order, ...named } = await readerOptions({ format, zone, threads });
  const infer = (given: Partial<ColumnOptions>) =>
    inferOptions(source, { maxDelay: LIVE_MILLIS, ...given, ...reader }, { lossless: true, auto: true });
  // A known log may be inside another format, where only `auto` finds it.
  const found = await infer(order?.length ? {} : { format: named.format }).catch((error) => error as Error);
  const isOther = order?.length && (found instanceof Error || nameOf(found) !== format);
  const inferred = isOther ? await infer({ ...named, order }) : found;
  if (inferred instanceof Error) {
    // With a column to give it, inference takes an empty input.
    const empty = await inferOptions(source, { maxDelay: LIVE_MILLIS, columns: { line: "line" } }).catch(
      () => undefined,
    );
    if (empty && empty.format === undefined && !(inferred instanceof TypeError)) return undefined;
    throw inferred;
  }
  // Only a reading shows which columns can be wall-clock readings.
  const chosen = await readerOptions({ reader: inferred, columns, zone: zone === "none" ? undefined : zone });
  // A saved column is always optional, which code for this one input need not say.
  const specs = Object.entries(chosen.columns).map(([key, given]) => {
    const { optional, ...spec } = specOf(given);
    const own = specOf(inferred.columns[key] ?? "text").optional ? { ...spec, optional } : spec;
    return [key, Object.keys(own).length > 1 ? own : own.type];
  });
  return { ...inferred, columns: Object.fromEntries(specs), order: chosen.order } as ColumnOptions;
}

/** Whether `--format auto` gives other columns than no format does. */
async function needsAuto(
  source: ReturnType<typeof files>,
  { format, reader }: ConvertOptions,
): Promise<boolean> {
  const namesWith = (auto: boolean) =>
    inferOptions(source, { maxDelay: LIVE_MILLIS, ...reader }, { auto }).then(
      ({ columns }) => Object.keys(columns).join(),
      String,
    );
  return format === undefined && (await namesWith(true)) !== (await namesWith(false));
}

export async function describe(request: Request): Promise<void> {
  const source = files(request.paths, { threads: 1 });
  const options = await optionsFor(source, request.options);
  if (!options) return;
  const known = nameOf(options);
  const entries = (options.order ?? []).map((key) => [key, specOf(options.columns[key])] as const);
  const shown = entries.slice(0, MAX_COLUMNS);
  // Each time is also read as a wall-clock reading, which only one with no offset is.
  const times = entries.filter(
    ([, { type, unit, zone }]) => (type === "time" || type === "time64") && !unit && !zone,
  );
  const trials = new Map(times.map(([key, spec]) => [`\0${key}`, { from: key, ...spec, zone: "none" }]));
  let local: string[] = [];
  let texts: string[][] = shown.map(() => []);
  let problems = 0;
  let joined = 0;
  const batches = readBatches(source, {
    ...options,
    columns: { ...options.columns, ...Object.fromEntries(trials) },
    batchRows: ROWS_READ,
    maxDelay: LIVE_MILLIS,
    onWarning: ({ message }) => say(message),
    onProblem({ column = "", message }) {
      if (trials.has(column)) return "missing";
      if (problems++ === 0) say(message);
      return problems < ROWS_READ ? "skip" : "stop";
    },
  });
  for await (const batch of batches) {
    const all = await textsOf(batch, entries.length + trials.size);
    texts = all.slice(0, shown.length);
    local = times.map(([key]) => key).filter((key) => batch.valid[`\0${key}`].includes(1));
    for (const [n, [key, spec]] of request.options.zone === "none" ? times.entries() : []) {
      local = [];
      if (batch.valid[key].some((valid, row) => valid !== batch.valid[`\0${key}`][row])) continue;
      Object.assign(options.columns, { [key]: { ...spec, zone: "none" } });
      const at = shown.findIndex(([other]) => other === key);
      if (at >= 0) texts[at] = all[entries.length + n];
    }
    if (options.multiline) joined = countJoined(batch);
    break;
  }

  const { format, message, delimiter } = options;
  const name = (value: unknown) => (typeof value === "string" ? value : literal(value));
  const rows = texts[0].slice(0, ROWS_SHOWN).map((_, row) => texts.map((column) => column[row]));
  const lines = [
    `Format: ${known ?? name(format ?? "csv")}${delimiter ? `, split at ${literal(delimiter)}` : ""}${message && !known ? `, with ${name(message)} in its messages` : ""}`,
    "\nColumns:",
    ...aligned(
      shown.map(([key, spec], n) => [key, spec.type, texts[n].find((text) => text) ?? ""]),
      2 * MAX_CELL,
    ),
    ...(entries.length > shown.length ? [`  and ${entries.length - shown.length} more`] : []),
    ...(local.length > 0
      ? [
          `The times in ${cut(local.join(", "), MAX_CELL)} have no offset, and are read as UTC. If they are local, add --zone.`,
        ]
      : []),
    ...(joined > 0
      ? [
          `In the first ${texts[0].length} rows, ${joined} line${joined > 1 ? "s were" : " was"} joined to an earlier entry.`,
        ]
      : []),
    "\nFirst rows:",
    ...aligned([shown.map(([key]) => key), ...rows], MAX_CELL),
    "\nTo read it:",
    ...codeFor(request, options, problems > 0, known !== undefined),
    "\n// To convert it:",
    `// ${printable(commandFor(request, known !== undefined || (await needsAuto(source, request.options)), problems > 0))}`,
  ];
  console.log(lines.join("\n"));
}
