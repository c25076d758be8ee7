// Checks the options of a conversion, and turns them into a schema's choices.

import { extname } from "node:path";
import { type ColumnOptions, inferOptions, knownLogs } from "../../bulk/index.js";
import { insideOf } from "../../bulk/infer/inside.js";
import type { Choices } from "../../bulk/infer/types.js";
import { ZoneRules } from "../../time/zone-rules.js";
import type { ConvertOptions, OutputKind } from "./api.js";
import { badOption } from "./wording.js";

const KINDS: readonly OutputKind[] = ["jsonl", "csv", "arrows", "parquet"];
const APACHE_NICKNAMES = ["common", "vhost_combined", "combinedio"];
/** How long a live source may add to the sample, and then how long its rows may wait. */
const LIVE_MILLIS = 400;

type Rule = readonly [holds: (value: unknown) => unknown, wanted: string];
const isText = (value: unknown): value is string => typeof value === "string";
const oneOf = (values: readonly string[]): Rule => [
  (value) => values.includes(value as string),
  `one of ${values.join(", ")}`,
];
const ofType = (type: string, wanted: string): Rule => [
  (value) => typeof value === type && value !== null,
  wanted,
];

const rules = (): Record<keyof ConvertOptions, Rule> => ({
  to: [(value) => value === "ndjson" || KINDS.includes(value as OutputKind), oneOf(KINDS)[1]],
  format: ofType("string", "a string"),
  reader: ofType("object", "an object of reader options"),
  columns: [(value) => Array.isArray(value) && value.length > 0 && value.every(isText), "a list of names"],
  badLines: oneOf(["stop", "skip", "keep"]),
  zone: [
    (value) => value === "none" || (isText(value) && ZoneRules.of(value)),
    "a name such as Europe/Berlin, an offset such as +02:00, or none",
  ],
  micros: ofType("boolean", "true or false"),
  compression: oneOf(["snappy", "zstd", "gzip", "none"]),
  keepFormulas: ofType("boolean", "true or false"),
  threads: [(value) => Number.isInteger(value) && (value as number) >= 1, "a whole number, from 1"],
  signal: [(value) => typeof Object(value).addEventListener === "function", "an AbortSignal"],
  onProgress: ofType("function", "a function"),
  onNote: ofType("function", "a function"),
});

export function checkOptions(options: ConvertOptions): void {
  if (typeof options !== "object" || options === null) throw badOption("The options must be an object.");
  const known: Partial<Record<string, Rule>> = rules();
  for (const [name, value] of Object.entries(options)) {
    const [holds, wanted] = known[name] ?? [];
    if (!holds)
      throw badOption(`There is no option ${name}. A reader's option goes in `, { reader: undefined }, ".");
    if (value !== undefined && !holds(value))
      throw badOption("The value of ", { [name]: undefined }, ` must be ${wanted}.`);
  }
  if (options.reader?.onProblem || options.reader?.onWarning)
    throw badOption("A conversion has its own onProblem and onWarning. Give the option badLines or onNote.");
}

export function kindOf(to: string | undefined, path: string | undefined): OutputKind {
  const name =
    to ??
    extname(path ?? "")
      .slice(1)
      .toLowerCase();
  const kind = KINDS.find((known) => known === (name === "ndjson" ? "jsonl" : name));
  if (!kind)
    throw badOption(
      "Give ",
      { to: undefined },
      `, or an output file whose extension is one of ${KINDS.join(", ")}.`,
    );
  return kind;
}

/** The reader's option for a format. It has none for `auto` and the known logs. */
function formatOf(text: string | undefined): ColumnOptions["format"] {
  if (text === undefined || text === "auto" || Object.hasOwn(knownLogs, text)) return undefined;
  const plain = Object.entries(insideOf(inferOptions).formats).flatMap(([name, { takes }]) =>
    takes ? [] : [name],
  );
  if (plain.includes(text)) return text as "csv";
  if (/<[\p{L}_][^<>]*>/u.test(text) && !/\$\w|%[<>]/.test(text)) return { pattern: text };
  if (text === "combined" || /\$\{?\w/.test(text)) return { nginx: text };
  if (APACHE_NICKNAMES.includes(text) || /%|^\s*(Custom|Global)Log\s/.test(text)) return { apache: text };
  const names = ["auto", ...Object.keys(knownLogs), ...plain, "combined", ...APACHE_NICKNAMES].join(", ");
  throw badOption(
    "The value of ",
    { format: undefined },
    ` must be a pattern, a format of nginx or Apache, or one of ${names}.`,
  );
}

/** @param isAwaited Whether someone may be waiting for the rows as they come. */
export function choicesOf(
  options: ConvertOptions,
  kind: OutputKind,
  isAwaited: boolean,
): Omit<Choices, "mode"> {
  const { columns, zone, badLines } = options;
  const format = formatOf(options.format);
  return {
    known: (!format && options.format) || "fallback",
    reader: {
      ...(isAwaited && { maxDelay: LIVE_MILLIS }),
      ...(format && { format }),
      ...options.reader,
    },
    columns,
    zone,
    badLines,
    output: kind === "jsonl" || kind === "csv" ? kind : "binary",
  };
}
