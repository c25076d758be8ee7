// What a strftime pattern writes: how wide it is, which parts of a time it has, and how a column reads it.
// Besides strftime's directives, `%3s` and `%6s` count milliseconds and microseconds, and `%3f` and `%6f` are fractions.

import { TimeLayout } from "../../../../index.js";
import type { TimeUnit } from "../../../table/api.js";
import type { Hint } from "../../spans.js";

/** The parts of a time, as bits. */
export const enum Has {
  Year = 1,
  Month = 2,
  Day = 4,
  Weekday = 8,
  Hour = 16,
  HalfDay = 32,
  Minute = 64,
  Second = 128,
  Fraction = 256,
  Zone = 512,
  /** Something that no layout reads, such as the number of the week. */
  Other = 1024,
  Instant = Year | Month | Day | Weekday | Hour | HalfDay | Minute | Second | Zone,
}

/** A run of a time's text, and the character that ends it. */
export interface Stretch {
  minWidth: number;
  literal: string;
}

const TOKEN = /%([-_0^#]*)(\d*)[EO]?(:?.)|./gsu;
/** As the C locale writes them, which is Apache's. */
const SHORTHANDS: Readonly<Record<string, string>> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  h: "%b",
  k: "%H",
  l: "%I",
  P: "%p",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  t: "\t",
  T: "%H:%M:%S",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
};
const VARIES = 0;
type Directive = readonly [width: number, has: number];
const UNKNOWN: Directive = [VARIES, Has.Other];
const DIRECTIVES: Readonly<Record<string, Directive>> = {
  "%Y": [4, Has.Year],
  "%y": [2, Has.Year],
  "%m": [2, Has.Month],
  "%b": [3, Has.Month],
  "%B": [VARIES, Has.Month],
  "%d": [2, Has.Day],
  "%e": [2, Has.Day],
  "%a": [3, Has.Weekday],
  "%A": [VARIES, Has.Weekday],
  "%H": [2, Has.Hour],
  "%I": [2, Has.Hour],
  "%p": [2, Has.HalfDay],
  "%M": [2, Has.Minute],
  "%S": [2, Has.Second],
  "%3f": [3, Has.Fraction],
  "%6f": [6, Has.Fraction],
  "%z": [5, Has.Zone],
  "%:z": [6, Has.Zone],
  "%Z": [VARIES, Has.Zone],
  "%s": [VARIES, Has.Instant],
  "%3s": [VARIES, Has.Instant | Has.Fraction],
  "%6s": [VARIES, Has.Instant | Has.Fraction],
  "%%": [1, 0],
};
/** The patterns that write one number. */
const COUNTS: Readonly<Record<string, TimeUnit>> = {
  "%s": "s",
  "%s.%3f": "s",
  "%s.%6f": "s",
  "%3s": "ms",
  "%s%3f": "ms",
  "%6s": "us",
  "%s%6f": "us",
};

/** A directive with no flags, or a character. */
interface Token {
  readonly text: string;
  readonly width: number;
  readonly has: number;
}

function tokensOf(pattern: string): Token[] {
  return [...pattern.matchAll(TOKEN)].flatMap(([character, flags, digits, letter]): Token[] => {
    if (letter === undefined) return [{ text: character, width: 1, has: 0 }];
    const text = flags.includes("_") && letter === "d" ? "%e" : `%${digits}${letter}`;
    const [width, has] = DIRECTIVES[text] ?? UNKNOWN;
    const tokens = Object.hasOwn(SHORTHANDS, letter) ? tokensOf(SHORTHANDS[letter]) : [{ text, width, has }];
    return flags.includes("-") ? tokens.map((token) => ({ ...token, width: VARIES })) : tokens;
  });
}

export function partsOf(pattern: string): number {
  return tokensOf(pattern).reduce((parts, { has }) => parts | has, 0);
}

export function isCount(pattern: string): boolean {
  return Object.hasOwn(COUNTS, pattern);
}

export function hintOf(pattern: string): Hint {
  if (isCount(pattern)) return { unit: COUNTS[pattern] };
  // `%z` reads the names of zones that have one meaning: UTC, GMT and those like +03.
  const texts = tokensOf(pattern).map(({ text }) => (text === "%Z" && !pattern.includes("%z") ? "%z" : text));
  return { layout: () => new TimeLayout(texts.join("")) };
}

/**
 * A time may hold the text that follows it, so the search for that text starts after the time's least width.
 * That is exact only up to a directive whose width varies, so the next mark after one ends a stretch.
 */
export function stretchesOf(pattern: string): Stretch[] {
  const stretches: Stretch[] = [{ minWidth: 0, literal: "" }];
  let varies = false;
  for (const { text, width } of tokensOf(pattern)) {
    const last = stretches[stretches.length - 1];
    if (varies && /^[^%\w]/.test(text)) {
      last.literal = text;
      stretches.push({ minWidth: 0, literal: "" });
      varies = false;
    } else {
      last.minWidth += Math.max(width, 1);
      varies ||= width === VARIES;
    }
  }
  return stretches;
}
