// How a line of a log starts: the table of times that are looked for, and the pattern that a line suggests.

import type { Spec } from "../read/columns/column.js";
import { COMMON_NAMES } from "../zone-names.js";
import { STOCK_LOGS } from "./known-logs.js";

/** A time and a level lie within so many characters. */
const MAX_START = 400;
const LEVEL =
  "(?:trace|debug\\d?|dbg|info(?:rmation)?|inf|notice|note|warn(?:ing)?|wrn|error|err|severe|crit(?:ical)?|fatal|alert|emerg|panic|fine(?:r|st)?|verbose|log)";
const CLOCK = "\\d\\d?:\\d\\d?:\\d\\d?(?:[.,]\\d+|:\\d{1,3})?(?: [AaPp][Mm]\\b)?";
const PLAIN_CLOCK = "\\d\\d?:\\d\\d:\\d\\d(?:[.,]\\d+)?(?!:?\\d)(?: [AaPp][Mm]\\b)?";
const OFFSET = "(?:Z| ?[+-]\\d\\d:?\\d\\d|[+-]\\d\\d| UTC| GMT)?";
const MONTH =
  "(?:[Jj][AaUu][NnLl]|F[Ee][Bb]|M[Aa][RrYy]|A[Pp][Rr]|A[Uu][Gg]|S[Ee][Pp]|O[Cc][Tt]|N[Oo][Vv]|D[Ee][Cc])";
const DAY = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)";
const COLOUR = "\\x1b\\[[\\d;]*m";
const SIGNED = /(?<=\d:\d\d:\d\d(?:[.,]\d+)?) [+-]\d\d:?\d\d(?= )/;
/** In place of a layout: a spelling that `<time>` reads, and seconds or milliseconds since 1970. */
const KNOWN = "";
const EPOCH = "epoch";
/** The field for what follows a time or a level inside its brackets. */
export const CONTEXT = "context";
/** Neither may run past the closing bracket. */
const [CHECKED_LEVEL, IN_BRACKET] = ["<level:[A-Za-z\\d]>", `<${CONTEXT}:[^[\\]]>] `];

/**
 * What a time looks like, and the layouts that may read it. Of those that start in one place, the first counts.
 * Those after `KNOWN` are for a time that an abbreviation follows.
 * In a layout, `~` stands for each mark between the date's numbers, and `@` for the clock as the line has it.
 */
const TIMES: readonly (readonly [shape: string, ...layouts: string[]])[] = /* @__PURE__ */ (() => [
  [`\\d{4}-\\d\\d-\\d\\d ${PLAIN_CLOCK}(?= GMT[+-]\\d{4})`, "%F @"],
  // Postgres, in a zone that has no abbreviation.
  [`\\d{4}-\\d\\d-\\d\\d ${PLAIN_CLOCK} [+-]\\d\\d(?= \\[| [A-Z]+:)`, "%F @ %z"],
  [`\\d{4}(?:-\\d\\d-|/\\d\\d/)\\d\\d(?:T| +)${PLAIN_CLOCK}${OFFSET}`, KNOWN, "%Y~%m~%d~@"],
  [
    `(?:${DAY}, )?\\d\\d?(?: ${MONTH} |-${MONTH}-|\\.\\d\\d\\.)\\d{4} ${PLAIN_CLOCK}${OFFSET}`,
    KNOWN,
    "%d~%b~%Y~@",
    "%a~%d~%b~%Y~@",
    "%d~%m~%Y~@",
  ],
  [`\\d\\d/${MONTH}/\\d{4}:\\d\\d:\\d\\d:\\d\\d [+-]\\d{4}`, KNOWN],
  [`\\d{8}T\\d{6}(?:[.,]\\d+)?${OFFSET}`, KNOWN],
  [`${DAY} ${MONTH} +\\d+ ${PLAIN_CLOCK} \\d{4}`, KNOWN, "%a %b %e @ %Y"],
  [`${DAY} ${MONTH} +\\d+ ${CLOCK} (?:[A-Z]{3,5}|[+-]\\d+) \\d{4}`, "%a %b %e @ %Z %Y"],
  [`${DAY} ${MONTH} +\\d+ \\d{4} ${CLOCK}`, "%a %b %e %Y @"],
  [`(?:19|20)\\d\\d ${MONTH} +\\d+ ${CLOCK}`, "%Y %b %e @"],
  [`${MONTH} +\\d+,? \\d{4} ${PLAIN_CLOCK}`, KNOWN, "%b~%e~%Y~@"],
  [`${MONTH} +\\d+ ${PLAIN_CLOCK} (?:199|20[0-4])\\d\\b`, "%b %e @ %Y"],
  [`${MONTH} +\\d+ ${PLAIN_CLOCK}`, KNOWN, "%b %e @"],
  [`\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?(?: - |,? +|[-T_:])${CLOCK}`, "%Y~%m~%d~@"],
  [`(?:19|20)\\d{6}[- ]${CLOCK}`, "%Y%m%d~@"],
  [`\\d\\d?[-/ ]${MONTH}[-/ ]\\d{4}[ :]${CLOCK}`, "%d~%b~%Y~@"],
  [`\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}(?: - |,? +|-)${CLOCK}`, "%m~%d~%Y~@", "%d~%m~%Y~@"],
  // The stock layouts of Spark, of Hadoop's HDFS and of old MySQL, which a level must bear out.
  [`\\d\\d/\\d\\d/\\d\\d ${CLOCK}(?= [A-Z]{4,5} (?:[A-Z]|\\w+\\.)[\\w.$]+: )`, "%y/%m/%d @"],
  ["\\d{6} \\d{6}(?= \\d+ [A-Z]{4,5} )", "%y%m%d %H%M%S"],
  [`\\d{6} +${CLOCK}(?= \\[[A-Z]\\w+\\] )`, "%y%m%d @"],
  [`\\d\\d?[-/.]\\d\\d?[-/.]\\d\\d,? +${CLOCK}`, "%y~%m~%d~@", "%m~%d~%y~@", "%d~%m~%y~@"],
  [`\\d\\d[-/.]\\d\\d(?: +|\\|)${CLOCK}`, "%m~%d~@", "%d~%m~@"],
  [CLOCK, "@"],
  ["1[0-8]\\d{8}(?:\\d{3}|\\.\\d+)?(?=[\\]:]? .*[A-Za-z])", EPOCH],
])();

const EXPRESSIONS = /* @__PURE__ */ (() => ({
  /** A time may follow a few words, or any short text and a bracket. A delimiter before it would show a table. */
  start: new RegExp(
    `^((?:${COLOUR})*(?:\\w+="?|(?:[^\\s,;"]{1,60} +){0,5}?|[^\\s"][^\\t"]{0,80}? (?=\\[))(?:${COLOUR})*[[(*.]?)(?:${TIMES.map(([shape]) => `(${shape})`).join("|")})(?!\\w| [ap]\\.m\\.)`,
  ),
  /** What a layout can read after its clock: an offset, or an abbreviation. */
  offset: new RegExp(
    `^(?:( ?| GMT)[+-]\\d\\d:?\\d\\d|( ?)(?:Z|UTC|GMT)|( )(?:${COMMON_NAMES.join("|")}))(?![\\w+-])`,
  ),
  /** A zone's name, and what parts a time from the rest. */
  after: new RegExp(
    `^(?: ((?:Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Etc|Europe|Indian|Pacific|US)/[\\w/+-]+)(?=\\]))?(?:${COLOUR})*(?:[\\])"]?(?:${COLOUR})*[:,]?(?:[ \\t]+(?:[-|] +)?|$)|[\\]|])`,
  ),
  level: new RegExp(
    `^((?:${COLOUR}| )*[[<]? *)(?:${LEVEL})((?: *${COLOUR})*(?: *[\\]>|]:?|[:/]|(?= |\\t|$))(?:[ \\t]+(?:[-|] +)?|$)?)`,
    "i",
  ),
  leadingLevel: new RegExp(`^(\\[?) *${LEVEL}( *\\])?(:?) +(\\[[^\\]]*\\] +)?(\\[?)$`, "i"),
  onlyLevel: new RegExp(`^\\[?${LEVEL}\\]?:?$`, "i"),
  colours: new RegExp(COLOUR, "g"),
}))();

/** What follows a time, without the field for the rest of its bracket. */
export const unclosed = (tail: string): string =>
  tail.replace(CHECKED_LEVEL, "<level>").replace(IN_BRACKET, "");

export function isLevel(word: string): boolean {
  return EXPRESSIONS.onlyLevel.test(word);
}

export interface Start {
  /** For each layout that may read it: the pattern up to the end of the time. A stock log has its whole pattern. */
  readonly heads: readonly string[];
  /** What follows in the pattern, before the message: with no level, and with the line's level if it has one. */
  readonly plain?: string;
  readonly leveled?: string;
  /** Whether other words come before the time, so that it may well lie inside an entry. */
  readonly isLate?: boolean;
  /** Whether milliseconds follow a colon and lack their leading zeros, so that they are no fraction. */
  readonly hasShortMillis?: boolean;
  /** Whether its time has an offset. A signed number after a space may start the message instead. */
  readonly offset?: "signed" | "sure";
  /** The abbreviation after its time. */
  readonly abbreviation?: string;
  /** What the time's column needs: the zone that the line names, or the unit of a number. */
  readonly column?: Partial<Spec>;
}

/** Text of a line as text of a pattern. Colours differ from line to line. */
const literal = (text: string): string =>
  text.replace(EXPRESSIONS.colours, "\x1b[<_>m").replace(/[ \t]+/g, " ");

function patternBefore(before: string): string {
  const [, open, close = "", colon, thread, bracket] = EXPRESSIONS.leadingLevel.exec(before) ?? [];
  if (open !== undefined)
    return `${open}<level>${close.trim()}${colon} ${thread ? "[<thread>] " : ""}${bracket}`;
  if (/^[\w.-]+ +\| +\[?$/.test(before)) return `<service> | ${before.endsWith("[") ? "[" : ""}`;
  if (!/ /.test(before)) return literal(before);
  if (/^[^[]* \[$/.test(before)) return "<source> [";
  let n = 0;
  return literal(before.replace(/\S+(?= )/g, () => (n++ > 0 ? `<source_${n}>` : "<source>")));
}

function fieldFor(layout: string, time: string): string {
  if (layout === KNOWN || layout === EPOCH) return layout ? "<timestamp>" : "<time>";
  // A fourth number after a colon is milliseconds.
  const found = /(?<!\d)\d\d?:\d\d?:\d\d?(?:([.,:])\d+)?( [AP]M)?/i.exec(time);
  const [, mark, half] = found ?? [];
  const marks = time.slice(0, found?.index).match(/[^A-Za-z\d]+|(?<=\d)T/g) ?? [];
  const clock = `${half ? "%I:%M:%S" : "%T"}${mark ? `${mark}%f` : ""}${half ? " %p" : ""}`;
  return `<time:${layout.replace(/~/g, () => literal(marks.shift() ?? "")).replace("@", clock)}>`;
}

function epochColumn(number: string): Partial<Spec> {
  return { type: /\.\d{4}/.test(number) ? "time64" : "time", unit: /\d{13}/.test(number) ? "ms" : "s" };
}

/** What may be a part of the time after its clock: an abbreviation, and a signed number after a space. */
export interface Zones {
  readonly readsZones: boolean;
  readonly ignoresSigned?: boolean;
}

export function startOf(wholeLine: string, { readsZones, ignoresSigned }: Zones): Start | undefined {
  const stock = STOCK_LOGS.starts.find(({ test }) => test.test(wholeLine.slice(0, MAX_START)))?.format
    .pattern;
  if (stock) return { heads: [stock] };
  const line = wholeLine.slice(0, MAX_START).replace(SIGNED, ignoresSigned ? " x" : "$&");
  const [whole = "", before = "", ...times] = EXPRESSIONS.start.exec(line) ?? [];
  if (!whole) return undefined;
  const index = times.findIndex(Boolean);
  const [, ...all] = TIMES[index];
  const zoneWord = EXPRESSIONS.offset.exec(line.slice(whole.length));
  // A log in GMT may go on in BST.
  const isGmt = readsZones && all.length > 1 && all[0] === KNOWN && whole.endsWith(" GMT");
  const isNamed = readsZones && all.length > 1 && zoneWord?.[3] !== undefined;
  // `<time>` would take the number.
  const isPlain =
    ignoresSigned && all.length > 1 && /:[\d.,]+(?: [AP]M)?$/i.test(whole) && !/[+-]\d\d:\d\d$/.test(whole);
  const bare = all[0] !== KNOWN ? all : isNamed || isGmt || isPlain ? all.slice(1) : [KNOWN];
  const [offset = "", gap, wordGap, nameGap] = isGmt
    ? ["", undefined, undefined, " "]
    : ((bare[0].endsWith("@") || isNamed) && zoneWord) || [];
  const layouts = bare.map((layout) =>
    offset || isGmt ? `${layout}${gap ?? wordGap ?? nameGap}${nameGap ? "%Z" : "%z"}` : layout,
  );
  const rest = line.slice(whole.length + offset.length);
  const [after, zone] = EXPRESSIONS.after.exec(rest) ?? [];
  if (after === undefined) return undefined;
  const lead = patternBefore(before);
  const isLate = lead.includes("<source");
  // Alone, a clock is too common inside a message.
  if (isLate && bare[0] === "@") return undefined;
  const [, open, close] =
    (!lead.includes("<level>") && EXPRESSIONS.level.exec(rest.slice(after.length))) || [];
  // A field skips the blanks around it, so those that pad a level are left out.
  const level =
    open !== undefined &&
    `${open.replaceAll(" ", "")}<level>${close.replace(/^ +(?=[^ |-])|^ +(?=\|\S)/, "")}`;
  const spaced = (text: string) => literal(/[\]|/]$/.test(text) ? text : `${text} `);
  // A message must not start inside a bracket, so the rest of the bracket is a field.
  const closed = (text: string) => {
    const head = (lead + text).replaceAll("\x1b[", "");
    const isOpen = head.lastIndexOf("[") > head.lastIndexOf("]") && rest.includes("]");
    return isOpen ? spaced(text).replace("<level>", CHECKED_LEVEL) + IN_BRACKET : spaced(text);
  };
  return {
    heads: layouts.map((layout) => lead + fieldFor(layout, times[index])),
    plain: level ? spaced(after) : closed(after),
    leveled: level ? closed(after + level) : undefined,
    isLate,
    offset: / [+-]\d\d:?\d\d$/.test(whole + offset)
      ? "signed"
      : /(\dZ|[+-]\d\d:?\d\d| [A-Z]{3,4})$/.test(whole + offset)
        ? "sure"
        : undefined,
    abbreviation: isGmt ? "GMT" : nameGap && offset.trim(),
    hasShortMillis: /(?<!\d)\d\d?(:\d\d?){3}$/.test(times[index]),
    column: layouts[0] === EPOCH ? epochColumn(times[index]) : zone ? { zone } : undefined,
  };
}
