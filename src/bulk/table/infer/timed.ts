// Any other log whose entries start with a time. Each line suggests a pattern, and the common ones are tried.

import type { ColumnOptions } from "../api.js";
import { Sample } from "./sample.js";

export type Shape = Pick<ColumnOptions, "format" | "multiline">;

const LEVEL =
  "(?:trace|debug\\d?|dbg|info(?:rmation)?|inf|notice|note|warn(?:ing)?|wrn|error|err|severe|crit(?:ical)?|fatal|alert|emerg|panic|fine(?:r|st)?|verbose|log)";
const CLOCK = "\\d\\d?:\\d\\d:\\d\\d(?:[.,]\\d+)?";

/** What a time looks like, and the fields that may read it. If two both do, the sample has not shown the order. */
const TIMES: readonly (readonly [RegExp, ...string[]])[] = /* @__PURE__ */ (() =>
  [
    [`\\d{4}[-/]\\d\\d[-/]\\d\\d[T ]${CLOCK}(?:Z| ?[+-]\\d\\d:?\\d\\d| UTC| GMT)?`, ""],
    [
      `(?:\\w{3},? )?\\d\\d?[ /.-](?:[A-Za-z]{3}[ /-]|\\d\\d\\.)\\d{4}[ :]${CLOCK}(?: [+-]\\d{4}| UTC| GMT)?`,
      "",
    ],
    [`\\w{3} \\w{3} +\\d+ ${CLOCK} \\d{4}`, ""],
    [`\\w{3} +\\d+,? \\d{4} ${CLOCK}(?: [AP]M)?`, ""],
    [`[A-Z][a-z]{2} +\\d+ ${CLOCK}`, ""],
    [`\\d\\d?/\\d\\d?/\\d{4} ${CLOCK}(?: [AP]M)?`, "%m/%d/%Y ", "%d/%m/%Y "],
    [`\\d\\d-\\d\\d-\\d{4} ${CLOCK}`, "%m-%d-%Y ", "%d-%m-%Y "],
    // The stock layouts of Spark and of Hadoop's HDFS, which a level must bear out.
    [`\\d\\d/\\d\\d/\\d\\d ${CLOCK}(?= ${LEVEL} [\\w.$]+: )`, "%y/%m/%d "],
    [`\\d{6} \\d{6}(?= \\d+ ${LEVEL} )`, "%y%m%d %H%M%S"],
  ].map(([time, ...layouts]) => {
    const before = `^(?<before>(?:\\[?${LEVEL} *\\]?:? +(?:\\[[^\\]]*\\] )?|[\\w.:-]+ )??\\[?)`;
    const level = `(?<level>(?:[-|:] +)?(?:\\[ *${LEVEL} *\\]:?|${LEVEL}:?)(?= |\\t|$))?`;
    return [
      new RegExp(`${before}(?<time>${time})(?<after>\\]?[:,]?(?:[ \\t]+|$)|\\]|\\|)${level}`, "i"),
      ...layouts,
    ] as const;
  }))();

/** Entries must be this share of the lines. A kind of entry that is rarer among them gets no pattern of its own. */
const MIN_SHARE = 0.05;
/** So many entries must have a level for it to be a field. */
const LEVEL_SHARE = 0.9;

export function isLevel(word: string): boolean {
  return new RegExp(`^\\[?${LEVEL}\\]?:?$`, "i").test(word);
}

/** The patterns that a line suggests: up to the end of its time for each layout, and then its level. */
interface Suggestion {
  readonly heads: readonly string[];
  readonly level: string;
}

function suggest(line: string): Suggestion | undefined {
  for (const [expression, ...layouts] of TIMES) {
    const { before, time, after, level = "" } = expression.exec(line)?.groups ?? {};
    if (time === undefined) continue;
    const hasLevel = isLevel(before.split(/[ \]]/)[0]);
    const start = hasLevel
      ? before
          .replace(/\w+ */, (word) => `<level>${word.endsWith(" ") && before[0] !== "[" ? " " : ""}`)
          .replace(/ \[[^\]]*\] /, " [<thread>] ")
      : before.replace(/^[^[ ]+/, "<source>");
    const mark = /:\d\d([.,])\d/.exec(time)?.[1];
    const clock = /M$/i.test(time) ? `%I:%M:%S${mark ? `${mark}%f` : ""} %p` : `%T${mark ? `${mark}%f` : ""}`;
    const fields = layouts.map((layout) =>
      layout ? `<time:${layout}${layout.endsWith(" ") ? clock : ""}>` : "<time>",
    );
    return {
      heads: fields.map((field) => `${start}${field}${after}`.replace(/\s+/g, " ") + (after ? "" : " ")),
      level: hasLevel
        ? ""
        : level.replace(/\w+/, "<level>").replace(/\[ +/, "[").replace(/ +\]/, "]").replace(/ +/g, " "),
    };
  }
  return undefined;
}

/** The distinct keys that have at least a share of the items, with the commonest first. */
function common<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items)
    (groups.get(keyOf(item)) ?? (groups.set(keyOf(item), []).get(keyOf(item)) as T[])).push(item);
  return [...groups.values()]
    .filter(({ length }) => length >= MIN_SHARE * items.length)
    .sort((a, b) => b.length - a.length);
}

/** @param lines All of the sample, any line of which may show the order of a date. */
export async function findTimed(
  head: readonly string[],
  lines: readonly string[],
): Promise<Shape | undefined> {
  const entries = head.flatMap((line) => suggest(line) ?? []);
  if (entries.length === 0 || entries.length < MIN_SHARE * head.length) return undefined;
  const patterns: string[] = [];
  for (const group of common(entries, ({ heads }) => heads[0])) {
    // A time after some other word may well lie inside an entry.
    if (group[0].heads[0].startsWith("<source>") && 2 * group.length < head.length) continue;
    const start = await choose(group[0].heads, group[0].heads.length > 1 ? lines : head);
    if (start === undefined) continue;
    const levels = common(group, ({ level }) => level).filter(([{ level }]) => level);
    const leveled = levels.flat().length;
    if (leveled >= LEVEL_SHARE * group.length) {
      const texts = levels.map(([{ level }]) => level).sort((a, b) => b.length - a.length);
      patterns.push(...texts.map((level) => `${start}${level} <message>`));
    }
    // A later entry may lack a level in brackets or with a colon, but a bare level takes any word.
    if (!patterns.includes(`${start}<level> <message>`)) patterns.push(`${start}<message>`);
  }
  return patterns.length > 0
    ? { format: { pattern: patterns.length > 1 ? patterns : patterns[0] }, multiline: true }
    : undefined;
}

/** The one start of a pattern that reads the most times. */
async function choose(starts: readonly string[], lines: readonly string[]): Promise<string | undefined> {
  const sample = Sample.of(lines);
  const rows: number[] = [];
  for (const start of starts)
    rows.push(
      (await sample.read({ format: { pattern: `${start}<message>` }, columns: { time: "time" } })).table.rows,
    );
  const most = Math.max(...rows);
  return most > 0 && rows.indexOf(most) === rows.lastIndexOf(most) ? starts[rows.indexOf(most)] : undefined;
}
