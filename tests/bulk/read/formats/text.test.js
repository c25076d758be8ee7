// Patterns, syslog, containers, and what reads inside them.

import { readFileSync } from "node:fs";
import { ErrRange, TimeLayout } from "byteconv";
import { ColumnReader, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bytesOf, same } from "../../../support/calls.js";
import { kernelWork } from "../../../support/counted.js";
import { dataPath, rounds, slowTest, testIf } from "../../../support/environment.js";
import { readLog } from "../../../support/logs.js";
import { PATHS } from "../../../support/paths.js";
import { Random } from "../../../support/random.js";
import { readChunks, rowsOf, utf8 } from "../../../support/tables.js";
import { checkContainers, checkPatterns, checkSyslog, wrapLines } from "../../../support/text-logs.js";

for (const check of [checkPatterns, checkSyslog, checkContainers]) {
  test(`${check.name}, on random and damaged entries`, () => {
    const random = new Random(70);
    for (let n = 0; n < rounds(4, 20); n++) check(PATHS, random);
  });
}

const texts = (...names) => Object.fromEntries(names.map((name) => [name, "text"]));
const iso = (millis) => new Date(millis).toISOString();

/** A line's row or the message of its problem. It stands among copies, for the kernel. */
function read(line, format, columns, more) {
  const { rows, problems } = readLog(PATHS, `${line}\n`.repeat(40), { format, columns, ...more });
  return problems.at(-1)?.message ?? rows.at(-1);
}

test("a word has no blank in it or before it, and is not empty", () => {
  const pattern = ["<a:word>:<b:word> - <c>", "<a:word> <c>", "<c>"];
  for (const [line, expected] of [
    ["x:y:z - 1 - 2", ["x", "y:z", "1 - 2"]],
    ["x:y z - 1", ["x:y", null, "z - 1"]],
    ["x: y - 1", ["x:", null, "y - 1"]],
    [":y\t- 1", [":y", null, "- 1"]],
    ["é", ["é", null, ""]],
    [" x:y - 1", [null, null, "x:y - 1"]],
  ])
    same(read(line, { pattern }, texts("a", "b", "c")), expected, line);
  assert.throws(() => read("x", { pattern: "<a:word>" }, texts("a")), /text after <a:word>/);
});

test("a pattern's request is split as in an access log", async () => {
  const parts = texts("request_method", "request_uri", "server_protocol");
  const format = { pattern: ['"<request:quoted>" <message>', "<message>"] };
  for (const [request, expected] of [
    ["GET /a?b HTTP/1.1", ["GET", "/a?b", "HTTP/1.1"]],
    ['get  /\\"a', ["get", '/"a', null]],
    ["GET /\\x41 HTTP/2", ["GET", "/A", "HTTP/2"]],
    ["GET /a b", [null, null, null]],
    ["- - -", [null, null, null]],
    ["", [null, null, null]],
  ])
    same(read(`"${request}" x`, format, parts), expected, request);
  same(read("no request", format, parts), [null, null, null]);
  const line = '"GET /a HTTP/1.1" n=1';
  same((await kernelWork(`${line}\n`.repeat(99), { format, columns: parts })).split > 90, true);
  same(read(line, format, texts("request_uri", "n"), { message: "logfmt" }), ["/a", "1"]);
  same(read(line, { pattern: '"<request>" <request_uri>' }, parts), ["GET", "n=1", "HTTP/1.1"]);
});

test("the kernel takes a list whose times have several layouts, and never mixes them up", async () => {
  const options = { format: { pattern: ["a <at:%d/%m/%Y>", "b <at:%m/%d/%Y>"] }, columns: { at: "time" } };
  const marks = [..."ababba"].flatMap((mark) => Array(200).fill(mark));
  const { table, split } = await kernelWork(marks.map((mark) => `${mark} 01/02/2026\n`).join(""), options);
  same(
    [...table.columns.at],
    marks.map((mark) => Date.parse(mark === "a" ? "2026-02-01" : "2026-01-02")),
  );
  same(split > marks.length / 2, true);
});

test("the rules of patterns", () => {
  const two = texts("a", "b");
  for (const [pattern, line, expected] of [
    ["<a> - <b>", " x - y  - z ", ["x", "y  - z "]],
    ["<a> - <b>", "x-y -z\t-", ["x-y -z", ""]],
    ["<a>\t<_>\t<b>", "\t\tz", ["", "z"]],
    ["<a:3><b:4>", " 1   22", ["1", "22"]],
    ["<a:1><b>", "éx", ["\ufffd", "\ufffdx"]],
    ['<a> "<b>"', 'x "y" ', ["x", "y"]],
    ["a < b <1> <a>→<b>", "a < b <1> é→\\n", ["é", "\\n"]],
  ])
    same(read(line, { pattern }, two), expected, pattern);
  for (const [pattern, line, words] of [
    ['<a> "<b>"', 'x "y" z"', 'after <b>", where the line should end'],
    ["<a>: <b>", "x y", 'at <a>, which should be followed by ": "'],
    ["[<a>] <b>", "x y", 'at <a>, which should follow "["'],
    ["<a:9><b>", "x y", "<a:9>, because the line is too short"],
    ["<time> <a> <b>", "2026-03-01 x y", "at <time>"],
  ])
    assert.match(read(line, { pattern }, two), words);
  assert.match(
    read("2026-02-30 09:00:00 x", { pattern: "<time> <a>" }, { time: "time" }),
    "no possible date",
  );
  same(read("2026-02-30 09:00:00 x", { pattern: "<time> <a>" }, texts("a")), ["x"]);
  same(read("2026-03-01 09:00:00 +0100 CET x", { pattern: "<time> <a>" }, texts("a")), ["CET x"]);
});

/** Checks a record's row on both paths, and that the kernel splits such records. */
async function checkInKernel(record, options, row) {
  const input = `${record}\n`.repeat(200);
  same(readLog(PATHS, input, options), { rows: Array(200).fill(row), problems: [], warnings: [] }, record);
  same((await kernelWork(input, options)).split > 190, true, record);
}

test("a quoted field never ends at an escaped character, and keeps its blanks", async () => {
  const columns = texts("a", "b");
  const both = '"<a:quoted>" "<b:quoted>"';
  for (const [pattern, line, row] of [
    [both, String.raw`"GET /\" \"x" "\\"`, ['GET /" "x', "\\"]],
    [both, '" x\t" ""', [" x\t", ""]],
    [both, String.raw`"\x22\xC3\xA9\u20ac\n" "\q\xFF"`, ['"é€\n', "\\q\\xFF"]],
    [both, '"x"y" "-"', ['x"y', "-"]],
    ["<a:quoted> <b>", String.raw`x\ y\t z\t`, ["x\\ y\t", "z\\t"]],
    ["<a:quoted> <b>", "x\\", ["x\\", ""]],
    [String.raw`\"<a:quoted>\" <b>`, String.raw`\"x\\\" y`, ["x\\", "y"]],
    [['"<a:quoted>" <b>!', '"<a>" <b>'], String.raw`"x\ty" z`, ["x\\ty", "z"]],
    [['"<a:quoted>" <b>!', '"<a:quoted>" <b>'], String.raw`"x\\ty" z`, ["x\\ty", "z"]],
  ])
    await checkInKernel(line, { format: { pattern }, columns }, row);
  for (const line of [String.raw`"x" "y\"`, '"x" "y\\'])
    assert.match(read(line, { pattern: both }, columns), "at <b:quoted>, which should be followed by");

  const entries = { format: { pattern: '"<a:quoted>" <b>' }, multiline: true, columns };
  await checkInKernel('"x\\" \\r" y\\t\r\n"z\\"', entries, ['x" \r', 'y\\t\n"z\\"']);
  same(read(String.raw`"\xC3\xA9" y`, entries.format, columns, entries), ["é", "y"]);
  await checkInKernel(
    `1 ${JSON.stringify(String.raw`"x\" y" "\\"`)}`,
    { format: { pattern: '<_> "<message:quoted>"' }, message: { pattern: both }, columns },
    ['x" y', "\\"],
  );
});

test("each pattern of a list reads its time by its own layout", () => {
  const format = { pattern: ["us <time:%m/%d/%Y>", "eu <time:%d/%m/%Y>", "<_> <time>"] };
  const { rows } = readLog(PATHS, "us 03/04/2026\neu 03/04/2026\nx 2026-01-02 00:00\n".repeat(30), {
    format,
    columns: { time: "time" },
  });
  same(
    rows.slice(-3).flat().map(iso),
    ["2026-03-04", "2026-04-03", "2026-01-02"].map((day) => `${day}T00:00:00.000Z`),
  );
});

test("an option that cannot work is a TypeError", () => {
  for (const [options, words] of [
    [{ format: { pattern: "<a> <a>" } }, "only once"],
    [{ format: { pattern: "<b>" } }, "They are b"],
    [{ format: { pattern: [] } }, "format.pattern"],
    [{ format: { pattern: "<a:quoted>" } }, "text after <a:quoted>"],
    [{ format: { pattern: "<a:0>" } }, "width"],
    [{ format: { pattern: "<a:%j>" } }, "%j"],
    [{ format: { pattern: "<time:yyyy-MM-dd> <a>" } }, "%Y"],
    [{ format: { pattern: "[<a>]" }, multiline: true }, "multiline"],
    [{ format: "cri", multiline: true, columns: texts("message") }, "multiline"],
    [{ multiline: true }, "multiline"],
    [{ format: "jsonl", message: "logfmt" }, "message"],
    [{ format: "cri", message: "syslog" }, "message"],
    [{ format: "syslog" }, "They are time, host"],
    [{ columns: { a: { type: "line", from: 0 } } }, "a.from"],
    [{ format: "logfmt", columns: { a: { type: "time", clock: "b" } } }, "a.clock"],
    [{ columns: { a: { type: "time", until: new Date() } } }, "a.until"],
    [{ columns: { a: { type: "time", abbreviations: { PST: -8 } } } }, "a.abbreviations"],
  ]) {
    assert.throws(
      () => new ColumnReader({ columns: texts("a"), onBatch() {}, ...options }),
      (error) => error instanceof TypeError && error.message.includes(words),
      words,
    );
  }
  assert.throws(() => new TimeLayout("%F %Z"), /%Z/);
});

const ENTRIES = {
  format: { pattern: "<time> <level> <message>" },
  multiline: true,
  columns: texts("level", "message"),
};
const AT = "2026-03-01 09:00:00";

test("a time whose end is in doubt gives a warning", () => {
  const warned = (format, usual, line) =>
    readLog(PATHS, `${`${usual}\n`.repeat(40)}${line}\n`.repeat(2), {
      format,
      columns: { time: "time" },
    }).warnings.map(({ line }) => line);
  const format = { pattern: "<time> <message>" };
  for (const word of ["PDT", "GMT+0100", "UTC+2", "+03", "-05"])
    same(warned(format, `${AT} -12 GET`, `${AT} ${word} x`), [41], word);
  same(warned({ pattern: "<time>,<a>,<b>" }, `${AT}.5,200,GET`, `${AT},200,GET,/`), [41]);
  for (const word of ["2019", "PST"])
    same(warned("syslog", "Mar  1 09:00:00 10.1 a: x", `Mar  1 09:00:00 ${word} h a: x`), [41], word);
  assert.match(read(`[${AT} PST] x`, { pattern: "[<time>] <a>" }, texts("a")), "%Z");
});

test("syslog's priority may be a word", async () => {
  const options = {
    format: "syslog",
    columns: { facility: "uint8", severity: "uint8", ...texts("host", "app", "pid", "message") },
  };
  const [time, long] = ["Mar  1 09:00:00", "Sun Mar  1 09:00:00 2026"];
  for (const [line, ...row] of [
    [`${time} <auth.info> bsd sshd[71]: in`, 4, 6, "bsd", "sshd", "71", "in"],
    [`${time} <4.6> bsd sshd[72]: out`, 4, 6, "bsd", "sshd", "72", "out"],
    [`${time} <security.warn>bsd user.err x`, 13, 4, "bsd", null, null, "user.err x"],
    [`${time} <15.debug> bsd a: x`, 15, 7, "bsd", "a", null, "x"],
    [`${time} box authpriv.warning sshd[71]: in`, 10, 4, "box", "sshd", "71", "in"],
    [`${time} mail.info syslog.info -- MARK --`, 5, 6, "mail.info", null, null, "-- MARK --"],
    [`${time} box kern.emerg`, 0, 0, "box", null, null, ""],
    [`${long} local7.notice netifd: wan (27): up`, 23, 5, null, "netifd", null, "wan (27): up"],
    [`${long} user.err no tag`, 1, 3, null, null, null, "no tag"],
    [`<13>${time} box mail.info is full`, 1, 5, "box", null, null, "mail.info is full"],
    [`${time} box auth.info: x`, null, null, "box", "auth.info", null, "x"],
  ])
    await checkInKernel(line, options, row);
  for (const host of ["mail.info", "<24.0>", "<4.8>", "<4.6", "<.6>", "<auth.>", "<a.b>"])
    await checkInKernel(`${time} ${host} a: x`, options, [null, null, host, "a", null, "x"]);
  for (const word of [
    "4.6",
    "auth.6",
    "console.info",
    "auth.infos",
    "authprivs.info",
    "auth.info.x",
    "<4.6>",
    "a.info",
  ])
    await checkInKernel(`${time} h ${word} x`, options, [null, null, "h", null, null, `${word} x`]);
  same(read(`${long} web.info a: x`, "syslog", options.columns), [null, null, "web.info", "a", null, "x"]);
});

test("a line like journalctl's remarks is kept inside an entry", () => {
  const log = "Mar  1 09:00:00 h pg: SELECT\n-- note --\n FROM t\n-- Boot 1 --\n".repeat(30);
  same(
    readLog(PATHS, log, { format: "syslog", multiline: true, columns: texts("message") }).rows,
    Array(30).fill(["SELECT\n-- note --\n FROM t"]),
  );
});

test("flush delivers an entry, and its later lines become a row with only the last field", () => {
  for (const bulk of PATHS) {
    const rows = [];
    const reader = new bulk.ColumnReader({
      ...ENTRIES,
      batchRows: 1,
      onBatch: (batch) => void rows.push(...rowsOf(batch)),
    });
    reader.write(utf8(`${AT} E a\n b\n`));
    same(rows, []);
    for (const text of ["", " c\n\n d\n", `${AT} I e\n`])
      same([reader.write(utf8(text)), reader.flush()], [0, 0]);
    same(rows, [
      ["E", "a\n b"],
      [null, " c\n\n d"],
      ["I", "e"],
    ]);
  }
});

test("maxLineLength limits a joined entry, and its problem gives its first line", () => {
  const summary = ({ rows, problems }) => [rows.flat(), problems.map(({ line, code }) => [line, code])];
  const long = `${AT} I a\n${AT} E b\n${" at x\n".repeat(5000)}${AT} I c\n${"\n".repeat(5000)}${AT} I d\n`;
  same(summary(readLog(PATHS, long, { ...ENTRIES, maxLineLength: 500 })), [
    ["I", "a", "I", "c", "I", "d"],
    [[2, ErrRange]],
  ]);
  const cri = (tag, text, stream = "stdout") => `2026-03-01T09:00:00Z ${stream} ${tag} ${text}\n`;
  const parts =
    cri("F", "a") + cri("P", "xx").repeat(5000) + cri("F", "b", "stderr") + cri("F", "x") + cri("F", "c");
  same(summary(readLog(PATHS, parts, { format: "cri", columns: texts("message"), maxLineLength: 500 })), [
    ["a", "b", "c"],
    [[2, ErrRange]],
  ]);
  const bad = readLog(PATHS, cri("F", "n=1") + cri("P", "n=") + cri("F", "n=2", "stderr") + cri("F", "x"), {
    format: "cri",
    message: "logfmt",
    columns: { n: "int8" },
  });
  same([bad.rows, bad.problems.map(({ line, text }) => [line, text])], [[[1], [2]], [[2, "x"]]]);
});

test("unfinished parts become rows in the order in which they began, and a line has all its parts", () => {
  const lines = ["stderr P:x a", "stdout P b", "stderr P c"].map((text) => `2026-03-01T09:00:00Z ${text}`);
  same(
    readLog(PATHS, lines.join("\n"), { format: "cri", columns: { message: "text", whole: "line" } }).rows,
    [
      ["ac", `${lines[0]}\n${lines[2]}`],
      ["b", lines[1]],
    ],
  );
});

test("Docker's messages lose only their line end", () => {
  for (const [log, expected] of [
    ["a\\r\\n", "a"],
    ["a\\\\r\\n", "a\\r"],
    ["a\\\\\\n", "a\\"],
    ["a\\n\\u000a", "a\n"],
    ["\\ud83d\\ude00\\ud83d\\n", "😀\ufffd"],
  ])
    same(
      read(
        `{"log":"${log}","stream":"stdout","attrs":{"log":1},"time":"2026-03-01T09:00:00Z"}`,
        "docker",
        texts("message"),
      ),
      [expected],
    );
  assert.match(read('{"log":5}', "docker", texts("message")), '"log"');
});

test("a message is read by any inner format, inside any outer one", () => {
  const OUTER = [
    ["syslog", (text) => `Mar  1 09:00:00 web app[7]: ${text}`],
    ["cri", (text) => `2026-03-01T09:00:00Z stdout F ${text}`],
    ["docker", (text) => JSON.stringify({ log: `${text}\n` })],
    [{ pattern: "<_> | <message> |" }, (text) => `web | ${text} |`],
  ];
  const INNER = [
    ["jsonl", '{"status":200,"message":"é\\"x"}'],
    ["logfmt", 'status=200 message="é\\"x"'],
    [{ nginx: '$status "$message"' }, '200 "é\\x22x"'],
    [{ pattern: "<status>: <message>" }, '200: é"x'],
  ];
  const columns = {
    status: "uint16",
    inner: { type: "text", from: ["message", "message"] },
    message: "text",
  };
  for (const [format, wrap] of OUTER) {
    for (const [message, text] of INNER) {
      same(read(wrap(text), format, columns, { message }), [200, 'é"x', text], [format, message]);
      assert.match(read(wrap("prose"), format, columns, { message }), "option message");
      if (!format.pattern) same(read(wrap(""), format, columns, { message }), [null, null, ""]);
    }
  }
  const entry = readLog(PATHS, `${AT} E n=1\n at n=2 m=3 "x\n`.repeat(30), {
    ...ENTRIES,
    message: "logfmt",
    columns: { n: "int8", m: "int8" },
  });
  same(entry.rows, Array(30).fill([1, 3]));
});

test("a line column, in a table", () => {
  const rows = 'a,"b\r\nc"\r\n\r\n d,e \r\n'.repeat(50);
  const expected = Array(50).fill(['a,"b\nc"', " d,e "]).flat();
  same(readLog(PATHS, rows, { columns: { whole: "line" } }).rows.flat(), expected);
  same(
    readLog(PATHS, `x,y\n${rows}`, { columns: { whole: "line", x: "text" } }).rows.map(([whole]) => whole),
    expected,
  );
});

/** The time that a column reads from a cell, or the message of its problem. */
function timeOf(cell, spec) {
  const { rows, problems } = readLog(PATHS, `v|w\n${`${cell}|09:15\n`.repeat(60)}`, {
    delimiter: "|",
    columns: { v: { type: "time", ...spec } },
  });
  return problems.at(-1)?.message ?? (rows.at(-1)[0] === null ? null : iso(rows.at(-1)[0]).slice(0, 16));
}

test("clock, until and abbreviations", () => {
  const until = Date.UTC(2026, 11, 31);
  const abbreviations = { PST: "-08:00" };
  for (const [cell, spec, expected] of [
    [" 2026-03-01 ", { clock: "w", zone: "+01:00" }, "2026-03-01T08:15"],
    ["03/04/2026", { clock: 1, layout: "%m/%d/%Y" }, "2026-03-04T09:15"],
    ["03/04/2026", { clock: "w", layout: "%d/%m/%Y %H:%M" }, "2026-04-03T09:15"],
    ["NA", { clock: "w" }, null],
    ["Jan  2 00:00:00", { until }, "2027-01-02T00:00"],
    ["Jan  2 00:00:01", { until }, "2026-01-02T00:00"],
    ["Jan  2 00:30:00", { until, zone: "Europe/Berlin" }, "2027-01-01T23:30"],
    ["29.02. 10:00", { until, layout: "%d.%m. %H:%M" }, "2024-02-29T10:00"],
    ["Mar 1", { until, layout: new TimeLayout("%b %e", { near: 0 }) }, "1970-03-01T00:00"],
    ["2026-03-01 09:00:00 PST", { abbreviations }, "2026-03-01T17:00"],
    ...["PST", "-08", "-08:00"].map((zone) => [
      `1 09:00 ${zone} Mar 2026`,
      { abbreviations, layout: "%e %H:%M %Z %b %Y" },
      "2026-03-01T17:00",
    ]),
    ["2026-03-01 09:00 +0100 XYZ", { layout: "%F %H:%M %z %Z" }, "2026-03-01T08:00"],
    ["2026-03-01T09:00:00Z[UTC]", {}, "2026-03-01T09:00"],
    ["2026-03-01 09:00:00 +0300 +03 m=-0.5", {}, "2026-03-01T06:00"],
  ])
    same(timeOf(cell, spec), expected, cell);
  assert.match(timeOf("2026-03-01 09:00:00 PDT", { abbreviations }), "option abbreviations");
  assert.match(timeOf("2026-03-01T09:00:00[Europe/Paris]", {}), "not a time in a known format");
  for (const rest of ["+01:00 PM", "Z junk", "Z +05:00"])
    assert.match(timeOf(`2026-03-01 09:00:00${rest}`, {}), "not a time");
  const yesterday = iso(Date.now() - 864e5).slice(0, 16);
  same(timeOf(yesterday.slice(5), { layout: "%m-%dT%H:%M" }), yesterday);
});

test("text and categories are iterable", async () => {
  const { columns } = await readColumns(utf8('{"a":"x"}\n{}\n{"a":"é"}'), {
    format: "jsonl",
    columns: { a: "text", b: { type: "category", from: "a" } },
  });
  same([[...columns.a], [...columns.b]], Array(2).fill(["x", "", "é"]));
});

slowTest(
  test,
  "long runs of blanks, endless continuations and parts that never finish are read through",
  () => {
    // Each would take hours if its time were quadratic.
    const blanks = " ".repeat(3e6);
    for (const bulk of PATHS) {
      const count = (text, options, size) => {
        const { rows, problems } = readChunks(bulk, text, { answer: "skip", ...options }, () => size);
        return [rows.length, problems.length];
      };
      same(
        count(
          `a - b\na${blanks}b${blanks}\n${`a${" ".repeat(6e4)}b\n`.repeat(50)}`,
          { format: { pattern: "<a> - <b>" }, columns: texts("a") },
          65536,
        ),
        [1, 51],
      );
      same(count(`${AT} E a\n${AT} E b${"\n".repeat(2e6)}${AT} E c`, ENTRIES, 65536), [3, 0]);
      same(count(`${AT} E a\n${" b\n".repeat(1e6)}`, ENTRIES, 30), [1, 0]);
      same(
        count(
          "2026-03-01T09:00:00Z stdout P abc\n".repeat(1e5),
          { format: "cri", columns: texts("message") },
          300,
        ),
        [1, 0],
      );
    }
  },
);

const PUBLIC_LOGS = [
  [
    "HDFS",
    "<time:%y%m%d %H%M%S> <_> <level> <source>: <message>",
    /^(\d\d)(\d\d)(\d\d) (\d\d)(\d\d)(\d\d)() \d+ (\w+) (\S+): (.*)/,
  ],
  [
    "Hadoop",
    "<time> <level> [<_>] <source>: <message>",
    /^20(\d+)-(\d+)-(\d+) (\d+):(\d+):(\d+),(\d+) (\w+) \[.*?\] (\S+): +(.*)/,
  ],
  [
    "OpenStack",
    "<_> <time> <_> <level> <source> <message>",
    /^\S+ 20(\d+)-(\d+)-(\d+) (\d+):(\d+):(\d+)\.(\d+) \d+ (\w+) (\S+) (.*)/,
  ],
  [
    "Spark",
    "<time:%y/%m/%d %T> <level> <source>: <message>",
    /^(\d+)\/(\d+)\/(\d+) (\d+):(\d+):(\d+)() (\w+) (\S+): +(.*)/,
  ],
  [
    "Zookeeper",
    "<time> - <level> [<source>] - <message>",
    /^20(\d+)-(\d+)-(\d+) (\d+):(\d+):(\d+),(\d+) - (\w+) +\[(.*?)\] - +(.*)/,
  ],
];
testIf(test, dataPath("logs"), "the public data", "the public text logs, against regular expressions", () => {
  for (const [name, pattern, expression] of PUBLIC_LOGS) {
    const text = readFileSync(dataPath(`logs/${name}_2k.log`), "utf8");
    const { rows, problems, warnings } = readLog(PATHS, text, {
      format: { pattern },
      columns: { time: "time", ...texts("level", "source", "message") },
    });
    same([rows.length, problems, warnings], [2000, [], []], name);
    for (const [n, line] of text.trimEnd().split(/\r?\n/).entries()) {
      const [, year, month, ...rest] = expression.exec(line);
      same(rows[n], [Date.UTC(2000 + +year, month - 1, ...rest.slice(0, 5)), ...rest.slice(5)], line);
    }
  }
});

testIf(
  test,
  dataPath("server-logs"),
  "the public data",
  "the public logs give the same rows in each container, cut into parts",
  () => {
    const random = new Random(71);
    for (const [name, message, own] of [
      ["nginx-status.jsonl", "jsonl", { timestamp: { type: "time", unit: "ms" }, ssl: "text" }],
      ["grafana.logfmt", "logfmt", { t: "time", msg: "text", duration: "text" }],
      ["prometheus.logfmt", "logfmt", { time: "time64", msg: "category" }],
    ]) {
      const text = readFileSync(dataPath(`server-logs/${name}`), "latin1");
      const plain = readLog(PATHS, bytesOf(text), { format: message, columns: own });
      const columns = Object.fromEntries(
        Object.entries(own).map(([key, spec]) => [
          key,
          { type: spec.type ?? spec, unit: spec.unit, from: ["message", key] },
        ]),
      );
      for (const format of ["cri", "docker"]) {
        const wrapped = wrapLines(random, format, text.split("\n").filter(Boolean), 0.3);
        const { rows, problems } = readLog(PATHS, bytesOf(wrapped.join("\n")), { format, message, columns });
        same(
          [rows, problems.length, rows.length > 50],
          [plain.rows, plain.problems.length, true],
          [name, format],
        );
      }
    }
  },
);

test.run();
