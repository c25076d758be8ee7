// What each type of column is. The reader, the writer and `toArrow` each have an entry for every kind.

import { Type } from "../arrays.js";
import type { ColumnType } from "./api.js";

export type ColumnKind =
  "number" | "fixed" | "bool" | "time" | "duration" | "date" | "text" | "json" | "category";

interface TypeDescriptor {
  readonly kind: ColumnKind;
  /** What its values are stored as. For text, that is its bytes. */
  readonly storage: Type;
  /** Its options, besides those of every column. */
  readonly options?: readonly string[];
  /** Whether its cell comes from the whole record, and from no field. */
  readonly isDerived?: boolean;
}

const TIME_OPTIONS = ["layout", "unit", "zone", "clock", "until", "abbreviations"];

export const COLUMN_TYPES: Readonly<Record<ColumnType, TypeDescriptor>> = {
  int8: { kind: "number", storage: Type.Int8 },
  int16: { kind: "number", storage: Type.Int16 },
  int32: { kind: "number", storage: Type.Int32 },
  int64: { kind: "number", storage: Type.Int64 },
  uint8: { kind: "number", storage: Type.Uint8 },
  uint16: { kind: "number", storage: Type.Uint16 },
  uint32: { kind: "number", storage: Type.Uint32 },
  uint64: { kind: "number", storage: Type.Uint64 },
  float32: { kind: "number", storage: Type.Float32 },
  float64: { kind: "number", storage: Type.Float64 },
  fixed: { kind: "fixed", storage: Type.Int64, options: ["scale", "round"] },
  bool: { kind: "bool", storage: Type.Bool },
  time: { kind: "time", storage: Type.Float64, options: TIME_OPTIONS },
  time64: { kind: "time", storage: Type.Int64, options: TIME_OPTIONS },
  date: { kind: "date", storage: Type.Int32, options: ["layout", "until"] },
  duration: { kind: "duration", storage: Type.Float64, options: ["unit"] },
  duration64: { kind: "duration", storage: Type.Int64, options: ["unit"] },
  category: { kind: "category", storage: Type.Uint8 },
  text: { kind: "text", storage: Type.Uint8 },
  json: { kind: "json", storage: Type.Uint8 },
  line: { kind: "text", storage: Type.Uint8, isDerived: true },
  rejected: { kind: "text", storage: Type.Uint8, isDerived: true },
  file: { kind: "category", storage: Type.Uint8, isDerived: true },
};
