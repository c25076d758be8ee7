// The benchmark's command, as a newcomer runs it. No test here looks at a time.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, spawnOptions, succeeds } from "./support/command.js";
import { root, slowTest } from "./support/environment.js";
import { fileOf } from "./support/files.js";

const bench = (...args) =>
  spawnSync(process.execPath, [join(root, "benchmarks/run.js"), "--quick", ...args], spawnOptions(root));

test("--help says that nothing is installed unasked", () => {
  assert.match(succeeds(bench("--help")), "Nothing is installed without it");
});

slowTest(
  test,
  "it compares on the user's numbers, times or table, and counts their parser's wrong answers",
  () => {
    const whole = fileOf(
      "whole.mjs",
      'export default (bytes, start, end) => parseInt(bytes.toString("latin1", start, end));',
    );
    const printed = succeeds(bench(fileOf("numbers.txt", "price\r\n1.5\r\n2.0\r\n"), "--with", whole));
    assert.match(printed, /--with whole.mjs +█.* 25000 of 50000 answers wrong/);
    assert.match(printed, /byteconv +█+ +[\d.]+ +[\d.]+\n/);
    assert.not.match(printed, /MISSED|: met/);
    assert.match(
      succeeds(
        bench(fileOf("times.txt", "2026-03-01 09:00:00,123\n2016-12-31T23:59:60Z\n2026-03-01 09:00:00+01\n")),
      ),
      /byteconv +█+ +[\d.]+ +[\d.]+\n.*Date.parse.*wrong/,
    );
    assert.match(succeeds(bench(fileOf("table.csv", 'a;b\n1;"x;\ny"\n'))), /byteconv +█+ +[\d.]+ +[\d.]+\n/);
    fails(bench(fileOf("short.csv", "a,b,c\n1,2,3\n4,5\n6,7,8\n")), 1, "has 2 fields");
    fails(bench(fileOf("odd.txt", "1\n2 apples\n")), 1, '"2 apples"');
    fails(bench(fileOf("one.txt", "1\n"), "--with", fileOf("empty.mjs", "")), 1, "default export");
  },
);

test.run();
