// A schema that is saved as JSON, and given back for a later input. The option `order` shows that options were saved.

import { Holds } from "../kernel/settings/keyed.js";
import type { ColumnOptions, ColumnSpec } from "../table/api.js";
import { COLUMN_TYPES, type ColumnKind } from "../table/column-types.js";
import type { Fields } from "./fields.js";
import { placeId } from "./names.js";
import { kindOf, specOf } from "./rules.js";
import type { Choices, Inferred, Planned, Source } from "./types.js";

/** The kinds of JSON value that a saved column takes, if inference gave it its type. */
const HOLDS: Partial<Record<ColumnKind, number>> = /* @__PURE__ */ (() => ({
  number: Holds.Null | Holds.Bare,
  fixed: Holds.Null | Holds.Bare,
  bool: Holds.Null | Holds.Bool,
  date: Holds.Null | Holds.String,
  time: Holds.Null | Holds.String | Holds.Bare,
}))();

const folded = (name: string) => name.normalize().toLowerCase();

export const isSaved = ({ order }: Choices["reader"]): boolean => order !== undefined && order.length > 0;

export function savedOptions(
  options: ColumnOptions,
  columns: readonly Planned[],
  choices: Choices,
): ColumnOptions {
  const specs = columns.map(({ key, spec: { evidence, ...spec } }) => {
    const holds = HOLDS[kindOf(spec) as ColumnKind];
    const isInferred = evidence && holds && !((evidence.holds ?? 0) & ~holds);
    return [
      key,
      COLUMN_TYPES[spec.type].isDerived
        ? spec.type
        : { ...spec, optional: true, ...(isInferred && { inferred: true }) },
    ];
  });
  const saved = {
    ...options,
    maxDelay: undefined,
    // The user has said which columns there are.
    ...(choices.columns && { warnUnread: false }),
    columns: Object.fromEntries(specs),
    order: columns.map(({ key }) => key),
  };
  return JSON.parse(JSON.stringify(saved));
}

export function savedColumn(key: string, given: ColumnSpec, fields: Fields): Planned {
  const spec = specOf(given);
  const holds = spec.inferred && fields.isInJson(spec.from ?? key) && HOLDS[kindOf(spec) as ColumnKind];
  return { id: undefined, key, spec, given, evidence: holds ? { holds } : undefined };
}

/** A name that is empty or repeated is saved with its position, so its key must find it in another day's header. */
export function underHeader(saved: readonly Planned[], found: readonly Planned[]): Planned[] {
  const places = new Map(found.map(({ key, spec }) => [key, spec.from ?? key]));
  return saved.map((column) => {
    const { key, spec } = column;
    const from = places.get(key) ?? key;
    // A field beyond the header may be still to come.
    const hasMoved =
      typeof spec.from === "number"
        ? spec.from < found.length || places.has(key)
        : typeof from === "number" && !spec.from;
    return spec.optional && hasMoved ? { ...column, spec: { ...spec, from }, given: undefined } : column;
  });
}

/** Whether a saved table has a header, and the fields that an input's first line names are all new to it. */
export function isOtherHeader(fields: readonly Source[], reader: Choices["reader"]): boolean {
  const names = new Set(fields.map(({ name }) => folded(name)));
  const saved = Object.entries(reader.columns ?? {}).map(([key, given]) => specOf(given).from ?? key);
  const named = saved.filter((from) => typeof from === "string");
  return reader.header === true && named.length > 0 && !named.some((name) => names.has(folded(name)));
}

/** The inferred columns whose values no saved column has. */
export function newBeside(
  saved: readonly Planned[],
  inferred: readonly Inferred[],
  reader: Choices["reader"],
): Inferred[] {
  if (reader.warnUnread === false) return [];
  // A name in a table's header is matched in any case, unless the header also has it as it is spelt.
  const spelt = new Set(inferred.map(({ spec }) => spec.from));
  const rivals = new Set(
    saved
      .map(({ key, spec }) => spec.from ?? key)
      .filter((from) => spelt.has(from))
      .map((from) => folded(placeId(from))),
  );
  const idOf = (from: unknown) =>
    reader.format === "csv" && !rivals.has(folded(placeId(from))) ? folded(placeId(from)) : placeId(from);
  const parentsOf = (from: unknown) =>
    Array.isArray(from) ? from.slice(1).map((_, n) => idOf(from.slice(0, n + 1))) : [];
  const placeOf = ({ spec }: Pick<Inferred, "spec">, key?: string) =>
    COLUMN_TYPES[spec.type]?.isDerived ? spec.type : idOf(spec.from ?? key);
  const places = new Set(saved.map((column) => placeOf(column, column.key)));
  // A text column holds a whole nested object, unless some keys of that object have their own columns.
  const parents = new Set(saved.flatMap(({ spec }) => parentsOf(spec.from)));
  const texts = saved.filter(({ spec }) => HOLDS[kindOf(spec) as ColumnKind] === undefined);
  const wholes = new Set(
    texts.map((column) => placeOf(column, column.key)).filter((place) => !parents.has(place)),
  );
  return inferred.filter(
    (column) =>
      !column.isDeclared &&
      !places.has(placeOf(column)) &&
      !parentsOf(column.spec.from).some((parent) => wholes.has(parent)),
  );
}
