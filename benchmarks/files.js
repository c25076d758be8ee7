// What the suites on large files share. A set has its `columns` as byteconv takes them, and their `totals`.
// Every contender must give each column's total: the sum of its values, or the bytes of its text.

import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { readBatches } from "byteconv/bulk";
import { files } from "byteconv/node";
import { Random } from "../tests/support/random.js";
import { workFolder } from "./data.js";

/** The bytes in a large file, and in the block of rows that it repeats. */
export const SIZE = Number(process.env.BYTECONV_BENCH_MB ?? 200) * 1e6;
const BLOCK = 20e6;

/** Rows until there are so many bytes. `makeRow` gives a line, and then the value of each column in it. */
export function makeBlock(makeRow, size = BLOCK) {
  const [random, lines, totals] = [new Random(1), [], []];
  for (let length = 0; length < size; ) {
    const [line, ...values] = makeRow(random, lines.length);
    for (const [c, value] of values.entries())
      totals[c] = (totals[c] ?? 0) + (typeof value === "string" ? Buffer.byteLength(value) : (value ?? 0));
    length += lines.push(`${line}\n`) && line.length + 1;
  }
  return { bytes: Buffer.from(lines.join("")), rows: lines.length, totals };
}

/** A file of about `size` bytes, which is made once. It may `pack` each block, as gzip does. */
export function largeSet(
  name,
  { header = "", makeRow, size = SIZE, pack = (bytes) => bytes, recipe: more = "", ...options },
) {
  const kind = typeof options.format === "object" ? "log" : (options.format ?? "csv");
  const path = join(workFolder, `large-${name}.${kind}`);
  const recipe = `${makeRow}${more}${JSON.stringify([header, options, size])}`;
  const saved = existsSync(`${path}.json`) && JSON.parse(readFileSync(`${path}.json`, "utf8"));
  if (saved.recipe === recipe) return saved.set;

  mkdirSync(workFolder, { recursive: true });
  const [block, file] = [makeBlock(makeRow, Math.min(size, BLOCK)), openSync(path, "w")];
  const [copies, packed] = [Math.max(Math.round(size / block.bytes.length), 1), pack(block.bytes)];
  writeSync(file, header);
  for (let n = 0; n < copies; n++) writeFileSync(file, packed);
  closeSync(file);
  const set = {
    name,
    path,
    kind,
    options,
    rows: copies * block.rows,
    plainSize: copies * block.bytes.length,
    totals: block.totals.map((total) => copies * total),
    lineEnd: header.endsWith("\r\n") ? "\\r\\n" : "\\n",
  };
  writeFileSync(`${path}.json`, JSON.stringify({ recipe, set }));
  return set;
}

/** It reads the file once, so that the first contender does not pay for the disk. */
export function load(set) {
  const [file, buffer] = [openSync(set.path, "r"), new Uint8Array(2 ** 20)];
  while (readSync(file, buffer) > 0);
  closeSync(file);
  return { ...set, count: set.rows, size: set.plainSize };
}

/** `makeRead` gives a function that reads the file, and one that turns its result into totals. */
export const totalling = (makeRead) => async (data) => {
  const [read, totalsOf = (result) => result] = await makeRead(data);
  let result;
  return {
    async run() {
      result = undefined;
      result = await read();
    },
    async wrong() {
      const totals = await totalsOf(result);
      return data.totals.filter(
        (total, c) => !(Math.abs(Number(totals[c]) - total) <= 1e-9 * Math.abs(total)),
      ).length;
    },
  };
};

// One loop for each kind of column keeps each load to few kinds of array.

function sumFloats(values) {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] || 0;
  return sum;
}

function sumInts(values) {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

function sumWide({ buffer, byteOffset, length }) {
  const halves = new Int32Array(buffer, byteOffset, 2 * length);
  let sum = 0;
  for (let i = 0; i < halves.length; i += 2) sum += (halves[i] >>> 0) + halves[i + 1] * 2 ** 32;
  return sum;
}

function sumLengths({ offsets, length }) {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += offsets[i + 1] - offsets[i];
  return sum;
}

function sumCodes({ codes, values: { offsets } }, valid) {
  let sum = 0;
  for (let i = 0; i < codes.length; i++) sum += (offsets[codes[i] + 1] - offsets[codes[i]]) * valid[i];
  return sum;
}

/** Adds every value of a table or a batch to its column's total. */
function addBatch(totals, { columns, valid }) {
  let c = 0;
  for (const key in columns) {
    const column = columns[key];
    if (column.codes) totals[c++] += sumCodes(column, valid[key]);
    else if (column.offsets) totals[c++] += sumLengths(column);
    else if (column instanceof Float64Array) totals[c++] += sumFloats(column);
    else totals[c++] += column.BYTES_PER_ELEMENT === 8 ? sumWide(column) : sumInts(column);
  }
  return totals;
}

const onProblem = () => "skip";

/** The totals of a source, read in batches. */
export async function totalsOf(source, options) {
  const totals = new Float64Array(Object.keys(options.columns).length);
  for await (const batch of readBatches(source, { ...options, onProblem })) addBatch(totals, batch);
  return totals;
}

const inBatches = (threads) =>
  totalling(({ path, options }) => [() => totalsOf(files(path, { threads }), options)]);

export const OUR_READERS = [
  { name: "byteconv, one core", role: "ours", prepare: inBatches(1) },
  { name: "byteconv, all cores", role: "threads", usesAllCores: true, prepare: inBatches() },
];
