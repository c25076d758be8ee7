// The columns of several tables, by name.

import { ErrorCode } from "../../errors.js";
import type { ColumnOptions } from "../table/api.js";
import { ColumnError, generalProblem } from "../table/problem.js";
import { HEAD_LINES } from "./sample.js";
import { findDirective, findTable } from "./tables.js";
import type { Source, Structure } from "./types.js";

type Header = readonly Source[];

/** Adds the columns that the other files name. The columns that some file lacks are optional. */
export async function withAllColumns(
  structure: Structure,
  heads: AsyncIterable<string[]>,
  given: Partial<ColumnOptions>,
): Promise<Structure> {
  const headers = new Map([[JSON.stringify(structure.fields), structure.fields]]);
  for await (const lines of heads) {
    const head = lines.slice(0, HEAD_LINES);
    const other =
      lines.length > 0 &&
      (findDirective(head) ??
        (await findTable(head, { ...given, delimiter: structure.options.delimiter }, true)));
    if (!other || other.options.header === false) continue;
    // This file has another delimiter, which the reader will report.
    const isUnsplit =
      other.fields.length === 1 && structure.fields.length > 1 && /[,;|\t]/.test(other.fields[0].name);
    if (!isUnsplit) headers.set(JSON.stringify(other.fields), other.fields);
  }
  return { ...structure, fields: unionOf([...headers.values()]) };
}

function unionOf(headers: readonly Header[]): Source[] {
  const fold = (name: string) => name.normalize().toLowerCase();
  // The reader finds a name in any case, unless a header has that name in two different cases.
  const twins = new Set(headers.flatMap((header) => repeatsOf(header.map(({ name }) => fold(name)))));
  const repeated = new Set(headers.flatMap((header) => repeatsOf(header.map(({ name }) => name))));
  const placed = headers.map((header) =>
    header.map((field, n) => {
      if (typeof field.from !== "number" && !repeated.has(field.name)) return field;
      const isInPlace = headers.every((other) => (other[n] ?? field).name === field.name);
      if (isInPlace) return { ...field, from: n };
      if (repeated.has(field.name)) throw unclear(field.name);
      return { ...field, from: field.name };
    }),
  );
  const counts = new Map<unknown, { field: Source; files: number }>();
  for (const field of placed.flat()) {
    const key =
      typeof field.from === "string" && !twins.has(fold(field.from)) ? fold(field.from) : field.from;
    const known = counts.get(key) ?? { field, files: 0 };
    counts.set(key, { ...known, files: known.files + 1 });
  }
  return [...counts.values()].map(({ field, files }) =>
    files < headers.length ? { ...field, more: { ...field.more, optional: true } } : field,
  );
}

function repeatsOf(names: readonly string[]): string[] {
  return [...names].sort().filter((name, n, sorted) => name === sorted[n - 1]);
}

function unclear(name: string): ColumnError {
  const message = `The files have different columns, and one has several ${name ? `named "${name}"` : "with no name"}, so they cannot be matched. Convert each file by itself.`;
  return new ColumnError(
    generalProblem({ code: ErrorCode.ErrSyntax, line: 1, column: undefined, offset: 0, text: name }, message),
  );
}
