import { formatTable, readColumns } from "byteconv/bulk";
import { makeBlock } from "../files.js";
import { requireFile } from "../peers/index.js";

export const title = "Writing a table as text";
export const about =
  "A batch of about 8,000 rows is written as UTF-8. The peers get ready rows, with their times as strings.";
export const isLarge = true;
export const targets = [
  { of: "ours", over: "json", label: "`JSON.stringify` and encoding, as JSON Lines", each: 2 },
  { of: "ours", over: "papa", label: "Papa Parse's `unparse` and encoding, as CSV", each: 5 },
];

const word = (r) => r.text(r.int(3, 9), "abcdefghijklmnopqrstuvwxyz");
const TABLES = {
  log: [
    { time: "time", level: "category", took: "float64", status: "int32", message: "text" },
    (r, i) => [
      new Date(1.7e12 + 1000 * i + 1 + 2 * r.int(0, 499)).toISOString(),
      r.pick(["info", "warn"]),
      r.int(0, 1e5) / 100,
      r.int(200, 599),
      Array.from({ length: 5 }, () => word(r)).join(" "),
    ],
  ],
  numbers: [
    { id: "int64", price: "float64", share: "float64", count: "int32" },
    (r, i) => [i, r.int(0, 1e6) / 100, r.unit(), r.int(0, 1e4)],
  ],
};

export const sets = () =>
  Object.keys(TABLES).flatMap((table) =>
    ["jsonl", "csv"].map((kind) => ({ name: `${table} as ${kind}`, table, kind })),
  );

export function load({ table, kind }) {
  const [columns, makeCells] = TABLES[table];
  const [keys, rows] = [Object.keys(columns), []];
  const { bytes } = makeBlock(
    (r, i) => [rows[rows.push(makeCells(r, i)) - 1].join()],
    table === "log" ? 6e5 : 3e5,
  );
  const objects = rows.map((cells) => Object.fromEntries(keys.map((key, n) => [key, cells[n]])));
  const csv = Buffer.concat([Buffer.from(`${keys}\n`), bytes]);
  const expected =
    kind === "csv" ? csv : Buffer.from(objects.map((row) => `${JSON.stringify(row)}\n`).join(""));
  return { kind, columns, keys, rows, objects, csv, expected, count: rows.length, size: expected.length };
}

const writing = (makeWrite) => async (data) => {
  const write = await makeWrite(data);
  let bytes;
  return {
    run() {
      bytes = write();
    },
    wrong: () => +!data.expected.equals(bytes),
  };
};

const ours = writing(async ({ csv, columns, kind }) => {
  const table = await readColumns(csv, { columns });
  return () => formatTable(table, { format: kind });
});

const json = writing(({ objects }) => () => {
  let text = "";
  for (const row of objects) text += `${JSON.stringify(row)}\n`;
  return Buffer.from(text);
});

const papa = writing(({ keys, rows }) => {
  const { unparse } = requireFile("papaparse/papaparse.js");
  return () => Buffer.from(`${unparse({ fields: keys, data: rows }, { newline: "\n" })}\n`);
});

export const contenders = [
  { name: "byteconv", role: "ours", prepare: ours },
  { name: "JSON.stringify", role: "json", kinds: ["jsonl"], prepare: json },
  { name: "Papa Parse", role: "papa", kinds: ["csv"], prepare: papa },
];
