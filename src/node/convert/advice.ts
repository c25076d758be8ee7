// Ends a message with the options that would settle it.

import type { Doubt } from "../../bulk/infer/fields.js";
import type { Schema } from "../../bulk/infer/schema.js";
import type { ColumnOptions } from "../../bulk/table/api.js";
import type { Remark } from "../../bulk/table/audit.js";
import { detailsOf, type Problem } from "../../bulk/table/problem.js";
import type { ConvertOptions } from "./api.js";
import { badOption, counted, type Wording } from "./wording.js";

const MAX_NAMES_SHOWN = 40;
const GO_ON: Wording = [
  " To drop such lines, add ",
  { badLines: "skip" },
  ", and to keep them in a column of their own, ",
  { badLines: "keep" },
];

/** The option that adds some reader options to those that were given. A saved schema is too long to repeat. */
function withReader({ reader = {} }: ConvertOptions, more: Partial<ColumnOptions>): ConvertOptions {
  const given = reader.order ? {} : reader;
  return {
    reader: { ...given, ...more, ...(more.columns && { columns: { ...given.columns, ...more.columns } }) },
  };
}

/** @param canGoOn Whether it is the problem of one line, after which a conversion could go on. */
export function adviseOn(problem: Problem, options: ConvertOptions, canGoOn: boolean): Wording {
  const { kind, fact, advice } = detailsOf(problem);
  const fix = advice?.fix && withReader(options, advice.fix);
  const { pattern } = Object(advice?.fix?.format);
  if (pattern === "<message>") return [`${fact} To read each line as it is, add `, { format: pattern }];
  if (kind === "repeated-header")
    return [`${fact} To drop it, add `, { badLines: "skip", ...withReader(options, { strict: true }) }];
  if (fix && !(canGoOn && advice.isGuess)) return [`${fact} Add `, fix];
  if (!canGoOn) return [fact];
  const { column = "" } = problem;
  const isChosen =
    options.reader?.order !== undefined || options.columns?.some((item) => item.startsWith(`${column}:`));
  if (kind === "cell" && !isChosen)
    return [
      `${fact} To read the column as text, add `,
      withReader(options, { columns: { [column]: "text" } }),
    ];
  return [fact, ...(fix ? [" That is ", fix, "."] : []), ...GO_ON];
}

type Explained = readonly [text: string, fix?: Partial<ColumnOptions>];

const DOUBTS: Record<Exclude<Doubt["kind"], "notation" | "misfit">, Explained> = {
  "line-column": ["Some values have no column, so the column line has each record. To leave it out, give "],
  "unnamed-fields": [
    "The header has fewer names than the rows have fields, so the names may be over the wrong columns. To read it as a row, add ",
    { header: false },
  ],
  "short-rows": [
    "Some rows have fewer fields than others, so they may have been cut off. Their last cells are missing. If that is meant, add ",
    { ragged: true },
  ],
  points: [
    "Numbers such as 12.500 are read as 12.5, but their points may group thousands. If they do, add ",
    { decimal: ",", thousands: "." },
  ],
  spaces: [
    "Each line is split into columns at its spaces. To keep the lines whole, add ",
    { delimiter: "\t" },
  ],
  "not-utf8": [
    "The header has bytes that are not UTF-8, which become U+FFFD. If it is Windows-1252, add ",
    { encoding: "windows-1252" },
  ],
};

function explainNotation(names: readonly string[], { decimal, thousands }: ColumnOptions): Explained {
  const marks = [decimal && "a decimal comma", thousands && `"${thousands}" between thousands`].filter(
    Boolean,
  );
  const more = names.length > MAX_NAMES_SHOWN ? ` and ${names.length - MAX_NAMES_SHOWN} more` : "";
  return [
    `The numbers in ${names.slice(0, MAX_NAMES_SHOWN).join(", ")}${more} are read with ${marks.join(" and ")}. If they are lists or codes, add `,
    { decimal: "." },
  ];
}

export function explainDoubt(
  { kind, names, misfit }: Doubt,
  schema: Schema,
  options: ConvertOptions,
): Wording {
  if (kind === "misfit") {
    const { line, file, column, text } = misfit as NonNullable<typeof misfit>;
    return [
      `Line ${line}${file === undefined ? "" : ` of ${file}`} has ${JSON.stringify(text)} in ${column}, which does not fit the log's type for that field. The line may be split wrongly. These columns get a wider type: ${names.slice(0, MAX_NAMES_SHOWN).join(", ")}.`,
    ];
  }
  const [text, fix] = kind === "notation" ? explainNotation(names, schema.options()) : DOUBTS[kind];
  return [text, fix ? withReader(options, fix) : { columns: undefined }];
}

export function explainRemark(
  { kind, count, text, file, line, column }: Remark,
  options: ConvertOptions,
): Wording {
  const lines = counted(count, "line");
  const first = `the first at line ${line}${file === undefined ? "" : ` of ${file}`}: ${JSON.stringify(text)}.`;
  const setting = (more: object) =>
    withReader(options, { columns: { [column ?? ""]: { type: "time", ...more } } });
  switch (kind) {
    case "left-out":
      return [`Left out ${lines}, ${first} To keep each line whole, as text, add `, { format: "<message>" }];
    case "joined":
      return [`Joined ${lines} to the entry before ${count === 1 ? "it" : "them"}.`];
    case "repeated-key":
      return [`A key is repeated in ${lines}, ${first} Its last value is kept.`];
    case "bare-words":
      return [
        `Bare words follow a value with no quotes in ${lines}, ${first} They are read as keys, but may be the rest of that value.`,
      ];
    case "year":
      return [
        `The times in ${column} have no year, so the log is taken to end by ${text}. To give another end, in epoch milliseconds, add `,
        setting({ until: Date.parse(text) }),
      ];
    case "abbreviation":
      return [`The times in ${column} name their zone by an abbreviation, which is read so: ${text}.`];
    case "unclear-hour":
      return [
        `The local time ${text} in ${column} comes twice, or never, as the clocks change. It is read with the offset from before the change.`,
      ];
  }
}

/** A column that the input has not had must be given a type. */
export function refuseUnknownColumns(schema: Schema): void {
  const [name] = schema.unknownItems().find(([, type]) => !type) ?? [];
  if (name === undefined || !schema.hasColumns) return;
  const names = schema.names().slice(0, MAX_NAMES_SHOWN).join(", ");
  throw badOption(
    `The input has no column "${name}" so far. It has ${names}. If it appears later, give its type with `,
    { columns: [`${name}:text`] },
  );
}
