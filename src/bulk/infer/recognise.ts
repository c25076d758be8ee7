// Finds the named log that some lines are from, and the fields that follow a combined access log's.

import { MAX_COUNT } from "../read/checks.js";
import type { Spec } from "../read/columns/column.js";
import type { ColumnSpec, ColumnSpecs } from "../table/api.js";
import { UNCLEAR_ZONES } from "../zone-names.js";
import type { NamedLog } from "./known-logs.js";
import { Sample } from "./sample.js";
import { isLevel, startOf } from "./starts.js";

/** A test looks at so much of a line. */
const MAX_TESTED = 4000;
/** The lines that pass a log's test must be over this share of its rows, and this share of the lines outside stack traces. */
const MIN_OF_ROWS = 0.5;
const MIN_OF_LINES = 0.2;
/** So many lines may be bad for each that passes. */
const MAX_BAD = 0.1;
const TRACE = /^(?:\s|#\d+ |at |Caused by: )/;

/** Whether a line would start a record in some other log. */
const startsRecord = (line: string): boolean =>
  line.startsWith('{"') || startOf(line, { readsZones: false }) !== undefined;

/** How many of the levels are some other word, which a pattern has taken from a line of another layout. */
async function countFalseLevels(
  options: NamedLog["options"],
  levels: readonly string[],
  passing: readonly string[],
): Promise<number> {
  const odd = levels.filter((level) => level.length > 1 && !isLevel(level));
  if (odd.length === 0) return 0;
  const own = new Set((await Sample.of(passing).read(options, "level")).texts);
  return odd.filter((level) => !own.has(level)).length;
}

/** An abbreviation with several meanings is for the user to settle, and does not make it another log. */
function withAnyZone(columns: ColumnSpecs): ColumnSpecs {
  const time = columns.time as Spec;
  if (!time.abbreviations) return columns;
  const abbreviations = { ...time.abbreviations, ...UNCLEAR_ZONES };
  return { ...columns, time: { ...time, abbreviations } as ColumnSpec };
}

/** A log's variant, if nearly all the records show that. */
export function variantFor(log: NamedLog, lines: readonly string[]): NamedLog {
  const passed = lines.filter((line) => log.variant?.test.test(line.slice(0, MAX_TESTED))).length;
  return passed > 0 && passed >= (1 - MAX_BAD) * lines.filter(startsRecord).length
    ? (log.variant as NamedLog)
    : log;
}

/** How many lines show a log, or 0 if it is in doubt. */
async function evidenceFor({ options, test }: NamedLog, lines: readonly string[]): Promise<number> {
  const passes = lines.map((line) => test.test(line.slice(0, MAX_TESTED)));
  const passing = lines.filter((_, n) => passes[n]);
  const passed = passing.length;
  if (passed === 0) return 0;
  const others = lines.filter((line, n) => !passes[n] && !TRACE.test(line));
  if (passed < MIN_OF_LINES * (passed + others.length)) return 0;

  // A file may start inside an entry, and end inside a line.
  const first = options.multiline ? passes.indexOf(true) : Number(!passes[0]);
  if (options.multiline && lines.slice(0, first).some(startsRecord)) return 0;
  const whole = lines.slice(first, passes[lines.length - 1] ? undefined : -1);
  // The warnings of a format inside the message are about what an application wrote.
  const strict = options.message === undefined;
  const trial = { ...options, columns: withAnyZone(options.columns), strict, maxLineLength: MAX_COUNT };
  const { rows, problems, texts } = await Sample.of(whole).read(trial, options.columns.level ? "level" : "");
  // The entries of another log would be joined to those of this one, with no problem.
  const starts = options.multiline ? others.filter(startsRecord).length : 0;
  const joined = starts - (rows + problems - passed) - Number(!passes[lines.length - 1]);
  const bad = problems + Math.max(joined, 0) + (await countFalseLevels(trial, texts, passing));
  return passed > MIN_OF_ROWS * rows && bad <= MAX_BAD * passed ? passed : 0;
}

/**
 * The name of the log that the lines are from, unless it is in doubt.
 * @param isInner Whether they are the messages of another format, which only a pattern can read.
 */
export async function findNamed(
  lines: readonly string[],
  named: Readonly<Record<string, NamedLog>>,
  isInner: boolean,
): Promise<string | undefined> {
  const own = isInner ? lines.map((message) => message.split("\n", 1)[0]) : lines;
  let best: string | undefined;
  let most = 0;
  for (const [name, log] of Object.entries(named)) {
    if (typeof log.options.format !== "object" || (isInner && log.options.message)) continue;
    const evidence = await evidenceFor(variantFor(log, own), own);
    if (evidence >= most) best = evidence > most ? name : undefined;
    most = Math.max(most, evidence);
  }
  return best;
}

const COMBINED =
  '<remote_addr:word> - <remote_user> [<time_local:%d/%b/%Y:%T %z>] "<request:quoted>" <status:word> <body_bytes_sent:word> "<http_referer:quoted>" "<http_user_agent:quoted>"';
const COMBINED_LINE =
  /^\S+ - [^"[]+ \[\d\d\/\w{3}\/[\d:]+ [+-]\d{4}\] "(?:[^"\\]|\\.)*" \d{3} (?:\d+|-)(?: "(?:[^"\\]|\\.)*"){2}(?= |$)/;
/** A field in quotes, in brackets, or bare. */
const EXTRA = /(")(?:[^"\\]|\\.)*"(?= |$)|(\[)[^[\]]*\](?= |$)|\S+/g;
const BARE = " ";
/** Any more stay in `rest`. */
const MAX_EXTRAS = 32;
/** The share of the lines that must be of the combined format. */
const MIN_COMBINED = 0.9;

function fieldFor(mark: string, n: number): string {
  const name = `extra_${n + 1}`;
  return mark === BARE ? `<${name}:word>` : mark === "[" ? `[<${name}>]` : `"<${name}:quoted>"`;
}

/** The patterns for a combined access log with more fields after it. What none of them names is `rest`. */
export function withExtras(lines: readonly string[]): string[] | undefined {
  /** How many lines have each shape, which is the mark that opens each of its extra fields. */
  const shapes = new Map<string, number>();
  let combined = 0;
  for (const line of lines.map((whole) => whole.slice(0, MAX_TESTED))) {
    const [head] = COMBINED_LINE.exec(line) ?? [];
    if (head === undefined) continue;
    combined++;
    const extras = [...line.slice(head.length).matchAll(EXTRA)].slice(0, MAX_EXTRAS);
    const shape = extras.map(([, quote, bracket]) => quote ?? bracket ?? BARE).join("");
    if (shape) shapes.set(shape, (shapes.get(shape) ?? 0) + 1);
  }
  if (shapes.size === 0 || combined < MIN_COMBINED * lines.length) return undefined;
  const [[commonest]] = [...shapes].sort(([, a], [, b]) => b - a);
  const fields = [COMBINED, ...[...commonest].map(fieldFor)];
  return fields.map((_, n) => `${fields.slice(0, fields.length - n).join(" ")} <rest>`);
}

const NGINX_ERROR = /^\d{4}\/\d\d\/\d\d [\d:]{8} \[[a-z]+\] \d+#\d+: /;
/** What the start scripts of nginx's image write. */
const SCRIPT = /^[\w/.-]+\.sh: /;

/** The patterns for nginx's access log and its errors in one stream, as its container writes them. Over `accessShare` must be access lines. */
export function withErrors(lines: readonly string[], accessShare: number): string[] | undefined {
  const [access, errors, scripts] = [COMBINED_LINE, NGINX_ERROR, SCRIPT].map((test) =>
    lines.filter((line) => test.test(line.slice(0, MAX_TESTED))),
  );
  const others = errors.length + scripts.length;
  if (
    access.length <= accessShare * lines.length ||
    others === 0 ||
    access.length + others < MIN_COMBINED * lines.length
  )
    return undefined;
  const own = withExtras(access) ?? [`${COMBINED} <rest>`];
  return [
    // The image's format has one more field.
    ...own.map((pattern) =>
      own.length === 2 ? pattern.replace("<extra_1:quoted>", "<http_x_forwarded_for:quoted>") : pattern,
    ),
    "<time_local:%Y/%m/%d %T> [<level:word>] <message>",
    "<script:word>: <message>",
  ];
}
