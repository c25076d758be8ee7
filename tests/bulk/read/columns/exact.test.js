// The options `exact` and `warnUnread`, on both paths.

import { test } from "uvu";
import { same } from "../../../support/calls.js";
import { readLog } from "../../../support/logs.js";
import { PATHS } from "../../../support/paths.js";

const time = (more) => ({ type: "time", ...more });
/** A type, the cells that it keeps, and those that it would change. */
const CELLS = [
  ["int64", ["0", "-5", "10", "12.0"], ["007", "-01", "+1", " 01", "00"]],
  [{ type: "fixed", scale: 2 }, ["0.50"], ["00.5", "+0.5"]],
  [
    "float64",
    ["0.5", "1e+05", "9007199254740992", "0.0001234567890123456789", "1.5000000000000000000000", "1e22"],
    [
      "01.5",
      "+1.5",
      "9007199254740993",
      "-9007199254740993.0",
      "12345678901234567",
      "0.12345678901234567891",
    ],
  ],
  [
    "time",
    ["2026-03-01T09:00:00.123000Z", "01.03.2026"],
    ["2026-03-01T09:00:00.1234Z", "2026-03-01 09:00:00,000001"],
  ],
  [time({ unit: "s" }), ["1.125", "1.1250"], ["1.1255", "1e-4"]],
  [time({ unit: "ms" }), ["1", "1.0"], ["1.5"]],
  [time({ unit: "us" }), ["1000"], ["1001"]],
  [time({ layout: "%F %T:%f" }), ["2026-03-01 09:00:00:123"], ["2026-03-01 09:00:00:1234"]],
  ["time64", ["2026-03-01T09:00:00.1234Z"], []],
];

test("exact refuses just the cells that their type would change", () => {
  for (const [v, kept, changed] of CELLS) {
    const input = `v;w\n${[...kept, ...changed].map((cell) => `${`${kept[0]};x\n`.repeat(80)}${cell};x\n`).join("")}`;
    const texts = (exact) =>
      readLog(PATHS, input, { columns: { v }, exact }).problems.map(({ text }) => text);
    same([texts(true), texts(false)], [changed, []], v);
  }
});

test("a time that would change is found among times that are written almost alike", () => {
  const [kept, inferred] = ["2026-03-01T09:00:00.123000+01:00", { evidence: {}, unit: "ms" }];
  for (const [v, usual, changed] of [
    ["time", kept, [kept.replace("000+", "100+"), kept.replace("000+", "001+")]],
    ["time", kept.replace("000+", "0000+"), [kept.replace("000+", "0001+")]],
    ["time", "2026-03-01 09:00:00,1230", ["2026-03-01 09:00:00,1234", "2026-03-01 09:00:00,12301"]],
    [time({ zone: "none" }), "2026-03-01T09:00:00.123", ["2026-03-01T09:00:00.12Z"]],
    [time({ unit: "ms" }), "1700000000000", ["17000000000.5"]],
    [time(inferred), "1700000000000", ["5700000000000"]],
  ]) {
    // The gaps, and the cells before them, must not hide the next cell.
    const before = `${usual};x\n;x\n${usual};x\nNA;x\n${`${usual};x\n`.repeat(80)};x\n`;
    const input = `v;w\n${changed.map((cell) => `${before}${cell};x\n${cell};x\n`).join("")}${before}`;
    same(
      readLog(PATHS, input, { columns: { v }, exact: true }).problems.map(({ text }) => text),
      changed.flatMap((cell) => [cell, cell]),
    );
  }
});

const JSONL = { format: "jsonl", columns: { a: "int8", c: { type: "int8", from: ["b", "c"] }, d: "text" } };
const LOGFMT = { format: "logfmt", columns: { a: "int8" } };
/** Options, a first line, a line in which all is read, and one with something unread. */
const UNREAD = [
  ...[
    ['{"a":1,"e":0}', "e"],
    ['{"b":{"c":1,"f":[0]}}', "f"],
    ['{"b":"x"}', "b"],
  ].map(([line, text]) => [JSONL, "", '{"a":1,"b":{"c":1},"d":{"x":[1]},"n":null,"o":{}}', line, text]),
  ...[
    ["a=1 e=2", "e"],
    ["a=1 flag", "flag"],
  ].map(([line, text]) => [LOGFMT, "", 'a=1 e= f=""', line, text]),
  [{ columns: { a: "int8", c: "int8" } }, "a,b,c\n", "1,,3", "1,x,3", "x"],
  [{ columns: { a: "int8" } }, "a,b\n", "1,", "1,y", "y"],
];

test("warnUnread warns once, at the first value that no column reads", () => {
  for (const [options, head, plain, line, text] of UNREAD) {
    const input = head + `${`${plain}\n`.repeat(200)}${line}\n`.repeat(2);
    const { rows, warnings } = readLog(PATHS, input, { ...options, warnUnread: true });
    same(
      [rows.length, warnings.map((warning) => [warning.line, warning.text])],
      [402, [[head ? 202 : 201, text]]],
      line,
    );
    same(readLog(PATHS, input, options).warnings, []);
  }
});

test.run();
