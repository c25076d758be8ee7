import { inferOptions, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { slowTest } from "../../support/environment.js";
import { PATHS } from "../../support/paths.js";
import { Random } from "../../support/random.js";

const LOSSLESS = { lossless: true };
const inferred = (text, given, bulk = PATHS[0]) => bulk.inferOptions(Buffer.from(text), given, LOSSLESS);
const table = (cells, key = "v") => `${key}\tw\n${cells.map((cell) => `${cell}\tx\n`).join("")}`;
const many = (make) => Array.from({ length: 3000 }, (_, n) => make(n));

test("the types that differ from the sampled ones", async () => {
  for (const [cells, expected, marks = {}] of [
    [["2026-03-01", ""], "date"],
    [["03/14/2024"], { type: "date", layout: "%m/%d/%Y" }],
    [["2026-03-01", "2026-03-01 00:00:00"], "time"],
    [["90071992547409.93", "1.5"], { type: "fixed", scale: 2 }],
    [["90071992547409.93", "0.000001"], "text"],
    [["1e-400", "1.5"], "text"],
    [["0.10000000000000001", "5e-324", "2.10"], "float64"],
    [["3,5", "12"], "float64", { decimal: "," }],
    [["1.234.567", "12"], "text"],
    [["1.234.567,5", "12"], "float64", { decimal: ",", thousands: "." }],
    [["1,234.5"], "float64", { thousands: "," }],
    [["1\u00a0234,5"], "float64", { decimal: ",", thousands: " " }],
    ...[["1,234"], ["192.168.100.200"], ["555 123 456"], ["1,5", "2.5"], ["true"]].map((cells) => [
      cells,
      "text",
    ]),
  ]) {
    const { columns, decimal, thousands } = await inferred(table(cells), { delimiter: "\t", header: true });
    same([columns.v, decimal, thousands], [expected, marks.decimal, marks.thousands], cells);
  }
  const json =
    '{"b":true,"a":[],"e":{},"m":1,"o":{"x":1},"cpu_time":1200000000,"big":1e400}\n{"m":"1","o":5}\n';
  same((await inferred(json)).columns, {
    b: "bool",
    a: "json",
    e: "json",
    m: "json",
    o: "json",
    "o.x": { type: "int64", from: ["o", "x"] },
    cpu_time: "int64",
    big: "json",
  });
});

test("one cell among thousands decides, on both paths", async () => {
  const second = (n) => `2026-03-01T09:${String(n % 60).padStart(2, "0")}:${10 + (n % 47)}`;
  for (const [make, odd, before, after, key] of [
    [(n) => 1000 + n, "0123", "int64", "text"],
    [(n) => 1000 + n, "12.5", "int64", "float64"],
    [(n) => 9223372036854770000n + BigInt(n), "9223372036854779999", "int64", "uint64"],
    [(n) => (n === 0 ? 0.5 : 9007199254730000 + n), "9007199254749999", "float64", "text"],
    [(n) => 90071992547409 + n + 0.25, "90071992547409.93", "float64", "fixed"],
    [(n) => `1.${1000 + n}e-100`, "1.1234e-400", "float64", "text"],
    [(n) => `${second(n)}.123000Z`, `${second(1)}.123456Z`, "time", "time64"],
    [(n) => `${second(n)}Z`, "2026-02-30T09:00:00Z", "time", "text"],
    [(n) => `${1700 + (n % 500)}-03-01`, "2026-02-30", "date", "text"],
    [(n) => 4102440000 + n, 4102449999, "time", "int64", "ts"],
    [(n) => 1772355600 + n, 5772355600, "time", "int64", "ts"],
    [(n) => `k${n % 256}`, "k256", "category", "text"],
  ]) {
    for (const bulk of PATHS) {
      const typeOf = async (cells) => {
        const spec = Object.values((await inferred(table(cells, key), {}, bulk)).columns)[0];
        return spec.type ?? spec;
      };
      same(
        [await typeOf(many(make)), await typeOf([...many(make), odd, ...many(make).slice(0, 99)])],
        [before, after],
        odd,
      );
    }
  }
});

test("a float is kept if it is its double's shortest form, or that double rounded", async () => {
  const random = new Random(3);
  const usual = many((n) => `${n}.5`).slice(0, 1200);
  let changed = 0;
  for (let n = 0; n < 60; n++) {
    const digits = random.int(16, 19);
    const forms = (text) =>
      [Number(text).toPrecision(digits), `${Number(text)}`].map((form) => form.replace(/\.?0*(?=e|$)/, ""));
    const right = (random.unit() * 10 ** random.int(-9, 9))
      .toPrecision(digits)
      .replace(/\d(?=e|$)/, (last) => (last === "0" ? 1 : last));
    const cell = n % 2 ? right : right.replace(/\d(?=e|$)/, random.int(1, 9));
    // An earlier cell of the same outline leaves it to the kernel.
    const twin = Number(cell).toPrecision(digits);
    const { columns } = await inferred(table([...usual, twin, ...usual, cell, ...usual.slice(0, 99)]));
    same(columns.v === "float64", forms(cell).includes(cell), cell);
    changed += columns.v !== "float64";
  }
  same(changed > 10, true, changed);
});

test("it reads a stream to its end and releases it, but only samples one with maxDelay", async () => {
  let isReleased = false;
  function* stream() {
    try {
      for (let n = 0; n < 30; n++) yield Buffer.from('{"a":1}\n'.repeat(9999));
      yield Buffer.from('{"a":1.5,"late":true}');
    } finally {
      isReleased = true;
    }
  }
  const options = await inferOptions(stream(), {}, LOSSLESS);
  same(
    [options, isReleased],
    [{ format: "jsonl", exact: true, columns: { a: "float64", late: "bool" } }, true],
  );
  same((await readColumns(stream(), options)).rows, 299971);
  same((await inferOptions(stream(), { maxDelay: 1000 }, LOSSLESS)).columns, { a: "int64" });
});

slowTest(test, "plain messages among JSON, and a table that is too wide", async () => {
  const pod = (...messages) =>
    messages.map((message) => `2026-03-01T09:00:00Z stdout F ${message}\n`).join("");
  same((await inferred(pod('{"a":1}', "up"))).columns, {
    time: "time64",
    stream: "text",
    message: "text",
    a: { type: "int64", optional: true },
  });
  same((await inferred(pod('{"a":1}', "up", "down"))).message, undefined);
  const wide = (count) =>
    inferred(`${Array.from({ length: count }, (_, n) => `c${n}`)}\n${Array(count).fill(1)}\n`);
  same(Object.keys((await wide(16384)).columns).length, 16384);
  await wide(16385).then(assert.unreachable, ({ message }) => assert.match(message, "16384"));
});

test.run();
