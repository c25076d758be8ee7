// A table with every type of column, and the values that a reader of its Arrow form must find.

import { RecordBatchStreamWriter, tableToIPC } from "apache-arrow";
import { toArrow } from "byteconv/arrow";
import { readBatches, readColumns } from "byteconv/bulk";
import { utf8 } from "./tables.js";

/** For each type: a cell, and its value as an integer or a string, where Arrow's type has a unit. */
const CELLS = {
  int8: ["-128", -128],
  int16: ["-32768", -32768],
  int32: ["-2147483648", -2147483648],
  int64: ["-9223372036854775808", -(2n ** 63n)],
  uint8: ["255", 255],
  uint16: ["65535", 65535],
  uint32: ["4294967295", 4294967295],
  uint64: ["18446744073709551615", 2n ** 64n - 1n],
  float32: ["0.5", 0.5],
  float64: ["0.1", 0.1],
  fixed: ["-19.99", -1999n],
  bool: ["true", true],
  text: ["Zoë", "Zoë"],
  category: ["k", "k"],
  time: ["1969-12-31T23:59:58.5Z", -1500n],
  time64: ["2024-01-31T00:00:00.000000001Z", 1706659200000000001n],
  duration: ["-1h0.000001ms", -3600000000001n],
  duration64: ["2562047h1ns", 2562047n * 36n * 10n ** 11n + 1n],
};
export const TYPES = Object.keys(CELLS);
const columns = Object.fromEntries(
  TYPES.map((type) => [type, { type, scale: type === "fixed" ? 2 : undefined, missing: [""] }]),
);

/** Each case has an IPC stream, and each column's values in it. */
export async function arrowCases() {
  const cases = [];
  for (const count of [0, 1, 70]) {
    const cell = (type, row, which) => ((row + TYPES.indexOf(type)) % 3 === 1 ? null : CELLS[type][which]);
    const named = (type, row, value) =>
      value !== null && (type === "text" || type === "category") ? `${value}${row >> 2}` : value;
    const valuesOf = (type, which) =>
      Array.from({ length: count }, (_, row) => named(type, row, cell(type, row, which)));
    const texts = TYPES.map((type) => valuesOf(type, 0));
    const bytes = utf8([TYPES, ...texts[0].map((_, row) => texts.map((column) => column[row]))].join("\n"));
    const expected = Object.fromEntries(TYPES.map((type) => [type, valuesOf(type, 1)]));
    cases.push({ stream: tableToIPC(toArrow(await readColumns(bytes, { columns }))), expected });
    if (count === 0) continue;

    // The writer holds views until the end, by when the batches' arrays have been reused.
    const writer = new RecordBatchStreamWriter();
    for await (const batch of readBatches(bytes, { columns, batchRows: 9 }))
      writer.write(toArrow(batch).batches[0]);
    cases.push({ stream: writer.finish().toUint8Array(true), expected });
  }
  return cases;
}
