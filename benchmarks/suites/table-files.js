import { NATIVE_ENGINES } from "../engines.js";
import { largeSet, OUR_READERS } from "../files.js";

export { load } from "../files.js";
export const title = "Reading a CSV file in batches";
export const about =
  "Every contender adds up each column, or the lengths of its text. The peers are given the schema.";
export const isLarge = true;
export const targets = [
  {
    of: "ours",
    over: ["polars", "duckdb"],
    label: "the faster of DuckDB and Polars, on one core",
    headline: "Reading a CSV file",
    each: 2,
  },
  {
    of: "threads",
    over: ["polars-cores", "duckdb-cores"],
    label: "the faster of DuckDB and Polars, on all cores",
    headline: "Reading a CSV file",
    each: 2,
  },
  { of: "threads", over: "ours", label: "byteconv on one core (ours has two)", mean: 1.65 },
];

// It is ASCII, because Polars for Node counts characters and the others count bytes.
const word = (random) => random.text(random.int(3, 9), "abcdefghijklmnopqrstuvwxyz");
const table = (name, columns, makeRow, lineEnd = "\n") => [
  name,
  { header: `${Object.keys(columns)}${lineEnd}`, columns, makeRow },
];
const eight = (type) => Object.fromEntries([..."abcdefgh"].map((name) => [name, type]));
const joined = (cells) => [cells.join(), ...cells.map(Number)];

export const TABLES = Object.fromEntries([
  table("decimals", eight("float64"), (r) =>
    joined(Array.from({ length: 8 }, () => (r.unit() * 2000 - 500).toFixed(3))),
  ),
  table("doubles", eight("float64"), (r) => joined(Array.from({ length: 8 }, () => r.unit() * 100))),
  table("integers", eight("int32"), (r) =>
    joined(Array.from({ length: 8 }, () => r.int(0, 10 ** r.int(1, 9)))),
  ),
  table("mixed", { id: "int64", name: "text", city: "text", price: "float64", count: "int32" }, (r, i) => {
    const cells = [
      i,
      `${word(r)} ${word(r)}`,
      word(r),
      r.int(0, 1e6) / 100,
      r.chance(0.1) ? null : r.int(0, 999),
    ];
    return [cells.join(), ...cells];
  }),
  table("times", { time: "time", kind: "category", took: "float64", size: "int32" }, (r, i) => {
    const cells = [
      1.7e12 + 37 * i,
      r.pick(["GET", "POST", "PUT", "DELETE"]),
      r.int(0, 1e5) / 1e3,
      r.int(0, 1e6),
    ];
    return [[new Date(cells[0]).toISOString(), ...cells.slice(1)].join(), ...cells];
  }),
  table(
    "quoted",
    { id: "int32", name: "text", share: "float64", note: "text" },
    (r, i) => {
      const cells = [
        i,
        `${word(r)}, ${word(r)}`,
        r.int(0, 9999) / 1e4,
        r.chance(0.1) ? `a "${word(r)}"` : word(r),
      ];
      return [`${cells.map((cell) => `"${`${cell}`.replaceAll('"', '""')}"`)}\r`, ...cells];
    },
    "\r\n",
  ),
]);

export const sets = () => Object.entries(TABLES).map(([name, recipe]) => largeSet(name, recipe));

export const contenders = [...OUR_READERS, ...NATIVE_ENGINES];
