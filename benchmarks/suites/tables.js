import { readFileSync } from "node:fs";
import { readColumns } from "byteconv/bulk";
import { importPeer } from "../peers/index.js";

export const title = "Reading a table into columns, for each cell";

const MAX_RECORD = 1e5;
const excerptAt = (text, start) => JSON.stringify(text.slice(start, start + 60).split("\n")[0]);

/** The records that are not empty, each with its line and its cells. */
export function recordsOf(text, delimiter, isCut = false) {
  const mark = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const field = new RegExp(`(?:"([^"]*(?:""[^"]*)*)"|(?!")([^${mark}\\r\\n]*))(?:(${mark})|\\r?\\n|$)`, "y");
  const records = [];
  for (let [start, cells] = [0, []]; start < text.length; ) {
    const [whole, quoted, bare, more] = field.exec(text) ?? [];
    // The end of a text that was cut may lie inside quotes.
    if (whole === undefined && isCut && text.length - start < MAX_RECORD) break;
    if (whole === undefined)
      throw new Error(
        `The row ${excerptAt(text, start)} has a stray quote or CR, which the contenders would read differently.`,
      );
    cells.push(bare ?? quoted.replaceAll('""', '"'));
    if (more) continue;
    if (cells.some(Boolean) && cells.length !== (records[0]?.cells ?? cells).length)
      throw new Error(
        `The row ${excerptAt(text, start)} has ${cells.length} fields, and the header has ${records[0].cells.length}.`,
      );
    if (cells.some(Boolean))
      records.push({ line: text.slice(start, field.lastIndex).replace(/\r?\n$/, ""), cells });
    [start, cells] = [field.lastIndex, []];
  }
  return records;
}

/** The user's table in memory. A column is read as doubles if all its cells are numbers, and otherwise as text. */
export function load({ path, delimiter }) {
  const bytes = readFileSync(path);
  const [names, ...rows] = recordsOf(bytes.toString(), delimiter).map(({ cells }) => cells);
  const isNumber = (text) => /^(-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)?$/i.test(text);
  const numeric = names.map((_, c) => rows.every((cells) => isNumber(cells[c])));
  const expected = names.map((_, c) => rows.map((cells) => (numeric[c] ? toNumber(cells[c]) : cells[c])));
  return {
    bytes,
    delimiter,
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
    columns?.[c]?.get ? columns[c].get(r) : (columns?.[c]?.[r] ?? (data.numeric[c] ? NaN : ""));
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

/** It knows nothing of quotes. */
const split =
  ({ bytes, numeric, delimiter }) =>
  () =>
    toColumns(
      bytes
        .toString()
        .slice(0, -1)
        .split("\n")
        .map((line) => line.split(delimiter)),
      numeric,
    );

/** The user's own parser. */
export const withParser = (parse) =>
  reading(
    ({ bytes }) =>
      () =>
        parse(bytes),
  );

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
  { name: "split, Number", role: "string", prepare: reading(split) },
  { name: "uDSV", role: "udsv", prepare: reading(udsv) },
  { name: "Papa Parse", role: "other", prepare: reading(papa) },
  { name: "d3-dsv", role: "other", prepare: reading(d3) },
];
