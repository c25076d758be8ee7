// Corners of a conversion: what is counted and said around a late change.

import fs, { readFileSync, utimesSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { convert } from "byteconv/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { converted, piped } from "../../support/convert.js";
import { fileOf, folder } from "../../support/files.js";

const PAD = "p".repeat(2000);
/** More than the sample, in few rows. */
const many = (line) => `${line}\n`.repeat(600);
const START = many(`{"n":1,"pad":"${PAD}"}`);
const linesOf = (text) => text.trimEnd().split("\n");
const lastRow = ({ text }) => JSON.parse(linesOf(text).at(-1));
const countsOf = (notes) => notes.map(({ kind, count }) => [kind, count]);
const pipedToCsv = (text, options) => converted(piped(Buffer.from(text)), { to: "csv", ...options });

async function toFile(text, options) {
  const path = join(folder, "guarded.jsonl");
  const report = await convert(Buffer.from(text), path, options);
  return { ...report, text: readFileSync(path, "utf8") };
}

test("a kept line is counted once, though the file is started again", async () => {
  const { kept, notes } = await toFile(`{"n":1}\nbad\n${START}{"late":1}\n`, { badLines: "keep" });
  same([kept, countsOf(notes)], [1, [["kept", 1]]]);
});

test("a doubt that comes after the sample has its note", async () => {
  const { notes } = await converted(Buffer.from(`a,pad,b\n${many(`1,${PAD},2`)}3,x\n`));
  same(countsOf(notes), [["short-rows", 1]]);
});

test("late values are counted, though their keys are too many to name", async () => {
  const late = Array.from({ length: 103 }, (_, n) => `{"k${n}":1}\n`).join("");
  const { notes } = await pipedToCsv(START + late);
  same(countsOf(notes), [["late-keys", 103]]);
  assert.match(notes[0].message, "and 3 values of other keys");
});

test("a conversion to a file that fails still gives its notes", async () => {
  const heard = [];
  const onNote = (note) => heard.push(note);
  async function* breaking() {
    yield Buffer.from(`${START}bad\n${START}`);
    throw new Error("broke off");
  }
  const result = convert(breaking(), join(folder, "broken.jsonl"), { badLines: "skip", onNote });
  same(await result.catch(({ message }) => message), "broke off");
  same(countsOf(heard), [
    ["bad-line", 1],
    ["skipped", 1],
  ]);
});

test("a pipe keeps the line of a late key", async () => {
  same((await pipedToCsv(`${START}{"late":1}\n`, { badLines: "keep" })).kept, 1);
});

test("a pipe names a late field that has no column", async () => {
  const { notes } = await pipedToCsv(`${many(`1,${PAD}`)}2,x,late\n`, { reader: { header: false } });
  assert.match(notes.find(({ kind }) => kind === "late-keys")?.message ?? "", "column_3 (1)");
});

test("a late key is counted once, though its line is read again for its NaN", async () => {
  for (const line of ['{"late":1,"n":2,"x":NaN}', '{"x":NaN,"n":2,"late":1}']) {
    const { notes } = await pipedToCsv(`{"x":0.5}\n${START}${line}\n`);
    same(countsOf(notes), [["late-keys", 1]]);
  }
});

test("the zone none leaves times that have an offset as they are", async () => {
  const { text } = await converted(Buffer.from("at\n2026-03-01T09:00:00+02:00\n"), { zone: "none" });
  same(Date.parse(lastRow({ text }).at), Date.parse("2026-03-01T07:00:00Z"));
  assert.match(text, 'Z"');
});

test("a new key gets a column, though saved options have one for its object", async () => {
  const { options } = await converted(Buffer.from('{"o":"x"}\n{"o":{"a":1}}\n'));
  const row = lastRow(await converted(Buffer.from('{"o":{"a":1,"b":2}}\n'), { reader: options }));
  same([row["o.a"], row["o.b"]], [1, 2]);
});

test("an input whose only line is too long is not taken for an empty one", async () => {
  const result = converted(Buffer.from(`{"a":"${PAD}"}\n`), { reader: { maxLineLength: 80 } });
  assert.match(`${await result.catch((error) => error)}`, "maxLineLength");
});

test("a pipe names a late key inside an object", async () => {
  const { notes } = await pipedToCsv(`${START}{"n":2,"o":{"late":1}}\n`);
  assert.match(notes[0]?.message ?? "", "o.late (1)");
});

test("an exact column has the most decimal places of any of its cells", async () => {
  const { text, options } = await converted(Buffer.from("n\n90071992547409.931\n1.5\n"), { to: "csv" });
  same([options.columns.n.scale, linesOf(text)[1]], [3, "90071992547409.931"]);
});

test("a time with no year still takes it from the file's age after the columns change", async () => {
  const line = (message) => `<13>Mar  1 09:00:00 host app[1]: ${message}`;
  const path = fileOf("old.log", `${many(line(`{"pad":"${PAD}"}`))}${line('{"late":1}')}\n`);
  utimesSync(path, new Date("2011-06-01"), new Date("2011-06-01"));
  const { text } = await converted(path, { reader: { format: "syslog", message: "jsonl" } });
  same([lastRow({ text }).late, text.split('"2011-03-01T09:00:00').length - 1], [1, 601]);
});

test("the members beside an earlier document's records have their note", async () => {
  const paths = [
    fileOf("first.json", '{"total":1,"items":[{"a":1}]}'),
    fileOf("second.json", '{"items":[{"a":2}]}'),
  ];
  const { rows, notes } = await converted(paths, { format: "auto" });
  same([rows, countsOf(notes)], [2, [["beside-records", 1]]]);
  assert.match(notes[0].message, '"total"');
});

test("a late decimal comma changes how the earlier rows are written", async () => {
  const { text } = await toFile(`n;pad\n${many(`1.250;${PAD}`)}1.250,5;x\n`);
  same([JSON.parse(linesOf(text)[0]).n, lastRow({ text }).n], [1250, 1250.5]);
});

test("a late decimal place changes the scale of the earlier rows", async () => {
  const { text } = await toFile(`n,pad\n${many(`90071992547409.93,${PAD}`)}1.125,x\n`, { to: "csv" });
  same([linesOf(text)[1].split(",")[0], linesOf(text).at(-1)], ["90071992547409.930", "1.125,x"]);
});

test("the new file is synced before it replaces the old one, whose mode it keeps", async () => {
  const path = fileOf("private.csv", "old");
  fs.chmodSync(path, 0o600);
  const [{ fsync }, seen] = [fs, []];
  fs.fsync = (...args) => seen.push(readFileSync(path, "utf8")) && fsync(...args);
  syncBuiltinESMExports();
  try {
    await convert(Buffer.from("n\n1\n"), path);
  } finally {
    fs.fsync = fsync;
    syncBuiltinESMExports();
  }
  same([seen, readFileSync(path, "utf8"), fs.statSync(path).mode & 0o777], [["old"], "n\n1\n", 0o600]);
});

test("the second pass over a growing file ends where the first did", async () => {
  const path = fileOf("growing.jsonl", START.repeat(4));
  let hasGrown = false;
  const write = (_, done) => {
    if (!hasGrown) fs.appendFileSync(path, '{"n":1.5}\n');
    hasGrown = true;
    done();
  };
  same((await convert(path, { write }, { to: "csv", reader: { batchRows: 10 } })).rows, 2400);
});

test.run();
