export type { NumericArray } from "./arrays.js";
export { appendBoolList, appendList } from "./list/format.js";
export { parseBoolList, parseList } from "./list/parse.js";
export { ListResult } from "./list/result.js";
export { activePath } from "./simd.js";
export type {
  BatchOptions,
  ColumnOptions,
  ColumnReaderOptions,
  ColumnSpec,
  ColumnSpecs,
  ColumnType,
  Table,
} from "./table/api.js";
export { ColumnReader } from "./table/column-reader.js";
export { inferOptions } from "./table/infer/index.js";
export type { ColumnSource } from "./table/input/sources.js";
export { ColumnError, type Problem } from "./table/problem.js";
export { readBatches } from "./table/read-batches.js";
export { readColumns } from "./table/read-columns.js";
export type { CategoryColumn, TextColumn } from "./table/text-columns.js";
export { type FormatOptions, formatTable } from "./table/write/index.js";
