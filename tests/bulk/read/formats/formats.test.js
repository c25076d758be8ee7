// The rules of JSON Lines, logfmt and access logs.

import { readFileSync } from "node:fs";
import { ErrRange } from "byteconv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bytesOf, same } from "../../../support/calls.js";
import { dataPath, rounds, testIf } from "../../../support/environment.js";
import { checkAccessLog, checkJsonLines, checkLogfmt, readLog } from "../../../support/logs.js";
import { PATHS } from "../../../support/paths.js";
import { Random } from "../../../support/random.js";

/** A line's row or the message of its problem, and any warning. It stands among copies, for the kernel. */
function read(line, format, columns, more) {
  const { rows, problems, warnings } = readLog(PATHS, bytesOf(`${line}\n`.repeat(40)), {
    format,
    columns,
    ...more,
  });
  same(rows.length + problems.length, 40, line);
  return warnings.length > 0
    ? { row: rows.at(-1), warning: warnings[0].message }
    : (rows.at(-1) ?? problems[0].message);
}

for (const check of [checkJsonLines, checkLogfmt, checkAccessLog]) {
  test(`${check.name}, on random and damaged lines`, () => {
    const random = new Random(60);
    for (let n = 0; n < rounds(6, 40); n++) check(PATHS, random);
  });
}

function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

test("a JSON member that no column reads is checked as JSON.parse checks it", () => {
  const good = '{"n":1}\n'.repeat(40);
  const numbers = [
    "0",
    "7",
    "00",
    "07",
    "-1",
    "1.5",
    "1e3",
    "1.",
    "1x",
    "1 2",
    "",
    ...[15, 16, 17].map((n) => "9".repeat(n)),
  ];
  const strings = ['""', '"a"', '"a\\","', '"a\\\\"', '"\\x"', '"\t"', '"a', '"a"b', '"a""b"'];
  for (const value of [...numbers, ...strings, "true", "tru", ","]) {
    for (const gap of ["", " ", "  "]) {
      const member = `"other":${gap}${value},${gap}`;
      for (const line of [`{${member}"n":1}`, `{"n":1,"in":{${member}"n":2}}`, `{"n":1,${member}}`]) {
        // The kernel starts after a good line.
        const input = bytesOf(`${good}${line}\n${good}`);
        const { rows, problems } = readLog(PATHS, input, { format: "jsonl", columns: { n: "int8" } });
        same([rows.length, problems.length], isJson(line) ? [81, 0] : [80, 1], line);
      }
    }
  }
});

test("JSON Lines", () => {
  const columns = {
    "x.id": "uint64",
    t: "time",
    ok: "bool",
    raw: "text",
    deep: { type: "duration", from: ["a", 1, "d"] },
  };
  same(
    read(
      '{"x.id":18446744073709551615,"t":"1970-01-02","ok":"true","raw":[1, "\\n"],"a":[0,{"d":"2s"}]}',
      "jsonl",
      columns,
    ),
    [2n ** 64n - 1n, 864e5, 1, '[1, "\\n"]', 2000],
  );
  const two = { s: "text", x: { type: "int8", from: ["a", "x"] } };
  same(read('{"a":{"x":1},"s":null,\r"a":{"x":null}}', "jsonl", two), [null, null]);
  same(read('{"s":"\xff\\u00e9","a":{"x":1.000}}', "jsonl", two), ["\ufffdé", 1]);
  assert.match(read('{"a":{"x":1},"a":{},"s":""}', "jsonl", two).warning, 'No line had the key ["a","x"]');
  const nested = (depth) =>
    readLog(PATHS, `${"[".repeat(depth)}${"]".repeat(depth)}`, {
      format: "jsonl",
      columns: { a: { type: "text", from: 0 } },
    });
  same([nested(1000).rows.length, nested(1001).problems[0].code], [1, ErrRange]);
  for (const [line, words] of [
    ["{", "pretty"],
    ['  "s": 1,', "pretty"],
    ["    at main (a.js:1)", "no JSON"],
    ['{"s":"cut', "not valid JSON"],
    ['{"s":1}{"s":2}', "not valid"],
    ["7", "no JSON"],
  ]) {
    assert.match(read(line, "jsonl", two), words);
  }
  same(
    readLog(PATHS, '{"s":"a"}\r{"s":\r{"s":"b"}\r'.repeat(30), { format: "jsonl", columns: { s: "text" } })
      .rows.flat()
      .join(""),
    "ab".repeat(30),
  );
});

test("logfmt", () => {
  const columns = { s: "text", n: "float64", b: "bool" };
  same(read('s=a=b"c n=1 b n=2', "logfmt", columns), ['a=b"c', 2, 1]);
  same(read("s= n= b=f", "logfmt", columns, { missing: ["NA"] }), ["", null, 0]);
  same(read("s n b x=1", "logfmt", columns), [null, null, 1]);
  same(read('n="3"\tb=t s="\\a\\/\\q\\xc3\\xa9\\xff\\U0001F600\\u00e9\\\\"', "logfmt", columns), [
    "\x07/\\qé\\xff😀é\\",
    3,
    1,
  ]);
  same(read("n=1 b s=a\0b\0", "logfmt", columns), ["a\0b\0", 1, 1]);
  assert.match(
    readLog(PATHS, Buffer.from("n=1\n", "utf16le"), { format: "logfmt", columns }).problem.message,
    "encoding",
  );
  assert.match(read("plain prose", "logfmt", columns), "no key=");
  assert.match(read('n=1 x="cut \\"', "logfmt", columns), "never closes");
});

const START = "::1 - - [17/May/2015:10:05:03 +0000]";
const MILLIS = Date.parse("2015-05-17T10:05:03Z");

test("access logs", () => {
  const parts = { request_method: "text", request_uri: "text", server_protocol: "text" };
  for (const [request, expected] of [
    ["GET /a HTTP/1.1", ["GET", "/a", "HTTP/1.1"]],
    ["M-SEARCH  *", ["M-SEARCH", "*", null]],
    ...["\\x16\\x03\\x01 x", "-", "", "GET", "GET /a b HTTP/1.1", "GET /a FTP/1"].map((other) => [
      other,
      [null, null, null],
    ]),
  ]) {
    same(read(`${START} "${request}" 400 0`, { apache: "common" }, parts), expected);
  }
  const apache = { apache: '%h %l %u %t \\"%U%q\\" %s %>s %b %{%d %b %Y}t %{msec}t \\"%{X-Id}i\\" %T %D' };
  const columns = {
    time_local: "time",
    day: { type: "time", from: "%{%d %b %Y}t" },
    ms: { type: "time", from: "%{msec}t" },
    status: "uint16",
    "%b": "int8",
    request_uri: "text",
    $http_x_id: "text",
    request_time: "duration",
  };
  same(read(`${START} "/a?b" 302 200 - 02 Jan 1970 7 "\\"\\\\\\t" 0 1500`, apache, columns), [
    MILLIS,
    864e5,
    7,
    200,
    null,
    "/a?b",
    '"\\\t',
    1.5,
  ]);

  const nginx = {
    nginx: '$time_local $upstream_status "$upstream_response_time" $upstream_addr $upstream_bytes_received',
  };
  const lists = {
    time_local: "time",
    upstream_status: "uint16",
    upstream_response_time: "duration",
    all: { type: "text", from: "upstream_response_time" },
    upstream_addr: "text",
    upstream_bytes_received: "int32",
  };
  const time = START.slice(9, -1);
  same(read(`${time} 502, 504 : 200 "0.100, - : 0.200" a:1, b:2 : c:3 1, 2 : 3`, nginx, lists), [
    MILLIS,
    200,
    300,
    "0.100, - : 0.200",
    "a:1, b:2 : c:3",
    6,
  ]);
  same(read(`${time} 502, - "-, -" a:1 -`, nginx, lists), [MILLIS, null, null, "-, -", "a:1", null]);
  same(read(`${time} 200 "0.001" a:1 7`, nginx, lists), [MILLIS, 200, 1, "0.001", "a:1", 7]);

  const status = { status: "uint16" };
  assert.match(
    read(`${START} "GET / HTTP/1.1" 200 5 "-" "curl" 0.1`, { nginx: "combined" }, status).warning,
    "follows the format's last field",
  );
  assert.match(
    read(`${START} "GET / HTTP/1.1" 200 5 "-" "cur`, { nginx: "combined" }, status),
    "$http_user_agent",
  );
  const { row, warning } = read("a, b 200", { nginx: "$http_x_forwarded_for $status" }, status);
  same([row, warning.includes("$http_x_forwarded_for unquoted")], [[200], true]);
});

test("an option that means nothing for the format is a TypeError", () => {
  for (const [format, more, words] of [
    ["jsonl", { delimiter: "," }, "delimiter"],
    ["logfmt", { header: true }, "header"],
    ["logfmt", { columns: { a: { type: "text", from: 0 } } }, "columns.a.from"],
    ["csv", { columns: { a: { type: "text", from: ["a"] } } }, "columns.a.from"],
    ["xml", {}, "format"],
    [{ nginx: "common" }, {}, "format"],
    [{ nginx: "combined" }, {}, "remote_addr, remote_user"],
    [{ nginx: "$http_a $a" }, { strict: true }, "unquoted"],
  ]) {
    assert.throws(
      () => read("", format, { a: "text" }, more),
      (error) => error instanceof TypeError && error.message.includes(words),
      words,
    );
  }
});

const folder = dataPath("server-logs");
testIf(
  test,
  folder,
  "the public data",
  "the public server logs, against regular expressions and JSON.parse",
  () => {
    const check = (name, options, toRow) => {
      const text = readFileSync(`${folder}/${name}`, "utf8");
      const lines = text.split("\n").map((line, n) => ({ n: n + 1, line, row: line && toRow(line) }));
      const { rows, problems } = readLog(PATHS, text, options);
      same(
        rows,
        lines.flatMap(({ row }) => (row ? [row] : [])),
        name,
      );
      same(
        problems.map(({ line }) => line),
        lines.flatMap(({ n, line, row }) => (line && !row ? [n] : [])),
        name,
      );
      same(rows.length > 50, true);
    };
    const columns = {
      time_local: "time",
      request_uri: "text",
      status: "uint16",
      body_bytes_sent: "uint32",
      http_referer: "category",
    };
    check("apache-combined.log", { format: { apache: "combined" }, columns }, (line) => {
      const match = /\[(.*?)\] "\w+ (\S+) [^"]*" (\d+) (\S+) "([^"]*)" "[^"]*"$/.exec(line);
      return (
        match && [
          Date.parse(match[1].replace(":", " ")),
          match[2],
          +match[3],
          match[4] === "-" ? null : +match[4],
          match[5] === "-" ? null : match[5],
        ]
      );
    });
    const zone = ["server_zones", "hg.nginx.org", "requests"];
    check(
      "nginx-status.jsonl",
      {
        format: "jsonl",
        columns: { timestamp: { type: "time", unit: "ms" }, n: { type: "uint32", from: zone }, ssl: "text" },
      },
      (line) => {
        const value = JSON.parse(line);
        return [value.timestamp, zone.reduce((parent, key) => parent[key], value), JSON.stringify(value.ssl)];
      },
    );
    for (const [name, key] of [
      ["grafana.logfmt", "t"],
      ["prometheus.logfmt", "time"],
    ]) {
      check(name, { format: "logfmt", columns: { [key]: "time", msg: "text", duration: "text" } }, (line) => {
        const pairs = [...line.matchAll(/([^\s=]+)=("(?:[^"\\]|\\.)*"|\S*)/g)].map(([, own, value]) => [
          own,
          value[0] === '"' ? JSON.parse(value) : value,
        ]);
        const { [key]: time, msg, duration } = Object.fromEntries(pairs);
        return pairs.length > 0 && [time ? Date.parse(time) : null, msg ?? null, duration ?? null];
      });
    }
  },
);

test.run();
