// A schema that is saved as JSON, and given back for a later input. The option `order` marks one.

import { Holds } from "../kernel/settings/keyed.js";
import type { ColumnOptions, ColumnSpec } from "../table/api.js";
import { COLUMN_TYPES, type ColumnKind } from "../table/column-types.js";
import type { Fields } from "./fields.js";
import { placeId } from "./names.js";
import { kindOf, specOf } from "./rules.js";
import type { Choices, Inferred, Planned } from "./types.js";

/** The kinds of JSON value that a saved column takes, if inference gave it its type. */
const HOLDS: Partial<Record<ColumnKind, number>> = /* @__PURE__ */ (() => ({
  number: Holds.Null | Holds.Bare,
  fixed: Holds.Null | Holds.Bare,
  bool: Holds.Null | Holds.Bool,
  date: Holds.Null | Holds.String,
  time: Holds.Null | Holds.String | Holds.Bare,
}))();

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

/** The inferred columns whose values no saved column has. */
export function newBeside(
  saved: readonly Planned[],
  inferred: readonly Inferred[],
  reader: Choices["reader"],
): Inferred[] {
  if (reader.warnUnread === false) return [];
  // A table's header is matched in any case.
  const idOf = (from: unknown) =>
    reader.format === "csv" ? placeId(from).normalize().toLowerCase() : placeId(from);
  const parentsOf = (from: unknown) =>
    Array.isArray(from) ? from.slice(1).map((_, n) => idOf(from.slice(0, n + 1))) : [];
  const placeOf = ({ spec }: Pick<Inferred, "spec">, key?: string) =>
    COLUMN_TYPES[spec.type]?.isDerived ? spec.type : idOf(spec.from ?? key);
  const places = new Set(saved.map((column) => placeOf(column, column.key)));
  // A column of text has all that is inside its value, unless some of that has columns of its own.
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
