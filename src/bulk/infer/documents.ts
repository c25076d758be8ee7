// Tells a JSON document from JSON Lines, and finds the records inside one.

import { Ascii } from "../../ascii.js";
import { NO_BYTES } from "../bytes.js";
import { NOT_YET, skip, startSkipping } from "../read/formats/json/skipper.js";
import { BAD, skipSpace, skipString, string } from "../read/formats/jsonl/tokens.js";
import { keyIn } from "../read/formats/members.js";
import type { ColumnOptions } from "../table/api.js";
import { HEAD_LINES, Sample, startsArray } from "./sample.js";

/** An array of records lies within so many objects. */
const MAX_PATH = 4;
const MAX_TESTED = 400;

/** A log's line may start with two brackets too, as in `[[main] INFO]` or `[[2026-03-01 10:00]]`. */
const isTagged = (line: string) =>
  /^\[\s*\[/.test(line) &&
  !/^(\[\s*)+($|["{\]]|(-?[\d.eE+-]+|true|false|null|NaN)\s*(,|$|\]\s*(,|$|\]\s*$)))/.test(
    line.slice(0, MAX_TESTED),
  );

/** Whether the input is one array, or objects that are not one to a line. */
export async function isDocument(sample: Sample, given: Partial<ColumnOptions>): Promise<boolean> {
  const head = sample.head();
  const open = skipSpace(head, 0, head.length, true);
  if ((head[open] | Ascii.LowerBit) !== Ascii.OpenBrace) return false;
  // Each input is a document of its own.
  const lines = await sample.first().lines();
  const first = lines[0]?.trim() ?? "";
  if (head[open] === Ascii.OpenBracket)
    return (
      first === "[" || (startsArray(head) && !isTagged(first) && (lines.length < 2 || !first.endsWith("]")))
    );
  const options = {
    encoding: given.encoding,
    skipLines: given.skipLines,
    maxLineLength: given.maxLineLength,
    nonFinite: true,
    columns: { file: "file" },
  } as const;
  const asLines = await Sample.of(lines.slice(0, HEAD_LINES)).read({
    ...options,
    encoding: undefined,
    skipLines: 0,
    format: "jsonl",
  });
  if (asLines.rows > 0 && asLines.problems === 0) return false;
  if (first === "{" && /^\s*"/.test(lines[1] ?? "")) return true;
  // A line of JSON Lines may be cut short, and a line of a document may be a whole object.
  const { rows, problems } = await sample.read({ ...options, format: "json" });
  return (
    head[skipSpace(head, open + 1, head.length, true)] === Ascii.Quote &&
    (problems === 0 || (rows > problems && asLines.rows < asLines.problems))
  );
}

/** The path of the one array of objects in an input that is one object, as far as its first bytes show. */
export function findRecords(head: Uint8Array): string[] | undefined {
  const found: string[][] = [];
  const path: string[] = [];
  let i = skipSpace(head, 0, head.length, true);
  for (let depth = 0; head[i] === Ascii.OpenBrace || depth > 0; i = skipSpace(head, i, head.length, true)) {
    if (i >= head.length) break;
    if (head[i] === Ascii.OpenBrace && depth < MAX_PATH) depth++;
    else if (head[i] === Ascii.CloseBrace && --depth === 0)
      return found.length === 1 && skipSpace(head, i + 1, head.length, true) === head.length
        ? found[0]
        : undefined;
    const stop = skipString(head, i, head.length);
    if (stop === BAD) {
      i++;
      continue;
    }
    path.splice(depth - 1, MAX_PATH, keyIn(head, i + 1, stop - 1, string.hasEscapes));
    i = skipSpace(head, skipSpace(head, stop, head.length, true) + 1, head.length, true);
    if (startsArray(head.subarray(i), false)) found.push([...path]);
    if (head[i] !== Ascii.OpenBrace || depth === MAX_PATH)
      i = skip(startSkipping(false), head, i, head.length, NO_BYTES, true);
    if (i === NOT_YET) break;
  }
  return found.length === 1 ? found[0] : undefined;
}

/** The same for a document that is longer than its sample, whose members are then passed over to its end. */
export async function findLateRecords(
  sample: Sample,
  given: Partial<ColumnOptions>,
): Promise<string[] | undefined> {
  const head = sample.head();
  const open = skipSpace(head, 0, head.length, true);
  if (
    head[open] !== Ascii.OpenBrace ||
    skip(startSkipping(false), head, open, head.length, NO_BYTES, true) !== NOT_YET
  )
    return undefined;
  const keys = new Set<string>();
  const options: ColumnOptions = {
    format: "json",
    encoding: given.encoding,
    // No document has this key, so all its members are beside the records.
    records: "\0",
    columns: { file: "file" },
    audit: { onArray: (key: string) => void keys.add(key) },
  };
  for await (const _ of sample.batches(options, undefined, undefined, sample.canReread));
  return keys.size === 1 ? [...keys] : undefined;
}
