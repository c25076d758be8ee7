import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { isatty } from "node:tty";
import { parseArgs } from "node:util";
import type { BatchOptions, ColumnOptions } from "../bulk/index.js";
import { NAMED_LOGS } from "../bulk/infer/known-logs.js";
import { ZoneRules } from "../time/zone-rules.js";

export const USAGE = `Usage: byteconv [FILE...] [options]

Describes a log or a table, or converts it. A file may be compressed with gzip or zstd.
With no file, or -, it reads standard input.

  -o, --output FILE     Convert to FILE, whose extension is jsonl, csv, arrows or parquet
  --to KIND             Convert to one of those kinds. With no -o, it writes to standard output.
  --format FORMAT       auto, a log's name such as alb or postgres, a pattern, or nginx's or Apache's format
  --options JSON        Reader options to use in place of the inferred ones, or a .json file of them
  --columns a,b:float64 Keep only these columns, in this order, each with an optional type
  --skip-bad-lines      Go on after a problem, and report the first few and their count
  --keep-bad-lines      Go on after a problem, and keep each such line in a last column, bad_line
  --zone NAME           The zone of the times that have no offset, such as Europe/Berlin, or none
  --micros              In Arrow and Parquet, cut times to microseconds, as Spark needs
  --keep-formulas       In CSV, put no ' before text that a spreadsheet would run
  --threads N           The most threads that parse
  -h, --help, --version

  byteconv access.log
  byteconv logs/*.gz -o logs.parquet
  kubectl logs -f web | byteconv --to jsonl`;

export const STDIN = "/dev/stdin";
const KINDS = ["jsonl", "csv", "arrows", "parquet"] as const;
export type Kind = (typeof KINDS)[number];

/** The compiler checks that these are all the formats that need only a name. */
const PLAIN_FORMATS = Object.keys({
  csv: 0,
  json: 0,
  jsonl: 0,
  logfmt: 0,
  syslog: 0,
  cri: 0,
  docker: 0,
} satisfies Record<Extract<ColumnOptions["format"], string>, 0>);
const APACHE_NICKNAMES = ["common", "vhost_combined", "combinedio"];

export class UsageError extends Error {}

export interface Request {
  readonly paths: readonly string[];
  /** What to write and where. With no kind it describes, and with no file it writes to standard output. */
  readonly kind: Kind | undefined;
  readonly output: string | undefined;
  readonly given: Partial<BatchOptions>;
  /** As in `Known`. */
  readonly known: string;
  /** The flags as they were given, for a description to repeat. */
  readonly flags: readonly string[];
  readonly columns: readonly string[] | undefined;
  readonly badLines: "stop" | "skip" | "keep";
  readonly zone: string | undefined;
  readonly cutsToMicros: boolean;
  readonly keepsFormulas: boolean;
  readonly threads: number | undefined;
}

const FLAGS = {
  output: { type: "string", short: "o" },
  to: { type: "string" },
  format: { type: "string" },
  options: { type: "string" },
  columns: { type: "string" },
  "skip-bad-lines": { type: "boolean" },
  "keep-bad-lines": { type: "boolean" },
  zone: { type: "string" },
  micros: { type: "boolean" },
  "keep-formulas": { type: "boolean" },
  threads: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

function asUsage<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new UsageError(`${what}${(error as Error).message.split(/\.\s/)[0]}. See byteconv --help.`);
  }
}

function optionsOf(text = "{}"): Request["given"] {
  const isFile = text.endsWith(".json");
  const given = asUsage("--options: ", () =>
    JSON.parse((isFile ? readFileSync(text, "utf8") : text).replace(/^\ufeff/, "")),
  );
  if (typeof given !== "object" || given === null || Array.isArray(given))
    throw new UsageError("--options must be a JSON object, or a .json file that holds one.");
  return given;
}

/** The option that `--format` stands for. It has none for `auto` and the known logs. */
function formatOf(text: string | undefined): ColumnOptions["format"] {
  if (text === undefined || text === "auto" || Object.hasOwn(NAMED_LOGS, text)) return undefined;
  if (PLAIN_FORMATS.includes(text)) return text as "csv";
  if (/<[\p{L}_][^<>]*>/u.test(text) && !/\$\w|%[<>]/.test(text)) return { pattern: text };
  if (text === "combined" || /\$\{?\w/.test(text)) return { nginx: text };
  if (APACHE_NICKNAMES.includes(text) || /%|^\s*(Custom|Global)Log\s/.test(text)) return { apache: text };
  const names = ["auto", ...Object.keys(NAMED_LOGS), ...PLAIN_FORMATS, "combined", ...APACHE_NICKNAMES].join(
    ", ",
  );
  throw new UsageError(`--format must be a pattern, a format of nginx or Apache, or one of ${names}.`);
}

function kindOf(to: string | undefined, output: string | undefined): Kind | undefined {
  const name = to ?? (output === undefined ? undefined : extname(output).slice(1).toLowerCase());
  const kind = KINDS.find((known) => known === (name === "ndjson" ? "jsonl" : name));
  if (name !== undefined && !kind)
    throw new UsageError(
      `${to === undefined ? "Unless --to is given, the extension of -o" : "--to"} must be one of ${KINDS.join(", ")}.`,
    );
  return kind;
}

export function parseArguments(args: string[]): Request | "help" | "version" {
  const { values, positionals } = asUsage("", () =>
    parseArgs({ args, options: FLAGS, allowPositionals: true }),
  );
  if (values.help || values.version) return values.help ? "help" : "version";
  if (positionals.length === 0 && isatty(0))
    throw new UsageError("Give a file, or pipe one in. See byteconv --help.");
  if (!/^[1-9]\d*$/.test(values.threads ?? "1"))
    throw new UsageError("--threads must be a whole number, from 1.");
  if (values["skip-bad-lines"] && values["keep-bad-lines"])
    throw new UsageError("Give only one of --skip-bad-lines and --keep-bad-lines.");
  if (values.zone !== undefined && values.zone !== "none" && !ZoneRules.of(values.zone))
    throw new UsageError("--zone must be a name such as Europe/Berlin, an offset such as +02:00, or none.");
  const format = formatOf(values.format);
  return {
    paths: (positionals.length > 0 ? positionals : ["-"]).map((path) => (path === "-" ? STDIN : path)),
    kind: kindOf(values.to, values.output),
    output: values.output === "-" ? undefined : values.output,
    given: { ...(format && { format }), ...optionsOf(values.options) },
    known: format ? "fallback" : (values.format ?? "fallback"),
    flags: Object.entries(values).flatMap(([name, value]) =>
      value === true ? [`--${name}`] : [`--${name}=${value}`],
    ),
    columns: values.columns?.split(","),
    badLines: values["skip-bad-lines"] ? "skip" : values["keep-bad-lines"] ? "keep" : "stop",
    zone: values.zone,
    cutsToMicros: values.micros === true,
    keepsFormulas: values["keep-formulas"] === true,
    threads: values.threads === undefined ? undefined : Number(values.threads),
  };
}
