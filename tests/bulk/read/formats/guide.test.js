// Runs every row of the table that docs/logs.md starts with.

import { readFileSync } from "node:fs";
import { test } from "uvu";
import { same } from "../../../support/calls.js";
import { readLog } from "../../../support/logs.js";
import { PATHS } from "../../../support/paths.js";

const page = readFileSync(new URL("../../../../docs/logs.md", import.meta.url), "utf8");
const [, table] = /## Find your log.*?--- \|\n(.*?)\n\n/s.exec(page);
/** What a column of each name must read from the samples. Any other is a time. */
const VALUES = { message: "ready", status: 200, "sc-status": 200, service: 18, took: 3 };

const rows = table.split("\n").map((row) =>
  row
    .slice(2, -2)
    .split(" | ")
    .map((cell) => cell.replaceAll("\\|", "|")),
);
test("the table has its rows", () => same(rows.length >= 20, true));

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
