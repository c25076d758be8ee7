// Ends a message with the options that would settle it.

import type { Doubt } from "../../bulk/infer/fields.js";
import type { Schema } from "../../bulk/infer/schema.js";
import type { ColumnOptions } from "../../bulk/table/api.js";
import { detailsOf, type Problem } from "../../bulk/table/problem.js";
import type { ConvertOptions } from "./api.js";
import { badOption, type Wording } from "./wording.js";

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

const DOUBTS: Record<Doubt, readonly [text: string, fix?: Partial<ColumnOptions>]> = {
  "line-column": ["Some values have no column, so the column line has each record. To leave it out, give "],
  "unnamed-fields": [
    "The header has fewer names than the rows have fields, so the names may be over the wrong columns. To read it as a row, add ",
    { header: false },
  ],
  "comma-lists": [
    'Cells such as "2,5" are read as numbers with a decimal comma. If they are lists, add ',
    { decimal: "." },
  ],
  "short-rows": [
    "Some rows have fewer fields than others, so they may have been cut off. Their last cells are missing. If that is meant, add ",
    { ragged: true },
  ],
  points: [
    "Numbers such as 12.500 are read as 12.5, but their points may group thousands. If they do, add ",
    { decimal: ",", thousands: "." },
  ],
};

export function explainDoubt(doubt: Doubt, options: ConvertOptions): Wording {
  const [text, fix] = DOUBTS[doubt];
  return [text, fix ? withReader(options, fix) : { columns: undefined }];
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
