import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { isatty } from "node:tty";
import { parseArgs } from "node:util";
import type { BatchOptions } from "../bulk/index.js";
import { ZoneRules } from "../time/zone-rules.js";

export const USAGE = `Usage: byteconv [FILE...] [options]

Describes a log or a table, or converts it. A file may be compressed with gzip or zstd.
With no file, or -, it reads standard input.

  -o, --output FILE     Convert to FILE, whose extension is jsonl, csv, arrows or parquet
  --to KIND             Convert to one of those kinds. With no -o, it writes to standard output.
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

export class UsageError extends Error {}

export interface Request {
  readonly paths: readonly string[];
  /** What to write and where. With no kind it describes, and with no file it writes to standard output. */
  readonly kind: Kind | undefined;
  readonly output: string | undefined;
  readonly given: Partial<BatchOptions>;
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
  return {
    paths: (positionals.length > 0 ? positionals : ["-"]).map((path) => (path === "-" ? STDIN : path)),
    kind: kindOf(values.to, values.output),
    output: values.output === "-" ? undefined : values.output,
    given: optionsOf(values.options),
    columns: values.columns?.split(","),
    badLines: values["skip-bad-lines"] ? "skip" : values["keep-bad-lines"] ? "keep" : "stop",
    zone: values.zone,
    cutsToMicros: values.micros === true,
    keepsFormulas: values["keep-formulas"] === true,
    threads: values.threads === undefined ? undefined : Number(values.threads),
  };
}
