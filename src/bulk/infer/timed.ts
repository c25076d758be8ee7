// Any other log whose entries start with a time. Each line suggests a pattern, and those that read well are kept.

import { ZoneRules } from "../../time/zone-rules.js";
import type { Spec } from "../read/columns/column.js";
import type { ColumnOptions } from "../table/api.js";
import { offsetsFor } from "../zone-names.js";
import { Sample } from "./sample.js";
import { type Start, startOf, unclosed, type Zones } from "./starts.js";

export interface LogOptions extends Pick<ColumnOptions, "format" | "multiline" | "comment"> {
  /** What the column of the time needs beyond its field. */
  readonly time?: Partial<Spec>;
}

/** Entries must be this share of the lines that are not indented. So must a kind whose time comes late, to get a pattern. */
const MIN_SHARE = 0.05;
/** So many entries must have a level for it to be a field. */
const LEVEL_SHARE = 0.9;
const MAX_KINDS = 8;
/** A kind is tried on so many lines, unless its date's order is open. */
const TRIAL_LINES = 100;
const TRIAL_LENGTH = 2000;
/** logcat marks the start of each of its buffers with this. */
const LOGCAT_MARK = "--------- ";

interface Entry extends Start {
  readonly line: string;
}

/** The items by their key, with the commonest first. */
function grouped<T>(items: readonly T[], keyOf: (item: T) => string | undefined): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined && !groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

export async function findTimed(lines: readonly string[], zoning: Zones): Promise<LogOptions | undefined> {
  const { readsZones, ignoresSigned } = zoning;
  const flush = lines.filter((line) => !/^\s/.test(line));
  const entries = flush.flatMap((line) => {
    const start = startOf(line, zoning);
    return start ? [{ ...start, line: line.slice(0, TRIAL_LENGTH) }] : [];
  });
  const abbreviations = entries.flatMap(({ abbreviation }) => abbreviation ?? []);
  // After only a few times, such a word starts the message.
  if (readsZones && abbreviations.length > 0 && 2 * abbreviations.length < entries.length)
    return findTimed(lines, { ignoresSigned, readsZones: false });
  const located = entries.filter(({ offset }) => offset);
  if (
    !ignoresSigned &&
    2 * located.length <= entries.length &&
    located.some(({ offset }) => offset === "signed")
  )
    return findTimed(lines, { readsZones, ignoresSigned: true });
  const offsets = readsZones ? offsetsFor(abbreviations) : undefined;
  const early = entries.filter(({ isLate }) => !isLate);
  if (early.length < MIN_SHARE * flush.length && 2 * entries.length < flush.length) return undefined;

  // Even a rare kind of entry gets a pattern, or it would continue the entry before it.
  const kinds = grouped(entries, ({ heads }) => heads[0]).filter(
    (kind, n) =>
      (n === 0 || !isVague(kind[0].heads[0])) &&
      (!kind[0].isLate || kind[0].leveled || kind.length >= MIN_SHARE * flush.length) &&
      // A number after syslog's time is its year only if nearly every entry has one.
      (!/<time:%b %e \S+ %Y>/.test(kind[0].heads[0]) || kind.length >= LEVEL_SHARE * entries.length),
  );
  const zones = [...new Set(entries.flatMap(({ column }) => column?.zone ?? []))];
  const patterns: string[] = [];
  // A column has only one zone.
  const isUnclear = zones.length > 1 || zones.some((zone) => !ZoneRules.of(zone));
  let time: LogOptions["time"] = isUnclear ? { type: "text" } : zones[0] ? { zone: zones[0] } : undefined;
  for (const kind of kinds.slice(0, MAX_KINDS)) {
    const heads = await bestHeads(kind);
    if (heads.length === 0) continue;
    const own = patternsOf(heads[0], kind);
    patterns.push(
      ...new Set(isUnclear ? own.map((text) => text.replace(/ \w+\/[\w/+-]+\]/, " <zone>]")) : own),
    );
    // With no date, or none whose order the sample shows, the time stays as it is written.
    if (heads.length > 1 || heads[0].includes("<time:%T")) time = { type: "text" };
    else time ??= kind[0].column;
    if (isVague(heads[0])) break;
  }
  if (patterns.length === 0) return undefined;
  // `<time>` would take such a line too, and leave its zone to the message.
  if (readsZones) patterns.sort((a, b) => +b.includes("%Z") - +a.includes("%Z"));
  if (ignoresSigned) patterns.sort((a, b) => +a.includes("<time>") - +b.includes("<time>"));
  const isLogcat = patterns[0].includes("<tag>") && lines.some((line) => line.startsWith(LOGCAT_MARK));
  return {
    format: { pattern: patterns.length > 1 ? patterns : patterns[0] },
    ...(!patterns[0].includes("<timestamp>") && { multiline: true }),
    ...(isLogcat && { comment: LOGCAT_MARK }),
    time: offsets && time?.type !== "text" ? { ...time, abbreviations: offsets } : time,
  };
}

/** A number or a clock shows an entry only where nothing else does. */
function isVague(head: string): boolean {
  return /<timestamp>|<time:%[TI]/.test(head);
}

/** Those of a kind's heads that read the most times. */
async function bestHeads(kind: readonly Entry[]): Promise<string[]> {
  // Milliseconds with no leading zeros are a field of their own.
  const isShort = kind.some(({ hasShortMillis }) => hasShortMillis);
  const heads = kind[0].heads.map((head) => (isShort ? head.replace(":%f>", ">:<millis>") : head));
  // Any offset will do to try a layout.
  const abbreviations = Object.fromEntries(
    kind.flatMap(({ abbreviation }) => (abbreviation ? [[abbreviation, "Z"]] : [])),
  );
  const isOpen = heads.length > 1;
  const sample = Sample.of((isOpen ? kind : kind.slice(0, TRIAL_LINES)).map(({ line }) => line));
  const rows: number[] = [];
  for (const head of heads) {
    const format = { pattern: patternsOf(head, kind) };
    rows.push(
      (
        await sample.read({
          format,
          columns: isOpen ? { time: { type: "time", abbreviations } } : { line: "line" },
        })
      ).rows,
    );
  }
  return heads.filter((_, n) => rows[n] > 0 && rows[n] === Math.max(...rows));
}

function patternsOf(head: string, kind: readonly Entry[]): string[] {
  if (kind[0].plain === undefined) return [head];
  const levels = grouped(kind, ({ leveled }) => leveled);
  const leveled =
    levels.flat().length >= LEVEL_SHARE * kind.length ? levels.map(([entry]) => entry.leveled as string) : [];
  // A level with nothing around it takes any word, so it stands for all its kind. Any other may be absent.
  const plain = grouped(kind, (entry) => entry.plain).map(([entry]) => entry.plain as string);
  const tails = [
    ...leveled.slice(0, MAX_KINDS),
    ...plain.slice(0, MAX_KINDS).filter((tail) => !leveled.includes(`${tail}<level> `)),
  ];
  // The longer tail is the stricter one, and comes first.
  const lengthOf = (tail: string) => unclosed(tail).length + (tail === unclosed(tail) ? 0 : "x]".length);
  return [...new Set([...tails, ...tails.map(unclosed)])]
    .sort((a, b) => lengthOf(b) - lengthOf(a))
    .map((tail) => `${head}${tail}<message>`);
}
