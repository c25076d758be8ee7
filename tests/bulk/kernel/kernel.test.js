// Both paths give the same results, so only a count can show that the kernel has not fallen back for good.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { kernelWork } from "../../support/counted.js";
import { readLog } from "../../support/logs.js";
import { PATHS } from "../../support/paths.js";
import { tableOf } from "../../support/readings.js";
import { utf8 } from "../../support/tables.js";

const ROWS = 5000;

function testKernel(name, head, line, options) {
  test(`the kernel reads ${name}`, async () => {
    const { table, split, converted } = await kernelWork(head + `${line}\n`.repeat(ROWS), options);
    same(table.rows, ROWS);
    const cells = ROWS * Object.keys(options.columns).length;
    assert.ok(split > 0.95 * ROWS, `it split ${split} rows`);
    assert.ok(converted > 0.9 * cells, `it converted ${converted} of ${cells} cells`);
  });
}

const columns = { status: "uint16", request: "text" };
const TIME = "[01/Mar/2026:09:00:00 +0000]";
const FORMATS = {
  CSV: ["status,request\n", "200,GET /", {}],
  "quoted CSV with CRLF": ["status,request\n", '"200","a ""b"", c"\r', {}],
  "CSV that is all text": [
    "status,request\n",
    "ok,GET /",
    { columns: { status: "text", request: "category" } },
  ],
  "fields between blanks": ["status request\n", '200   "GET /"', { delimiter: "whitespace" }],
  "JSON Lines": ["", '{"a":[1,{"b":null}],"status":200,"request":"a\\n"}', { format: "jsonl" }],
  logfmt: ["", 'a=1 b status=200 request="GET \\"/\\""', { format: "logfmt" }],
  "an nginx log": [
    "",
    `::1 - - ${TIME} "GET / HTTP/1.1" 200 5 "-" "curl"`,
    { format: { nginx: "combined" } },
  ],
  "an Apache log": ["", `::1 - - ${TIME} "GET / HTTP/1.1" 200 5`, { format: { apache: "common" } }],
  "a pattern": [
    "",
    "2026-03-01 09:00:00,123 [200] GET /",
    { format: { pattern: "<time> [<status>] <request>" } },
  ],
  "entries of several lines": [
    "",
    "Sun Mar  1 09:00:00 2026 200 failed\r\n\tat a.B\r\nCaused by: x",
    { format: { pattern: "<time> <status> <request>" }, multiline: true },
  ],
  "RFC 3164": [
    "",
    "Mar  1 09:00:00 web app[7]: up",
    { format: "syslog", columns: { time: "time", pid: "uint32" } },
  ],
  "RFC 5424": [
    "",
    '<14>1 2026-03-01T09:00:00Z web app - - [a b="c"] up',
    { format: "syslog", columns: { severity: "uint8", all: "line" } },
  ],
  "CRI with logfmt": [
    "",
    "2026-03-01T09:00:00.1Z stdout F status=200 request=/",
    { format: "cri", message: "logfmt" },
  ],
  "Docker with JSON": [
    "",
    JSON.stringify({ log: '{"status":200,"request":"\\""}\n' }),
    { format: "docker", message: "jsonl" },
  ],
  "escaped quotes": ["status,request\n", '200,"a \\"b\\""', { escape: "\\" }],
  "a space before a quote": ["status,request\n", '200, "a, b"', {}],
  "an escape in a key": ["", '{"caf\\u00e9":1,"status":200,"request":"/"}', { format: "jsonl" }],
  "upstream lists": [
    "",
    "::1 502, 200 1.000, 0.250 -",
    {
      format: { nginx: "$remote_addr $upstream_status $upstream_response_time $remote_user" },
      columns: { upstream_status: "uint16", upstream_response_time: "duration" },
    },
  ],
  "a date and its clock": ["d,t\n", "2026-03-01,09:00:00", { columns: { d: { type: "time", clock: "t" } } }],
};
for (const [name, [head, line, options]] of Object.entries(FORMATS))
  testKernel(name, head, line, { columns, ...options });

const CELLS = [
  ...["int8", "int16", "int32", "int64"].map((type) => ["-12", type]),
  ...["uint8", "uint16", "uint32", "uint64"].map((type) => ["12", type]),
  ["-1700000000000000001", "int64"],
  ["0.25", "float32"],
  ...["12.5", "65.613616999999977", "1.5e-200"].map((cell) => [cell, "float64"]),
  ["NA", "float64"],
  ["19.99", { type: "fixed", scale: 2 }],
  ["19.995", { type: "fixed", scale: 2, round: true }],
  ...["12.0", "-12.00"].map((cell) => [cell, "int32"]),
  ["true", "bool"],
  ["words", "text"],
  ["GET", "category"],
  ["a value of more than sixteen bytes", "category"],
  ...["2026-03-01T09:00:00.5+01:00", "2026-03-01", "01/Mar/2026:09:00:00 +0000"].map((cell) => [
    cell,
    "time",
  ]),
  ["2026-03-01 09:00:00", { type: "time64", zone: "Europe/Berlin" }],
  ["1772355600.5", { type: "time", unit: "s" }],
  ["Sun, 01 Mar 2026 09:00:00 +0100", "time"],
  ["03/04/26 9:00 PM", { type: "time", layout: "%m/%d/%y %I:%M %p" }],
  ["0301 09:00:00 PST", { type: "time", layout: "%m%d %T %Z", abbreviations: { PST: "-08:00" } }],
  ["1.5ms", "duration"],
  ["1500", { type: "duration64", unit: "us" }],
];
for (const [cell, spec] of CELLS)
  testKernel(`${cell} as ${JSON.stringify(spec)}`, "v;w\n", `${cell};x`, { columns: { v: spec } });

test("a value that rounds to a missing one stays, also before a bad cell", () => {
  const columns = { v: { type: "fixed", scale: 0, round: true, missing: [-999] } };
  const plain = "1\n".repeat(100);
  same(readLog(PATHS, `v\n${plain}-999.2\nbad\n${plain}`, { columns }).rows[100], [-999n]);
});

test("one upstream time is read as it is written", () => {
  const options = {
    format: { nginx: "$status $upstream_response_time" },
    columns: { upstream_response_time: "float64" },
    missing: ["0"],
  };
  same(readLog(PATHS, "200 0\n200 0.0\n200 0, 0\n".repeat(50), options).rows.slice(-3), [[null], [0], [0]]);
});

test("a quote that stays open is not given to the kernel again and again", async () => {
  const { table, calls } = await kernelWork(
    [tableOf(100), utf8('7,"'), ...Array(5000).fill(utf8("a line\n".repeat(50))), utf8('"')],
    { columns: { n: "int32", word: "text" } },
  );
  same([table.rows, calls < 30], [101, true], calls);
});

test.run();
