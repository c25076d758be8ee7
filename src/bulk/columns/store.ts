// The arrays that rows are read into.

import { isScale } from "../../math/magnitude.js";
import { ARRAYS, type NumericArray, sizeOf, Type } from "../types.js";
import type { ColumnSpec, ColumnSpecs, ColumnType, Table } from "./api.js";
import { MAX_BYTES, withRoom } from "./bytes.js";
import { check } from "./settings.js";
import { TextColumn } from "./text.js";

/** The type of each column's `values`. Those of text are its offsets. */
const TYPES: Record<ColumnType, Type> = {
  int8: Type.Int8,
  int16: Type.Int16,
  int32: Type.Int32,
  int64: Type.Int64,
  uint8: Type.Uint8,
  uint16: Type.Uint16,
  uint32: Type.Uint32,
  uint64: Type.Uint64,
  float32: Type.Float32,
  float64: Type.Float64,
  fixed: Type.Int64,
  bool: Type.Bool,
  text: Type.Uint32,
};
const EMPTY: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

export class Column {
  readonly key: string;
  readonly kind: ColumnType;
  readonly type: Type;
  readonly from: string | number;
  readonly scale: number = 0;
  /** The index of its field in a row, once that is known. */
  field = 0;
  /** Whether many of its last cells had quotes or blanks, or were missing, so that the kernel trims them. */
  untidy = false;
  /** Whether a spelling of "missing" is also one of its values, so that the kernel must always look. */
  hasMissingValue = false;
  values: NumericArray = EMPTY;
  /** The bytes of `values`. */
  raw: Uint8Array = EMPTY;
  valid: Uint8Array = EMPTY;
  text: Uint8Array = EMPTY;

  constructor(key: string, given: ColumnSpec) {
    const spec = typeof given === "string" ? { type: given, from: undefined } : given;
    check(
      Object.hasOwn(TYPES, spec?.type),
      `columns.${key}`,
      `one of the types ${Object.keys(TYPES).join(", ")}`,
    );
    this.key = key;
    this.kind = spec.type;
    this.type = TYPES[spec.type];
    this.from = spec.from ?? key;
    if (typeof this.from !== "string") {
      check((this.from & 0xffffff) === this.from, `columns.${key}.from`, "a name or a field's index");
      this.field = this.from;
    }
    if (spec.type === "fixed") {
      check(isScale(spec.scale), `columns.${key}.scale`, "an integer from 0 to 18");
      this.scale = spec.scale;
    }
  }

  /** The ends of the texts in a text column, after a leading 0. */
  get offsets(): Uint32Array {
    return this.values as Uint32Array;
  }

  /** Sets the number of rows that fit, and keeps the first `rows`. */
  resize(capacity: number, rows: number): void {
    const size = sizeOf(this.type);
    const extra = this.kind === "text" ? 1 : 0;
    const raw = new Uint8Array((capacity + extra) * size);
    raw.set(this.raw.subarray(0, (rows + extra) * size));
    this.raw = raw;
    this.values = new ARRAYS[this.type](raw.buffer, 0);
    const valid = new Uint8Array(capacity);
    valid.set(this.valid.subarray(0, rows));
    this.valid = valid;
    if (extra && rows > 0)
      this.text = withRoom(
        this.text,
        Math.min(Math.floor((this.offsets[rows] / rows) * capacity), MAX_BYTES),
      );
  }
}

export class Store {
  readonly columns: Column[];
  rows = 0;
  capacity = 0;

  constructor(specs: ColumnSpecs) {
    const entries = typeof specs === "object" && specs !== null ? Object.entries(specs) : [];
    check(entries.length > 0 && !Array.isArray(specs), "columns", "an object with at least one column");
    this.columns = entries.map(([key, spec]) => new Column(key, spec));
  }

  resize(capacity: number): void {
    for (const column of this.columns) column.resize(capacity, this.rows);
    this.capacity = capacity;
  }

  /** Views of the rows so far. Unless they are `exact`, text has its spare room too. */
  toTable(exact: boolean): Table {
    const { rows } = this;
    const viewOf = ({ kind, values, offsets, text }: Column) =>
      kind === "text"
        ? new TextColumn(exact ? text.subarray(0, offsets[rows]) : text, offsets.subarray(0, rows + 1))
        : values.subarray(0, rows);
    return {
      rows,
      columns: Object.fromEntries(this.columns.map((column) => [column.key, viewOf(column)])),
      valid: Object.fromEntries(this.columns.map((column) => [column.key, column.valid.subarray(0, rows)])),
    };
  }
}
