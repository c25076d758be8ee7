// What is in an input, on one screen.

import {
  type ColumnOptions,
  type ColumnSpec,
  formatTable,
  readBatches,
  readColumns,
  type Table,
} from "../bulk/index.js";
import { entriesInOrder } from "../bulk/table/order.js";
import { printable } from "../bulk/table/printable.js";
import { files } from "../node/index.js";
import { quoted, withAdvice } from "./advice.js";
import type { Request } from "./arguments.js";
import { STDIN } from "./arguments.js";
import { Plan, specOf } from "./options.js";
import { openTarget } from "./target.js";
import { say } from "./terminal.js";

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
  { paths, given, columns: chosen }: Request,
  options: ColumnOptions,
  hasProblems: boolean,
  isKnown: boolean,
): string[] {
  const { columns, ...rest } = options;
  const entries = entriesInOrder(columns);
  const isInferred =
    (entries.length > MAX_COLUMNS && !chosen && !isKnown) || Object.hasOwn(columns, "__proto__");
  const member = ([key, value]: [string, unknown]) =>
    `${/^[a-z_]\w*$/i.test(key) ? key : literal(key)}: ${literal(value)}`;
  const items = entries.map(member);
  items[0] = `columns: { ${items[0]}`;
  items.push(`${items.pop()} }`);
  const own = Object.entries(rest).filter(([key]) => key !== "maxDelay");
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
  { paths, flags, known, badLines }: Request,
  isKnown: boolean,
  hasProblems: boolean,
): string {
  return [
    "byteconv",
    ...paths.map((path) => quoted(path === STDIN ? "-" : path.replace(/^-/, "./-"))),
    ...(isKnown && known === "fallback" ? ["--format auto"] : []),
    ...flags.map(quoted),
    ...(hasProblems && badLines === "stop" ? ["--keep-bad-lines"] : []),
    "-o out.jsonl",
  ].join(" ");
}

export async function describe(request: Request): Promise<void> {
  const source = files(request.paths, { threads: 1 });
  const plan = await Plan.of(
    source,
    { ...request, known: request.known === "fallback" ? "auto" : request.known },
    true,
  );
  if (!plan) return;
  const options = plan.options();
  const known = plan.guess?.layout.name;
  const entries: [string, ColumnSpec][] = entriesInOrder(options.columns);
  const shown = entries.slice(0, MAX_COLUMNS);
  let texts: string[][] = shown.map(() => []);
  let problems = 0;
  let joined = 0;
  const batches = readBatches(source, {
    ...options,
    batchRows: ROWS_READ,
    onWarning: (warning) => say(withAdvice(request, warning, false)),
    onProblem(problem) {
      if (problems++ === 0) say(withAdvice(request, problem, true));
      return problems < ROWS_READ ? "skip" : "stop";
    },
  });
  for await (const batch of batches) {
    texts = await textsOf(batch, shown.length);
    if (options.multiline) joined = countJoined(batch);
    break;
  }

  const { format, message, delimiter } = options;
  const name = (value: unknown) => (typeof value === "string" ? value : literal(value));
  const rows = texts[0].slice(0, ROWS_SHOWN).map((_, row) => texts.map((column) => column[row]));
  const local = entries.flatMap(([key, spec]) => (plan.isReadAsUtc(key, specOf(spec)) ? [key] : []));
  const lines = [
    `Format: ${known ?? name(format ?? "csv")}${delimiter ? `, split at ${literal(delimiter)}` : ""}${message && !known ? `, with ${name(message)} in its messages` : ""}`,
    "Columns:",
    ...aligned(
      shown.map(([key, spec], n) => [key, specOf(spec).type, texts[n].find((text) => text) ?? ""]),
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
    "First rows:",
    ...aligned([shown.map(([key]) => key), ...rows], MAX_CELL),
    "To read it:",
    ...codeFor(request, options, problems > 0, known !== undefined),
    "// To convert it:",
    `// ${printable(commandFor(request, known !== undefined, problems > 0))}`,
  ];
  await openTarget(undefined, []).write(Buffer.from(`${lines.join("\n")}\n`));
}
