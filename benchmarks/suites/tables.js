import { readFileSync } from "node:fs";
import { readColumns } from "byteconv/bulk";
import { fileSet, isTable } from "../data.js";
import { importPeer } from "../peers/index.js";

export const title = "Reading a table into columns";
export const about =
  "Every contender starts from the bytes and returns all the columns, so the peers' time includes decoding. " +
  "A column is read as doubles if all its cells are numbers, and otherwise as text. " +
  "uDSV's parser is compiled before the timing, and the peers are told each column's type. " +
  "byteconv keeps text as UTF-8 with offsets, where the peers make strings. The figures are per cell. " +
  "On a small table they mostly measure the page faults on each result's new memory, which are slow on a virtual machine.";
export const targets = [
  { of: "ours", over: "udsv", label: "uDSV", each: 4 },
  { of: "ours", over: "other", label: "the faster of Papa Parse and d3-dsv" },
];

/** Only the user's own tables. */
export const sets = (files) => files.filter(isTable).map((path) => ({ ...fileSet(path), kind: "table" }));

/** The table in memory, with the right columns as Papa Parse's strings give them. */
export async function load({ path }) {
  const { default: Papa } = await importPeer("papaparse");
  const bytes = readFileSync(path);
  const { data, meta } = Papa.parse(bytes.toString(), { skipEmptyLines: true });
  const [names, ...rows] = data;
  const isNumber = (text) => /^(-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)?$/i.test(text);
  const numeric = names.map((_, c) => rows.every((cells) => isNumber(cells[c])));
  const expected = names.map((_, c) => rows.map((cells) => (numeric[c] ? toNumber(cells[c]) : cells[c])));
  return {
    bytes,
    delimiter: meta.delimiter,
    numeric,
    expected,
    count: rows.length * names.length,
    size: bytes.length,
  };
}

const toNumber = (text) => (text === "" ? NaN : +text);

/** `makeRead` gives a function that returns the columns. An empty cell may be null in them. */
const reading = (makeRead) => async (data) => {
  const read = await makeRead(data);
  let columns;
  const cell = (c, r) =>
    columns[c].get ? columns[c].get(r) : (columns[c][r] ?? (data.numeric[c] ? NaN : ""));
  return {
    async run() {
      columns = await read();
    },
    wrong: () =>
      data.expected.flatMap((column, c) => column.filter((value, r) => !Object.is(value, cell(c, r)))).length,
  };
};

function ours({ bytes, numeric, delimiter }) {
  const columns = Object.fromEntries(
    numeric.map((is, from) => [`c${from}`, { type: is ? "float64" : "text", from }]),
  );
  return async () => Object.values((await readColumns(bytes, { columns, delimiter, header: true })).columns);
}

async function udsv({ bytes, numeric, delimiter }) {
  const { inferSchema, initParser } = await importPeer("udsv");
  const schema = inferSchema(bytes.toString(), {
    col: delimiter,
    encl: bytes.includes('"') ? '"' : undefined,
  });
  for (const [c, column] of schema.cols.entries()) column.type = numeric[c] ? "n" : "s";
  const parser = initParser(schema);
  return () => parser.typedCols(bytes.toString());
}

function toColumns(rows, numeric) {
  const count = rows.length - 1;
  return numeric.map((is, c) => {
    const column = is ? new Float64Array(count) : new Array(count);
    if (is) for (let r = 0; r < count; r++) column[r] = toNumber(rows[r + 1][c]);
    else for (let r = 0; r < count; r++) column[r] = rows[r + 1][c];
    return column;
  });
}

async function papa({ bytes, numeric, delimiter }) {
  const { default: Papa } = await importPeer("papaparse");
  return () => toColumns(Papa.parse(bytes.toString(), { delimiter, skipEmptyLines: true }).data, numeric);
}

async function d3({ bytes, numeric, delimiter }) {
  const format = (await importPeer("d3-dsv")).dsvFormat(delimiter);
  return () => toColumns(format.parseRows(bytes.toString()), numeric);
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: reading(ours) },
  { name: "uDSV", role: "udsv", prepare: reading(udsv) },
  { name: "Papa Parse", role: "other", prepare: reading(papa) },
  { name: "d3-dsv", role: "other", prepare: reading(d3) },
];
