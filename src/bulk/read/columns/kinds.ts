// Makes the column for each type.

import type { Type } from "../../arrays.js";
import type { ColumnSpec, ColumnType } from "../../table/api.js";
import { COLUMN_TYPES, type ColumnKind } from "../../table/column-types.js";
import { check, checkFlag, unknownKeys } from "../checks.js";
import { CategoryBuilder } from "./category.js";
import type { Column, Spec } from "./column.js";
import type { Converter } from "./converter.js";
import { DurationConverter } from "./durations.js";
import type { Notation } from "./notation.js";
import { NumberConverter } from "./numbers.js";
import { RejectedBuilder } from "./rejected.js";
import { TextBuilder } from "./text.js";
import { TimeConverter } from "./times.js";
import { ValueColumn } from "./value-column.js";

export type MakeColumn = (key: string, spec: Spec, notation: Notation) => Column;
type MakesConverter = new (type: Type, key: string, spec: Spec, notation: Notation) => Converter;

function valuesBy(Maker: MakesConverter): MakeColumn {
  return (key, spec, notation) =>
    new ValueColumn(key, spec, notation, new Maker(COLUMN_TYPES[spec.type].storage, key, spec, notation));
}

const MAKERS: Record<ColumnKind, MakeColumn> = /* @__PURE__ */ (() => ({
  number: valuesBy(NumberConverter),
  fixed: valuesBy(NumberConverter),
  bool: valuesBy(NumberConverter),
  time: valuesBy(TimeConverter),
  duration: valuesBy(DurationConverter),
  category: (key: string, spec: Spec) => new CategoryBuilder(key, spec),
  date: valuesBy(TimeConverter),
  text: (key: string, spec: Spec, { reporter }: Notation) =>
    new (spec.type === "rejected" ? RejectedBuilder : TextBuilder)(key, spec, reporter),
  json: (key: string, spec: Spec, { reporter }: Notation) => new TextBuilder(key, spec, reporter),
}))();

/** The keys that mean something in a column of this type. */
export function optionsOfType(type: ColumnType): string[] {
  return [
    "type",
    "from",
    "missing",
    "optional",
    "inferred",
    "exact",
    "evidence",
    ...(COLUMN_TYPES[type].options ?? []),
  ];
}

export function specOf(key: string, given: ColumnSpec): Spec {
  const spec: Spec = typeof given === "string" ? { type: given } : given;
  check(
    Object.hasOwn(COLUMN_TYPES, spec?.type),
    `columns.${key}`,
    `one of the types ${Object.keys(COLUMN_TYPES).join(", ")}`,
  );
  check(
    !COLUMN_TYPES[spec.type].isDerived || spec.from === undefined,
    `columns.${key}.from`,
    `left out, because the type ${spec.type} is of the whole record`,
  );
  const { missing = [] } = spec;
  const isSpelling = (spelling: unknown) => typeof spelling === "string" || typeof spelling === "number";
  check(
    Array.isArray(missing) && missing.every(isSpelling),
    `columns.${key}.missing`,
    "an array of strings and numbers",
  );
  return checkFlag(spec.inferred, `columns.${key}.inferred`) ? { evidence: {}, ...spec } : spec;
}

export function makeColumn(key: string, spec: Spec, notation: Notation): Column {
  return MAKERS[COLUMN_TYPES[spec.type].kind](key, spec, notation);
}

/** The full names of the keys that mean nothing to this type. */
export function unknownColumnKeys(key: string, spec: Spec): string[] {
  return unknownKeys(spec, optionsOfType(spec.type)).map((name) => `columns.${key}.${name}`);
}
