import { existsSync, readFileSync } from "node:fs";
import { isatty } from "node:tty";
import { parseArgs } from "node:util";
import type { ConvertOptions } from "../node/index.js";

export const USAGE = `Usage: byteconv [FILE...] [options]

Describes a log or a table, or converts it. A file may be compressed with gzip or zstd.
With no file, or -, it reads standard input.

  -o, --output FILE     Convert to FILE, whose extension is jsonl, csv, arrows or parquet
  --to KIND             Convert to one of those kinds. With no -o, it writes to standard output.
  --format FORMAT       auto, a log's name such as alb or postgres, a pattern, or nginx's or Apache's format
  --options JSON        Reader options to use in place of the inferred ones, or a .json file of them
  --save-options FILE   Save the options that a conversion used, to give as --options another day
  --columns a,b:float64 Keep only these columns, in this order, each with an optional type
  --skip-bad-lines      Go on after a problem, and report the first few and their count
  --keep-bad-lines      Go on after a problem, and keep each such line in a last column, bad_line
  --zone NAME           The zone of the times that have no offset, such as Europe/Berlin, or none
  --micros              In Arrow and Parquet, cut times to microseconds, as Spark needs
  --compression NAME    In Parquet: snappy, which is the default, zstd, gzip or none
  --keep-formulas       In CSV, put no ' before text that a spreadsheet would run
  --threads N           The most threads that parse
  -h, --help, --version

  byteconv access.log
  byteconv logs/*.gz -o logs.parquet
  kubectl logs -f web | byteconv --to jsonl`;

export const STDIN = "/dev/stdin";

export interface Request {
  readonly paths: readonly string[];
  /** Whether it converts, or only describes. With no file, it writes to standard output. */
  readonly converts: boolean;
  readonly output: string | undefined;
  readonly savesTo: string | undefined;
  readonly options: ConvertOptions;
  /** The flags as they were given, for a description to repeat. */
  readonly flags: readonly string[];
}

const FLAGS = {
  output: { type: "string", short: "o" },
  to: { type: "string" },
  format: { type: "string" },
  options: { type: "string" },
  "save-options": { type: "string" },
  columns: { type: "string" },
  "skip-bad-lines": { type: "boolean" },
  "keep-bad-lines": { type: "boolean" },
  zone: { type: "string" },
  micros: { type: "boolean" },
  compression: { type: "string" },
  "keep-formulas": { type: "boolean" },
  threads: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

function asUsage<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new TypeError(`${what}${(error as Error).message.split(/\.\s/)[0]}. See byteconv --help.`);
  }
}

function optionsOf(text = "{}"): ConvertOptions["reader"] {
  const isFile = text.endsWith(".json") || (!/^\s*[{[]/.test(text) && existsSync(text));
  const given = asUsage("--options: ", () =>
    JSON.parse((isFile ? readFileSync(text, "utf8") : text).replace(/^\ufeff/, "")),
  );
  if (typeof given !== "object" || given === null || Array.isArray(given))
    throw new TypeError("--options must be a JSON object, or a .json file that holds one.");
  return given;
}

export function parseArguments(args: string[]): Request | "help" | "version" {
  const { values, positionals } = asUsage("", () =>
    parseArgs({ args, options: FLAGS, allowPositionals: true }),
  );
  if (values.help || values.version) return values.help ? "help" : "version";
  if (positionals.length === 0 && isatty(0))
    throw new TypeError("Give a file, or pipe one in. See byteconv --help.");
  if (values["skip-bad-lines"] && values["keep-bad-lines"])
    throw new TypeError("Give only one of --skip-bad-lines and --keep-bad-lines.");
  const converts = values.to !== undefined || values.output !== undefined;
  if (values["save-options"] !== undefined && !converts)
    throw new TypeError("--save-options needs a conversion. Give -o FILE or --to KIND.");
  return {
    paths: (positionals.length > 0 ? positionals : ["-"]).map((path) => (path === "-" ? STDIN : path)),
    converts,
    output: values.output === "-" ? undefined : values.output,
    savesTo: values["save-options"],
    options: {
      to: values.to as ConvertOptions["to"],
      format: values.format,
      reader: optionsOf(values.options),
      columns: values.columns?.split(","),
      badLines: values["skip-bad-lines"] ? "skip" : values["keep-bad-lines"] ? "keep" : "stop",
      zone: values.zone,
      micros: values.micros,
      compression: values.compression as ConvertOptions["compression"],
      keepFormulas: values["keep-formulas"],
      threads:
        values.threads === undefined
          ? undefined
          : /^\d+$/.test(values.threads)
            ? Number(values.threads)
            : NaN,
    },
    flags: Object.entries(values).map(([name, value]) =>
      value === true ? `--${name}` : `--${name}=${value}`,
    ),
  };
}
