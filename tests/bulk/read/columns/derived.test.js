// The columns date, json, file and rejected, wall-clock times, optional keys and batchBytes, on both paths.

import { toArrow } from "byteconv/arrow";
import { formatTable, readBatches, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../../support/calls.js";
import { read } from "../../../support/cases.js";
import { kernelWork } from "../../../support/counted.js";
import { fileOf, readFiles, tinyChunks } from "../../../support/files.js";

const COPIES = 60;

/** The rows of some lines, which are the same among enough copies for the kernel. */
function rowsOf(lines, options, header = "") {
  const { rows, problem, warnings } = read(header + lines, { onProblem: "missing", ...options });
  same([problem, warnings], [undefined, []]);
  same(
    read(header + lines.repeat(COPIES), { onProblem: "missing", ...options }).rows,
    Array(COPIES).fill(rows).flat(),
  );
  return rows;
}
const cellsOf = (spec, ...cells) =>
  rowsOf(
    cells.map((cell) => `${cell}|\n`).join(""),
    { delimiter: "|", emptyRows: "keep", columns: { v: spec } },
    "v|\n",
  ).flat();

test("a date is days since 1970, and takes no time of day", () => {
  same(
    cellsOf(
      "date",
      "1970-01-02",
      "1969-12-31",
      "Mar 01, 2026",
      "",
      "2026-03-01 00:00:00",
      "20260301T000000",
      "2026-02-30",
    ),
    [1, -1, 20513, null, null, null, null],
  );
  same(cellsOf({ type: "date", layout: "%d/%m/%Y" }, "02/01/1970"), [1]);
  same(cellsOf({ type: "date", layout: "%F %T" }, "1970-01-02 00:00:00"), [null]);
});

test("a wall-clock time takes no offset", () => {
  const cells = [
    "1970-01-01 00:00:01",
    "1970-01-01T00:00:01Z",
    "1970-01-01T01:00:00+01:00",
    "01/Jan/1970:00:00:01 +0000",
  ];
  same(cellsOf({ type: "time", zone: "none" }, ...cells), [1000, null, null, null]);
});

test("json has each value as it is written", async () => {
  const columns = { raw: { type: "json", from: "v" }, v: "text" };
  const values = ['"a\\n\\u00e9"', '""', "1.50", "true", '[1, {"a":"]"}]', "null"];
  const lines = values.map((value) => `{"v": ${value}}\n`).join("");
  same(
    rowsOf(lines, { format: "jsonl", columns }).map(([cell]) => cell),
    [...values.slice(0, -1), null],
  );
  same((await kernelWork(lines.repeat(COPIES), { format: "jsonl", columns })).split > 5 * COPIES, true);
  assert.match(read("a=1", { format: "logfmt", columns: { a: "json" } }).problem.message, "not in JSON");
});

test("rejected has each record that had a problem", () => {
  const bad = "rejected";
  same(
    rowsOf('{"a":1}\n{"a":"x"}\noops\r\n', { format: "jsonl", columns: { bad, a: "int8", line: "line" } }),
    [
      [null, 1, '{"a":1}'],
      ['{"a":"x"}', null, '{"a":"x"}'],
      ["oops", null, "oops"],
    ],
  );
  same(rowsOf('1,2\n1,2,3\n"x"y,1\n4\n', { columns: { a: "int8", b: "int8", bad } }, "a,b\n"), [
    [1, 2, null],
    [null, null, "1,2,3"],
    [null, null, '"x"y,1'],
    [4, null, "4"],
  ]);
  const pod = "2026-03-01T09:00:00Z stdout F up";
  same(
    rowsOf(`${pod}\n`, {
      format: "cri",
      message: "jsonl",
      columns: { stream: "text", a: { type: "int8" }, bad },
    }),
    [["stdout", null, pod]],
  );
  same(
    rowsOf(`a=1\n${"x".repeat(99)}\n`, { format: "logfmt", maxLineLength: 50, columns: { a: "int8", bad } }),
    [[1, null]],
  );
  same(rowsOf("a=1\noops\n", { format: "logfmt", onProblem: "skip", columns: { a: "int8", bad } }), [
    [1, null],
  ]);
});

test("an optional key or message is simply missing", () => {
  const a = { type: "int8", optional: true };
  same(rowsOf('{"b":1}\n', { format: "jsonl", onProblem: undefined, columns: { a } }), [[null]]);
  same(
    rowsOf('x {"a":1}\ny up\n', {
      format: { pattern: "<k> <message>" },
      message: "jsonl",
      onProblem: undefined,
      columns: { k: "text", a },
    }),
    [
      ["x", 1],
      ["y", null],
    ],
  );
});

test("file has each row's path, with threads too", async () => {
  const paths = ["one", "twö"].map((name) => fileOf(name, "a=1\n".repeat(2000)));
  const options = { format: "logfmt", columns: { file: "file", bad: "rejected" } };
  for (const how of [{ threads: 1 }, tinyChunks(900)])
    same(
      (await readFiles(paths, options, how)).rows,
      paths.flatMap((path) => Array(2000).fill([path, null])),
    );
  same(rowsOf("a=1\n", options), [[null, null]]);
});

test("batchBytes ends a batch soon after its text has that many", async () => {
  const sizes = [];
  const input = Buffer.from(`a=${"x".repeat(100000)}\n`.repeat(50));
  for await (const { rows } of readBatches(input, {
    format: "logfmt",
    columns: { a: "text" },
    batchBytes: 250000,
  }))
    sizes.push(rows);
  same(
    [
      sizes.reduce((a, b) => a + b),
      sizes.slice(0, -1).every((rows) => rows >= 3 && rows <= 5),
      sizes.length > 9,
    ],
    [50, true, true],
    sizes,
  );
});

test("they are written as text and as Arrow", async () => {
  const line = '{"d":"2026-03-01","t":"2026-03-01 09:00:00","j":[1,\r "a"]}\n';
  const columns = {
    d: "date",
    t: { type: "time", zone: "none" },
    n: { type: "time64", zone: "none", from: "t" },
    j: "json",
    f: "file",
  };
  const table = await readColumns(Buffer.from(line.repeat(2)), { format: "jsonl", columns });
  const written = (format) => Buffer.from(formatTable(table, { format, header: false })).toString();
  same(
    written("jsonl"),
    '{"d":"2026-03-01","t":"2026-03-01T09:00:00","n":"2026-03-01T09:00:00","j":[1,"a"],"f":null}\n'.repeat(2),
  );
  same(written("csv"), '2026-03-01,2026-03-01T09:00:00,2026-03-01T09:00:00,"[1,\r ""a""]",\n'.repeat(2));
  const arrow = toArrow(table);
  same(
    arrow.schema.fields.map(({ type }) => `${type}`),
    ["Date32<DAY>", "Timestamp<MILLISECOND>", "Timestamp<NANOSECOND>", "Utf8", "Dictionary<Int32, Utf8>"],
  );
  same(+arrow.getChild("d").get(0), Date.UTC(2026, 2, 1));
});

test.run();
