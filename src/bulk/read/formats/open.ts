// Makes the format that the options ask for.

import type { ColumnOptions } from "../../table/api.js";
import { check, checkFlag } from "../checks.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import type { Wanted } from "../spans.js";
import { apacheFormat } from "./access/apache.js";
import { AccessGrammar } from "./access/index.js";
import { nginxFormat } from "./access/nginx.js";
import { CriWrapper } from "./containers/cri.js";
import { DockerWrapper } from "./containers/docker.js";
import { ContainerGrammar } from "./containers/index.js";
import { CONTAINER_FIELDS } from "./containers/wrapper.js";
import { CsvFormat } from "./csv/index.js";
import { DerivedFormat } from "./derived.js";
import type { Format } from "./format.js";
import type { Grammar } from "./grammar.js";
import { JsonGrammar } from "./jsonl/index.js";
import { LogFormat } from "./log.js";
import { LogfmtGrammar } from "./logfmt/index.js";
import { MESSAGE, MessageFormat } from "./message.js";
import { MultilineFormat } from "./multiline.js";
import { PatternGrammar } from "./pattern/index.js";
import { namesIn, parsePatterns } from "./pattern/parse.js";
import { SYSLOG_FIELDS, SyslogGrammar } from "./syslog/index.js";

const CSV_ONLY = 'left out, because only the format "csv" supports it';
export const CSV_OPTIONS = [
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
  const { format, message } = options;
  for (const name of isLog(options) ? CSV_OPTIONS : []) check(options[name] === undefined, name, CSV_ONLY);
  for (const { key, clock } of wanted) {
    check(clock === undefined || !isLog(options), `columns.${key}.clock`, CSV_ONLY);
    check(
      clock === undefined || typeof clock === "string" || Number.isInteger(clock),
      `columns.${key}.clock`,
      "a name or a field's index",
    );
  }
  const keepsLines = wanted.some(({ isLine }) => isLine);
  const outer = (own: readonly Wanted[]) => openRecords(options, lines, reporter, own, keepsLines);
  const open = (own: readonly Wanted[]) => {
    if (message === undefined) return outer(own);
    check(hasField(format, MESSAGE), "message", "left out, because the format has no field named message");
    return new MessageFormat(lines, reporter, own, {
      hasField: (name) => hasField(format, name),
      outer,
      inner: (inner) => openGrammar(message, "message", reporter, inner),
    });
  };
  const isDerived = keepsLines || wanted.some(({ clock }) => clock !== undefined);
  return isDerived ? new DerivedFormat(lines, wanted, isLog(options), open) : open(wanted);
}

function openRecords(
  options: ColumnOptions,
  lines: LineBuffer,
  reporter: Reporter,
  wanted: readonly Wanted[],
  keepsLines: boolean,
): Format {
  const { format } = options;
  const isMultiline = checkFlag(options.multiline, "multiline");
  let grammar: Grammar | undefined;
  if (format === "syslog") grammar = new SyslogGrammar(reporter, wanted);
  else if (format === "cri" || format === "docker")
    grammar = new ContainerGrammar(
      format === "cri" ? new CriWrapper() : new DockerWrapper(),
      lines,
      reporter,
      wanted,
      keepsLines,
    );
  else if (isLog(options)) grammar = openGrammar(format, "format", reporter, wanted);
  const entries = grammar instanceof SyslogGrammar || grammar instanceof PatternGrammar ? grammar : undefined;
  check(
    !isMultiline || entries?.canContinue,
    "multiline",
    "left out, because only syslog and a pattern that ends in a field such as <message> support it",
  );
  if (isMultiline && entries) return new MultilineFormat(options, lines, reporter, entries);
  return grammar
    ? new LogFormat(options, lines, reporter, grammar)
    : new CsvFormat(options, lines, reporter, wanted);
}

/** The one key of a format such as `{ nginx: "combined" }`, and its value. */
function entryOf(format: unknown): [kind?: string, given?: unknown] {
  const entries = Object.entries(Object(format));
  return entries.length === 1 ? entries[0] : [];
}

function openGrammar(
  format: unknown,
  option: "format" | "message",
  reporter: Reporter,
  wanted: readonly Wanted[],
): Grammar {
  if (format === "jsonl") return new JsonGrammar(reporter, wanted);
  if (format === "logfmt") return new LogfmtGrammar(reporter, wanted);
  const [kind, given] = entryOf(format);
  if (kind === "pattern")
    return new PatternGrammar(reporter, wanted, parsePatterns(given, `${option}.pattern`));
  const others = option === "format" ? '"csv", "syslog", "cri", "docker", ' : "";
  check(
    (kind === "nginx" || kind === "apache") && typeof given === "string",
    option,
    `${others}"jsonl", "logfmt", { pattern: string }, { nginx: string } or { apache: string }`,
  );
  return new AccessGrammar(reporter, wanted, kind === "nginx" ? nginxFormat(given) : apacheFormat(given));
}

/** Whether a format has a field of this name on its own, whatever its lines hold. */
function hasField(format: unknown, name: string): boolean {
  if (format === "syslog") return SYSLOG_FIELDS.includes(name);
  if (format === "cri" || format === "docker") return CONTAINER_FIELDS.includes(name);
  const [kind, given] = entryOf(format);
  return kind === "pattern" && namesIn(parsePatterns(given, "format.pattern")).includes(name);
}
