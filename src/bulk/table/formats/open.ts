// Makes the format that the options ask for.

import type { ColumnOptions } from "../api.js";
import { check } from "../checks.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import type { Wanted } from "../spans.js";
import { apacheFormat } from "./access/apache.js";
import { AccessGrammar } from "./access/index.js";
import { nginxFormat } from "./access/nginx.js";
import { CsvFormat } from "./csv/index.js";
import type { Format } from "./format.js";
import type { Grammar } from "./grammar.js";
import { JsonGrammar } from "./jsonl/index.js";
import { LogFormat } from "./log.js";
import { LogfmtGrammar } from "./logfmt/index.js";

const CSV_OPTIONS = [
  "delimiter",
  "header",
  "quote",
  "escape",
  "emptyRows",
  "ragged",
  "decimal",
  "thousands",
] as const;

export function isLog({ format }: ColumnOptions): boolean {
  return format !== undefined && format !== "csv";
}

export function openFormat(
  options: ColumnOptions,
  lines: LineBuffer,
  reporter: Reporter,
  wanted: readonly Wanted[],
): Format {
  const { format } = options;
  if (!isLog(options)) return new CsvFormat(options, lines, reporter, wanted);
  for (const name of CSV_OPTIONS)
    check(options[name] === undefined, name, 'left out, as only the format "csv" has it');
  return new LogFormat(options, lines, reporter, openGrammar(format, reporter, wanted));
}

function openGrammar(format: unknown, reporter: Reporter, wanted: readonly Wanted[]): Grammar {
  if (format === "jsonl") return new JsonGrammar(reporter, wanted);
  if (format === "logfmt") return new LogfmtGrammar(reporter, wanted);
  const [[server, text] = [], other] = Object.entries(Object(format));
  const isAccessLog = (server === "nginx" || server === "apache") && typeof text === "string" && !other;
  check(isAccessLog, "format", '"csv", "jsonl", "logfmt", { nginx: string } or { apache: string }');
  return new AccessGrammar(reporter, wanted, server === "nginx" ? nginxFormat(text) : apacheFormat(text));
}
