// Chooses among the stock logs. A format is judged by how many lines of the sample it reads.

import { Holds } from "../kernel/settings/keyed.js";
import { MAX_COUNT } from "../read/checks.js";
import type { Grammar } from "../read/formats/grammar.js";
import { openGrammar } from "../read/formats/open.js";
import { LineBuffer } from "../read/input/line-buffer.js";
import { Reporter } from "../read/reporter.js";
import type { ColumnOptions } from "../table/api.js";
import { encodeLong } from "../utf8.js";
import { type Checks, COMPOSE, STOCK_LOGS, type StockLog } from "./known-logs.js";
import type { Mode } from "./modes.js";
import { Sample } from "./sample.js";
import { isLevel } from "./starts.js";
import { findTimed, type LogOptions } from "./timed.js";

const grammars: Record<string, Grammar> = {};
/** A test looks at so much of each end of a line. */
const MAX_TESTED = 2000;

/** The keys of a line, with their values' places. */
export function membersIn(format: "logfmt" | "prose", line: string) {
  const bytes = encodeLong(line);
  const options = { columns: {}, onWarning() {} };
  grammars[format] ??= openGrammar(format, new Reporter(options, new LineBuffer(options)), []);
  return [...(grammars[format].membersOf?.(bytes, 0, bytes.length) ?? [])];
}

function isLogfmt(line: string): boolean {
  if (!/^\s*[\w.@"-][^\s=,;]*=/.test(line)) return false;
  const members = membersIn("logfmt", line);
  const flags = members.filter(([, { holds }]) => holds === Holds.Flag);
  return (
    flags.length <= Math.max(members.length / 4, 1) && flags.every(([key]) => !/^\d\d?:\d/.test(`${key}`))
  );
}

/** Any line that starts with a time would fit, so its host must be no level, and an ISO time needs a program's name too, and no sentence. */
function isSyslog(line: string): boolean {
  if (/^<\d{1,3}>/.test(line)) return true;
  const [, host] = /^\d{4}-\d\d-\d\dT\S+ +([\w.:-]*\w) +[^\s:[]+(?:\[[^\]]*\])?:(?: |$)/.exec(line) ?? [];
  if (/^\S+Z +[A-Z][a-z]+ +[^\s[]+:/.test(line)) return false;
  const [, second] = /^\w{3} +\d+ \d\d:\d\d:[\d.]+ +(\S+)/.exec(line) ?? [];
  return (second ?? host) !== undefined && !isLevel(second ?? host);
}

const CHECKS: Checks = { isLogfmt, isSyslog };

/** A format must read this share of the lines. */
const MIN_SHARE = 0.5;
/** A later format must read this much more to win. */
const MARGIN = 0.02;

/** The share of the lines that a format reads with no warning. */
async function shareOf(
  { format, test }: StockLog,
  lines: readonly string[],
  least: number,
  mode: Mode,
): Promise<number> {
  const ends = (line: string) =>
    line.length > 2 * MAX_TESTED ? line.slice(0, MAX_TESTED) + line.slice(-MAX_TESTED) : line;
  const likely: string[] = [];
  for (const [n, line] of lines.entries()) {
    if (typeof test === "function" ? test(ends(line), CHECKS) : test.test(ends(line))) likely.push(line);
    else if (likely.length + lines.length - n - 1 < least * lines.length) return 0;
  }
  const { problems } = await Sample.of(likely).read({
    format,
    columns: { line: "line" },
    strict: format !== "logfmt",
    maxLineLength: MAX_COUNT,
    warnUnread: format === "docker",
    nonFinite: mode.hears.includes("nonFinite"),
  });
  return (likely.length - problems) / lines.length;
}

export async function findLog(lines: readonly string[], mode: Mode): Promise<LogOptions | undefined> {
  // The indented lines of a stack trace say nothing of the format.
  const flush = lines.filter((line) => !/^\s+[^\s{]/.test(line));
  let best: LogOptions | undefined;
  let most = 0;
  for (const known of flush.length > 0 ? STOCK_LOGS.formats : []) {
    const least = Math.max(MIN_SHARE, most + MARGIN);
    const share = await shareOf(known, flush, least, mode);
    if (share < least) continue;
    const multiline = known.format === "syslog" && flush.length < lines.length;
    best = { format: known.format, ...(multiline && { multiline }) };
    most = share;
  }
  if (Object(best?.format).pattern !== COMPOSE) return best;
  // Only some of its services may write a time.
  const timed = await findTimed(lines, mode);
  const patterns = [Object(timed?.format).pattern ?? []]
    .flat()
    .filter((pattern) => /^<service> \| \[?<time[>:]/.test(pattern));
  return patterns.length > 0 ? { format: { pattern: [...patterns, COMPOSE] }, time: timed?.time } : best;
}

/** What `kubectl logs --prefix` writes, if its lines have no time. */
export async function findPrefixed(lines: readonly string[], mode: Mode): Promise<LogOptions | undefined> {
  const known = STOCK_LOGS.prefixed;
  return (await shareOf(known, lines, MIN_SHARE, mode)) >= MIN_SHARE ? { format: known.format } : undefined;
}

/** The first format that reads every message, or else the one that reads the most, if that is enough. */
export async function findInner(messages: readonly string[], mode: Mode): Promise<ColumnOptions["message"]> {
  const lines = messages.filter((message) => !message.includes("\n"));
  let best: StockLog | undefined;
  let least = (mode.minMessageShare * messages.length) / lines.length;
  for (const known of [...STOCK_LOGS.formats, ...STOCK_LOGS.starts]) {
    const share = known.isInner && least <= 1 ? await shareOf(known, lines, least, mode) : 0;
    if (!(share >= least)) continue;
    best = known;
    least = share === 1 ? Infinity : Math.min(share + MARGIN, 1);
  }
  return best?.format as ColumnOptions["message"];
}
