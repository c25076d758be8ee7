// JSON Lines that are printed again as a document must give the same rows, on both paths and at any chunking.

import { same } from "./calls.js";
import { mutate } from "./generate.js";
import { readChunks } from "./tables.js";

const COLUMNS = {
  id: "int32",
  text: { type: "text", optional: true },
  deep: { type: "float64", from: ["o", "n"], optional: true },
  first: { type: "text", from: ["list", 0], optional: true },
};

function recordOf(random, id) {
  const text = () => random.text(random.pick([0, 3, 20, 200]), 'ab {}[],:"\\\n\té');
  const members = {
    text: text(),
    o: { n: random.unit(), e: {} },
    list: [text(), [], { id: 1 }],
    other: random.pick([null, true, 12, text()]),
  };
  return { id, ...Object.fromEntries(Object.entries(members).filter(() => random.chance(0.7))) };
}

export function checkDocuments(paths, random) {
  const records = Array.from({ length: random.pick([0, 1, 40, 300]) }, (_, id) => recordOf(random, id));
  const lines = records.map((record) => `${JSON.stringify(record)}\n`).join("");
  const { rows } = readChunks(paths[0], lines, { format: "jsonl", columns: COLUMNS });
  const print = (value) => JSON.stringify(value, null, random.pick([0, 1, 2, 24, "\t"]));
  const [printed, options] = random.pick([
    () => [print(records), {}],
    () => [records.map(print).join(random.pick(["", "\n"])), {}],
    () => [
      print({ page: [{ id: -1 }, "]"], data: { rows: records, more: null } }),
      { records: ["data", "rows"] },
    ],
  ])();
  const text = printed.replaceAll("\n", random.pick(["\n", "\r\n"]));
  const readAll = (input, more) =>
    paths.flatMap((bulk) =>
      [undefined, () => random.int(1, 9), () => random.int(1, 3000)].map((size) =>
        readChunks(bulk, input, { format: "json", columns: COLUMNS, ...options, ...more }, size),
      ),
    );
  for (const result of readAll(text)) same([result.problem, result.rows], [undefined, rows], text);

  // Whatever is made of a damaged one, it is the same, and no row is lost with no word.
  const at = random.int(0, text.length);
  const damaged =
    text.slice(0, at) +
    mutate(random, text.slice(at, at + 9)) +
    text.slice(random.chance(0.1) ? Infinity : at + 9);
  const columns = { id: "int32", line: "line", bad: "rejected" };
  const [first, ...others] = readAll(damaged, { answer: "missing", columns });
  for (const other of others) same(other, first, damaged);
  const isQuiet = first.problems.length === 0 && damaged.length > text.length - 9 && text[0] === "[";
  if (isQuiet && rows.length > 1) same(first.rows.length >= rows.length, true, damaged);
}
