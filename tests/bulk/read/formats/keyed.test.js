// What JSON Lines and logfmt share: finding the wanted keys.

import { readColumns } from "byteconv/bulk";
import { test } from "uvu";
import { same } from "../../../support/calls.js";
import { rowsOf, utf8 } from "../../../support/tables.js";

test("thousands of wanted keys each find their value", async () => {
  const keys = Array.from({ length: 4000 }, (_, i) => `key_${i}`);
  for (const count of [1500, 4000]) {
    const wanted = Object.fromEntries(keys.slice(0, count).map((key) => [key, "int32"]));
    const lines = {
      jsonl: `{${keys.map((key, i) => `"${key}":${i}`)}}\n`,
      logfmt: `${keys.map((key, i) => `${key}=${i}`).join(" ")}\n`,
    };
    for (const [format, line] of Object.entries(lines)) {
      const rows = rowsOf(await readColumns(utf8(line.repeat(4)), { format, columns: wanted }));
      same(rows, Array(4).fill([...Array(count).keys()]));
    }
  }
});

test.run();
