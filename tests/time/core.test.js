// Times and durations in the core.

import * as lib from "byteconv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bytesOf, same, textOf } from "../support/calls.js";
import { rounds, slowTest, testIf } from "../support/environment.js";
import { askGoLines, buildGoOracle, go } from "../support/go.js";
import { Random } from "../support/random.js";
import { checkHitEnd, compareTimesWithGo, damage, durationText, read, write } from "../support/texts.js";

const { CommonLogTime, ErrRange, ErrSyntax, HttpTime, IsoTime, Ok, Rfc3339, TimeLayout } = lib;
const near = Date.parse("2024-01-10T00:00Z");
const layoutOf = (layout) => (typeof layout === "string" ? new TimeLayout(layout, { near }) : layout);
const latin = (text) => Buffer.from(text).toString("latin1");

testIf(test, go, "Go", "RFC 3339 and durations agree with Go", () => {
  buildGoOracle();
  compareTimesWithGo(new Random(50), rounds(3000, 15000), askGoLines);
});

slowTest(test, "every day from 0000 to 9999, both ways, and no day after a month's last", () => {
  const [out, dst, text] = [new lib.TimeResult(), new Uint8Array(24), bytesOf("0000-00-00")];
  const put = (at, value) => text.set([48 + Math.floor(value / 10), 48 + (value % 10)], at);
  let millis = Date.parse("0000-01-01T00:00Z");
  for (let year = 0; year <= 9999; year++) {
    put(0, Math.floor(year / 100));
    put(2, year % 100);
    const february = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
    for (const [month, days] of [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].entries()) {
      put(5, month + 1);
      for (let day = 1; day <= days + 1; day++) {
        put(8, day);
        const code = lib.parseTime(out, text, IsoTime);
        let holds =
          day > days
            ? code === ErrRange
            : out.millis === millis && lib.appendTime(dst, 0, millis + 86399999) === 24;
        for (let i = 0; i < 10 && day <= days; i++) holds &&= dst[i] === text[i];
        if (!holds) assert.unreachable(textOf(text));
        if (day <= days) millis += 86400000;
      }
    }
  }
  same([millis, write("appendTime", millis)], [Date.parse("9999-12-31T00:00Z") + 86400000, -ErrRange]);
});

const TIMES = [
  [Rfc3339, "2024-02-29t10:00:00.1234567899z", "2024-02-29T10:00:00.123Z"],
  [Rfc3339, "1969-12-31T23:59:59.9999-00:00", "1969-12-31T23:59:59.999Z"],
  [Rfc3339, "2017-01-01T00:59:60+01:00", "2016-12-31T23:59:59Z"],
  [Rfc3339, "2016-12-31T23:59:60+01:00", ErrRange],
  [Rfc3339, "2024-01-31T24:00:00Z", ErrRange],
  [Rfc3339, "2024-01-31 10:00:00Z", ErrSyntax],
  // Go takes these two.
  [Rfc3339, "2024-01-31T10:00:00,5Z", ErrSyntax],
  [Rfc3339, "2024-01-31T10:00:00+00:60", ErrRange],
  [IsoTime, "2024-01-31 10:00", "2024-01-31T10:00Z"],
  [IsoTime, "2024-01-31 10:00:01,5 +02", "2024-01-31T08:00:01.500Z"],
  [IsoTime, "2024-01-31T10:00:01-0330", "2024-01-31T13:30:01Z"],
  [IsoTime, "2024-01-31T10:00 utc", "2024-01-31T10:00Z"],
  [IsoTime, "2024-01-31T10:00+02:60", ErrRange],
  [IsoTime, "2024-1-31", ErrSyntax],
  [CommonLogTime, "17/MAY/2015:10:05:03 -0130", "2015-05-17T11:35:03Z"],
  [CommonLogTime, "7/May/2015:10:05:03 +0000", ErrSyntax],
  [CommonLogTime, "17/May/2015:10:05:03 +00:00", ErrSyntax],
  [CommonLogTime, "31/Apr/2015:10:05:03 +0000", ErrRange],
  [HttpTime, "Mon, 06 Nov 1994 08:49:37 gmt", "1994-11-06T08:49:37Z"],
  [HttpTime, "Sun,  06 Nov 1994 08:49:37 GMT", ErrSyntax],
  ["%Y%m%d-%T%.f", "20240131-10:00:01", "2024-01-31T10:00:01Z"],
  ["%Y%m%d-%T%.f", "20240131-10:00:01.25", "2024-01-31T10:00:01.250Z"],
  ["%Y%m%d-%T%.f", "20240131-10:00:01.", ErrSyntax],
  ["%Y%m%d-%T%.f", "20240131-10:00:01,25", ErrSyntax],
  ["%F %T%.f%z.", "2024-01-31 10:00:01.5+01.", "2024-01-31T09:00:01.500Z"],
  ["%F %T%.f.", "2024-01-31 10:00:01.", "2024-01-31T10:00:01Z"],
  ["%b %e %T", "Dec  5 1:2:3", "2023-12-05T01:02:03Z"],
  ["%b %e %T", "Feb 29 00:00:00", "2024-02-29T00:00Z"],
  ["%b %e %T", "Feb 30 00:00:00", ErrRange],
  ["%A, %B %d %y %I:%M %p %z", "Tue, september 3 69 12:05 am GMT", "1969-09-03T00:05Z"],
  ["%y%m%d.%3f%:z", "680102.5+01", "2068-01-01T23:00:00.500Z"],
  ["%Y%m%d", "2024013", ErrSyntax],
  ["%F %I%p", "2024-01-31 13PM", ErrRange],
  ["%Y年%m月 100%%", "2024年3月 100%", "2024-03-01T00:00Z"],
];

test("each layout reads its spellings, and refuses the others", () => {
  for (const [layout, text, expected] of TIMES) {
    const { code, millis, seconds } = read("parseTime", latin(text), layoutOf(layout));
    const wanted = typeof expected === "string" ? [Ok, Date.parse(expected)] : [expected, 0];
    same([code, millis, seconds], [...wanted, Math.floor(wanted[1] / 1000)], text);
  }
  const scan = (rest) => {
    const { end, offset, hasOffset } = read("scanTime", `2024-01-31 10:00${rest}`, IsoTime);
    return [rest.slice(0, end - 16), offset, hasOffset];
  };
  same([" Zookeeper", " -12 items", "+023", " UTC+1"].map(scan), Array(4).fill(["", 0, false]));
  same([" -1200 x", "-12 x", " Z."].map(scan), [
    [" -1200", -43200, true],
    ["-12", -43200, true],
    [" Z", 0, true],
  ]);
});

test("IsoTime does not stop before the seconds of an offset", () => {
  const scan = (rest) => {
    const text = `2024-01-31 10:00:00${rest}`;
    checkHitEnd("scanTime", `${text}##`, IsoTime);
    const { code, end } = read("scanTime", text, IsoTime);
    return code === Ok ? text.slice(19, end) : code;
  };
  same(["+05:21:10", "+05:21:10 x", " -0521:10:"].map(scan), Array(3).fill(ErrSyntax));
  same(["+05:21: x", "+05:21:1 x", "+05:21:100", "Z:10"].map(scan), ["+05:21", "+05:21", "+05:21", "Z"]);
});

test("each layout writes, and bad arguments get their code", () => {
  const at = { seconds: 784111777, nanos: 120034000 };
  for (const [layout, expected] of [
    [Rfc3339, "1994-11-06T14:19:37.120034+05:30"],
    [IsoTime, "1994-11-06T14:19:37.120+05:30"],
    [CommonLogTime, "06/Nov/1994:14:19:37 +0530"],
    [HttpTime, "Sun, 06 Nov 1994 08:49:37 GMT"],
    ["%A %B %e %y %I %p %f %3f %6f %:z%%", "Sunday November  6 94 02 PM 120034000 120 120034 +05:30%"],
  ]) {
    same(write("appendTime", at, layoutOf(layout), 19800), expected);
  }
  const random = new Random(52);
  for (let n = 0; n < rounds(600, 3000); n++) {
    const date = new Date(random.int(-6e13, 25e13));
    same(
      [write("appendTime", +date + 0.5), write("appendTime", +date, HttpTime)],
      [date.toISOString(), date.toUTCString()],
    );
  }
  same(
    [
      [NaN],
      [new Date()],
      [Infinity],
      [0, IsoTime, 30],
      [0, IsoTime, 86400],
      [{ seconds: 0, nanos: 1e9 }],
    ].map((args) => -write("appendTime", ...args)),
    [ErrSyntax, ErrSyntax, ErrRange, ErrRange, ErrRange, ErrRange],
  );
  same(
    [2 ** 63, 0.5, -(2n ** 63n)].map((value) => write("appendDuration", value)),
    [-ErrRange, -ErrSyntax, "-2562047h47m16.854775808s"],
  );
  for (const [pattern, named] of [
    ["%Y %j", "%j"],
    ["%Y %-d", "%-d"],
    ["%Y %I", "%I"],
    ["%Y %p", "%p"],
    ["%T", "near"],
    ["%Y%", "directive %"],
  ]) {
    assert.throws(
      () => new TimeLayout(pattern),
      (error) => error instanceof TypeError && error.message.includes(named),
    );
  }
  same(
    [Rfc3339, {}].map((layout) => layout instanceof TimeLayout),
    [true, false],
  );
});

test("%.f writes the fewest digits, and nothing for a whole second", () => {
  const layout = layoutOf("%S%.f|");
  for (const fraction of ["", ".5", ".01", ".123", ".12345", ".000000001", ".999999999"]) {
    const time = { seconds: 7, nanos: Math.round(Number(`0${fraction}`) * 1e9) };
    const dst = new Uint8Array(3 + fraction.length);
    same(lib.appendTime(dst, 1, time, layout), -ErrRange);
    same([lib.appendTime(dst, 0, time, layout), textOf(dst)], [dst.length, `07${fraction}|`]);
  }
});

test("a duration is scanned up to its last whole unit", () => {
  const scan = (text) => ["code", "value", "end"].map((key) => read("scanDuration", text)[key]);
  same(["1month", "1h30", "1h1month", "0 ", "0x"].map(scan), [
    [ErrSyntax, 0n, 0],
    [Ok, 36n * 10n ** 11n, 2],
    [Ok, 36n * 10n ** 11n, 2],
    [Ok, 0n, 1],
    [ErrSyntax, 0n, 0],
  ]);
  same(read("parseDuration", `2562047h${"1ns".repeat(5e6)}`).value, 2562047n * 36n * 10n ** 11n + 5000000n);
});

test("where hitEnd is false, no later byte changes a scan", () => {
  const random = new Random(53);
  for (let n = 0; n < rounds(600, 3000); n++) {
    const [layout, text] = random.pick(TIMES);
    checkHitEnd(
      "scanTime",
      `${damage(random, latin(text), "019:+-. Zu")}${random.pick(["", "0", ":30", " Z", "e"])}##`,
      layoutOf(layout),
    );
    checkHitEnd("scanDuration", `${damage(random, durationText(random), "0.smn\xc2")}##`);
  }
});

test.run();
