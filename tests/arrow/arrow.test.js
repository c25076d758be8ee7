import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { tableFromIPC } from "@uwdata/flechette";
import { tableFromIPC as arrowFromIPC, RecordBatchStreamWriter, Table } from "apache-arrow";
import { toArrow } from "byteconv/arrow";
import { readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { arrowCases, TYPES } from "../support/arrow.js";
import { same } from "../support/calls.js";
import { root, slowTest } from "../support/environment.js";
import { utf8 } from "../support/tables.js";

test("flechette reads every type of column, whole and in batches, with missing cells and with no rows", async () => {
  for (const { stream, expected } of await arrowCases()) {
    const table = tableFromIPC(stream, { useBigInt: true, useDecimalInt: true });
    same(table.names, TYPES);
    for (const type of TYPES) {
      // It gives every timestamp as a double of milliseconds.
      const unit = { time: 1, time64: 1e6 }[type];
      same(
        [...table.getChild(type)],
        expected[type].map((value) => (unit && value !== null ? Number(value / BigInt(unit)) : value)),
        type,
      );
    }
    const { fixed, time, time64, duration } = Object.fromEntries(
      table.schema.fields.map(({ name, type }) => [name, type]),
    );
    same(
      [fixed.scale, fixed.bitWidth, time.timezone, time.unit, time64.unit, duration.unit],
      [2, 128, "UTC", 1, 3, 3],
    );
  }
});

test("a table shares its memory, keeps its keys, and works with the build of Arrow that loaded it", async () => {
  const table = await readColumns(utf8("a\n1.5\n"), { columns: { a: "float64" } });
  same(Object.keys(table), ["rows", "columns", "valid"]);
  assert.is(toArrow(table).getChild("a").data[0].values.buffer, table.columns.a.buffer);
  const require = createRequire(import.meta.url);
  assert.instance(toArrow(table), Table);
  assert.instance(require("byteconv/arrow").toArrow(table), require("apache-arrow").Table);
  assert.throws(() => toArrow({ ...table }), /not a copy/);
});

slowTest(test, "the example writes a stream whose category gains values from batch to batch", () => {
  const folder = mkdtempSync(join(tmpdir(), "byteconv-"));
  const [input, output] = ["log", "arrows"].map((name) => join(folder, name));
  try {
    for (const count of [0, 30000]) {
      const methods = Array.from({ length: count }, (_, i) => ["GET", "PUT", "POST"][Math.floor(i / 10000)]);
      writeFileSync(
        input,
        methods
          .map((method) => `::1 - - [01/Mar/2026:09:00:00 +0000] "${method} / HTTP/1.1" 200 5 "-" "-"\n`)
          .join(""),
      );
      execFileSync(process.execPath, [join(root, "examples/to-arrow.js"), input, output]);
      same([...tableFromIPC(readFileSync(output)).getChild("request_method")], methods);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test("one Arrow writer takes the batches of two readings, and two tables can be joined", async () => {
  const writer = new RecordBatchStreamWriter();
  const read = (text, key = "k") => readColumns(utf8(`${key}\n${text}`), { columns: { [key]: "category" } });
  for (const text of ["a\nb\n", "c\nd\n"]) writer.write(toArrow(await read(text)).batches[0]);
  same([...arrowFromIPC(writer.finish().toUint8Array(true)).getChild("k")], ["a", "b", "c", "d"]);
  same(
    toArrow(await read("a"))
      .assign(toArrow(await read("b", "other")))
      .get(0)
      .toArray(),
    ["a", "b"],
  );
});

test.run();
