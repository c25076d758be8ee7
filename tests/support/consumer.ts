// A user's program, compiled against the installed package. Result types must follow with no casts.

import {
  Alphabet,
  appendFloat,
  appendInt,
  ErrorCode,
  type FloatFormat,
  type Integer,
  IntResult,
  Ok,
  parseInt,
} from "byteconv";
import {
  ColumnReader,
  type ColumnType,
  ListResult,
  type Problem,
  parseList,
  readBatches,
  readColumns,
} from "byteconv/bulk";

const bytes = new Uint8Array(8);
const n = new IntResult();
const fmt: FloatFormat = "g";
export const code: ErrorCode = parseInt(n, bytes, Alphabet.ofBase(62), 64);
export const end: number = appendFloat(bytes, appendInt(bytes, 0, n), 1.5, fmt);
export const full: boolean = parseList(new ListResult(), new BigInt64Array(1), bytes) === ErrorCode.ErrRange;

const table = await readColumns([bytes], {
  columns: {
    close: "float64",
    volume: { type: "int64", from: "Volume" },
    price: { type: "fixed", from: 3, scale: 2 },
    date: "text",
  },
  onProblem: (problem) => (problem.line > 1 ? "skip" : "stop"),
});
export const close: Float64Array = table.columns.close;
export const exact: BigInt64Array[] = [table.columns.volume, table.columns.price];
export const date: string = table.columns.date.get(0);
export const valid: Uint8Array = table.valid.close;
// @ts-expect-error There is no such column.
table.columns.open;
// @ts-expect-error A float64 column is not text.
table.columns.close.get(0);
// @ts-expect-error A fixed column needs its scale.
readColumns(bytes, { columns: { price: { type: "fixed" } } });

const reader = new ColumnReader({
  columns: { status: { type: "uint16", from: 0 } },
  onBatch: (batch): Uint16Array => batch.columns.status,
});
export const problem: Problem | undefined = reader.write(bytes) === Ok ? undefined : reader.problem;

export const integer: Integer = n;
export const type: ColumnType = "time64";
export const buffer: ArrayBuffer = table.columns.close.buffer;
const columns = {
  at: { type: "time", from: ["a", 0], unit: "s" },
  ns: "duration64",
  kind: "category",
} as const;
for await (const batch of readBatches(bytes.buffer, { format: "jsonl", columns })) {
  const arrays: [Float64Array, BigInt64Array, Uint32Array] = [
    batch.columns.at,
    batch.columns.ns,
    batch.columns.kind.codes,
  ];
  arrays.reverse();
}
