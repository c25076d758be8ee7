export { activePath } from "./active-path.js";
export type { NumericArray } from "./arrays.js";
export { inferOptions } from "./infer/index.js";
export { knownLogs } from "./infer/known-logs.js";
export { appendBoolList, appendList } from "./list/format.js";
export { parseBoolList, parseList } from "./list/parse.js";
export { ListResult } from "./list/result.js";
export { ColumnReader } from "./read/column-reader.js";
export type { ColumnSource } from "./read/input/sources.js";
export { readBatches } from "./read/read-batches.js";
export { readColumns } from "./read/read-columns.js";
export type {
  BatchOptions,
  ColumnOptions,
  ColumnReaderOptions,
  ColumnSpec,
  ColumnSpecs,
  ColumnType,
  Table,
} from "./table/api.js";
export { ColumnError, type Problem } from "./table/problem.js";
export type { CategoryColumn, TextColumn } from "./table/text-columns.js";
export { type FormatOptions, formatTable } from "./write/index.js";
