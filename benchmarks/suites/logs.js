import { createReadStream } from "node:fs";
import { NATIVE_ENGINES } from "../engines.js";
import { OUR_READERS, totalling } from "../files.js";
import { EXPRESSIONS, jsonReader, publicSets, SEEDED, seededSet } from "../log-files.js";

export { load } from "../files.js";
export const title = "Reading a log file in batches";
export const about =
  "Every contender converts a time, a category and two more fields, and adds up each. The JavaScript peers split decoded " +
  "chunks of 1 MB into lines, and each RegExp knows the order of its keys. DuckDB reads only JSON Lines, and is given the schema. " +
  "simdjson uses On-Demand, and leaves a line after its last wanted field. It checks UTF-8 and that strings close. Unlike byteconv, " +
  "it does not check the numbers, literals, escapes, commas and colons that it skips, a time's text, or that a record is one line, and it looks for no repeated or escaped key. It reads a file three times. " +
  "The set `optional-keys` has lines of very many shapes, where byteconv cannot compare a line with earlier ones.";
export const isLarge = true;
export const targets = [
  {
    of: "ours",
    over: "duckdb",
    label: "DuckDB, on one core",
    headline: "Reading a JSON Lines file",
    each: 1.35,
    mean: 1.7,
  },
  {
    of: "threads",
    over: "duckdb-cores",
    label: "DuckDB, on all cores",
    headline: "Reading a JSON Lines file",
    each: 1.1,
    mean: 1.4,
  },
  {
    of: "ours",
    over: "simdjson",
    label: "simdjson, with its best kernel",
    headline: "Reading a JSON Lines file",
  },
  { of: "ours", over: "json", label: "`JSON.parse`", each: 2, mean: 3 },
  { of: "ours", over: "logfmt", label: "a RegExp, on logfmt", each: 3.5 },
  {
    of: "ours",
    over: "access",
    label: "a RegExp and `Date.UTC`, on access logs",
    headline: "Reading an access log",
    each: 4,
  },
  { of: "threads", over: "ours", label: "byteconv on one core (ours has two)", mean: 1.65 },
];

export const sets = () => [...Object.keys(SEEDED).map((name) => seededSet(name)), ...publicSets()];

const byLine = totalling(({ name, path, options }) => {
  let totals;
  const codes = new Map();
  const read = EXPRESSIONS[name] ?? jsonReader(options.columns);
  const add = (time, category, first, second) => {
    if (!codes.has(category)) codes.set(category, codes.size);
    totals[0] += time;
    totals[1] += category.length;
    totals[2] += first;
    totals[3] += second;
  };
  const readAll = async () => {
    totals = new Float64Array(4);
    let rest = "";
    for await (const chunk of createReadStream(path, { encoding: "utf8", highWaterMark: 1 << 20 })) {
      const lines = (rest + chunk).split("\n");
      rest = lines.pop();
      for (const line of lines) read(line, add);
    }
    return totals;
  };
  return [readAll];
});

const simdjson = (name, role) => ({
  name,
  role,
  kinds: ["jsonl"],
  native: [role],
  argumentsOf: ({ path, rows, options, totals }) => [
    path,
    `${rows}`,
    ...Object.entries(options.columns).flatMap(([key, spec], n) => {
      const { type = spec, from = key, unit } = spec;
      return [unit ? "integer" : type, [from].flat().join("/"), `${totals[n]}`];
    }),
  ],
});

export const contenders = [
  ...OUR_READERS,
  { name: "JSON.parse", role: "json", kinds: ["jsonl"], prepare: byLine },
  { name: "RegExp", role: "logfmt", kinds: ["logfmt"], prepare: byLine },
  { name: "RegExp, Date.UTC", role: "access", kinds: ["log"], prepare: byLine },
  ...NATIVE_ENGINES.filter(({ role }) => role.startsWith("duckdb")),
  simdjson("simdjson", "simdjson"),
];
