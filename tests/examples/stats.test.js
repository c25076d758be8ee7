import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { dataPath, root, slowTest, testIf } from "../support/environment.js";

const stats = (args, input) =>
  spawnSync(process.execPath, [join(root, "examples/stats.js"), ...args], { input, encoding: "utf8" });
const summary = (args, input) =>
  stats(args, input)
    .stdout.replace(/ +/g, " ")
    .split(/\n(?:throughput|path)/)[0]
    .split("\n");

test("the sample", () => {
  same(summary([]), [
    "count 8",
    "minimum -3",
    "maximum 150",
    "mean 29.64375",
    "bad lines 2",
    ' line 8: invalid syntax: "12,5"',
    ' line 10: value out of range: "1e999"',
  ]);
});

slowTest(test, "standard input over many chunks, with each line end and encoding", () => {
  const lines = [...Array(100000).fill("1"), "", "x", ...Array(100000).fill("3")];
  const expected = [
    "count 200,000",
    "minimum 1",
    "maximum 3",
    "mean 2",
    "bad lines 1",
    ' line 100002: invalid syntax: "x"',
  ];
  const inputs = ["\n", "\r\n", "\r"].map((end) => lines.join(end));
  for (const input of [...inputs, Buffer.from(`\ufeff${inputs[1]}`, "utf16le")])
    same(summary(["-"], input), expected);
  same(summary(["-"], ""), ["count 0", "bad lines 0"]);
});

test("a file that is not there", () => {
  const { status, stderr } = stats(["no-such-file"]);
  same(status, 1);
  assert.match(stderr, "Cannot read no-such-file");
});

const canada = dataPath("numbers/canada.txt");
testIf(test, canada, "the public data", "canada.txt", () => {
  assert.match(stats([canada]).stdout, /^count +111,126\n.*\nbad lines +0\n.*\npath +simd\n$/s);
});

test("a throughput is shown only for an input that is long enough to time", () => {
  same(
    [stats([]), stats(["-"], "1.5\n".repeat(300000))].map(({ stdout }) => stdout.includes("MB/s")),
    [false, true],
  );
});

test.run();
