import { readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { columns, rejection } from "../../support/readings.js";
import { utf8 } from "../../support/tables.js";

test("messages escape whatever is not printable, and text stays raw", async () => {
  const raw = "\x9b\x7f\u202e\ufeff\u2028\xa0\u{e0041}\x1b";
  const shown = "\\u009b\\u007f\\u202e\\ufeff\\u2028\\u00a0\\u{e0041}\\u001b";
  const { text, message } = await rejection(readColumns(utf8(`n,word\né${raw},a\n`), { columns }));
  same([text, message.includes(`"é${shown}"`)], [`é${raw}`, true]);
  const warnings = [];
  await readColumns(utf8("a=1"), {
    format: "logfmt",
    columns: { [raw]: "text" },
    onWarning: (warning) => warnings.push(warning),
  });
  for (const said of [
    warnings[0],
    await rejection(readColumns(utf8(`x${raw}\n`), { columns })),
    await rejection(readColumns(utf8(""), { columns: { [raw]: "int" } })),
    await rejection(readColumns(utf8(""), { columns, strict: true, [raw]: 1 })),
  ])
    assert.match(said.message, shown);
});

test.run();
