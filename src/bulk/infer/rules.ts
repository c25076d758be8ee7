// The rules for types. A column gets the first whose type reads all of its cells, and changes none.

import type { Spec } from "../read/columns/column.js";

export interface Rule {
  readonly spec: Spec;
  /** What it asks of the field, of each cell beyond what its type does, and of them all together. */
  readonly field?: (name: string) => boolean;
  readonly cell?: (text: string, decimal: string) => boolean;
  readonly all?: (marks: Mark, tableMarks: Mark) => boolean;
  /** Whether it takes a JSON string. */
  readonly takesStrings?: boolean;
}

/** What some cell has had, as bits. */
export const enum Mark {
  Digit = 1,
  /** An integer column would take `12.0`, `1e5` and `NaN` too. */
  Fraction = 2,
  /** As in `1.250`, where the point may group thousands, and in `6,50`. */
  Grouped = 4,
  DecimalComma = 8,
}

export function marksOf(text: string, decimal: string): Mark {
  return (
    (/\d/.test(text) ? Mark.Digit : 0) |
    (isWhole(text, decimal) ? 0 : Mark.Fraction) |
    (/^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? Mark.Grouped : 0) |
    (/^-?\d+,\d+$/.test(text) ? Mark.DecimalComma : 0)
  );
}

const isWhole = (text: string, decimal: string): boolean => !text.includes(decimal) && !/[;-~]/.test(text);

const TIME_KEY = /(^|\.)ts?$|(time|timestamp|_at)$/i;
/** The years 2000 and 2100, in seconds. */
const EARLIEST = 946684800;
const LATEST = 4102444800;
/** A date whose order only its values can show, with any clock. */
const SLASHED = /^\s*\d\d?([/-])\d\d?\1\d{4}(?:( \d\d?:\d\d)(:\d\d)?(\.\d+)?( ?[AP]M)?)?\s*$/i;

const times = (more: Partial<Spec>, rule?: Partial<Rule>): Rule[] =>
  (["time", "time64"] as const).map((type) => ({ ...rule, spec: { type, ...more }, takesStrings: true }));

const RULES: readonly Rule[] = /* @__PURE__ */ (() => [
  ...["s", "ms", "us", "ns"].flatMap((unit, n) =>
    times(
      { unit },
      {
        field: (name) => TIME_KEY.test(name),
        cell: (text) => Number(text) >= EARLIEST * 1000 ** n && Number(text) < LATEST * 1000 ** n,
      },
    ),
  ),
  { spec: { type: "int64" }, cell: isWhole },
  { spec: { type: "uint64" }, cell: isWhole },
  {
    spec: { type: "float64" },
    // No program writes a float like `1234e56`, but hashes and part numbers look so.
    cell: (text) => !/^\d{2,}e\d+$/i.test(text),
    all: (marks, tableMarks) =>
      !(~marks & (Mark.Digit | Mark.Fraction)) && !(marks & Mark.Grouped && tableMarks & Mark.DecimalComma),
  },
  ...times({}),
])();

/** The rules that a field starts with, given its first cell. One such as `03/04/2024 9:00` adds both orders of its date. */
export function rulesFor(name: string, first: string): Rule[] {
  const [, mark, minutes, seconds, fraction, half] = SLASHED.exec(first) ?? [];
  const clock = minutes
    ? ` %${half ? "I" : "H"}:%M${seconds ? ":%S" : ""}${fraction ? ".%f" : ""}${half?.replace(/.M/i, "%p") ?? ""}`
    : "";
  const dates = mark ? [`%m${mark}%d${mark}%Y`, `%d${mark}%m${mark}%Y`] : [];
  return [
    ...RULES.filter(({ field }) => field?.(name) ?? true),
    ...dates.flatMap((date) => times({ layout: date + clock })),
  ];
}
