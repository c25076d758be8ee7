// Clocks and `SqlTime` in the core, against slow oracles and a real Postgres.

import { ErrRange, ErrSyntax, Ok, SqlTime } from "byteconv";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { rounds, testIf } from "../support/environment.js";
import { postgres, withPostgres } from "../support/postgres.js";
import { Random } from "../support/random.js";
import { checkClocks, checkSqlTimes } from "../support/sql-times.js";
import { read, write } from "../support/texts.js";

test("clocks agree with the oracle, both ways", () => checkClocks(new Random(54), rounds(600, 3000)));
test("SqlTime agrees with the oracle, both ways", () => checkSqlTimes(new Random(55), rounds(600, 3000)));

test("appendClock refuses what is no int64", () => {
  same(
    [2 ** 63, -(2n ** 63n) - 1n, 0.5, NaN].map((value) => -write("appendClock", value)),
    [ErrRange, ErrRange, ErrSyntax, ErrSyntax],
  );
});

test("SqlTime never stops inside an offset, and takes no longer word for BC", () => {
  const scan = (rest) => {
    const { code, end } = read("scanTime", `2024-01-31 10:00:00${rest}`, SqlTime);
    return code === Ok ? rest.slice(0, end - 19) : code;
  };
  same(["+0530", "+05:301", "+05:30:101"].map(scan), Array(3).fill(ErrSyntax));
  same(["+05: x", "+05:21:10 BC,", " BCE", " bc", ".x", "-x"].map(scan), [
    "+05",
    "+05:21:10 BC",
    "",
    "",
    "",
    "",
  ]);
});

test("SqlTime's limits: infinities, the zero date, leap seconds, years and offsets", () => {
  const parse = (text) => ["code", "millis"].map((key) => read("parseTime", text, SqlTime)[key]);
  same(["infinity", "-infinity", "0000-00-00", "0000-01-01 BC", "2017-01-01 00:59:60+01"].map(parse), [
    [Ok, Infinity],
    [Ok, -Infinity],
    [ErrRange, 0],
    [ErrRange, 0],
    [Ok, Date.parse("2016-12-31T23:59:59Z")],
  ]);
  const [first, last] = ["999999-01-01 BC", "999999-12-31 23:59:59"].map((text) =>
    read("parseTime", text, SqlTime),
  );
  for (const [time, offset, expected] of [
    [Infinity, 0, "infinity"],
    [{ seconds: -Infinity, nanos: 0 }, 0, "-infinity"],
    [-0.5, -1, "1969-12-31 23:59:58.999-00:00:01"],
    [8.64e15 - 1, 0, "275760-09-12 23:59:59.999+00"],
    [first, 0, "999999-01-01 00:00:00+00 BC"],
    [first, -1, -ErrRange],
    [last, 0, "999999-12-31 23:59:59+00"],
    [last, 1, -ErrRange],
    [1e300, 0, -ErrRange],
    [0, 0.5, -ErrRange],
    [0, 86400, -ErrRange],
    [NaN, 0, -ErrSyntax],
  ])
    same(write("appendTime", time, SqlTime, offset), expected);
});

/** Each had an offset with seconds, and some still have half or quarter hours. */
const ZONES = [
  "UTC",
  "Asia/Kolkata",
  "Africa/Monrovia",
  "Europe/Amsterdam",
  "America/St_Johns",
  "Asia/Manila",
];
const ROWS = rounds(75, 300);

/** Postgres's seconds, with up to six places, as nanoseconds. */
function nanosOf(epoch) {
  if (epoch.endsWith("Infinity")) return Number(epoch);
  const [whole, fraction = ""] = epoch.split(".");
  return BigInt(whole + fraction.padEnd(9, "0").slice(0, 9));
}

/** Expressions for timestamps from 4713 BC to `lastYear`, many of them in the years when zones changed most. */
function timestamps(random, lastYear) {
  const one = () => {
    const year =
      random.pick([random.int(-4712, lastYear), random.int(-4712, 9999), random.int(1830, 2040)]) || 1;
    const fields = [year, random.int(1, 12), random.int(1, 28), random.int(0, 23), random.int(0, 59)];
    return `make_timestamp(${fields}, ${random.int(0, 59)}.${random.text(random.int(1, 6))})`;
  };
  const edges = [
    "infinity",
    "-infinity",
    "4713-01-01 BC",
    "0001-02-29 BC",
    "0001-01-01",
    `${lastYear}-12-30`,
  ];
  return [...edges.map((text) => `'${text}'`), ...Array.from({ length: ROWS }, one)];
}

testIf(
  test,
  process.env.BYTECONV_SLOW && postgres,
  "postgresql or BYTECONV_SLOW=1",
  "Postgres's dates and times, both ways",
  () =>
    withPostgres(({ sql }) => {
      const random = new Random(56);
      /** The text and the epoch of each value. */
      const ask = (zone, type, values) =>
        `${sql(`SET timezone = '${zone}'; SELECT v, extract(epoch FROM v)
        FROM unnest(ARRAY[${values.map((value) => `(${value})::${type}`)}]) AS v;`)}`
          .trimEnd()
          .split("\n")
          .map((line) => line.split("|"));
      const readsBack = (zone, type, written, rows) =>
        same(
          ask(
            zone,
            type,
            written.map((text) => `'${text}'`),
          ),
          rows,
        );

      const offsets = new Set();
      for (const [zone, type] of [
        ["UTC", "date"],
        ["UTC", "timestamp"],
        ...ZONES.map((zone) => [zone, "timestamptz"]),
      ]) {
        // A timestamp ends in 294276, but in its last 30 years `extract` rounds the fraction.
        const values = [...timestamps(random, 294246), "'294276-12-30 23:59:59'"];
        if (type === "date")
          for (let n = 0; n < ROWS; n++) values.push(`make_date(${random.int(294277, 999999)}, 3, 1) - ${n}`);
        const rows = ask(zone, type, values);
        same(rows.length, values.length);
        const written = rows.map(([text, epoch]) => {
          const time = read("parseTime", text, SqlTime);
          const { code, seconds, nanos, offset } = time;
          const instant = Number.isFinite(seconds) ? BigInt(seconds) * 10n ** 9n + BigInt(nanos) : seconds;
          same([code, instant], [Ok, nanosOf(epoch)], text);
          offsets.add(offset);
          return write("appendTime", time, SqlTime, offset);
        });
        if (type === "timestamptz")
          same(
            written,
            rows.map(([text]) => text),
          );
        readsBack(zone, type, written, rows);
      }
      same([...offsets].filter((offset) => offset % 60 !== 0).length >= ZONES.length - 1, true);

      const clock = () =>
        `time '00:00' + interval '${random.int(0, 86399)}.${random.text(random.int(1, 6))} s'`;
      const rows = ask("UTC", "time", ["'00:00'", "'24:00'", ...Array.from({ length: ROWS }, clock)]);
      const written = rows.map(([text, epoch]) => {
        const { code, value } = read("parseClock", text);
        same([code, value, write("appendClock", value)], [Ok, nanosOf(epoch), text]);
        return write("appendClock", value);
      });
      readsBack("UTC", "time", written, rows);
    }),
);

test.run();
