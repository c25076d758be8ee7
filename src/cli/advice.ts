// Ends the reader's messages with the flags that do what they suggest.

import type { Problem } from "../bulk/index.js";
import { Note } from "../bulk/infer/survey.js";
import { offsetsFor } from "../bulk/infer/zones.js";
import { printable } from "../bulk/table/printable.js";
import type { Request } from "./arguments.js";

type Options = Request["given"];

/** What a message may name, and the options that follow it. The first that fits counts. */
const FIXES: readonly (readonly [RegExp, (found: string, column: string) => Options])[] = [
  [
    /has the abbreviation (\w+)/,
    (word, column) => ({
      columns: {
        [column]: {
          type: "time",
          abbreviations: { [word]: USUAL_OFFSETS[word] ?? offsetsFor([word])?.[word] ?? "±hh:mm" },
        },
      },
    }),
  ],
  [/as UTF-16/, () => ({ encoding: "utf-16le" })],
  [/option encoding/, () => ({ encoding: "windows-1252" })],
  [/longer than \d+ bytes|no line to read/, () => ({ maxLineLength: 2 ** 29 })],
  [/option quote to false/, () => ({ quote: false })],
  [/option escape to/, () => ({ escape: "\\" })],
  [/option comment to "(.+?)"/, (comment) => ({ comment })],
  [/option delimiter to "whitespace"/, () => ({ delimiter: "whitespace" })],
  [/option format to "jsonl"/, () => ({ format: "jsonl" })],
  [/option format to "json"/, () => ({ format: "json" })],
  [/option multiline/, () => ({ multiline: true })],
  [/option ragged/, () => ({ ragged: true })],
  [/option thousands to "\."/, () => ({ decimal: ",", thousands: "." })],
];
/** One meaning of each abbreviation that has several, as an example. */
const USUAL_OFFSETS: Readonly<Record<string, string>> = {
  CST: "-06:00",
  IST: "+05:30",
  BST: "+01:00",
  AST: "-04:00",
  CLT: "-04:00",
};
const GO_ON =
  "To drop such lines, add --skip-bad-lines, and to keep them in a column of their own, --keep-bad-lines";

/** A word as a shell takes it. */
export function quoted(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The flag that adds some options to those that were given. */
export function optionsFlag({ given }: Request, more: Options): string {
  const columns = more.columns && { columns: { ...given.columns, ...more.columns } };
  return `--options ${quoted(JSON.stringify({ ...given, ...more, ...columns }))}`;
}

/** @param isOfRow Whether it is a problem that a conversion could go on after. */
export function withAdvice(
  request: Request,
  { message, column = "", text }: Problem,
  isOfRow: boolean,
): string {
  // The text that it quotes is the input's, and may say anything.
  const shown = text === "" ? -1 : message.indexOf(printable(JSON.stringify(text)));
  const split = shown < 0 ? 0 : shown + printable(JSON.stringify(text)).length;
  const cause = message.slice(split);
  const plain = message.slice(0, split) + cause.replace(/ [A-Z][^.]*onProblem[^.]*\./g, "");
  if (/repeats the header/.test(cause) && !isOfRow)
    return `${plain} To drop it, add --skip-bad-lines ${optionsFlag(request, { strict: true })}`;
  const [expression, fix] = FIXES.find(([known]) => known.test(cause)) ?? [];
  const options = fix?.(expression?.exec(cause)?.[1] ?? "", column);
  // A suggestion that starts with "If" may not hold.
  if (options && !(isOfRow && / If /.test(cause))) return `${plain} Add ${optionsFlag(request, options)}`;
  if (!isOfRow) return plain;
  const isTyped = request.columns?.some((item) => item.startsWith(`${column}:`));
  if (column && !isTyped && !/too few fields/.test(cause))
    return `${plain} To read the column as text, add ${optionsFlag(request, { columns: { [column]: "text" } })}`;
  return `${plain}${options ? ` That is ${optionsFlag(request, options)}.` : ""} ${GO_ON}`;
}

export function explainNote(request: Request, note: Note): string {
  if (note === Note.Line)
    return "Some values have no column, so the column line has each record. To leave it out, give --columns";
  if (note === Note.UnnamedFields)
    return `The header has fewer names than the rows have fields, so the names may be over the wrong columns. To read it as a row, add ${optionsFlag(request, { header: false })}`;
  if (note === Note.DecimalComma)
    return `Cells such as "2,5" are read as numbers with a decimal comma. If they are lists, add ${optionsFlag(request, { decimal: "." })}`;
  return note === Note.ShortRows
    ? `Some rows have fewer fields than others, so they may have been cut off. Their last cells are missing. If that is meant, add ${optionsFlag(request, { ragged: true })}`
    : `Numbers such as 12.500 are read as 12.5, but their points may group thousands. If they do, add ${optionsFlag(request, { decimal: ",", thousands: "." })}`;
}
