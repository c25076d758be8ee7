// One schema for many days: the options that a conversion saves, given back for another input.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { casesIn } from "../../support/cases.js";
import { commandIn, succeeds } from "../../support/command.js";
import { converted } from "../../support/convert.js";
import { root, slowTest } from "../../support/environment.js";
import { NAMED_LOGS, STOCK_LOGS } from "../../support/known-logs.js";

const toCsv = (text, options) => converted(Buffer.from(text), { to: "csv", ...options });
const savedFrom = async (text, options) => JSON.parse(JSON.stringify((await toCsv(text, options)).options));

const DAYS = {
  jsonl: ['{"b":1,"2024":"x","o":{"t":"2026-03-01"}}\n', '{"new":true,"2024":7}\n', '{"b":1}\n{"b":"12"}\n'],
  logfmt: ["b=1 2024=x o.t=2026-03-01\n", "new=true 2024=7\n", "b=1\nb=NaN\n"],
  csv: ["b,2024,o.t\n1,x,2026-03-01\n", "new,2024\ntrue,7\n", "B,2024\n1.5,x\n"],
};

for (const [format, [first, other, unfit]] of Object.entries(DAYS)) {
  test(`${format}: an absent key is missing, a new one comes last, and a value must fit`, async () => {
    const reader = await savedFrom(first);
    const { text, notes, options } = await toCsv(other, { reader });
    same([text, notes, options.order], ["b,2024,o.t,new\n,7,,true\n", [], ["b", "2024", "o.t", "new"]]);
    same((await toCsv("", { reader })).text, "b,2024,o.t\n");
    same(await toCsv(unfit, { reader }).catch(({ column }) => column), "b");
    same((await readColumns(Buffer.from(first), { ...reader, strict: true })).rows, 1);
  });
}

test("a list of columns stays closed, and bad_line keeps its place", async () => {
  same(
    (await toCsv('{"a":1,"c":3}\n', { reader: await savedFrom('{"a":1,"b":2}\n', { columns: ["a"] }) })).text,
    "a\n1\n",
  );
  const reader = await savedFrom('{"a":1}\n', { badLines: "keep" });
  const { text, kept } = await toCsv('{"a":"x","b":2}\n', { reader, badLines: "keep" });
  same([text, kept], ['a,bad_line,b\n,"{""a"":""x"",""b"":2}",2\n', 1]);
});

test("a table with none of the saved names is refused, and a name in another case is a new column", async () => {
  const reader = await savedFrom("a,f\n1,0.5\n");
  for (const text of ["a;f\n1;0,5\n", "1,0.5\n2,1.5\n", "Internal Server Error\n"])
    same(await toCsv(text, { reader }).catch(({ name }) => name), "ColumnError", text);
  same((await toCsv("a,f,A\n1,0.5,x\n", { reader })).text, "a,f,A\n1,0.5,x\n");
});

test("a saved column with a repeated name, or with none, follows the new header", async () => {
  same(
    (await toCsv("c,a,a,b\n0,1,2,3\n", { reader: await savedFrom("a,a,b\n1,2,3\n") })).text,
    "a,a_2,b,c\n1,2,3,0\n",
  );
  same(
    (await toCsv("a,b\n2,3\n", { reader: await savedFrom(",a,b\n1,2,3\n") })).text,
    "column_1,a,b\n,2,3\n",
  );
});

slowTest(test, "every log and small case converts alike with its own saved options", async () => {
  const inputs = [
    ...[...Object.values(NAMED_LOGS), ...STOCK_LOGS].map(({ samples }) => `${samples.join("\n")}\n`),
    ...["formats", "lossless", "known"]
      .flatMap((group) => casesIn(`command-${group}`))
      .flatMap(({ files, args, exit }) => (args?.includes("--options") || exit ? [] : Object.values(files)))
      .filter((text) => typeof text === "string" && text.length < 5000),
  ];
  let count = 0;
  for (const text of inputs) {
    const first = await converted(Buffer.from(text), { format: "auto", badLines: "keep" }).catch(
      () => undefined,
    );
    if (!first) continue;
    const again = await converted(Buffer.from(text), { reader: first.options, badLines: "keep" });
    assert.equal([again.text, again.options], [first.text, first.options], text.slice(0, 200));
    count++;
  }
  same(count > 100, true, count);
});

test("the options that earlier releases saved still give their columns", async () => {
  for (const { input, options, output } of JSON.parse(
    readFileSync(join(root, "tests/cases/saved-options.json"), "utf8"),
  ))
    same((await toCsv(input, { reader: options })).text, output);
});

test("the command saves them to a file, and takes that file back", () => {
  const { cwd, run } = commandIn();
  writeFileSync(join(cwd, "monday.csv"), DAYS.csv[0]);
  succeeds(run(["monday.csv", "-o", "monday.jsonl", "--save-options", "schema"]));
  same(succeeds(run(["--to", "csv", "--options", "schema"], DAYS.csv[1])), "b,2024,o.t,new\n,7,,true\n");
  same(run(["monday.csv", "-o", "monday.jsonl", "--save-options", "monday.csv"]).status, 2);
  same(readFileSync(join(cwd, "monday.csv"), "utf8"), DAYS.csv[0]);
});

test("a log's field that is removed from its saved options stays out", async () => {
  const line = Buffer.from("2026-03-01T09:00:00+00:00 web1 sshd[71]: ready\n");
  const { options } = await converted(line);
  const { pid, ...columns } = options.columns;
  const reader = { ...options, columns, order: options.order.filter((key) => key !== "pid") };
  same(
    [pid.type, Object.keys(JSON.parse((await converted(line, { reader })).text))],
    ["int64", reader.order],
  );
});

test.run();
