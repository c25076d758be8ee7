import { formatTable, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bundleOf } from "../../support/bundle.js";
import { same } from "../../support/calls.js";
import { rounds, slowTest } from "../../support/environment.js";
import { Random } from "../../support/random.js";
import { rowsOf } from "../../support/tables.js";

const signed = (bits) => (r) => BigInt.asIntN(bits, r.bits(r.int(1, bits)));
const unsigned = (bits) => (r) => r.bits(r.int(1, bits));
const float = (most) => (r) =>
  r.chance(0.1) ? r.pick(["NaN", "-Infinity", "-0", "0"]) : (r.unit() - 0.5) * 10 ** r.int(-most, most);
const text = (r) =>
  Array.from({ length: r.int(0, 4) }, () => r.pick([...'a ",;\t\r\n\\=-@\0\x1a\ufeffé😀', "NA"])).join("");
const CELLS = {
  ...Object.fromEntries(
    [8, 16, 32, 64].flatMap((bits) => [
      [`int${bits}`, signed(bits)],
      [`uint${bits}`, unsigned(bits)],
    ]),
  ),
  float32: float(37),
  float64: float(300),
  fixed: (r) => `${signed(50)(r)}.${r.text(3)}`,
  bool: (r) => r.chance(0.5),
  text,
  category: text,
  time: (r) => new Date((r.unit() * 3e5 - 6e4) * 1e9).toISOString(),
  time64: (r) =>
    `${new Date((r.unit() * 18 - 9) * 1e12).toISOString().slice(0, 20)}${r.pick([r.text(9), "000000000", "999999999"])}Z`,
  duration: (r) => `${signed(64)(r)}ns`,
  duration64: (r) => `${signed(64)(r)}ns`,
};

test("every type comes back the same, together and alone", async () => {
  const random = new Random(19);
  for (const types of [Object.keys(CELLS), ["text"], ["int8"]]) {
    const columns = Object.fromEntries(
      types.map((type) => [type, type === "fixed" ? { type, scale: 3 } : type]),
    );
    const line = () =>
      JSON.stringify(
        Object.fromEntries(types.map((type) => [type, random.chance(0.1) ? null : `${CELLS[type](random)}`])),
      );
    const table = await readColumns(Buffer.from(Array.from({ length: 3000 }, line).join("\n")), {
      format: "jsonl",
      columns,
    });
    const rows = rowsOf(table);
    const json = rowsOf(
      await readColumns(formatTable(table, { format: "jsonl" }), { format: "jsonl", columns }),
    );
    const csv = rowsOf(
      await readColumns(formatTable(table, { format: "csv", formulas: "keep" }), {
        columns,
        emptyRows: "keep",
      }),
    );
    const emptied = (row) => row.map((cell, n) => cell ?? (CELLS[types[n]] === text ? "" : null));
    same([json.length, csv.length], [rows.length, rows.length]);
    for (const [n, row] of rows.entries()) same([json[n], emptied(csv[n])], [row, emptied(row)]);
  }
});

const written = async (line, columns, options) =>
  Buffer.from(
    formatTable(await readColumns(Buffer.from(line), { format: "jsonl", columns }), options),
  ).toString();

test("the spellings", async () => {
  const line =
    '{"a":0.1,"b":"-inf","c":"2026-03-01T10:00:00.50+01:00","d":"-90s","e":"x,\\"y","f":null,"g":1.5}';
  const columns = {
    a: "float32",
    b: "float64",
    c: "time",
    d: "duration",
    e: "text",
    f: "int8",
    g: { type: "fixed", scale: 2 },
  };
  same(
    await written(line, columns, { format: "jsonl" }),
    '{"a":0.1,"b":"-Infinity","c":"2026-03-01T09:00:00.5Z","d":"-1m30s","e":"x,\\"y","f":null,"g":1.50}\n',
  );
  same(
    await written(line, columns, { format: "csv", header: false }),
    '0.1,-Infinity,2026-03-01T09:00:00.5Z,-1m30s,"x,""y",,1.50\n',
  );
});

test("times within one day, and keys of every length, are as JavaScript writes them", async () => {
  const random = new Random(5);
  for (let length = 0; length < 40; length++) {
    const key = "é\x7fk".repeat(14).slice(0, length);
    let millis = random.int(-20, 20) * 1e11;
    const lines = Array.from({ length: 300 }, () => {
      millis += random.int(-100, 999) * 10 ** random.int(0, 4);
      return `${JSON.stringify({ [key]: new Date(millis).toISOString().replace(/\.?0*Z/, "Z") })}\n`;
    }).join("");
    same(await written(lines, { [key]: "time" }, { format: "jsonl" }), lines);
  }
});

test("formulas are guarded, and numbers are not", async () => {
  const cells = ["=1", "+", "-x", "@a,b", "\tx", "-1+2", "-inf", "-", "-1.5e3", "+.5", "a="];
  const lines = cells.map((cell) => JSON.stringify({ "=k": cell })).join("\n");
  same(
    await written(lines, { "=k": "text" }, { format: "csv" }),
    `'=k\n'=1\n'+\n'-x\n"'@a,b"\n'\tx\n'-1+2\n'-inf\n-\n-1.5e3\n+.5\na=\n`,
  );
});

test("a formula may start with a line feed or a full-width sign, or follow a ; or a tab", async () => {
  const line = JSON.stringify({ a: "\n=1+2", b: "＝1+2", c: "x;=1+2", d: "－5", e: "Ａ; -b;c;" });
  const columns = { a: "text", b: "text", c: "text", d: "text", e: "text" };
  const as = (formulas) => written(line, columns, { format: "csv", header: false, formulas });
  same(await as("guard"), `"'\n=1+2",'＝1+2,"x;=1+2",'－5,Ａ; -b;c;\n`);
  same(await as("keep"), `"\n=1+2",＝1+2,x;=1+2,－5,Ａ; -b;c;\n`);
});

test("a formula inside a cell is found at any place, and nothing else is quoted", async () => {
  const random = new Random(23);
  const filler = () => "abcé:".repeat(9).slice(0, random.int(0, 40));
  const cell = () =>
    `x${filler()}${random.pick([...";;\t: "])}${random.pick([..."=+-@＝＋－＠Ａ；: 1", ""])}${filler()}`;
  for (let n = 0; n < rounds(250, 1000); n++) {
    const cells = Array.from({ length: random.int(1, 3) }, cell);
    const lines = cells.map((a) => JSON.stringify({ a })).join("\n");
    same(
      await written(lines, { a: random.pick(["text", "category"]) }, { format: "csv", header: false }),
      cells.map((a) => (/[;\t][-=+@＝＋－＠]/.test(a) ? `"${a}"\n` : `${a}\n`)).join(""),
    );
  }
});

test("what cannot be written is an error", async () => {
  const table = await readColumns(Buffer.from("t\n0000-01-01T00:00:00+01:00"), { columns: { t: "time" } });
  for (const [given, format, kind] of [
    [table, "csv", RangeError],
    [table, "tsv", TypeError],
    [{ ...table }, "csv", TypeError],
  ])
    assert.throws(
      () => formatTable(given, { format }),
      (error) => error instanceof kind,
    );
});

slowTest(test, "a bundle that only reads holds neither formatTable nor inferOptions", () => {
  const held = (names) =>
    ["formatTable needs", "no known format", 'stream":', "fatal", "<remote_logname>"].map((text) =>
      bundleOf(names, "byteconv/bulk").includes(text),
    );
  same([held("{ readBatches }").includes(true), held("*").includes(false)], [false, false]);
});

test.run();
