// The rules for types. A column gets the first whose type reads all of its cells, and changes none.

import { Holds } from "../kernel/settings/keyed.js";
import type { Spec } from "../read/columns/column.js";
import { Recent } from "../read/time/refusals.js";
import type { ColumnOptions, ColumnSpec } from "../table/api.js";
import { COLUMN_TYPES, type ColumnKind } from "../table/column-types.js";
import type { Mode } from "./modes.js";

/** What some cell has had, as bits. A cell's outline, with its digits masked, decides each. */
export const enum Mark {
  Digit = 1,
  /** An integer column would take `12.0`, `1e5` and `NaN` too. */
  Fraction = 2,
  /** As in `1.250`, where the point may group thousands, any other point, and as in `6,50`. */
  Grouped = 4,
  OtherPoint = 8,
  DecimalComma = 16,
  /** A mark between digits, in what is not shaped like an IP address or a telephone number. */
  Amount = 32,
  /** So many digits, or such an exponent or fraction, that a rule's answer depends on their values. */
  Long = 64,
  LongFraction = 128,
  /** A first digit with which a number may or may not be a recent Unix timestamp. */
  Edge = 256,
  /** A time that says where it is: it has an offset or a zone, or is a count. */
  Offset = 512,
  /** As in `1.234,50`. */
  BothMarks = 1024,
  /** A time that may lie outside the years 0000 to 9999 in UTC. */
  Far = 2048,
}

const MARKS: readonly (readonly [Mark, RegExp])[] = [
  [Mark.Digit, /\d/],
  [Mark.Grouped, /^-?[1-9]\d{0,2}\.\d{3}$/],
  [Mark.OtherPoint, /^-?(?:0|\d{4,})?\.\d+$|^-?\d+\.(?:\d\d?|\d{4,})$/],
  [Mark.DecimalComma, /^-?\d+,\d+$/],
  [Mark.Amount, /^(?!\d{1,3}(?:\.\d{3}){3}$|\d{2,3}(?: \d{3}){2,3}$)\D*\d+\D+\d/],
  [Mark.Long, /^.{16}|\d[eE]/],
  [Mark.LongFraction, /[.,]\d{4}/],
  [Mark.BothMarks, /\d\.\d{3},\d/],
  [Mark.Far, /^(?:9999-12-31.*:\d\d[\d.]* ?-|0000-01-01.*\+)\d\d/],
  [Mark.Edge, /^\s*[49]/],
  [Mark.Offset, /(?:\d:\d\d|T\d{6})[\d:.,]*\s*(?:[AP]M\s*)?(?:Z|[+-]\d|[A-Z]{3})|^[\d.]{9,}$/i],
];

export function marksOf(text: string): Mark {
  let marks = 0;
  for (const [mark, expression] of MARKS) if (expression.test(text)) marks |= mark;
  return marks;
}

export const isWhole = (text: string, decimal: string): boolean =>
  !text.includes(decimal) && !/[;-~]/.test(text);

/** What is known of a field's cells, as one notation reads them. */
export interface Facts {
  readonly marks: Mark;
  /** Those of all the table's fields, where a point may group thousands. */
  readonly tableMarks: Mark;
  readonly holds: Holds;
}

export interface Rule {
  readonly spec: Spec;
  /** The type that judges its cells, if not its own. */
  readonly judge?: Spec;
  /** The one mode that has it. */
  readonly only?: Mode["name"];
  /** The kinds of JSON value that it takes. Default: numbers. */
  readonly takes?: Holds;
  /** What it asks of the field's name, of each cell beyond what its type does, and of them all together. */
  readonly field?: (name: string) => boolean;
  readonly cell?: (text: string, decimal: string) => boolean;
  readonly all?: (facts: Facts) => boolean;
  /** The marks with which cells of one outline may get different answers. With none given, they always may. */
  readonly varies?: Mark;
}

const TIME_KEY = /(^|\.)ts?$|(time|timestamp|_at)$/i;
/** A time that something took. */
const SPAN_KEY =
  /(cpu|response|resp|request|elapsed|user|sys|system|wall|real|total|exec|execution|run|running|up|idle|busy|wait|blocked|processing|render|load|db|query|lock|gc|connect|service|latency|avg|mean)[-_. ]?time$/i;
/** A date whose order only its values can show, with any clock. */
const SLASHED = /^\s*\d\d?([/-])\d\d?\1\d{4}(?:( \d\d?:\d\d)(:\d\d)?(\.\d+)?( ?[AP]M)?)?\s*$/i;

const isNoRange = (text: string) => !/ \d\d?:\d\d-\d\d:\d\d\s*$/.test(text);

function times(more: Partial<Spec>, rule?: Partial<Rule>): Rule[] {
  const takes = Holds.Bare | Holds.String;
  const date: Rule = { spec: { type: "date", ...more }, only: "lossless", takes, varies: 0 as Mark };
  return [
    ...(more.unit ? [] : [date]),
    ...(["time", "time64"] as const).map((type) => ({
      cell: isNoRange,
      ...rule,
      spec: { type, ...more },
      takes,
    })),
  ];
}

/** Unix timestamps, in each unit. */
function counts(rule: Partial<Rule>): Rule[] {
  return ["s", "ms", "us", "ns"].flatMap((unit, n) => {
    const cell = (text: string) =>
      Number(text) >= Recent.First * 1000 ** n && Number(text) < Recent.End * 1000 ** n;
    return times({ unit }, { ...rule, cell, varies: Mark.Long | Mark.Fraction });
  });
}

const isDecimal = ({ marks, tableMarks }: Facts): boolean =>
  !(~marks & (Mark.Digit | Mark.Fraction)) && !(marks & Mark.Grouped && tableMarks & Mark.DecimalComma);
const FLOAT = { cell: (text: string) => !/^\d{2,}e\d+$/i.test(text), all: isDecimal, varies: Mark.Long };

export const RULES: readonly Rule[] = /* @__PURE__ */ (() =>
  [
    {
      spec: { type: "bool" },
      only: "lossless",
      takes: Holds.Bare | Holds.Bool,
      cell: (text) => /^(true|false)$/.test(text),
      all: ({ holds }) => (holds & (Holds.Bool | Holds.Flag)) !== 0,
      varies: 0 as Mark,
    },
    ...counts({ only: "sampled", field: (name) => TIME_KEY.test(name) }),
    ...counts({ only: "lossless", field: (name) => TIME_KEY.test(name) && !SPAN_KEY.test(name) }),
    { spec: { type: "int64" }, cell: isWhole, varies: Mark.Long },
    { spec: { type: "uint64" }, cell: isWhole, varies: Mark.Long },
    { spec: { type: "float64" }, only: "sampled", ...FLOAT },
    { spec: { type: "float64" }, only: "lossless", ...FLOAT, judge: { type: "float64", evidence: {} } },
    {
      spec: { type: "fixed" },
      only: "lossless",
      ...FLOAT,
      judge: { type: "float64" },
    },
    ...times({}),
  ] satisfies Rule[])();

/** A known log's type for a field, and then its wider form. A vendor may spell an integer as `000` or `+112`. */
export function knownSpecs(known: Spec | undefined): Spec[] {
  if (!known || isTextual(known) || known.type === "json") return [];
  if (known.type === "time") return [known, { ...known, type: "time64" }];
  return isNumeric(known) ? [known, { ...known, exact: false }] : [known];
}

/** The rules that a field starts with, given its first cell. One such as `03/04/2024 9:00` adds both orders of its date. */
export function rulesFor(name: string, first: string, mode: Mode, known?: Spec): Rule[] {
  if (known && (isTextual(known) || known.type === "json")) return [];
  const [, mark, minutes, seconds, fraction, half] = SLASHED.exec(first) ?? [];
  const clock = minutes
    ? ` %${half ? "I" : "H"}:%M${seconds ? ":%S" : ""}${fraction ? ".%f" : ""}${half?.replace(/.M/i, "%p") ?? ""}`
    : "";
  const dates = mark ? [`%m${mark}%d${mark}%Y`, `%d${mark}%m${mark}%Y`] : [];
  return [
    ...knownSpecs(known).map((spec): Rule => ({ spec, takes: Holds.Bare | Holds.String | Holds.Bool })),
    ...RULES,
    ...dates.flatMap((date) => times({ layout: date + clock })),
  ].filter(({ only = mode.name, field }) => only === mode.name && (field?.(name) ?? true));
}

export const specOf = (given: ColumnSpec): Spec => (typeof given === "string" ? { type: given } : given);
/** It is undefined for a type that the reader will refuse. */
export const kindOf = ({ type }: Spec): ColumnKind | undefined => COLUMN_TYPES[type]?.kind;

export const isNumeric = (spec: Spec): boolean => kindOf(spec) === "number" || kindOf(spec) === "fixed";
export const isTextual = (spec: Spec): boolean => kindOf(spec) === "text" || kindOf(spec) === "category";

/** The other ways in which a table may write its numbers, each with the cells that it reads unlike the plain one. A notation's number is its index plus 1. */
export const NOTATIONS: readonly (readonly [
  Pick<ColumnOptions, "decimal" | "thousands">,
  differsAt: RegExp,
])[] = [
  [{ decimal: "," }, /[.,]/],
  [{ decimal: ",", thousands: "." }, /[.,]/],
  [{ thousands: "," }, /,/],
  [{ thousands: " " }, /\d\s\d/],
  [{ decimal: ",", thousands: " " }, /[.,]|\d\s\d/],
  [{ thousands: "'" }, /'/],
  [{ thousands: "’" }, /’/],
];
/** The number of the notation that has a decimal comma and no groups. */
export const DECIMAL_COMMA = 1;
