// Columns of times, durations and categories.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { ErrRange, SqlTime, TimeLayout } from "byteconv";
import { toArrow } from "byteconv/arrow";
import { readColumns } from "byteconv/bulk";
import { test } from "uvu";

import * as assert from "uvu/assert";
import { same } from "../../../support/calls.js";
import { dataPath, root, rounds, slowTest, testIf } from "../../../support/environment.js";
import { PATHS, simd } from "../../../support/paths.js";
import { Random } from "../../../support/random.js";
import { readChunks, utf8 } from "../../../support/tables.js";
import { checkTimeColumns } from "../../../support/texts.js";

/** A cell's value or its problem, alone and among enough rows for the kernel, on both paths. */
function cell(text, spec) {
  const [first, ...others] = PATHS.flatMap((bulk) =>
    [1, 200].map((count) => {
      const { rows, problem } = readChunks(bulk, `v;n\n${`${text};1\n`.repeat(count)}`, {
        columns: { v: spec },
      });
      return problem?.message ?? rows[count - 1][0];
    }),
  );
  for (const other of others) same(other, first, text);
  return first;
}

test("a time column reads every spelling that has one meaning", () => {
  const dates = [
    "2024-01-31",
    "2024/01/31",
    "2024/1/31",
    "31.01.2024",
    "31.1.2024",
    "31 Jan 2024",
    "31-JAN-2024",
    "January 31, 2024",
  ];
  const clocks = {
    "": "00:00Z",
    " 15:04": "15:04Z",
    " 3:04:05 PM": "15:04:05Z",
    ", 12:04am": "00:04Z",
    "T15:04:05.25+01:00": "14:04:05.250Z",
  };
  for (const date of dates)
    for (const [clock, iso] of Object.entries(clocks))
      same(cell(date + clock, "time"), Date.parse(`2024-01-31T${iso}`));
  for (const text of ["06/Nov/1994:09:49:37 +0100", "Sun, 06 Nov 1994 08:49:37 GMT"])
    same(cell(text, "time64"), 784111777n * 10n ** 9n);
  same(
    ["", "NA"].map((text) => cell(text, "time64")),
    [null, null],
  );
});

test("%.f reads a fraction or none, in a column's layout and in a pattern", () => {
  const layout = "%Y%m%d-%T%.f";
  const whole = BigInt(Date.parse("2024-01-31T10:00:01Z")) * 10n ** 6n;
  for (const [fraction, nanos] of [
    ["", 0n],
    [".25", 250000000n],
    [".00000000199999999", 1n],
  ]) {
    const text = `20240131-10:00:01${fraction}`;
    same(cell(text, { type: "time64", layout }), whole + nanos);
    for (const bulk of PATHS) {
      const { rows } = readChunks(bulk, `${text}.x\n`.repeat(200), {
        format: { pattern: `<at:${layout}>.<rest>` },
        columns: { at: "time64", rest: "text" },
      });
      same(rows, Array(200).fill([whole + nanos, "x"]));
    }
  }
  for (const text of ["20240131-10:00:01.", "20240131-10:00:01,5"])
    assert.match(cell(text, { type: "time", layout }), "does not fit the layout");
});

test("SqlTime is a column's layout, in any zone and year", () => {
  for (const [text, more, expected] of [
    ["1850-01-01 05:21:10.5+05:21:10", {}, Date.parse("1850-01-01T00:00:00.500Z")],
    ["0044-03-15 12:00:00 BC", { zone: "+01:00" }, Date.parse("-000043-03-15T11:00Z")],
    ["200000-07-01 12:00:00", { zone: "Europe/Berlin" }, Date.parse("+200000-07-01T10:00Z")],
    ["2017-01-01 00:59:60", { zone: "Europe/Berlin" }, Date.parse("2016-12-31T23:59:59Z")],
    ["infinity", {}, Infinity],
    ["-infinity", { zone: "Europe/Berlin" }, -Infinity],
    ["1970-01-01 00:00:00.000001Z", { type: "time64" }, 1000n],
    ["0001-12-31 BC", { type: "date" }, Date.parse("0000-12-31") / 864e5],
  ])
    same(cell(text, { type: "time", layout: SqlTime, ...more }), expected, text);
  const winter = (zone) => cell("999999-01-01", { type: "time", layout: SqlTime, zone });
  same(winter("UTC") - winter("Europe/Berlin"), 3600000);
  for (const [text, type, message] of [
    ["infinity", "time64", "1677 to 2262"],
    ["-infinity", "date", "no possible date"],
    ["0000-00-00", "time", "no possible date"],
    ["2024-01-31 10:00:00", "date", "has a time of day"],
    ["2024-01-31 10:00", "time", "SqlTime"],
  ])
    assert.match(cell(text, { type, layout: SqlTime }), message);
});

test("a pattern's time does not stop before the seconds of an offset, unless the pattern has the colon", () => {
  const first = "2024-01-31 10:00:00+05:21 x\n".repeat(200);
  const columns = { time: "time", rest: "text" };
  const instant = Date.parse("2024-01-31T10:00+05:21");
  for (const bulk of PATHS) {
    const read = (pattern, text) => readChunks(bulk, text, { format: { pattern }, columns });
    const { problem } = read("<time><rest>", `${first}2024-01-31 10:00:00+05:21:10 x\n${first}`);
    assert.match(problem.message, /^Line 201.*does not fit/);
    same(read("<time><rest>", first.replaceAll(" x", ":100")).rows[199], [instant, ":100"]);
    same(read("<time>:<rest>", first.replaceAll(" x", ":10")).rows[199], [instant, "10"]);
  }
});

test("a duration column reads a clock, with or without a unit", () => {
  same(cell("-838:59:59.5", "duration"), -(839 * 3600000 - 500));
  same(cell("0:00:01.000000001", { type: "duration64", unit: "ms" }), 1000000001n);
  assert.match(cell("00:60:00", "duration"), "above 59");
  assert.match(cell("12:30", "duration"), "is no duration");
});

test("an ambiguous spelling gets the settings to choose from, and an impossible one is refused", () => {
  for (const [text, advice] of [
    ["03/04/2024", '"%d/%m/%Y" or "%m/%d/%Y"'],
    ["3/4/24 5:06 PM", '"%d/%m/%y %I:%M %p" or "%m/%d/%y %I:%M %p"'],
    ["31-Jan-24", '"%d-%b-%y"'],
    ["1700000000", 'unit to "s", "ms"'],
    ["20240131", '"%Y%m%d"'],
    ["Jan  5 10:00:00", "near"],
    ["2023-02-29", "no possible date"],
    ["30.02.2024 10:00", "no possible date"],
  ]) {
    assert.match(cell(text, "time"), advice);
  }
  same(cell("03/04/2024", { type: "time", layout: "%m/%d/%Y" }), Date.parse("2024-03-04"));
  same(
    cell("Jan  5 10:00:00", {
      type: "time",
      layout: new TimeLayout("%b %e %T", { near: 0 }),
      zone: "+01:00",
    }),
    Date.parse("1970-01-05T09:00Z"),
  );
  for (const [option, value] of [
    ["layout", "%j"],
    ["unit", "h"],
    ["zone", "Mars/Olympus"],
  ]) {
    assert.throws(() => cell("", { type: "time", [option]: value }), new RegExp(`columns.v.${option}`));
  }
});

test("numbers with a unit are exact, and what does not fit is out of range", () => {
  for (const [text, type, unit, expected] of [
    ["1700000000.123456789", "time64", "s", 1700000000123456789n],
    ["1.7000000001234567899e12", "time64", "ms", 1700000000123456789n],
    ["-1.0005", "time", "s", -1001],
    ["-1", "time", "ns", -1],
    ["253402300799", "time", "s", 253402300799000],
    ["2262-04-11T23:47:16.854775807Z", "time64", undefined, 2n ** 63n - 1n],
    ["1677-09-21T00:12:43.145224192Z", "time64", undefined, -(2n ** 63n)],
    ["0.0015", "duration", "s", 1.5],
    ["12µs", "duration", "s", 0.012],
    ["-1h1.5ns", "duration64", undefined, -3600000000001n],
  ]) {
    same(cell(text, { type, unit }), expected);
  }
  for (const text of ["2262-04-11T23:47:16.854775808Z", "1677-09-21T00:12:43.145224191Z"])
    assert.match(cell(text, "time64"), "1677 to 2262");
  assert.match(cell("1700000000000", { type: "time", unit: "s" }), "unit");
  assert.match(cell("15", "duration"), "unit");
});

test("random spellings read alike on both paths", () => {
  const random = new Random(54);
  for (let n = 0; n < rounds(12, 60); n++) checkTimeColumns(PATHS, random);
});

test("a named zone settles clock changes, with far fewer questions than rows", () => {
  const berlin = { type: "time", zone: "Europe/Berlin" };
  same(
    ["2024-03-31 02:30", "2024-10-27 02:30", "2024-10-27 03:00", "2024-10-27 03:00Z"].map((text) =>
      new Date(cell(text, berlin)).toISOString().slice(11, 16),
    ),
    ["01:30", "00:30", "02:00", "03:00"],
  );
  const random = new Random(55);
  const text = Array.from(
    { length: 30000 },
    () => `${new Date(random.int(1.6e12, 1.7e12)).toISOString().slice(0, 19)}\n`,
  ).join("");
  const { DateTimeFormat } = Intl;
  let asked = 0;
  Intl.DateTimeFormat = class {
    constructor(...args) {
      const real = new DateTimeFormat(...args);
      this.format = (millis) => ++asked && real.format(millis);
    }
  };
  try {
    same(readChunks(simd, `v\n${text}`, { columns: { v: berlin } }).rows.length, 30000);
  } finally {
    Intl.DateTimeFormat = DateTimeFormat;
  }
  assert.ok(asked > 6 && asked < 300, `${asked} questions`);
});

test("readings in one zone share one Intl.DateTimeFormat", async () => {
  const { DateTimeFormat } = Intl;
  let made = 0;
  Intl.DateTimeFormat = class extends DateTimeFormat {
    constructor(...args) {
      super(...args);
      made++;
    }
  };
  try {
    for (let n = 0; n < 3; n++)
      await simd.readColumns(utf8("t\n2026-03-01"), { columns: { t: { type: "time", zone: "Asia/Tokyo" } } });
  } finally {
    Intl.DateTimeFormat = DateTimeFormat;
  }
  same(made, 1);
});

test("no result depends on the machine's zone or locale", () => {
  const input = `import { readColumns } from "byteconv/bulk";
    const columns = { a: "time", b: { type: "time", from: "a", zone: "Asia/Kolkata" } };
    const table = await readColumns(Buffer.from("a\\n2024-03-10 02:30\\n"), { columns });
    process.stdout.write([table.columns.a[0], table.columns.b[0]].join());`;
  for (const env of [
    { TZ: "America/New_York", LC_ALL: "ar_EG.UTF-8" },
    { TZ: "Pacific/Chatham", LC_ALL: "de_DE.UTF-8" },
  ]) {
    same(
      execFileSync(process.execPath, ["--input-type=module"], { cwd: root, input, env, encoding: "utf8" }),
      "1710037800000,1710018000000",
    );
  }
});

test("categories keep their codes across batches, and a dropped row adds none", async () => {
  const random = new Random(56);
  const rows = Array.from({ length: 150000 }, (_, i) => [
    `${"long key ".repeat(i % 4)}é${random.int(0, i >> 1)}`,
    random.chance(0.001) ? "x" : "1",
  ]);
  const kept = rows.filter(([, n]) => n === "1").map(([key]) => key);
  const options = { columns: { c: "category", n: "int8" }, onProblem: () => "skip" };
  for (const bulk of PATHS) {
    const codes = [];
    let values;
    for await (const { columns } of bulk.readBatches(utf8(`c,n\n${rows.join("\n")}`), options)) {
      codes.push(...columns.c.codes);
      values = columns.c.values;
    }
    const texts = Array.from({ length: values.length }, (_, i) => values.get(i));
    same([texts, codes.map((code) => texts[code])], [[...new Set(kept)], kept]);
  }
});

slowTest(test, "a full dictionary is a problem that suggests text", () => {
  const reader = new simd.ColumnReader({
    columns: { c: { type: "category", from: 0 } },
    delimiter: ",",
    onBatch() {},
  });
  const line = Buffer.alloc(2 ** 23 + 1, "x").fill("\n", 2 ** 23);
  let count = 0;
  while (count < 40 && reader.write(line.fill(65 + count, 0, 1)) === 0) count++;
  same([count, reader.problem.code], [32, ErrRange]);
  assert.match(reader.problem.message, "as text");
});

const [tables, logs] = [dataPath("tables"), dataPath("logs")];
testIf(test, tables && logs, "the public data", "the dates in the public tables and logs", () => {
  for (const name of ["seattle-weather-hourly-normals.csv", "sp500-2000.csv"]) {
    const text = readFileSync(`${tables}/${name}`, "utf8");
    const expected = text
      .match(/^\d[^,]+/gm)
      .map((date) => [Date.parse(date.includes("T") ? `${date}Z` : date)]);
    for (const bulk of PATHS) same(readChunks(bulk, text, { columns: { date: "time" } }).rows, expected);
  }
  const stamps = readFileSync(`${logs}/HDFS_2k.log`, "utf8").match(/^\d+ \d+/gm);
  const expected = stamps.map((stamp) => [
    Date.parse(stamp.replace(/(..)(..)(..) (..)(..)(..)/, "20$1-$2-$3T$4:$5:$6Z")),
  ]);
  same(
    readChunks(simd, `t\n${stamps.join("\n")}`, { columns: { t: { type: "time", layout: "%y%m%d %H%M%S" } } })
      .rows,
    expected,
  );
});

test("a SqlTime is refused where it would change", async () => {
  const columns = { time: { type: "time", layout: SqlTime } };
  const messageOf = (promise) =>
    promise.then(
      () => "",
      ({ message }) => message,
    );
  const line = Buffer.from("0044-03-15 12:00:00+00 BC x\n");
  assert.match(
    await messageOf(readColumns(line, { format: { pattern: "<time> <rest>" }, columns })),
    "SqlTime",
  );
  assert.match(
    await messageOf(readColumns(Buffer.from("time\n-infinity\n"), { columns }).then(toArrow)),
    "infinite time",
  );
});

test.run();
