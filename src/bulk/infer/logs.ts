// The table of known logs. A format is judged by how many lines of the sample it reads.

import { Holds } from "../kernel/settings/keyed.js";
import { MAX_COUNT } from "../read/checks.js";
import type { Grammar } from "../read/formats/grammar.js";
import { openGrammar } from "../read/formats/open.js";
import { LineBuffer } from "../read/input/line-buffer.js";
import { Reporter } from "../read/reporter.js";
import type { ColumnOptions } from "../table/api.js";
import { encodeLong } from "../utf8.js";
import { Sample } from "./sample.js";
import { isLevel, KLOG } from "./starts.js";
import { findTimed, type Shape } from "./timed.js";

interface Known extends Pick<Shape, "format"> {
  /** A line must pass this too, where the format alone would take lines of another kind. It also spares most trials. */
  readonly test: RegExp | ((line: string) => boolean);
  /** Whether it can read a message inside another format. */
  readonly isInner?: boolean;
}

const COMBINED =
  '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"';
const COMPOSE = "<service> | <message>";
const ACCESS = /^\S+ .* \[\d\d\/\w+\/\d{4}:/;

const state: { logfmt?: Grammar } = {};
/** A test looks at so much of each end of a line. */
const MAX_TESTED = 2000;

function isLogfmt(line: string): boolean {
  if (!/^\s*[\w.@"-][^\s=,;]*=/.test(line)) return false;
  const bytes = encodeLong(line);
  const options = { columns: {}, onWarning() {} };
  state.logfmt ??= openGrammar("logfmt", new Reporter(options, new LineBuffer(options)), []);
  const members = [...(state.logfmt.membersOf?.(bytes, 0, bytes.length) ?? [])];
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

/** Of two that read about as many lines, the first wins. */
const KNOWN: readonly Known[] = /* @__PURE__ */ (() => [
  {
    format: "docker",
    test: (line: string) => /^\{"log":"/.test(line) && /,"stream":"\w+","time":"[^"]+"\}$/.test(line),
  },
  { format: "jsonl", test: /^\s*[[{]/, isInner: true },
  { format: "cri", test: /^\S+ std(out|err) [FP]\b/ },
  ...[{ nginx: "combined" }, ...["combined", "common", "vhost_combined"].map((apache) => ({ apache }))].map(
    (format) => ({ format, test: ACCESS, isInner: true }),
  ),
  // Servers also add timings after the combined format, which must not get these names.
  { format: { apache: "combinedio" }, test: / \[\d\d\/.*" (\d+|-) (\d+|-)\s*$/, isInner: true },
  {
    format: { nginx: `${COMBINED} "$http_x_forwarded_for"` },
    test: /^\S+ - .* \[\d\d\/.*" "(?!\d+(\.\d+)?"\s*$)[^"]*"\s*$/,
    isInner: true,
  },
  {
    format: {
      pattern:
        '<remote_addr> <remote_logname> <remote_user> [<time>] "<request:quoted>" <status> <body_bytes_sent> <rest>',
    },
    test: /^\S+ \S+ \S+ \[\d\d\/\w+\/\d{4}:/,
  },
  { format: "syslog", test: isSyslog },
  { format: "logfmt", test: isLogfmt, isInner: true },
  { format: { pattern: COMPOSE }, test: /^[a-z][\w.-]*([-_]\d+ +\|| +\|(?!.* \| ))( |$)/i },
])();

/** A format must read this share of the lines. */
const MIN_SHARE = 0.5;
/** A later format must read this much more to win. */
const MARGIN = 0.02;

/** The share of the lines that a format reads with no warning. */
async function shareOf({ format, test }: Known, lines: readonly string[], least: number): Promise<number> {
  const ends = (line: string) =>
    line.length > 2 * MAX_TESTED ? line.slice(0, MAX_TESTED) + line.slice(-MAX_TESTED) : line;
  const likely: string[] = [];
  for (const [n, line] of lines.entries()) {
    if (typeof test === "function" ? test(ends(line)) : test.test(ends(line))) likely.push(line);
    else if (likely.length + lines.length - n - 1 < least * lines.length) return 0;
  }
  const { problems } = await Sample.of(likely).read({
    format,
    columns: { line: "line" },
    strict: format !== "logfmt",
    maxLineLength: MAX_COUNT,
    warnUnread: format === "docker",
  });
  return (likely.length - problems) / lines.length;
}

export async function findLog(lines: readonly string[], readsZones: boolean): Promise<Shape | undefined> {
  // The indented lines of a stack trace say nothing of the format.
  const flush = lines.filter((line) => !/^\s+[^\s{]/.test(line));
  let best: Shape | undefined;
  let most = 0;
  for (const known of flush.length > 0 ? KNOWN : []) {
    const least = Math.max(MIN_SHARE, most + MARGIN);
    const share = await shareOf(known, flush, least);
    if (share < least) continue;
    const multiline = known.format === "syslog" && flush.length < lines.length;
    best = { format: known.format, ...(multiline && { multiline }) };
    most = share;
  }
  if (Object(best?.format).pattern !== COMPOSE) return best;
  // Only some of its services may write a time.
  const timed = await findTimed(lines, readsZones);
  const patterns = [Object(timed?.format).pattern ?? []]
    .flat()
    .filter((pattern) => /^<service> \| \[?<time[>:]/.test(pattern));
  return patterns.length > 0 ? { format: { pattern: [...patterns, COMPOSE] }, time: timed?.time } : best;
}

/** What `kubectl logs --prefix` writes, if its lines have no time. */
export async function findPrefixed(lines: readonly string[]): Promise<Shape | undefined> {
  const known = { format: { pattern: "[<source>] <message>" }, test: /^\[[a-z]+\/[\w.-]+\/[\w.-]+\]( |$)/ };
  return (await shareOf(known, lines, MIN_SHARE)) >= MIN_SHARE ? { format: known.format } : undefined;
}

/** The format that reads every message, or else, if that is enough, the one that reads the most and at least half. */
export async function findInner(
  messages: readonly string[],
  allowsMisfits: boolean,
): Promise<ColumnOptions["message"]> {
  const lines = messages.filter((message) => !message.includes("\n"));
  let best: Known | undefined;
  let least = ((allowsMisfits ? MIN_SHARE : 1) * messages.length) / lines.length;
  for (const known of [...KNOWN, { format: { pattern: KLOG[1] }, test: KLOG[0], isInner: true }]) {
    const share = known.isInner && least <= 1 ? await shareOf(known, lines, least) : 0;
    if (!(share >= least)) continue;
    best = known;
    least = share === 1 ? Infinity : Math.min(share + MARGIN, 1);
  }
  return best?.format as ColumnOptions["message"];
}
