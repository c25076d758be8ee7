// Finds a table's delimiter, its header and its fields.

import type { ColumnOptions } from "../table/api.js";
import type { Field } from "./fields.js";

export interface TableShape {
  readonly options: Partial<ColumnOptions>;
  readonly fields: Field[];
  /** The text of its header, if it has one. */
  readonly header: string | undefined;
  /** Whether its rows are equally wide, and each has a time as its whole first field. */
  readonly isSeries: boolean;
}

const DELIMITERS = ["\t", ",", ";", "|"];
/** This share of the rows must be equally wide. */
const MIN_SHARE = 0.6;
/** What starts like a number or a date, and has no word in it. */
const VALUE = /^\s*[-+]?\.?\d[\d.,:/ eETZ+-]*$/;

const WHOLE_TIME = /^\d+[-/.]\d+[-/.]\d+[T ]\d[\d:.]+ ?(Z|UTC|[AP]M|[+-][\d:]+)?$/;

/** Splits well enough to count and name the fields. The reader has the real grammar. */
function split(text: string, delimiter: string, { quote = '"' }: Partial<ColumnOptions>): string[][] {
  const literal = (character: string) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const isBlank = delimiter === "whitespace";
  const stop = isBlank ? " \\t" : literal(delimiter);
  const mark = quote ? literal(quote) : "(?!)";
  const quoted = quote ? ` *${mark}((?:[^${mark}]|${mark}${mark})*)${mark} *?` : "(?!)()";
  const cell = new RegExp(`(?:${quoted}|([^${stop}\\n]*))([${stop}]${isBlank ? "+" : ""}|\\n)`, "gy");
  const rows: string[][] = [[]];
  for (const [
    ,
    inQuotes,
    bare,
    end,
  ] of `${isBlank ? text.replace(/^[ \t]+|[ \t]+$/gm, "") : text}\n`.matchAll(cell)) {
    rows[rows.length - 1].push(bare ?? inQuotes.replaceAll(`${quote}${quote}`, `${quote}`));
    if (end === "\n") rows.push([]);
  }
  return rows.filter((row) => row.some((field) => field.trim()));
}

/** The commonest width, and the share of the rows that have it. Of two that are as common, the wider counts. */
function widthOf(rows: readonly string[][]): { width: number; share: number } {
  const counts: number[] = [];
  for (const { length } of rows) counts[length] = (counts[length] ?? 0) + 1;
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  return { width: counts.lastIndexOf(most), share: most / rows.length };
}

function isHeader(first: readonly string[], rest: readonly string[][]): boolean {
  const values = first.filter((cell) => VALUE.test(cell));
  if (values.length === 0) return true;
  const standsOverValues = (cell: string, n: number) =>
    /\p{L}/u.test(cell) &&
    !/^(NA|N\/A|null|NaN)$/i.test(cell) &&
    !VALUE.test(cell) &&
    rest.length > 0 &&
    rest.every((row) => VALUE.test(row[n] ?? "0"));
  const isDate = (cell: string) => /^\d+[-/]\d+[-/]\d+$/.test(cell);
  // Years often name columns, but only if the next row's are none.
  const isYear = (cell: string) => /^(19|20)\d\d$/.test(cell);
  return (
    first.some(standsOverValues) ||
    first.some(
      (cell, n) =>
        isDate(cell) && rest.length > 0 && rest.every((row) => /^[-\d.]+$/.test(row[n]) && !isDate(row[n])),
    ) ||
    // pandas numbers the columns that have no names.
    (first.length > 2 && first.every((cell, n) => cell === (n > 0 ? `${n - 1}` : ""))) ||
    (values.every(isYear) &&
      !VALUE.test(first[0]) &&
      first.some((cell, n) => isYear(cell) && !rest.some((row) => isYear(row[n]))))
  );
}

function fieldsOfHeader(names: readonly string[]): Field[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name.trim(), (counts.get(name.trim()) ?? 0) + 1);
  return names.map((cell, n) => {
    const name = cell.trim();
    return { name, from: name && counts.get(name) === 1 ? name : n };
  });
}

/** The logs of IIS, CloudFront and Zeek, which name their fields in a comment. */
export function findDirective(lines: readonly string[]): TableShape | undefined {
  const names = lines
    .find((line) => /^#fields[:\t]/i.test(line))
    ?.trim()
    .split(/\s+/)
    .slice(1);
  if (!names || lines[0][0] !== "#") return undefined;
  const delimiter = lines.find((line) => line[0] !== "#")?.includes("\t") === false ? " " : "\t";
  const isSplit = names.includes("date") && names.includes("time");
  const fields = fieldsOfHeader(names).flatMap((field): Field[] => {
    if (!isSplit || field.name !== "time") return isSplit && field.name === "date" ? [] : [field];
    return [{ name: "time", from: "date", kind: "time", more: { clock: "time" } }];
  });
  return {
    options: { format: "csv", delimiter, quote: false, comment: "#" },
    fields,
    header: names.join(" "),
    isSeries: false,
  };
}

/** @param isSure Whether the options say that it is a table, which may then be of any shape. */
export function findTable(
  lines: readonly string[],
  given: Partial<ColumnOptions>,
  isSure: boolean,
): TableShape | undefined {
  // The reader passes over the remarks above a header, as it does titles. One such line may be the header itself.
  const remarks = lines.findIndex((line) => !/^#( |$)/.test(line));
  const hasRemarks = remarks > 0 && !/(^|[,;|\s])[-+]?\.?\d/.test(lines[remarks]);
  const text = lines.slice(hasRemarks ? remarks : 0).join("\n");
  // log4j writes a comma in each time.
  const hasCommaTimes = 2 * lines.filter((line) => /:\d\d,\d{3}[\]:]? /.test(line)).length > lines.length;
  const tried = (given.delimiter ? [given.delimiter] : [...DELIMITERS, "whitespace"]).map((delimiter) => {
    const rows = split(text, delimiter, given);
    return { delimiter, rows, ...widthOf(rows) };
  });
  const isNumeric = ({ rows }: (typeof tried)[0]) =>
    rows
      .slice(1)
      .flat()
      .every((cell) => VALUE.test(cell));
  const fitting = tried.filter(
    (one) =>
      one.width > 1 &&
      (one.delimiter !== "," || isSure || !hasCommaTimes) &&
      one.share >= MIN_SHARE &&
      (one.delimiter !== "whitespace" || given.delimiter || (one.rows.length > 1 && isNumeric(one))),
  );
  // A comma may be a decimal mark, so a delimiter that the first row shows too beats one that it does not, and any
  // beats a comma that stands only between digits.
  const mayBeDecimal = !/\D,|,\D/.test(text);
  const scoreOf = ({ rows, width, share, delimiter }: (typeof tried)[0]) =>
    delimiter === "whitespace"
      ? 0
      : share + +(rows[0].length === width) + (delimiter === "," && mayBeDecimal ? 0 : width / 1e4);
  const isOneColumn =
    isSure ||
    (lines.slice(1).every((line) => !/\s/.test(line.trim()) || VALUE.test(line)) &&
      (lines.length > 1 || !/\s/.test(lines[0].trim())));
  const best =
    fitting.sort((a, b) => scoreOf(b) - scoreOf(a))[0] ??
    (isOneColumn ? (tried.find(({ delimiter }) => delimiter === ",") ?? tried[0]) : undefined);
  if (!best || best.rows.length === 0) return undefined;

  // Title lines have few fields that are filled.
  const { delimiter, rows, width } = best;
  const filledOf = (row: readonly string[]) => row.filter((cell) => cell.trim()).length;
  const usual = filledOf(rows[rows.length >> 1]);
  const at = Math.max(
    rows.findIndex(
      (row) =>
        row.length >= usual &&
        2 * filledOf(row) >= usual &&
        (filledOf(row) > 1 || usual <= 1 || !row[0].trim()),
    ),
    0,
  );
  const hasHeader = given.header ?? isHeader(rows[at], rows.slice(at + 1));
  const filled = rows
    .slice(at)
    .reduce(
      (most, row) => Math.max(most, row.length - [...row].reverse().findIndex((cell) => cell.trim())),
      0,
    );
  const fields = hasHeader
    ? fieldsOfHeader(rows[at].slice(0, filled))
    : Array.from({ length: width }, (_, n) => ({ name: "", from: n }));
  return {
    options: { format: "csv", delimiter, header: hasHeader },
    fields,
    header: hasHeader ? rows[at].join(delimiter) : undefined,
    isSeries: best.share === 1 && delimiter !== "whitespace" && rows.every(([cell]) => WHOLE_TIME.test(cell)),
  };
}
