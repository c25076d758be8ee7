// Checks the table of names in docs/logs.md, and runs every row of its table of other logs.

import { readFileSync } from "node:fs";
import { knownLogs } from "byteconv/bulk";
import { test } from "uvu";
import { same } from "../../../support/calls.js";
import { readLog } from "../../../support/logs.js";
import { PATHS } from "../../../support/paths.js";

const page = readFileSync(new URL("../../../../docs/logs.md", import.meta.url), "utf8");
const [, table] = /## Other logs.*?--- \|\n(.*?)\n\n/s.exec(page);
/** What a column of each name must read from the samples. Any other is a time. */
const VALUES = { message: "ready", status: 200, "sc-status": 200 };

const rows = table.split("\n").map((row) =>
  row
    .slice(2, -2)
    .split(" | ")
    .map((cell) => cell.replaceAll("\\|", "|")),
);
test("the table has its rows", () => same(rows.length >= 10, true));

test("the table of names has each known log, with columns that it has", () => {
  const named = [...page.split("\n## ")[0].matchAll(/^\| `(.+?)` \|.*\|(.*)\|$/gm)];
  same(
    named.map(([, name]) => name),
    Object.keys(knownLogs),
  );
  for (const [, name, columns] of named)
    for (const [, key] of columns.matchAll(/`(.+?)`/g))
      same(key in knownLogs[name].columns, true, [name, key]);
});

for (const [name, sample, code] of rows) {
  test(name, () => {
    const options = {
      columns: { time: "time", message: "text" },
      ...new Function(`return ${code.slice(1, -1)}`)(),
    };
    const lines = sample.split("<br>").map((line) => `${line.slice(1, -1)}\n`);
    const {
      rows: read,
      problems,
      warnings,
    } = readLog(PATHS, lines.join("") + lines.at(-1).repeat(29), options);
    const keys = Object.keys(options.columns);
    const shown = read.map((row) =>
      row.map((cell, n) => (keys[n] in VALUES ? cell : new Date(cell).toISOString().slice(5, 19))),
    );
    same(
      [shown, problems, warnings],
      [Array(30).fill(keys.map((key) => VALUES[key] ?? "03-01T09:00:00")), [], []],
    );
  });
}

test.run();
