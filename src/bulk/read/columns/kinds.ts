// Makes the column for each type.

import { Type } from "../../arrays.js";
import type { ColumnSpec, ColumnType } from "../../table/api.js";
import { check, unknownKeys } from "../checks.js";
import { CategoryBuilder } from "./category.js";
import type { Column, Spec } from "./column.js";
import type { Converter } from "./converter.js";
import { DurationConverter } from "./durations.js";
import type { Notation } from "./notation.js";
import { NumberConverter } from "./numbers.js";
import { TextBuilder } from "./text.js";
import { TimeConverter } from "./times.js";
import { ValueColumn } from "./value-column.js";

interface Kind {
  make(key: string, spec: Spec, notation: Notation): Column;
  /** Its options, besides those of every column. */
  readonly options?: readonly string[];
}

type MakesConverter = new (type: Type, key: string, spec: Spec, notation: Notation) => Converter;

function values(Maker: MakesConverter, type: Type, options?: readonly string[]): Kind {
  return {
    make: (key, spec, notation) => new ValueColumn(key, spec, notation, new Maker(type, key, spec, notation)),
    options,
  };
}

const TIME_OPTIONS = ["layout", "unit", "zone", "clock", "until", "abbreviations"];
export const SPEC_KEYS = /* @__PURE__ */ ["type", "from", "missing", "scale", "round"].concat(TIME_OPTIONS);

const KINDS: Record<ColumnType, Kind> = /* @__PURE__ */ (() => ({
  int8: values(NumberConverter, Type.Int8),
  int16: values(NumberConverter, Type.Int16),
  int32: values(NumberConverter, Type.Int32),
  int64: values(NumberConverter, Type.Int64),
  uint8: values(NumberConverter, Type.Uint8),
  uint16: values(NumberConverter, Type.Uint16),
  uint32: values(NumberConverter, Type.Uint32),
  uint64: values(NumberConverter, Type.Uint64),
  float32: values(NumberConverter, Type.Float32),
  float64: values(NumberConverter, Type.Float64),
  fixed: values(NumberConverter, Type.Int64, ["scale", "round"]),
  bool: values(NumberConverter, Type.Bool),
  time: values(TimeConverter, Type.Float64, TIME_OPTIONS),
  time64: values(TimeConverter, Type.Int64, TIME_OPTIONS),
  duration: values(DurationConverter, Type.Float64, ["unit"]),
  duration64: values(DurationConverter, Type.Int64, ["unit"]),
  category: { make: (key: string, spec: Spec) => new CategoryBuilder(key, spec) },
  text: { make: (key: string, spec: Spec) => new TextBuilder(key, spec) },
  line: { make: (key: string, spec: Spec) => new TextBuilder(key, spec) },
}))();

export function specOf(key: string, given: ColumnSpec): Spec {
  const spec: Spec = typeof given === "string" ? { type: given } : given;
  check(
    Object.hasOwn(KINDS, spec?.type),
    `columns.${key}`,
    `one of the types ${Object.keys(KINDS).join(", ")}`,
  );
  check(
    spec.type !== "line" || spec.from === undefined,
    `columns.${key}.from`,
    "left out, because a line is the whole record",
  );
  const { missing = [] } = spec;
  const isSpelling = (spelling: unknown) => typeof spelling === "string" || typeof spelling === "number";
  check(
    Array.isArray(missing) && missing.every(isSpelling),
    `columns.${key}.missing`,
    "an array of strings and numbers",
  );
  return spec;
}

export function makeColumn(key: string, spec: Spec, notation: Notation): Column {
  return KINDS[spec.type].make(key, spec, notation);
}

/** The full names of the keys that mean nothing to this type. */
export function unknownColumnKeys(key: string, spec: Spec): string[] {
  const known = ["type", "from", "missing", ...(KINDS[spec.type].options ?? [])];
  return unknownKeys(spec, known).map((name) => `columns.${key}.${name}`);
}
