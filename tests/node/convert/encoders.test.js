// What each kind of output makes of its columns.

import { tableFromIPC } from "apache-arrow";
import { readParquet } from "parquet-wasm/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { converted } from "../../support/convert.js";
import { Random } from "../../support/random.js";

const encoded = (text, columns, options) =>
  converted(Buffer.from(text), { reader: { columns, delimiter: ",", batchRows: 100 }, ...options });

const READERS = {
  arrows: (bytes) => tableFromIPC(bytes),
  parquet: (bytes) => tableFromIPC(readParquet(bytes).intoIPCStream()),
};

for (const [to, read] of Object.entries(READERS)) {
  test(`${to}: a table with no rows keeps its columns`, async () => {
    const columns = { a: "text", b: "category", t: "time64" };
    const table = read((await encoded("a,b,t\n", columns, { to, micros: true })).bytes);
    same([table.numRows, table.schema.names], [0, Object.keys(columns)]);
    same(read((await converted([], { to })).bytes).schema.names, ["line"]);
    same(read((await converted([], { to, columns: ["b:int8", "a"] })).bytes).schema.names, ["b", "a"]);
  });

  test(`${to}: only times are cut to microseconds, toward the past`, async () => {
    const random = new Random(7);
    const nanos = [0n, 999n, -1n, -1000n, -1001n, 2n ** 63n - 1n, 1n - 2n ** 63n, null];
    while (nanos.length < 500) nanos.push(BigInt.asIntN(64, random.bits(64)) >> BigInt(random.int(1, 50)));
    const text = `t,d\n${nanos.map((n) => (n === null ? "NA,NA" : `${n},${n}ns`)).join("\n")}`;
    const columns = { t: { type: "time64", unit: "ns" }, d: "duration64" };
    for (const [micros, unit, divisor] of [
      [true, "MICROSECOND", 1000n],
      [false, "NANOSECOND", 1n],
    ]) {
      const table = read((await encoded(text, columns, { to, micros })).bytes);
      const [times, durations] = [table.getChild("t"), table.getChild("d")];
      const values = times.data.flatMap((data) => [...data.values.subarray(0, data.length)]);
      same(
        [`${times.type}`, values.map((value, row) => (times.isValid(row) ? value : null)), [...durations]],
        [`Timestamp<${unit}, UTC>`, nanos.map((n) => n && (n < 0n ? n - divisor + 1n : n) / divisor), nanos],
      );
    }
  });

  test(`${to}: names that differ only in case get one warning`, async () => {
    const tries = [];
    for (const other of ["n", "ID"])
      tries.push(await encoded(`id,${other}\n${"1,2\n".repeat(250)}`, {}, { to }));
    same([tries.map(({ notes }) => notes.length), read(tries[1].bytes).numRows], [[0, 1], 250]);
    assert.match(tries[1].notes[0].message, /"id" and "ID".*the option columns\.$/);
  });
}

test("CSV warns once, and only of a formula that gets a '", async () => {
  for (const [cell, count] of [
    ['"\n=1"', 1],
    ["＠x", 1],
    ["-5\nx;=1", 0],
  ]) {
    const { notes } = await encoded(
      `a\n${`${"x\n".repeat(150)}${cell}\n`.repeat(2)}`,
      { a: "text" },
      { to: "csv" },
    );
    same(notes.length, count, cell);
  }
});

test.run();
