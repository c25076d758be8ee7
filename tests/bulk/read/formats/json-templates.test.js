// The kernel reads a record of JSON by comparing it with earlier ones. Each case first lets it learn, and then departs.

import { test } from "uvu";
import { same } from "../../../support/calls.js";
import { slowTest } from "../../../support/environment.js";
import { readLog } from "../../../support/logs.js";
import { PATHS } from "../../../support/paths.js";
import { utf8 } from "../../../support/tables.js";

const USUAL =
  '{"n":-1.5,"o":{"s":"a\\n","x":null}, "list":[ {"k":1,"in":[[],[true]]},{"k":"b"} ],"pair":[0,false],"z":[1,"c"]}';
const columns = {
  n: "text",
  s: { type: "text", from: ["o", "s"] },
  o: "json",
  list: "json",
  second: { type: "text", from: ["pair", 1] },
};
const read = (lines, options) =>
  readLog(PATHS, utf8(`${lines.join("\n")}\n`), { format: "jsonl", columns, ...options });

function isJson(text) {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}

slowTest(test, "a line that is one byte from a known one has the verdict of JSON.parse", () => {
  const changed = [...USUAL].flatMap((_, at) =>
    ["", ...'",:[]{}0-e\\ \tn'].flatMap((byte) =>
      [0, 1].map((dropped) => USUAL.slice(0, at) + byte + USUAL.slice(at + dropped)),
    ),
  );
  // In small readings, since the kernel stops comparing where it seldom pays.
  for (let start = 0; start < changed.length; start += 30) {
    const lines = [
      ...Array(5).fill(USUAL),
      ...changed.slice(start, start + 30).flatMap((line) => [USUAL, USUAL, line]),
    ];
    same(
      read([...lines, USUAL, USUAL, USUAL]).problems.map(({ line }) => line),
      lines.flatMap((line, n) => (isJson(line) ? [] : [n + 1])),
    );
  }
});

test("a value that no column reads has the verdict of JSON.parse, in lines that are all unlike", () => {
  const values = ["true", "false", "null", "0", "10", "1234567890123456", '""', '"a"'].flatMap((value) =>
    [...value, ""].flatMap((_, at) =>
      ["", ...'",:0-e\\ \t'].flatMap((byte) =>
        [0, 1].map((dropped) => value.slice(0, at) + byte + value.slice(at + dropped)),
      ),
    ),
  );
  const lines = values
    .flatMap((value) => ["1", "1", value])
    .map((value, n) => `{"key${n}":${value},"other":"b","n":${n}}`);
  const { rows, problems } = read(lines, { columns: { n: "int32" } });
  same(
    rows.flat(),
    [...lines.keys()].filter((n) => isJson(lines[n])),
  );
  same(problems.length, lines.length - rows.length);
});

test("a wanted key is found among others of its length, whatever its first and last bytes", () => {
  for (const key of ["", "a", "az", "é", "tag_m", "k".repeat(32)]) {
    const lines = Array.from({ length: 200 }, (_, n) => `{"k${n}":true,"tag_a":1,"${key}":${n},"b":null}`);
    same(read(lines, { columns: { n: { type: "int32", from: key } } }).rows.flat(), [...lines.keys()]);
  }
});

test("an array of any length is one cell, and a comma before its end is refused", () => {
  const [good, bad] = [
    ["[]", "[1]", "[1,2]", "[1,2,3,4]", "[[1],[],[2,3]]"],
    ["[1,]", "[,1]", "[[1],]"],
  ];
  const lists = Array.from({ length: 900 }, (_, n) => (n % 100 === 50 ? bad[n % 3] : good[n % 5]));
  const lines = lists.map((list, n) => `{"list":${list},"n":${n}}`);
  const { rows, problems } = read(lines, { columns: { list: "json", n: "int32" } });
  same([rows.length, problems.length], [891, 9]);
  for (const [list, n] of rows) same(list, lists[n]);
});

test("a key that no column reads is warned of when it is first more than null", () => {
  const lines = Array.from({ length: 300 }, (_, n) => `{"n":${n},"other":${n === 200 ? 7 : null}}`);
  const { warnings } = read(lines, { columns: { n: "int32" }, warnUnread: true });
  same(
    warnings.map(({ line }) => line),
    [201],
  );
});

test("what was learnt from one reading does not serve another", () => {
  const lines = Array(100).fill('{"a":1,"b":2}');
  for (const [key, value] of [
    ["a", 1],
    ["b", 2],
  ])
    same(read(lines, { columns: { n: { type: "int8", from: key } } }).rows, Array(100).fill([value]));
  const broken = Array(100).fill('{"a":\n1}');
  const options = { columns: { a: "int8" } };
  same(read(broken, { ...options, format: "json" }).rows.length, 100);
  same(read([...lines, ...broken], options).rows.length, 100);
});

test("keys that are all different, or too long to keep, change nothing", () => {
  for (const [count, key] of [
    [3000, (n) => `k${n}`],
    [60, (n) => `${n % 12}`.padEnd(30000, "k")],
  ]) {
    const lines = Array.from({ length: count }, (_, n) => `{"${key(n)}":"x","n":${n}}`);
    same(read(lines, { columns: { n: "int32" } }).rows.flat(), [...lines.keys()]);
  }
});

test.run();
