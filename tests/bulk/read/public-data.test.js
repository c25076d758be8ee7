// The public tables and logs, against an independent reading with regular expressions and Number.

import { createReadStream, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { IntResult, Ok, scanInt } from "byteconv";
import { test } from "uvu";
import { same } from "../../support/calls.js";
import { dataPath, testIf } from "../../support/environment.js";
import { PATHS } from "../../support/paths.js";
import { rowsOf } from "../../support/tables.js";

const [tables, logs] = [dataPath("tables"), dataPath("logs")];
const linesOf = (path) => readFileSync(path, "utf8").trimEnd().split(/\r?\n/);

async function check(path, options, expected) {
  same(expected.length > 1000, true);
  for (const { readColumns } of PATHS)
    same(rowsOf(await readColumns(createReadStream(path), options)), expected, path);
}

testIf(test, tables, "the public data", "every column of the public tables", async () => {
  for (const path of readdirSync(tables)
    .filter((name) => name.endsWith(".csv"))
    .map((name) => join(tables, name))) {
    const [names, ...rows] = linesOf(path).map((line) =>
      [...`${line},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/g)].map(
        (match) => match[1]?.replaceAll('""', '"') ?? match[2],
      ),
    );
    const numeric = names.map((_, c) => rows.every((row) => Number.isFinite(+row[c])));
    const columns = Object.fromEntries(names.map((name, c) => [name, numeric[c] ? "float64" : "text"]));
    await check(
      path,
      { columns },
      rows.map((row) => row.map((cell, c) => (numeric[c] ? +cell : cell))),
    );
  }
});

testIf(test, logs, "the public data", "the leading fields of the HDFS log, and its block ids", async () => {
  const path = join(logs, "HDFS_2k.log");
  const columns = {
    time: { type: "int32", from: 1 },
    pid: { type: "uint16", from: 2 },
    level: { type: "text", from: 3 },
  };
  const words = linesOf(path).map((line) => line.split(" "));
  await check(
    path,
    { columns, delimiter: "whitespace" },
    words.map(([, time, pid, level]) => [+time, +pid, level]),
  );

  const [bytes, id, ids] = [readFileSync(path), new IntResult(), []];
  for (let at = bytes.indexOf("blk_"); at >= 0; at = bytes.indexOf("blk_", id.end)) {
    same(scanInt(id, bytes, 10, 64, at + 4), Ok);
    ids.push(id.toBigInt());
  }
  same(
    ids,
    [...bytes.toString().matchAll(/blk_(-?\d+)/g)].map((match) => BigInt(match[1])),
  );
  same(ids.length >= 2000, true);
});

testIf(
  test,
  logs,
  "the public data",
  "the requests in the OpenStack log, among lines of other kinds",
  async () => {
    const path = join(logs, "OpenStack_2k.log");
    const from = {
      request: ["text", 13],
      status: ["uint16", 15],
      length: ["int32", 17],
      time: ["float64", 19],
    };
    const columns = Object.fromEntries(
      Object.entries(from).map(([key, [type, index]]) => [key, { type, from: index }]),
    );
    const matches = linesOf(path).map((line) =>
      /^(?:\S+ ){13}"(.*)" status: (\d+) len: (\d+) time: (\S+)$/.exec(line),
    );
    const expected = matches
      .filter(Boolean)
      .map(([, request, ...numbers]) => [request, ...numbers.map(Number)]);
    for (const { readColumns } of PATHS) {
      const reported = [];
      const onProblem = ({ line }) => reported.push(line) && "skip";
      same(
        rowsOf(await readColumns(createReadStream(path), { columns, delimiter: "whitespace", onProblem })),
        expected,
      );
      same(
        reported,
        matches.flatMap((match, i) => (match ? [] : [i + 1])),
      );
    }
    same(expected.length > 500, true);
  },
);

test.run();
