// Access logs whose formats are hard to split: times in pieces, fields that touch, and values that hold the next text.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { bytesOf, same } from "../../../support/calls.js";
import { kernelWork } from "../../../support/counted.js";
import { rounds } from "../../../support/environment.js";
import { readLog } from "../../../support/logs.js";
import { PATHS } from "../../../support/paths.js";
import { Random } from "../../../support/random.js";
import { damage } from "../../../support/texts.js";

const COPIES = 40;
const texts = (...names) => Object.fromEntries(names.map((name) => [name, "text"]));
/** Every line that has been checked, with its options. */
const checked = [];

/** Checks a line's row, and that there is no warning or else one with these words. It stands among copies, for the kernel. */
function check(format, line, columns, row, words) {
  const { rows, problems, warnings } = readLog(PATHS, bytesOf(`${line}\n`.repeat(COPIES)), {
    format,
    columns,
  });
  same([problems.slice(0, 1), rows], [[], Array(COPIES).fill(row)], [format, line]);
  same(
    warnings.map(({ message }) => message.includes(words) || message),
    words ? [true] : [],
    [format, line],
  );
  checked.push([line, { format, columns }]);
}

/** Checks that one odd line, after the kernel has started, gives a warning and is a problem with `strict`. */
function checkLate(format, usual, odd, columns, words) {
  const input = bytesOf(`${`${usual}\n`.repeat(COPIES)}${odd}\n`.repeat(2));
  const { rows, warnings } = readLog(PATHS, input, { format, columns });
  same([rows.length, warnings.map(({ line }) => line)], [2 * COPIES + 2, [COPIES + 1]], [format, odd]);
  assert.match(warnings[0].message, words);
  same(readLog(PATHS, input, { format, columns, strict: true }).problems.length, 2, odd);
}

const TIME = { time_local: "time" };
const at = (clock) => Date.parse(`2026-09-01T${clock}Z`);
const SECONDS = at("09:15:00") / 1000;
const MANUAL = "%{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t";

test("a time in pieces is read whole", () => {
  for (const [format, text, clock] of [
    [MANUAL, "01/Sep/2026 09:15:00.123 +0200", "07:15:00.123"],
    ["%{%F}t %{%T}t", "2026-09-01 09:15:00", "09:15:00"],
    ["%{%T}t on %{%d.%m.%Y}t", "09:15:00 on 01.09.2026", "09:15:00"],
    ["%{%FT%T}t.%{usec_frac}t%{%z}t", "2026-09-01T09:15:00.123456-0100", "10:15:00.123"],
    ["%{end:%F %T}t.%{end:msec_frac}t %{%z}t", "2026-09-01 09:15:00.007 +0100", "08:15:00.007"],
    ["%{begin:%F %T}t %{end:%F %T}t", "2026-09-01 09:15:00 2026-09-01 09:16:00", "09:15:00"],
    ["%{sec}t.%{usec_frac}t", `${SECONDS}.123456`, "09:15:00.123"],
    ["%{%s}t%{msec_frac}t", `${SECONDS}123`, "09:15:00.123"],
    ["%t %{msec_frac}t", "[01/Sep/2026:09:15:00 +0000] 123", "09:15:00.123"],
    ["%{end:}t", "[01/Sep/2026:09:15:00 +0000]", "09:15:00"],
    ["%{%c}t", "Tue Sep  1 09:15:00 2026", "09:15:00"],
    ["%{%A %B %-d %Y %l:%M %P}t", "Tuesday September 1 2026  9:15 pm", "21:15:00"],
    ["%{%F %T %Z}t", "2026-09-01 09:15:00 UTC", "09:15:00"],
  ]) {
    check({ apache: `${format} %>s` }, `${text} 200`, { ...TIME, status: "uint16" }, [at(clock), 200]);
    check({ apache: `%>s ${format}` }, `200 ${text}`, TIME, [at(clock)]);
  }
  const columns = {
    ...TIME,
    all: { type: "text", from: MANUAL },
    "%{msec_frac}t": "uint16",
    remote_user: "text",
  };
  const time = "01/Sep/2026 09:15:00.123 +0200";
  for (const user of ["ann", "a [b] c"])
    check({ apache: `%u [${MANUAL}] "%r"` }, `${user} [${time}] "-"`, columns, [
      at("07:15:00.123"),
      time,
      123,
      user,
    ]);
});

test("a time that no layout reads moves no other field", () => {
  for (const [pattern, text] of [
    ["%F %T %Z", "2026-09-01 09:15:00 CEST"],
    ["%Z %j %U", "CEST 244 35"],
    ["%G week %V day %u", "2026 week 36 day 2"],
  ])
    check({ apache: `%{${pattern}}t %h` }, `${text} ::1`, texts("time_local", "remote_addr"), [text, "::1"]);
});

test("part of a time gives a warning", () => {
  check({ apache: "%{%F}t %h %{%T}t" }, "2026-09-01 ::1 09:15:00", TIME, [at("00:00:00")], "without %{%T}t");
  check({ apache: "%{%F %T}t %{%Z}t" }, "2026-09-01 09:15:00 CEST", TIME, [at("09:15:00")], "without %{%Z}t");
  check({ apache: "%{sec}t %{msec_frac}t" }, `${SECONDS} 123`, TIME, [at("09:15:00")], "without");
  check({ apache: "%{%F}t %{%T}t" }, "2026-09-01 09:15:00", { "%{%F}t": "time" }, [at("00:00:00")]);
  const line = "01/Sep/2026 09:15:00.123 +0200";
  for (const [column, cell] of [
    ["text", "01/Sep/2026 09:15:00"],
    [{ type: "time", layout: "%d/%b/%Y %T" }, at("09:15:00")],
    [{ type: "time", from: "%{%d/%b/%Y %T}t" }, at("09:15:00")],
  ])
    check({ apache: MANUAL }, line, { time_local: column }, [cell], "one piece");
  const format = { nginx: "$t $text" };
  for (const odd of ["2026-09-01 09:15:00,123 a", "2026-09-01 9:15 a", "2026-09-01T09:15:00 +0200 a"])
    checkLate(format, "2026-09-01 200 a", odd, { t: "time" }, "clock");
  check(format, "2026-09-01T09:15:00Z 10:20", { t: "time" }, [at("09:15:00")]);
  check(format, "2026-09-01 09:15:00", { t: { type: "time", layout: "%F" } }, [at("00:00:00")]);
});

test("a fraction or a zone after a bare time gives a warning", () => {
  const [columns, time] = [{ t: "time" }, "2026-09-01T09:15:00"];
  for (const zone of [
    "+02",
    "-0330",
    "+02:00",
    "CET",
    "CEST",
    "MSK",
    "WIB",
    "UTC+2",
    "GMT-3",
    "Europe/Oslo",
  ]) {
    checkLate({ nginx: "$t $z $level" }, `${time} - E`, `${time}.5 ${zone} E`, columns, "zone");
    for (const own of ["Z", ".5Z", "+00:00"])
      check({ nginx: "$t $z" }, `${time}${own} ${zone}`, columns, [
        at(own[0] === "." ? "09:15:00.5" : "09:15:00"),
      ]);
  }
  for (const mark of ".,+")
    checkLate(
      { nginx: `$t${mark}$ms $z` },
      `${time}${mark}- -`,
      `${time}${mark}1230 +0200`,
      columns,
      "fraction",
    );
  for (const word of ["UTC", "GET", "INFO", "CETERA", "HTTP/1.1", "-1", "-12.5", "200"])
    check({ nginx: "$t $level" }, `${time} ${word}`, columns, [at("09:15:00")]);
  check({ nginx: "$t,$status" }, `${time},200`, columns, [at("09:15:00")]);
  check({ nginx: "$t,$peer" }, `${time},192.0.2.1`, columns, [at("09:15:00")]);
  check({ nginx: "$t,$n" }, `${time}Z,200`, columns, [at("09:15:00")]);
});

test("a zone's name that stands apart gives a warning unless it is UTC", () => {
  for (const [apache, lineOf] of [
    ["%{%F %T}t %{%Z}t", (zone) => `2026-09-01 09:15:00 ${zone}`],
    ["%{%F}t %{%T}t %h [%{%Z}t]", (zone) => `2026-09-01 09:15:00 ::1 [${zone}]`],
  ]) {
    for (const zone of ["UTC", "GMT", "+00"]) {
      check({ apache }, lineOf(zone), TIME, [at("09:15:00")]);
      same(
        readLog(PATHS, bytesOf(lineOf(zone)), { format: { apache }, columns: TIME, strict: true }).problems,
        [],
      );
    }
    for (const zone of ["+03", "CEST", "XUTC"])
      checkLate({ apache }, lineOf("UTC"), lineOf(zone), TIME, "not UTC");
  }
});

test("fields that touch are split where they spell a URL", () => {
  const url = texts("host", "uri", "is_args", "args", "request_uri");
  for (const [text, row] of [
    ["a.test/p-", ["a.test", "/p", null, null, "/p"]],
    ["a.test/p--", ["a.test", "/p-", null, null, "/p-"]],
    ["a.test/p?q=/?-", ["a.test", "/p", "?", "q=/?-", "/p?q=/?-"]],
    ["a.test/\\xC3\\xA9?q", ["a.test", "/é", "?", "q", "/é?q"]],
    ["_--", ["_", null, null, null, null]],
  ])
    check({ nginx: '"$host$uri$is_args$args" $status' }, `"${text}" 200`, url, row);
  check({ nginx: `log_format a escape=json '"$uri$is_args$args"';` }, '"/p-"', texts("request_uri"), ["/p-"]);
  const target = texts("host", "request_uri", "$host$request_uri");
  check({ nginx: "$host$request_uri $status" }, "[::1]/a?b 200", target, ["[::1]", "/a?b", "[::1]/a?b"]);
  check({ nginx: '"$host:$server_port$uri"' }, '"a:80/b?c"', texts("server_port", "uri"), ["80", "/b?c"]);
  const apache = texts("server_name", "uri", "query_string", "request_uri");
  check({ apache: '"%v%U%q"' }, '"a.test/p?q"', apache, ["a.test", "/p", "?q", "/p?q"]);
  check({ apache: '"%v%U%q"' }, '"a.test/p-"', apache, ["a.test", "/p-", null, "/p-"]);
  check({ apache: '"%v%U%q"' }, '"a.test*"', apache, ["a.test", "*", null, "*"]);
  check({ nginx: "$status$pipe $pid" }, "200p 1", texts("status"), ["200p"], "all of $status$pipe");
  check({ nginx: '"$uri$args"' }, '"/pq"', texts("uri"), ["/pq"], "all of $uri$args");
  check({ nginx: "$status$pipe $pid" }, "200p 1", texts("$status$pipe", "pid"), ["200p", "1"]);
});

test("an address keeps its own colons", () => {
  const addresses = [
    "192.0.2.1",
    "::1",
    "::",
    "2001:db8::",
    "1:2:3:4:5:6:7:8",
    "::ffff:192.0.2.1",
    "fe80::1%eth0",
  ];
  for (const address of [...addresses, "unix:", "cafe", "[::1]"]) {
    for (const name of ["remote_addr", "server_addr", "realip_remote_addr"])
      check({ nginx: `$${name}:$remote_port $status` }, `${address}:80 200`, texts(name, "remote_port"), [
        address,
        "80",
      ]);
    for (const name of ["%a", "%A", "%h", "%{c}a", "%v"])
      check({ apache: `${name}:%{remote}p:%>s` }, `${address}:80:200`, texts(name, "status"), [
        address,
        "200",
      ]);
    check({ nginx: "$remote_addr: $status" }, `${address}: 200`, texts("remote_addr"), [address]);
  }
  const socket = texts("server_addr", "server_port");
  check({ nginx: "$server_addr:$server_port $status" }, "unix:/run/a.sock: 200", socket, [
    "unix:/run/a.sock",
    null,
  ]);
  check({ nginx: "$host:$server_port" }, "[::1]:80", texts("host", "server_port"), ["[::1]", "80"]);
  const hosts = texts("http_host", "server_port");
  for (const host of ["a.test", "a.test:8080", "[::1]", "[::1]:8080"])
    check({ nginx: "$http_host:$server_port" }, `${host}:80`, hosts, [host, "80"], "unquoted");
  check(
    { nginx: "$remote_addr:$server_addr" },
    "1.1.1.1:::1",
    texts("server_addr"),
    ["::1"],
    "its value may contain",
  );
});

test("an address before a field that may hold colons gives a warning", () => {
  for (const rest of [":$upstream_addr", ":$pid:$upstream_addr", ":$proxy_host", ":$peer"]) {
    const line = `::1${rest.replace("$pid", "7").replace(/\$\w+/, "10.0.0.1:8080")} 200`;
    check({ nginx: `$remote_addr${rest} $status` }, line, texts("status"), ["200"], "its value may contain");
  }
  check(
    { apache: "%a:%{%T}t %s" },
    "1.1.1.1:09:15:00 200",
    texts("status"),
    ["200"],
    "its value may contain",
  );
  check({ nginx: "$remote_addr:$host$request_uri" }, "::1:a.test/b:c", texts("remote_addr"), ["::1"]);
  check({ nginx: "$remote_addr:$time_iso8601" }, "::1:2026-09-01T09:15:00+00:00", texts("remote_addr"), [
    "::1",
  ]);
});

test("a list keeps its own commas and colons", () => {
  const columns = {
    upstream_response_time: "duration",
    status: "uint16",
    all: { type: "text", from: "upstream_response_time" },
  };
  for (const mark of [",", " ", ":", ", s=", " : s="]) {
    for (const list of ["0.003", "0.001, 0.002", "0.001 : 0.002"])
      check({ nginx: `$upstream_response_time${mark}$status` }, `${list}${mark}200`, columns, [3, 200, list]);
  }
  check(
    { nginx: "$upstream_status, $status" },
    "502, 200",
    texts("status"),
    ["200"],
    "its value may contain",
  );
  for (const mark of [",", " "])
    check(
      { nginx: `$proxy_add_x_forwarded_for${mark}$host` },
      `::2, ::1${mark}a`,
      texts("host"),
      ["a"],
      "unquoted",
    );
});

const REST = '[01/Sep/2026:09:15:00 +0000] "GET / HTTP/1.1" 200 30 "-" "p/1"';
const LINE = `192.0.2.1 - - ${REST}`;
const STATUS = { status: "uint16" };

test("a line that fits the wrong format gives a warning", () => {
  for (const format of [{ nginx: "combined" }, { apache: "combined" }]) {
    for (const prefix of [
      "www.example.test:443 ",
      "www.example.test ",
      "2026-09-01T09:00:00.4Z stdout F ",
      "Sep  1 09:00:00 web nginx: ",
      "web-1  | ",
      "\x1b[32m",
      "access.log:",
      "12:",
    ])
      checkLate(format, LINE, prefix + LINE, STATUS, "another format");
    for (const client of ["a.example.test", "unix:", "2001:db8::1"])
      check(format, `${client} - ann lee ${REST}`, texts("remote_addr", "remote_user"), [client, "ann lee"]);
  }
  checkLate({ apache: "vhost_combined" }, `a:80 ${LINE}`, `web-1 | a:80 ${LINE}`, STATUS, "%v");
  check({ apache: "combined" }, `::1 ident ann ${REST}`, texts("%l"), ["ident"]);
});

test("a header that holds its separator gives a warning on that line", async () => {
  const [type, date] = ["text/html; charset=utf-8", "Tue, 01 Sep 2026 09:15:00 GMT"];
  const headers = [
    ...[
      "sent_http_a",
      "upstream_http_a",
      "sent_trailer_a",
      "upstream_cookie_a",
      "content_type",
      "geoip_city",
    ].map((name) => [{ nginx: `$pid $${name} $status "$request"` }, '200 "a b"']),
    ...["o", "e", "n", "x", "^to"].map((letter) => [{ apache: `%P %{A}${letter} %>s "%r"` }, '200 "a b"']),
  ];
  for (const [format, rest, value = type] of [
    ...headers,
    [{ nginx: "$pid $sent_http_a $status $http_user_agent" }, "200 p/1 (a b)"],
    [{ nginx: "$pid $sent_http_a $upstream_status [$time_local]" }, "200 [01/Sep/2026:09:15:00 +0000]"],
    [{ nginx: '$pid $sent_http_a $time_local "$request"' }, '01/Sep/2026:09:15:00 +0000 "a b"'],
    [{ apache: '%P %{A}o %{%F %T}t "%r"' }, '2026-09-01 09:15:00 "a b"'],
    [{ nginx: "$pid $sent_http_a $time_iso8601" }, "2026-09-01T09:15:00+00:00", "a b"],
    [{ nginx: "$pid $sent_http_a $sent_http_b" }, "b"],
    [{ nginx: "$pid $sent_http_expires $bytes_sent $text" }, "5 b", date],
    [{ apache: '%P %{UNIQUE_ID}e %v "%r"' }, 'a.test "a b"'],
  ]) {
    checkLate(format, `7 - ${rest}`, `7 ${value} ${rest}`, texts("pid"), "unquoted header");
    const { split } = await kernelWork(`7 - ${rest}\n`.repeat(2000), { format, columns: texts("pid") });
    same(split > 1900, true, format);
  }
  checkLate(
    { nginx: "$sent_http_vary,$status,$host" },
    "a b,200,h",
    "a,b,200,h",
    texts("host"),
    "unquoted header",
  );
  // These have another sign.
  checkLate({ nginx: "$sent_http_a $status" }, "- 200", `${type} 200`, texts("status"), "last field");
  checkLate(
    { apache: '%{A}o %h %l %u %t "%r"' },
    `- ${LINE}`.slice(0, -17),
    `a b ${LINE}`.slice(0, -17),
    texts("%l"),
    "user",
  );

  for (const [format, line] of [
    [{ nginx: '$status $sent_http_a "$request" $text' }, `200 ${type} "a b" c d`],
    [{ nginx: '$status "$sent_http_a" $text' }, `200 "${type}" c d`],
    [{ nginx: "$status $sent_http_a\t$text" }, `200 ${type}\tc d`],
    [{ nginx: "$status $sent_http_a" }, `200 ${type}`],
    [
      { nginx: '$status $upstream_http_vary $upstream_status $upstream_bytes_sent "$a"' },
      '200 a, b 502, 200 1 : 2 "a"',
    ],
    [{ apache: "%>s %{UNIQUE_ID}e %{User-Agent}i" }, "200 Zx9 p/1 (a b)"],
  ])
    check(format, line, STATUS, [200]);
});

test("a format may end in a line end, which leaves blank lines", () => {
  for (const format of [
    { apache: 'LogFormat "%h %>s\\n" main' },
    { apache: "%h %>s\\r\\n" },
    { apache: "%h %>s\n" },
    { nginx: "log_format a '$remote_addr $status\\n';" },
    { nginx: "$remote_addr $status\\n" },
  ])
    check(format, "::1 200\n", STATUS, [200]);
  check({ apache: "%>s\\\\n" }, "200\\n", STATUS, [200]);
});

test("formats as they are pasted", () => {
  const columns = texts("status", "request");
  for (const nginx of [
    `log_format main '$status "$request"';`,
    `# The main one\r\n log_format  main  escape=default  '$status ' # it's first\r\n  "\\"$request\\"" ;\naccess_log a main;`,
    `log_format main $status ' "$request"'`,
    `escape=json '$status "$request"'`,
    `'$status "$request"'`,
    `'$status '\n'"$request"';`,
    `"$status \\"$request\\""`,
  ])
    check({ nginx }, '200 "a b"', columns, ["200", "a b"]);
  for (const apache of [
    'LogFormat "%>s \\"%r\\"" main',
    '# The main one\n  logformat "%>s \\\r\n\\"%r\\""\n',
    `CustomLog "|/bin/rotatelogs a 60" '%>s "%r"' env=!quiet`,
    'LogFormat "%h" other\nLogFormat "%>s \\"%r\\"" combined\nCustomLog a.log combined',
    '"%>s \\"%r\\"" main',
    '"%>s \\"%r\\""',
  ])
    check({ apache }, '200 "a b"', columns, ["200", "a b"]);
  check({ nginx: '"$status" "$request"' }, '"200" "a b"', columns, ["200", "a b"]);
  check({ apache: '"%>s %r"' }, '"200 a b"', columns, ["200", "a b"]);
  check({ nginx: "log_format a '$status' 'th';" }, "200th", STATUS, [200]);
  check({ nginx: `log_format a escape=none '"$http_a" $status';` }, '"\\n\\" 200', texts("http_a"), [
    "\\n\\",
  ]);

  check({ apache: "CustomLog a.log vhost_combined" }, `a:80 ${LINE}`, texts("%v", "%p", "%O"), [
    "a",
    "80",
    "30",
  ]);
  check({ apache: "combinedio" }, `${LINE} 7 8`, texts("body_bytes_sent", "%I", "bytes_sent"), [
    "30",
    "7",
    "8",
  ]);
  check({ apache: "referer" }, "/a -> /b", texts("http_referer", "uri"), ["/a", "/b"], "unquoted");
  check({ apache: "agent" }, "p/1 (a)", texts("http_user_agent"), ["p/1 (a)"]);
});

test("quotes are the format's own where the lines have them", () => {
  for (const name of ["-", "web1"])
    check({ apache: `"%m %U" ${name}` }, `"GET /x" ${name}`, texts("%m", "%U"), ["GET", "/x"]);
  const user = texts("remote_addr", "remote_user");
  check({ nginx: "'$remote_addr $remote_user'" }, "'::1 bob'", user, ["::1", "bob"], "unquoted");
  check({ nginx: "'$remote_addr $remote_user'" }, "::1 bob", user, ["::1", "bob"]);
  check({ nginx: "'$host$request_uri' '$status'" }, "'a/b' '200'", texts("host", "status"), ["a", "200"]);
  const columns = texts("pid", "status");
  check({ nginx: '"$pid" "$status";' }, '"1" "200";', columns, ["1", "200"]);
  for (const line of ["'1 ' '200';", "1 200"])
    check({ nginx: "'$pid ' '$status';" }, line, columns, ["1", "200"]);

  // A first line that was cut, or is of another kind, costs no other line.
  const options = { format: { nginx: "'$pid $status'" }, columns };
  for (const [first, misfits] of [
    ["1 200'\n", 1],
    ["'1 200\n", 1],
    ["?\n", 1],
    ["1 200\n".repeat(COPIES), 0],
  ]) {
    const { rows, problems } = readLog(PATHS, bytesOf(first + "'1 200'\n".repeat(COPIES)), options);
    same([rows, problems.length], [Array(misfits ? COPIES : 2 * COPIES).fill(["1", "200"]), misfits], first);
  }
  same(readLog(PATHS, bytesOf("'1 200'\n1 200\n"), options).problems.length, 1);
  const { problems } = readLog(PATHS, bytesOf("1200\n"), { format: { nginx: "'$pid' '$status';" }, columns });
  assert.match(problems[0].message, "whole directive");
});

test("a format that cannot be read is a TypeError", () => {
  for (const [format, words] of [
    [{ apache: '%(h)s "%({x-id}i)s"' }, "%(h)s is gunicorn's"],
    [{ apache: 'LogFormat "%h" a\nLogFormat "%s" b' }, "not several"],
    [{ apache: 'LogFormat "%h %s' }, "closed"],
    [{ apache: "CustomLog a.log mine" }, "vhost_combined"],
    [{ nginx: "log_format a '$a'; log_format b '$status';" }, "not several"],
    [{ nginx: "log_format a '$a $status;" }, "closed"],
    [{ nginx: "log_format a escape=xml '$status';" }, "escape="],
  ]) {
    assert.throws(
      () => readLog(PATHS, "", { format, columns: STATUS }),
      (error) => error instanceof TypeError && error.message.includes(words),
      words,
    );
  }
});

test("both paths agree on all those lines when they are damaged", () => {
  const random = new Random(61);
  for (const [line, options] of checked) {
    const lines = Array.from({ length: rounds(COPIES / 2, COPIES) }, () =>
      random.chance(0.5) ? damage(random, line, '"\\ ,:/?-+[]a1\t\x1b') : line,
    );
    readLog(PATHS, bytesOf(lines.join("\n")), options);
  }
});

test.run();
