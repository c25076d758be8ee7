// Every line and value is in the output or is counted, and a guess is stated.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { readColumns } from "byteconv/bulk";
import { convert } from "byteconv/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkDistinct, checkTracer } from "../../support/accounting.js";
import { same } from "../../support/calls.js";
import { converted, piped } from "../../support/convert.js";
import { root, rounds, slowTest } from "../../support/environment.js";
import { fileOf, folder } from "../../support/files.js";
import { Random } from "../../support/random.js";

const lastRow = ({ text }) => JSON.parse(text.trimEnd().split("\n").at(-1));
const countsOf = (notes) => notes.map(({ kind, count, line }) => [kind, count, line]);
const noteOf = ({ notes }, kind) => notes.find((note) => note.kind === kind)?.message ?? "";

test("a changed character changes the output, or its line is counted", async () => {
  let tried = 0;
  for (let seed = 1; seed <= rounds(8, 60); seed++) tried += await checkTracer(new Random(seed), 8);
  same(tried >= 40, true, tried);
});

test("no two texts become one value", async () => {
  let typed = 0;
  for (let seed = 1; seed <= rounds(60, 400); seed++) typed += await checkDistinct(new Random(seed));
  same(typed >= 15, true, typed);
});

const PAD = "p".repeat(400);
/** A first line, a stretch that is repeated, a last line that starts a file again, and the notes for n stretches. */
const COUNTED = {
  table: ["n,pad\n", `${`1,${PAD}\n`.repeat(9)},\n`, "1.5,x\n", (n) => [["left-out", n, 11]]],
  jsonl: [
    "",
    `${`{"n":1,"pad":"${PAD}"}\n`.repeat(9)}{"n":1,"n":2}\n`,
    '{"late":1}\n',
    (n) => [["repeated-key", n, 10]],
  ],
  logfmt: [
    "",
    `${`n=1 pad=${PAD}\n`.repeat(8)}n=1 n=2\nn=1 pad=disk full\n`,
    "late=1\n",
    (n) => [
      ["bare-words", n, 10],
      ["repeated-key", n, 9],
    ],
  ],
  log: [
    "",
    `${`2026-03-01 09:00:00 INFO ${PAD}\n`.repeat(9)}  at one\n  at two\n`,
    "2026-03-01 09:00:00.000001 INFO late\n",
    (n) => [["joined", 2 * n, undefined]],
  ],
};

for (const [name, [first, stretch, last, notesFor]] of Object.entries(COUNTED)) {
  const textOf = (n) => first + stretch.repeat(n) + last;
  const output = join(folder, `counted-${name}.jsonl`);

  test(`${name}: the counts are the same from a pipe, and after a restart`, async () => {
    const bytes = Buffer.from(textOf(400));
    same(countsOf((await converted(piped(bytes, 5000))).notes), notesFor(400));
    same(countsOf((await convert(bytes, output)).notes), notesFor(400));
  });

  slowTest(test, `${name}: they are the same on threads, and without WebAssembly`, async () => {
    const path = fileOf(`counted-${name}`, textOf(40000));
    for (const threads of [1, 3])
      same(countsOf((await convert(path, output, { threads })).notes), notesFor(40000), threads);
    const script = `delete globalThis.WebAssembly;
      const { convert } = await import("byteconv/node");
      console.log(JSON.stringify((await convert(...process.argv.slice(1))).notes));`;
    const small = fileOf(`small-${name}`, textOf(400));
    const said = execFileSync(process.execPath, ["--input-type=module", "-e", script, small, output], {
      cwd: root,
    });
    same(countsOf(JSON.parse(said)), notesFor(400));
  });
}

test("an array of arrays may be longer than the sample and than a line", async () => {
  const rows = Array.from({ length: 3000 }, (_, n) => [n, PAD]);
  const result = await converted(Buffer.from(JSON.stringify(rows)), { reader: { maxLineLength: 2 ** 16 } });
  same([result.rows, lastRow(result), result.notes], [3000, { 0: 2999, 1: PAD }, []]);
});

test("a document's records may start after megabytes of other members", async () => {
  const meta = Object.fromEntries(Array.from({ length: 6000 }, (_, n) => [`k${n}`, PAD]));
  const path = fileOf("late-records.json", JSON.stringify({ meta, items: [{ a: 1 }, { a: 2 }] }));
  const result = await converted(path, { format: "auto" });
  same([result.rows, lastRow(result)], [2, { a: 2 }]);
  assert.match(noteOf(result, "beside-records"), '"meta"');
});

test("only nonFinite reads Python's NaN, and a late one sets it", async () => {
  const text = '{"x":NaN}\n{"x":-Infinity}\n';
  const options = { format: "jsonl", columns: { x: "float64" } };
  same(
    [...(await readColumns(Buffer.from(text), { ...options, nonFinite: true })).columns.x],
    [NaN, -Infinity],
  );
  same(await readColumns(Buffer.from(text), options).catch(({ line }) => line), 1);
  const late = await converted(piped(Buffer.from(`{"x":0.5,"pad":"${PAD}"}\n`.repeat(3000) + text)));
  same([late.rows, lastRow(late).x, late.options.nonFinite], [3002, "-Infinity", true]);
});

test("the option in the note on a year gives another year, with no note", async () => {
  const line = Buffer.from("Mar  1 09:00:00 web1 sshd[71]: ready\n");
  const [advice] = /\{"columns".*\}/.exec(noteOf(await converted(line), "year"));
  const reader = JSON.parse(advice.replace(/\d{13}/, Date.parse("2011-06-01")));
  const result = await converted(line, { reader });
  same([lastRow(result).time, result.notes], ["2011-03-01T09:00:00Z", []]);
});

test("a local time that comes twice, or never, has the offset that its note says", async () => {
  for (const [cell, instant] of [
    ["2025-10-26 02:30:00", "2025-10-26T00:30:00Z"],
    ["2025-03-30 02:30:00", "2025-03-30T01:30:00Z"],
  ]) {
    const result = await converted(Buffer.from(`at,n\n${cell},1\n`), { zone: "Europe/Rome" });
    same(lastRow(result).at, instant);
    assert.match(noteOf(result, "unclear-hour"), "from before the change");
  }
});

test.run();
