// Tables to write as Parquet, with the cells that any reader must find. An expected cell is null, a float, or else a
// string: the text itself, or the integer that stands for the value.

import { tableFromIPC } from "apache-arrow";
import { readBatches, readColumns } from "byteconv/bulk";
import { ParquetWriter } from "byteconv/parquet";
import { readParquet } from "parquet-wasm/node";
import { same } from "./calls.js";
import { Random } from "./random.js";

const plain = (value) => [`${value}`, `${value}`];
const float = (value) => [Object.is(value, -0) ? "-0" : `${value}`, value];
const signed = (random, bits) =>
  BigInt.asIntN(bits, random.bits(64)) >> BigInt(random.pick([0, 0, bits - 3]));
const integers = (bits) => ({
  [`int${bits}`]: (random) => plain(signed(random, bits)),
  [`uint${bits}`]: (random) => plain(BigInt.asUintN(bits, signed(random, bits))),
});
const FLOATS = [0, -0, 0.5, -2.25, Infinity, -Infinity];
const WORDS = ["", "a", "Zoë", "z", "日本", "\u{1f600}", "\uffee"];
const withUnit = (value, unit) => [`${value}${unit}`, `${value}`];

/** For each type, a random cell and what it must be read back as. */
const CELLS = {
  ...Object.assign({}, ...[8, 16, 32, 64].map(integers)),
  float32: (random) => float(random.pick([...FLOATS, random.int(-1e6, 1e6) / 8])),
  float64: (random) => float(random.pick([...FLOATS, random.int(-1e9, 1e9) / 7])),
  fixed(random) {
    const value = signed(random, 60);
    const digits = `${value < 0n ? -value : value}`.padStart(3, "0");
    return [`${value < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`, `${value}`];
  },
  bool: (random) => plain(random.int(0, 1) === 1),
  text: (random) => plain(random.pick([...WORDS, random.text(40, "abcdefgh")])),
  category: (random) => plain(random.pick(WORDS)),
  date(random) {
    const day = random.int(-9999, 29999);
    return [new Date(day * 864e5).toISOString().slice(0, 10), `${day}`];
  },
  time(random) {
    const millis = Number(signed(random, 42));
    return [new Date(millis).toISOString(), `${millis}`];
  },
  time64: (random) => plain(signed(random, 63)),
  duration: (random) => withUnit(signed(random, 40), "ns"),
  duration64: (random) => withUnit(signed(random, 63), "ns"),
};
const MORE = { fixed: { scale: 2 }, time64: { unit: "ns" } };
const MISSING = "NA";

/** @param cells For each column: its type, and its cells as `CELLS` makes them, or null. */
function caseOf(cells, options) {
  const entries = Object.entries(cells);
  const rows = entries[0][1][1].map((_, row) => entries.map(([, [, own]]) => own[row]?.[0] ?? MISSING));
  const each = (make) => Object.fromEntries(entries.map(([key, column]) => [key, make(...column)]));
  return {
    input: Buffer.from([Object.keys(cells), ...rows].map((row) => `${row}\n`).join("")),
    columns: each((type) => ({ type, ...MORE[type], missing: [MISSING] })),
    expected: each((_, own) => own.map((cell) => cell?.[1] ?? null)),
    options,
  };
}

/** @param gaps The share of the cells that are missing. */
export function everyType(rows, gaps, options) {
  const random = new Random(rows);
  const cell = (make) => (random.int(0, 999) < 1000 * gaps ? null : make(random));
  const columns = Object.entries(CELLS).map(([type, make]) => [
    type,
    [type, Array.from({ length: rows }, () => cell(make))],
  ]);
  return caseOf(Object.fromEntries(columns), options);
}

const column = (type, rows, cell) => [type, Array.from({ length: rows }, (_, row) => cell(row))];

export const CASES = {
  "no rows": () => everyType(0, 0),
  "one row": () => everyType(1, 0),
  "no missing cells": () => everyType(700, 0, { compression: "none" }),
  "some missing cells, in many groups": () => everyType(3001, 0.3, { rowGroupRows: 257 }),
  "nearly all cells missing": () => everyType(2000, 0.99),
  "only missing cells": () => everyType(70, 1),
  "dictionaries that overflow midway": () =>
    caseOf({
      id: column("text", 40000, (row) => plain(row < 4000 ? `k${row % 9}` : `id${row}`)),
      n: column("int64", 40000, (row) => plain(row < 9000 ? row % 3 : row)),
      runs: column("int32", 40000, (row) => (row % 999 < 90 ? null : plain(row >> 7))),
      nan: column("float64", 40000, (row) => float(row === 777 ? NaN : row % 5)),
    }),
  "texts that start alike": () =>
    caseOf({ text: column("text", 2000, (row) => plain("a".repeat(1 + ((row * 7) % 600)))) }),
  "values of many megabytes": () =>
    caseOf({
      text: column("text", 9, (row) => plain(`${row}:`.repeat([3e6, 1, 4e4][row % 3]))),
      n: column("int8", 9, plain),
    }),
  "thousands of columns": () =>
    caseOf(
      Object.fromEntries(
        Array.from({ length: 3000 }, (_, n) => [
          `c${n}`,
          column(n % 2 ? "text" : "int64", 12, (row) => ((row + n) % 5 ? plain(row * n) : null)),
        ]),
      ),
    ),
};

/** The file of a case, written from batches whose arrays are reused. */
export async function parquetOf({ input, columns, options }) {
  const writer = new ParquetWriter(options);
  const parts = [];
  const reading = { columns, delimiter: ",", batchRows: 999 };
  for await (const batch of readBatches(input, reading)) parts.push(...writer.write(batch));
  parts.push(...writer.write(await readColumns(input.subarray(0, input.indexOf("\n")), reading)));
  return Buffer.concat([...parts, ...writer.end()]);
}

export const arrowOf = (bytes) => tableFromIPC(readParquet(bytes).intoIPCStream());

/** The cells as parquet-wasm reads them. */
export function cellsOf(bytes) {
  const table = arrowOf(bytes);
  const cellsIn = (vector) => {
    const type = `${vector.type}`;
    if (/^(Timestamp|Date)/.test(type))
      return vector.data
        .flatMap(({ values, length }) => [...values.subarray(0, length)])
        .map((value, row) => (vector.isValid(row) ? `${value}` : null));
    return [...vector].map((value) => (value === null || type.startsWith("Float") ? value : `${value}`));
  };
  return Object.fromEntries(table.schema.names.map((name, n) => [name, cellsIn(table.getChildAt(n))]));
}

/** Compares cell by cell, so that a failure names one cell, and -0 is not 0. */
export function sameCells(found, expected, what) {
  same(Object.keys(found), Object.keys(expected), what);
  for (const [key, cells] of Object.entries(expected)) {
    const row = cells.findIndex((cell, n) => !Object.is(cell, found[key][n]));
    const shown = [found[key][row], cells[row]].map((cell) => `${cell}`.slice(0, 99));
    same([found[key].length, row], [cells.length, -1], [what, key, ...shown]);
  }
}
