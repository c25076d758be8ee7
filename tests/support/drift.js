// Files whose keys and types drift are converted, and every value must come back.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "@uwdata/flechette";
import { inferOptions, readColumns } from "byteconv/bulk";
import { files } from "byteconv/node";
import { readParquet } from "parquet-wasm/node";
import { same } from "./calls.js";
import { runInProcess } from "./convert.js";
import { folder } from "./files.js";

const digits = (random, count) => `${random.int(1, 9)}${random.text(count - 1, "0123456789")}`;
const day = (random) => `20${random.int(10, 40)}-0${random.int(1, 9)}-${random.int(10, 28)}`;
const number = (make) => (random) => ({ kind: "number", text: `${make(random)}` });
const string = (make) => (random) => ({ kind: "string", text: make(random) });
const time = (make) => (random) => ({ kind: "time", text: make(random) });
const raw =
  (...texts) =>
  (random) => ({ kind: "raw", text: random.pick(texts) });

const VALUES = [
  number((random) => random.int(-999, 99999)),
  number((random) => digits(random, random.int(15, 20))),
  number((random) => (random.unit() * 100).toFixed(2)),
  number((random) => random.unit() * 10 ** random.int(-9, 9)),
  number((random) => `${digits(random, 14)}.${digits(random, random.int(2, 4))}`),
  number((random) => random.pick(["1e-400", "1e400", "2.5e10", "0.123456789012345678901"])),
  string((random) => random.pick(["007", "+1", "4512E3", "true", "a b", 'x"y', "é,;", "1.2.3"])),
  string((random) => random.text(6, "abcdefgh")),
  time(day),
  time((random) => `${day(random)}T09:00:00${random.pick(["", ".5"])}Z`),
  time((random) => `${day(random)}T09:00:00.${digits(random, 6)}Z`),
];
const JSON_VALUES = [
  ...VALUES,
  raw("true", "false"),
  raw("[]", '[1,"a"]', "{}"),
  string((random) => random.pick(["12", "NA", "-"])),
];

const jsonOf = ({ kind, text }) => (kind === "string" || kind === "time" ? JSON.stringify(text) : text);
const csvOf = (text = "") => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const WRITERS = {
  jsonl(row) {
    const member = ([key, value]) => `"${key.replace("o.", "")}":${jsonOf(value)}`;
    const inner = Object.entries(row).filter(([key]) => key.startsWith("o."));
    const outer = Object.entries(row)
      .filter(([key]) => !key.startsWith("o."))
      .map(member);
    return `{${[...outer, ...(inner.length > 0 ? [`"o":{${inner.map(member)}}`] : [])]}}`;
  },
  logfmt: (row) =>
    Object.entries(row)
      .map(([key, { text }]) => `${key}=${/[" ]/.test(text) ? JSON.stringify(text) : text}`)
      .join(" "),
  csv: (row, keys) => keys.map((key) => csvOf(row[key]?.text)).join(),
};

/** The exact value of a decimal, as digits and an exponent. */
function exactOf(text) {
  const [, sign, whole, fraction = "", power = 0] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/.exec(text) ?? [];
  const kept = `${whole}${fraction}`.replace(/0+$/, "");
  return (
    whole &&
    (kept === "" ? "0" : `${sign}${kept.replace(/^0+/, "")}e${Number(power) + whole.length - kept.length}`)
  );
}

function nanosOf(text) {
  const [, seconds, fraction = ""] = /^([\d-]{10}(?:T[\d:]{8})?)(?:\.(\d+))?Z?$/.exec(text) ?? [];
  return (
    seconds &&
    BigInt(Date.parse(seconds.length > 10 ? `${seconds}Z` : seconds)) * 1000000n +
      BigInt(fraction.padEnd(9, "0"))
  );
}

/** Whether a cell's text has this value. A number may be the shortest form of a double that rounds to it. */
function hasValue(cell, { kind, text }) {
  if (cell === text) return true;
  if (kind === "time") return nanosOf(text) === (typeof cell === "bigint" ? cell : nanosOf(cell));
  const count = kind === "number" && exactOf(text).replace(/^-|e.*/g, "").length;
  return (
    count > 0 &&
    [cell, cell === `${Number(cell)}` && Number(cell).toPrecision(count)].map(exactOf).includes(exactOf(text))
  );
}

async function cellsOfText(path, format, keys) {
  const type = format === "jsonl" ? "json" : "text";
  const columns = Object.fromEntries(keys.map((key) => [key, { type, optional: true }]));
  const table = await readColumns(readFileSync(path), {
    format,
    columns,
    ...(format === "csv" && { delimiter: "," }),
  });
  return [table.rows, (key, row) => table.columns[key].get(row) || null];
}

function cellsOfArrow(bytes) {
  const table = tableFromIPC(bytes, { useBigInt: true, useDecimalInt: true, useBigIntTimestamp: true });
  const TIMESTAMP = 10;
  const cellAt = (key, row) => {
    const column = table.getChild(key);
    const cell = column?.at(row) ?? null;
    if (cell === null || cell === "") return null;
    const { scale, typeId, unit } = column.type;
    if (typeId === TIMESTAMP) return BigInt(cell) * 1000n ** BigInt(3 - unit);
    if (scale !== undefined) return `${cell}e-${scale}`;
    return unit === undefined ? `${cell}` : new Date(cell).toISOString();
  };
  return [table.numRows, cellAt];
}

const READERS = {
  jsonl: (path, keys) => cellsOfText(path, "jsonl", keys),
  csv: (path, keys) => cellsOfText(path, "csv", keys),
  arrows: (path) => cellsOfArrow(readFileSync(path)),
  parquet: (path) => cellsOfArrow(readParquet(readFileSync(path)).intoIPCStream()),
};
export const FORMATS = Object.keys(WRITERS);
export const KINDS = Object.keys(READERS);

/** The rows of a few files. Half of the time, the drift starts only after the sample. */
function driftingFiles(random, format) {
  const values = format === "jsonl" ? JSON_VALUES : VALUES;
  const makers = { id: VALUES[0], a: random.pick(values), "o.b": random.pick(values) };
  const rowOf = () => ({
    pad: { kind: "string", text: "p".repeat(200) },
    ...Object.fromEntries(
      Object.entries(makers)
        .filter(([key]) => key === "id" || random.int(0, 5) > 0)
        .map(([key, make]) => [key, make(random)]),
    ),
  });
  return Array.from({ length: random.int(1, 3) }, (_, file) => {
    const rows = Array.from({ length: file === 0 ? random.pick([20, 5500]) : 3 }, rowOf);
    for (let drift = random.int(1, 3); drift > 0; drift--) {
      makers[random.pick(["a", "o.b", "c", "o.d", "e"])] = random.pick(values);
      rows.push(...Array.from({ length: random.pick([1, 5, 300]) }, rowOf));
    }
    const keys = ["pad", ...Object.keys(makers)].sort(() => (file > 0 ? random.unit() - 0.5 : 0));
    const lines = rows.map((row) => WRITERS[format](row, keys));
    return { rows, text: `${(format === "csv" ? [keys, ...lines] : lines).join("\n")}\n` };
  });
}

export async function checkDrift(random, format, kind) {
  const cwd = mkdtempSync(join(folder, "drift-"));
  const inputs = driftingFiles(random, format);
  const paths = inputs.map((_, n) => join(cwd, `${n}.${format}`));
  for (const [n, { text }] of inputs.entries()) writeFileSync(paths[n], text);
  const rows = inputs.flatMap((input) => input.rows);
  const keys = [...new Set(rows.flatMap(Object.keys))];

  const options = await inferOptions(files(paths), {}, { lossless: true });
  same(
    (await readColumns(files(paths), { ...options, warnUnread: true, strict: true })).rows,
    rows.length,
    options,
  );

  const output = join(cwd, `out.${kind}`);
  const isPiped = kind === "jsonl" && random.int(0, 1) === 1;
  const result = await runInProcess([
    ...paths,
    "--keep-formulas",
    ...(isPiped ? ["--to", kind] : ["-o", output]),
  ]);
  same([result.exit, result.said], [0, ""]);
  if (isPiped) writeFileSync(output, result.output);
  const [count, cellAt] = await READERS[kind](output, keys);
  same(count, rows.length);
  for (const [n, row] of rows.entries()) {
    for (const key of keys) {
      const written = cellAt(key, n);
      const isString = kind === "jsonl" && written?.[0] === '"';
      const cell = isString ? JSON.parse(written) || null : written;
      const keepsKind =
        kind !== "jsonl" || format !== "jsonl" || !row[key] || isString === (jsonOf(row[key])[0] === '"');
      same(keepsKind && (row[key] ? cell !== null && hasValue(cell, row[key]) : cell === null), true, [
        format,
        kind,
        key,
        n,
        row[key],
        `${written}`,
      ]);
    }
  }
  rmSync(cwd, { recursive: true });
}
