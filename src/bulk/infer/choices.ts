// The user's choices, applied to the inferred columns.

import { Holds } from "../kernel/settings/keyed.js";
import { check, checkOrder } from "../read/checks.js";
import type { ColumnSpec, ColumnType } from "../table/api.js";
import { COLUMN_TYPES } from "../table/column-types.js";
import { entriesInOrder } from "../table/order.js";
import type { Fields } from "./fields.js";
import { keysOf } from "./names.js";
import { kindOf, specOf } from "./rules.js";
import { isSaved, newBeside, savedColumn, underHeader } from "./saved.js";
import type { Choices, Inferred, Planned } from "./types.js";

/** An access log also has these parts of its request, if the user asks for them. */
const REQUEST_PARTS = ["request_method", "request_uri", "server_protocol"];

/** Checks the user's reader options, and drops those that are undefined. */
export function checkGiven(given: unknown, option: string): Choices["reader"] {
  check(typeof given === "object" && given !== null && !Array.isArray(given), option, "an object of options");
  const kept = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const { columns = {}, order } = kept;
  const isSpec = (spec: unknown) => typeof spec === "string" || (typeof spec === "object" && spec !== null);
  const areSpecs = typeof columns === "object" && Object.values(columns ?? {}).every(isSpec);
  check(areSpecs, "columns", 'an object such as { id: "int64", at: { type: "time" } }');
  checkOrder(order);
  return kept;
}

/** The name and the type in one item of the user's list. A name may hold a colon itself. */
function itemOf(item: string, known: { has(name: string): boolean }): [name: string, type?: string] {
  const [, name = item, type] = (!known.has(item) && /^(.+):(\w+)$/s.exec(item)) || [];
  return [name, type];
}

export function unknownItems(
  items: readonly string[],
  names: readonly string[],
): [name: string, type?: string][] {
  const known = new Set([...names, ...(names.includes("request") ? REQUEST_PARTS : [])]);
  return items.map((item) => itemOf(item, known)).filter(([name]) => !known.has(name));
}

/** @param written The columns that must keep their keys. */
export function applyChoices(fields: Fields, choices: Choices, written: readonly Planned[]): Planned[] {
  const { reader, badLines } = choices;
  const given = entriesInOrder(reader.columns ?? {}, reader.order);
  const found = fields.columns();
  const added = new Set(found.flatMap(({ id, isAdded }) => (isAdded ? [id] : [])));
  const kept = isSaved(reader) ? given.map(([key, spec]) => savedColumn(key, spec, fields)) : [];
  const saved = reader.header ? underHeader(kept, named(found, [], [])) : kept;
  const inferred = saved.length > 0 ? newBeside(saved, found, reader) : found;
  const all = new Map([...saved, ...named(inferred, saved, written)].map((column) => [column.key, column]));
  for (const [key, spec] of saved.length > 0 ? [] : given) all.set(key, retyped(key, all.get(key), spec));

  const listed = choices.columns?.map((item) => {
    const [key, type] = itemOf(item, all);
    const column = all.get(key);
    if (column && !type) return column;
    // A type in the list changes nothing else, so the texts that mean a missing value stay.
    const { missing } =
      column?.spec.type.replace("64", "") === type?.replace("64", "") ? (column?.spec ?? {}) : {};
    return retyped(key, column, { type: type ?? "text", ...(missing && { missing }) } as ColumnSpec);
  });
  const columns = [...(listed ? new Map(listed.map((column) => [column.key, column])) : all).values()].map(
    (column) => forOutput(column, choices),
  );
  const isNeeded =
    badLines === "keep" && columns.length > 0 && !columns.some(({ spec }) => spec.type === "rejected");
  const rejected: Inferred = { id: "rejected", name: "bad_line", spec: { type: "rejected" } };
  const isLast = ({ id }: Planned) => !listed && added.has(id);
  return [
    ...columns.filter((column) => !isLast(column)),
    ...(isNeeded ? named([rejected], columns, written) : []),
    ...columns.filter(isLast),
  ];
}

/** Gives each column the key that it was written with, or else one that is still free. */
function named(
  columns: readonly Inferred[],
  others: readonly Planned[],
  written: readonly Planned[],
): Planned[] {
  const old = new Map(written.map(({ id, key }) => [id, key]));
  // A column that the user has named before its field came is still free to take that name.
  const taken = new Set([...others, ...written.filter(({ id }) => id !== undefined)].map(({ key }) => key));
  const fresh = keysOf(
    columns.filter(({ id }) => !old.has(id)).map(({ name }) => name),
    taken,
  ).values();
  return columns.map((column) => {
    const key = old.get(column.id) ?? (fresh.next().value as string);
    const { from, ...placeless } = column.spec;
    return { ...column, key, spec: from === key ? placeless : column.spec };
  });
}

/** A column with the user's type. It keeps the inferred one's field, and the options that the new type needs to read it. */
function retyped(key: string, column: Planned | undefined, given: ColumnSpec): Planned {
  const spec = specOf(given);
  if (!column || spec.from !== undefined || COLUMN_TYPES[spec.type]?.isDerived)
    return { id: column?.id, key, spec, given };
  const old = column.spec;
  const isAlike = kindOf(old) === kindOf(spec) || (kindOf(old) === "date" && kindOf(spec) === "time");
  const own = isAlike && !spec.unit && !spec.layout ? (COLUMN_TYPES[old.type].options ?? []) : [];
  const kept = Object.entries(old).filter(([name]) => ["from", "optional", ...own].includes(name));
  const abbreviations = own.includes("abbreviations") &&
    old.abbreviations && { ...old.abbreviations, ...Object(spec.abbreviations) };
  return {
    id: column.id,
    key,
    hasOffset: column.hasOffset,
    spec: { ...Object.fromEntries(kept), ...spec, ...(abbreviations ? { abbreviations } : {}) },
    given: kept.length > 0 ? undefined : given,
  };
}

function forOutput(column: Planned, { output, zone }: Choices): Planned {
  if (!output) return column;
  const { evidence, hasOffset } = column;
  let { spec } = column;
  if (evidence && column.isFar && output !== "binary" && kindOf(spec) === "time")
    spec = { type: "text", from: spec.from, optional: spec.optional };
  const kind = kindOf(spec);
  // Times that have an offset cannot be wall-clock readings.
  if (kind === "time" && zone !== undefined && !spec.zone && !spec.unit && !(zone === "none" && hasOffset))
    spec = { ...spec, zone };
  if (evidence) spec = { ...spec, evidence };
  // A category becomes text, since later rows may bring any number of values. A `json` column becomes text too, except in JSON Lines.
  if (evidence && (kind === "category" || (output !== "jsonl" && (kind === "text" || kind === "json")))) {
    const takesAny = output !== "jsonl" && evidence.holds !== undefined && !evidence.isEmpty;
    const type: ColumnType = "text";
    spec = {
      ...spec,
      type,
      evidence: takesAny ? { holds: (evidence.holds as Holds) | ~Holds.Object } : evidence,
    };
  }
  return { id: column.id, key: column.key, spec };
}
