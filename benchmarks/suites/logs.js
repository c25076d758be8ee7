import { createReadStream } from "node:fs";
import { NATIVE_ENGINES } from "../engines.js";
import { OUR_READERS, totalling } from "../files.js";
import { EXPRESSIONS, jsonReader, publicSets, SEEDED, seededSet } from "../log-files.js";

export { load } from "../files.js";
export const title = "Reading a log file in batches";
export const about =
  "Every contender converts a time, a category and two more fields, and adds up each. The JavaScript peers split decoded " +
  "chunks of 1 MB into lines, and each RegExp knows the order of its keys. DuckDB reads only JSON Lines, and is given the schema.";
export const isLarge = true;
export const targets = [
  {
    of: "ours",
    over: "duckdb",
    label: "DuckDB, on one thread",
    headline: "Reading a JSON Lines file",
    each: 1.15,
    mean: 1.5,
  },
  {
    of: "threads",
    over: "duckdb-cores",
    label: "DuckDB, on all cores",
    headline: "Reading a JSON Lines file",
    each: 1,
    mean: 1.25,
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
  { of: "threads", over: "ours", label: "byteconv on one thread (ours has two)", each: 1.4 },
];

export const sets = (files) =>
  files.length > 0 ? [] : [...Object.keys(SEEDED).map((name) => seededSet(name)), ...publicSets()];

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

export const contenders = [
  ...OUR_READERS,
  { name: "JSON.parse", role: "json", kinds: ["jsonl"], prepare: byLine },
  { name: "RegExp", role: "logfmt", kinds: ["logfmt"], prepare: byLine },
  { name: "RegExp, Date.UTC", role: "access", kinds: ["log"], prepare: byLine },
  ...NATIVE_ENGINES.filter(({ role }) => role.startsWith("duckdb")),
];
