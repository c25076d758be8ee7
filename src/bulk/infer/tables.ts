// Finds a table's delimiter, its header and its fields. Each dialect is split as the reader does, and then read by it.

import { decodeUtf8 } from "../../text.js";
import { findLineEnd } from "../bytes.js";
import { directiveOf } from "../read/formats/csv/advice.js";
import { Dialect } from "../read/formats/csv/dialect.js";
import { MARKER } from "../read/formats/csv/names.js";
import { Split, Splitter } from "../read/formats/csv/splitter.js";
import type { ColumnOptions, ColumnSpecs } from "../table/api.js";
import { ColumnError } from "../table/problem.js";
import { encodeLong } from "../utf8.js";
import { afterTitles, type Cells, isHeader, isValue, standsOverValues } from "./header.js";
import { encodeLines, Sample } from "./sample.js";
import type { Source, Structure } from "./types.js";

export interface TableStructure extends Structure {
  /** The line of its header, if it has one. */
  readonly header: string | undefined;
  /** The fields that most rows have beyond the header. */
  readonly unnamed: readonly Source[];
  /** The share of its records that the reader takes. */
  readonly share: number;
  /** Whether its rows are equally wide, and each has a time as its whole first field. */
  readonly isSeries: boolean;
}

export interface Directive extends Structure {
  /** The options that only lossless inference adds. */
  readonly lossless?: Partial<ColumnOptions>;
}

const DELIMITERS = ["\t", ",", ";", "|"];
/** This share of the rows must be equally wide. */
const MIN_SHARE = 0.6;
/** No more fields of a row are looked at, and no more of a cell that is not a name. */
const MAX_CELLS = 2 ** 15;
const MAX_TEXT = 400;
const MAX_TRIED = 1000;
const WHOLE_TIME = /^\d+[-/.]\d+[-/.]\d+[T ]\d[\d:.]+ ?(Z|UTC|[AP]M|[+-][\d:]+)?$/;

interface SplitRecord {
  readonly cells: string[];
  readonly text: string;
}

/** The records that are not empty. One that does not split has its line as its only cell. */
function recordsOf(bytes: Uint8Array, options: Partial<ColumnOptions>): SplitRecord[] {
  const dialect = new Dialect({ ...options, columns: {} }, []);
  const splitter = new Splitter(dialect);
  const records: SplitRecord[] = [];
  for (let start = 0; start < bytes.length; ) {
    const cells: string[] = [];
    const split = splitter.split(
      bytes,
      start,
      bytes.length,
      true,
      dialect.delimiters[0],
      (field, from, to, isEscaped) => {
        if (field < MAX_CELLS) cells.push(splitter.textOf(bytes, from, to, isEscaped).trim());
      },
    );
    const stop = split === Split.Complete ? splitter.stop : findLineEnd(bytes, splitter.last, bytes.length);
    const text = decodeUtf8(bytes, start, stop);
    if (split !== Split.Complete || splitter.filled > 0)
      records.push({ cells: split === Split.Complete ? cells : [text], text });
    start = stop + 1;
  }
  return records;
}

function fieldsOfHeader(names: Cells): Source[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return names.map((name, n) => ({ name, from: name && counts.get(name) === 1 ? name : n }));
}

/** A server writes the status `000` for a request that got no answer, and that is a number too. */
export const withStatus = (field: Source): Source =>
  /^(sc-)?status$/.test(field.name) ? { ...field, known: { type: "int64" } } : field;

/** The logs of IIS, CloudFront and Zeek, which name their fields in a comment. */
export function findDirective(lines: readonly string[]): Directive | undefined {
  const bytes = encodeLong(lines.find((line) => /^#fields[:\t]/i.test(line)) ?? "");
  const directive = lines[0][0] === "#" && directiveOf(bytes, 0, bytes.length);
  if (!directive) return undefined;
  const [mark] = /[^,;|] [^,;|]/.test(directive) ? [] : (/[,;|]/.exec(directive) ?? []);
  const names = directive.split(mark ?? " ").map((name) => name.trim());
  const blank = lines.find((line) => line[0] !== "#")?.includes("\t") === false ? " " : "\t";
  const isSplit = names.includes("date") && names.includes("time");
  const fields = fieldsOfHeader(names).flatMap((field): Source[] => {
    if (!isSplit || field.name !== "time") return isSplit && field.name === "date" ? [] : [withStatus(field)];
    return [{ name: "time", from: "date", holds: "time", more: { clock: "time" } }];
  });
  return {
    options: { format: "csv", delimiter: mark ?? blank, ...(!mark && { quote: false }), comment: "#" },
    fields,
    lossless: mark
      ? {}
      : { nulls: "-", emptyRows: "skip", ...(lines[0].startsWith("#separator") && { escape: "\\" }) },
  };
}

/** @param isSure Whether the options say that it is a table, which may then be of any shape. */
export async function findTable(
  lines: readonly string[],
  given: Partial<ColumnOptions>,
  isSure: boolean,
): Promise<TableStructure | undefined> {
  const bytes = encodeLines(lines);
  // log4j writes a comma in each time.
  const hasCommaTimes =
    !isSure && 2 * lines.filter((line) => /:\d\d,\d{3}[\]:]? /.test(line)).length > lines.length;
  const delimiters = given.delimiter
    ? [given.delimiter]
    : [...DELIMITERS, "whitespace"].filter(
        (mark) => mark !== given.quote && (mark.length > 1 || bytes.includes(mark.charCodeAt(0))),
      );
  let best: { table: TableStructure; score: number } | undefined;
  for (const delimiter of delimiters.filter((mark) => mark !== "," || !hasCommaTimes)) {
    const found = await tableAt(lines, bytes, { ...given, delimiter }, given.delimiter !== undefined);
    if (found?.fits && found.score > (best?.score ?? -1)) best = found;
  }
  if (best || !(isSure || isOneColumn(lines))) return best?.table;
  return (await tableAt(lines, bytes, { ...given, delimiter: given.delimiter ?? "," }, isSure))?.table;
}

/** Its cells are words or values, or else, if that is allowed, short phrases under a name. */
export function isOneColumn(lines: readonly string[], allowsPhrases = true): boolean {
  const [first, ...rest] = lines.map((line) => line.trim().slice(0, MAX_TEXT));
  const isPlain =
    rest.every((line) => !/\s/.test(line) || isValue(line)) && (rest.length > 0 || !/\s/.test(first));
  return (
    isPlain ||
    (allowsPhrases &&
      /^\p{L}[\p{L}\d_]*$/u.test(first) &&
      2 * rest.filter((line) => line.split(/\s+/).length <= 4).length > rest.length)
  );
}

/** A name, and under it only times, which would pass for a log of empty messages. */
export function isColumnOfTimes([first, ...rest]: readonly string[]): boolean {
  return (
    /^\p{L}[^,;|\t]*$/u.test(first) && rest.length > 0 && rest.every((line) => WHOLE_TIME.test(line.trim()))
  );
}

async function tableAt(
  lines: readonly string[],
  bytes: Uint8Array,
  given: Partial<ColumnOptions>,
  isGiven: boolean,
) {
  const { delimiter } = given;
  const all = recordsOf(bytes, given);
  // The reader passes over the remarks above a header, as it does titles. The last may be the header itself.
  const remarks = Math.max(
    all.findIndex(({ text }) => !/^#( |$)/.test(text)),
    0,
  );
  const isBelowNames = remarks > 0 && /(^|[,;|\s])[-+]?\.?\d/.test(all[remarks].text);
  const records = all.slice(remarks - +isBelowNames);
  if (records.length === 0) return undefined;
  const [{ cells: first }, second] = records;
  if (MARKER.test(first[0]) && second && second.cells.length < first.length) first.shift();
  const rows = records.map(({ cells }) => cells.map((cell) => cell.slice(0, MAX_TEXT)));
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  // Of two widths that are as common, the wider counts.
  const [[width, count]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);

  const isEven = count >= MIN_SHARE * rows.length;
  const at = isEven || isGiven ? afterTitles(rows, width) : 0;
  const rest = rows.slice(at + 1);
  const header = given.header ?? isHeader(rows[at], rest);
  const filled = rows
    .slice(at)
    .reduce((most, row) => Math.max(most, row.map(Boolean).lastIndexOf(true) + 1), 0);
  const fields = header
    ? fieldsOfHeader(records[at].cells.slice(0, filled))
    : Array.from({ length: width }, (_, from) => ({ name: "", from }));
  const options = {
    format: "csv",
    delimiter,
    header,
    ...(remarks > 0 && !header && { comment: "# " }),
  } as const;
  // Prose splits at spaces too, so there must be only numbers, or names over some.
  const isSpaced = delimiter === "whitespace";
  const isTelling =
    !isSpaced ||
    isGiven ||
    (rows.length > 1 && rows.slice(1).flat().every(isValue)) ||
    (count === rows.length &&
      rest.length > 1 &&
      rows[0].every((cell) => /^[\p{L}_%#][^\s:=]*$/u.test(cell)) &&
      standsOverValues(rows[0], rest));
  const fits = width > 1 && isEven && isTelling;

  const columns = {
    ...fields.slice(0, MAX_TRIED).map(({ from }) => ({ type: "text", from })),
  } as unknown as ColumnSpecs;
  const trial = {
    ...options,
    ...given,
    columns,
    skipLines: 0,
    encoding: undefined,
    warnUnread: false,
    strict: false,
  };
  const read = fits
    ? await Sample.of(lines)
        .read(trial)
        .then(({ rows: taken }) => taken, refused)
    : 0;
  const share = (read + +header) / rows.length;
  const isSeries =
    !isSpaced &&
    count === rows.length &&
    rows.slice(+(rest.length > 0 && header)).every(([cell]) => WHOLE_TIME.test(cell));
  // A comma may be a decimal mark, so a delimiter that the first row shows too beats one that it does not, and any
  // beats a comma that stands only between digits.
  const mayBeDecimal = delimiter === "," && !records.slice(+header).some(({ text }) => /\D,|,\D/.test(text));
  const score = isSpaced
    ? 0
    : Math.min(share, count / rows.length) +
      +(first.length === width) +
      (mayBeDecimal ? 0 : Math.min(width, 1000) / 1e4);
  return {
    fits,
    score,
    table: {
      options,
      fields,
      header: header ? records[at].text.split("\n", 1)[0] : undefined,
      unnamed: Array.from({ length: Math.min(width, filled) }, (_, from) => ({
        name: "",
        from,
        more: { optional: true },
      })).slice(fields.length),
      share,
      isSeries,
    },
  };
}

function refused(error: unknown): number {
  if (error instanceof ColumnError) return 0;
  throw error;
}
