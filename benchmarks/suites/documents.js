import { readFileSync } from "node:fs";
import { totalling, totalsOf } from "../files.js";
import { jsonReader, publicSets, seededSet } from "../log-files.js";

export const title = "Reading a JSON array from memory";
export const about =
  "Each contender adds up four columns of 20 MB of records. They are an array on one line, or indented by two spaces. `JSON.parse` decodes the bytes first.";
export const isLarge = true;
export const targets = [
  { of: "ours", over: "lines", label: "the same records as JSON Lines, per byte", each: 0.6, perByte: true },
  { of: "ours", over: "parse", label: "`JSON.parse` on the whole text", each: 2.5 },
];

const size = 20e6;

export const sets = (files) =>
  files.length > 0
    ? []
    : [
        ...["pino", "nginx-json", "nested", "4-kb-lines"].map((name) =>
          seededSet(name, `${name}-block`, { size }),
        ),
        ...publicSets({ size }).filter(({ kind }) => kind === "jsonl"),
      ].flatMap((set) =>
        [0, 2].map((indent) => ({
          ...set,
          name: `${set.name.replace("-block", "")}, ${indent ? "indented" : "compact"}`,
          indent,
        })),
      );

export function load(set) {
  const lines = readFileSync(set.path);
  const records = lines
    .toString()
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  const bytes = Buffer.from(JSON.stringify(records, null, set.indent));
  return { ...set, lines, bytes, count: set.rows, size: bytes.length };
}

const asLines = totalling(({ lines, options }) => [() => totalsOf(lines, options)]);

const parsing = totalling(({ bytes, options }) => {
  const read = jsonReader(options.columns, "line");
  const readAll = () => {
    const totals = new Float64Array(4);
    const add = (time, category, first, second) => {
      totals[0] += time;
      totals[1] += category.length;
      totals[2] += first;
      totals[3] += second;
    };
    for (const record of JSON.parse(bytes.toString())) read(record, add);
    return totals;
  };
  return [readAll];
});

export const contenders = [
  {
    name: "byteconv",
    role: "ours",
    prepare: totalling(({ bytes, options }) => [() => totalsOf(bytes, { ...options, format: "json" })]),
  },
  {
    name: "byteconv, as JSON Lines",
    role: "lines",
    prepare: async (data) => ({ ...(await asLines(data)), size: data.lines.length }),
  },
  { name: "JSON.parse", role: "parse", prepare: parsing },
];
