import { ColumnError, formatTable, inferOptions, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";

/** The lines of CSV that a text gives, with the options inferred for it. */
async function converted(text, given) {
  const bytes = Buffer.from(text);
  const options = await inferOptions(bytes, given);
  same(JSON.parse(JSON.stringify(options)), options);
  const table = await readColumns(bytes, {
    ...options,
    warnUnread: true,
    onProblem: () => "skip",
    onWarning: assert.unreachable,
  });
  return Buffer.from(formatTable(table, { format: "csv", formulas: "keep" }))
    .toString()
    .trimEnd()
    .split("\n");
}

const AT = "2026-03-01T09:00:00Z";
const ACCESS = '::1 - - [01/Mar/2026:09:00:00 +0000] "GET / HTTP/1.1" 200 5';
const ACCESS_NAMES =
  "remote_addr,remote_user,time_local,request,status,body_bytes_sent,http_referer,http_user_agent";
const TIMED = ["time,level,message", `${AT},INFO,up`];
/** A line, and the header and the row that it gives. The year of a time that has none is left out. */
const LOGS = [
  [`{"t":"${AT}","2":{"b":[1],"1":null},"2.b":"5"}`, "t,2.b,2.1,2.b_2", `${AT},[1],,5`],
  [`time=${AT} msg="a b" took=1.5 cached`, "time,msg,took,cached", `${AT},a b,1.5,true`],
  [`${ACCESS} "-" "curl"`, ACCESS_NAMES, `::1,,${AT},GET / HTTP/1.1,200,5,,curl`],
  [
    `${ACCESS} "-" "curl" "::2"`,
    `${ACCESS_NAMES},http_x_forwarded_for`,
    `::1,,${AT},GET / HTTP/1.1,200,5,,curl,::2`,
  ],
  [
    ACCESS,
    "remote_addr,remote_logname,remote_user,time_local,request,status,body_bytes_sent",
    `::1,,,${AT},GET / HTTP/1.1,200,5`,
  ],
  [`${AT} stdout F up and away`, "time,stream,message", `${AT},stdout,up and away`],
  [`${AT} stdout F {"time":5}`, "time,stream,time_2", `${AT},stdout,5`],
  [JSON.stringify({ log: "a=1 b=x\n", stream: "stdout", time: AT }), "time,stream,a,b", `${AT},stdout,1,x`],
  ['web-1  | {"a":1}', "service,a", "web-1,1"],
  [
    "I0301 09:00:00.123456      71 main.go:42] up",
    "level,time,pid,source,message",
    "I,-03-01T09:00:00.123456Z,71,main.go:42,up",
  ],
  [
    "03-01 09:00:00.123  17  23 D Tag: up",
    "time,pid,tid,level,tag,message",
    "-03-01T09:00:00.123Z,17,23,D,Tag,up",
  ],
  [
    "Mar  1 09:00:00 web sshd[7]: up",
    "time,host,app,pid,msgid,data,message,facility,severity",
    "-03-01T09:00:00Z,web,sshd,7,,,up,,",
  ],
  ["Mar  1 09:00:00 INFO main: up", "time,level,message", "-03-01T09:00:00Z,INFO,main: up"],
  [`${AT} INFO main: up`, "time,level,message", `${AT},INFO,main: up`],
  ["2026-03-01 09:00:00,000 sent a=1 to b", "time,message", `${AT},sent a=1 to b`],
  ...[
    "2026-03-01 09:00:00,000 INFO  up",
    "[2026-03-01 09:00:00] INFO up",
    "2026/03/01 09:00:00 [INFO] up",
    "2026-03-01 09:00:00 - INFO up",
    `${AT}\tINFO\tup`,
    "[2026-03-01 09:00:00] [INFO ] up",
    "01-Mar-2026 09:00:00.000 INFO up",
    "[Sun Mar 01 09:00:00 2026] [INFO] up",
    "Mar 01, 2026 9:00:00 AM INFO: up",
    "[2026-03-01T09:00:00,000][INFO ]up",
    "[2026-03-01 09:00:00,000: INFO] up",
    "2026-03-01 09:00:00.0000|INFO|up",
    "2026-03-01 09:00:00.000 | INFO     | up",
    "2026-03-01  9:00:00 INFO up",
    "2026.03.01 09:00:00.000000 <INFO> up",
    "2026-03-01 09:00:00:000 INFO up",
    "2026-03-01 06:00:00.000 -03 INFO:  up",
    "[01/Mar/2026 09:00:00] INFO up",
    "Mar 01 2026 09:00:00: INFO up",
    "2026.03.01 11:00:00 +0200 INFO up",
    "2026-03-01T11:00:00+02 INFO up",
    "Sun Mar 01 2026 10:00:00 GMT+0100 INFO up",
    "Sun Mar  1 09:00:00 UTC 2026 INFO up",
    "[01-Mar-2026 10:00:00 Europe/Berlin] INFO up",
    "\x1b[2m2026-03-01T09:00:00Z\x1b[0m \x1b[32m INFO\x1b[0m up",
  ].map((line) => [line, ...TIMED]),
  ["[INFO] 2026-03-01 09:00:00 up", "level,time,message", `INFO,${AT},up`],
  ["03/04/2026 09:00:00,123 INFO up", "time,level,message", '"03/04/2026 09:00:00,123",INFO,up'],
  ["09:00:00.123 INFO up", "time,level,message", "09:00:00.123,INFO,up"],
  ["20260301-9:0:0:6|up", "time,millis,message", `${AT},6,up`],
  ["[10.30 09:00:00] up", "time,message", "-10-30T09:00:00Z,up"],
  ["1772355600.000 1 TCP_MISS/200", "timestamp,message", `${AT},1 TCP_MISS/200`],
  ["I, [2026-03-01T09:00:00 #7] up", "source,time,message,context", `"I,",${AT},up,#7`],
  [`web-1  | ${AT} up`, "service,time,message", `web-1,${AT},up`],
  ["time=2026-03-01 09:00:00 a=1 b=2", "time,a,b", `${AT},1,2`],
  [`${AT} Connection failed: late`, "time,message", `${AT},Connection failed: late`],
  [`${AT} user=bob logged in ip=1`, "time,message", `${AT},user=bob logged in ip=1`],
  ["13/03/2026 09:00:00 INFO up", "time,level,message", "2026-03-13T09:00:00Z,INFO,up"],
];

test("each kind of log, alone and with a few bad lines", async () => {
  for (const [line, header, row] of LOGS) {
    const lines = `${line}\n`.repeat(30);
    for (const text of [line, `starting up\n${lines}${line}\n`]) {
      const [names, first] = await converted(text);
      const shown = /(^|,)-\d\d-/.test(row) ? first.replace(/\d{4}(?=-\d\d-)/, "") : first;
      same([names, shown], [header, row], text.slice(0, 99));
    }
  }
});

test("a rare or late kind of entry is no part of the entry before it", async () => {
  const usual = `${AT} INFO up\n`;
  for (const other of [
    `[${AT}] [7] down`,
    `\x1b[31m${AT} ERROR down`,
    "I0301 09:00:00.123456 7 a.go:1] down",
  ])
    same((await converted(`${usual.repeat(500)}${other}\n${usual}`)).length, 1 + 502, other);
  same((await converted("--------- beginning of main\n03-01 09:00:00.123 1 2 D A: up")).length, 2);
});

test("a zone in the line is applied, or else the time stays as it is written", async () => {
  const lines = (...zones) => zones.map((zone) => `[01-Mar-2026 10:00:00 ${zone}] up\n`).join("");
  same(await converted(lines("UTC", "Europe/Berlin")), [
    "time,message",
    "2026-03-01T10:00:00Z,up",
    `${AT},up`,
  ]);
  same((await converted(lines("Asia/Tokyo", "Europe/Berlin")))[2], "01-Mar-2026 10:00:00,Europe/Berlin,up");
  same(
    (await converted("[Mar  1 09:00:00 a b\n[Mar  1 09:00:00 b c\n[Mar  1 09:00:00 2000 served"))[3].slice(
      -11,
    ),
    "2000 served",
  );
});

test("tables", async () => {
  for (const [text, ...expected] of [
    ["\ufeffsep=;\r\na;b\r\n1,5;x\r\n", "a,b", '"1,5",x'],
    ["Report,,\na,b,c\n1,2,3\n4,5,6\n", "a,b,c", "1,2,3", "4,5,6"],
    ["a,,a\n1,2,3\n", "a,column_2,a_2", "1,2,3"],
    ["land,2021,2020\nx,1,2\n", "land,2021,2020", "x,1,2"],
    ["1\t2\n3\t4\n", "column_1,column_2", "1,2", "3,4"],
    ["1.5\n2\n", "column_1", "1.5", "2"],
    ["at,n\n2026-03-01 09:00:00,1\n", "at,n", `${AT},1`],
    ["a,b\n", "a,b"],
    ["2026-03-01 09:00:00,1073\n2026-03-01 09:00:00,5\n", "column_1,column_2", `${AT},1073`, `${AT},5`],
    ["at\n2026-03-01 09:00:00\n", "at", AT],
    [`${AT}\ta\n${AT}\tb\n`, "column_1,column_2", `${AT},a`, `${AT},b`],
    ["# From: NOAA, Boulder\na,b\n1,2\n", "a,b", "1,2"],
    ["land,1/22/20\nx,1\n", "land,1/22/20", "x,1"],
    ["1;6,50;6,25\n2;7,50;7,25\n", "column_1,column_2,column_3", '1,"6,50","6,25"', '2,"7,50","7,25"'],
    ["a;b\n1.740;6,50\n", "a,b", '1.740,"6,50"'],
    ["#Version: 1.0\n#Fields: date time sc-status\n2026-03-01 09:00:00 200\n", "time,sc-status", `${AT},200`],
    [
      "#separator \\x09\n#fields\tts\tuid\n#types\ttime\tstring\n1772355600.000001\tC1\n#close\tx\n",
      "ts,uid",
      "2026-03-01T09:00:00.000001Z,C1",
    ],
  ])
    same(await converted(text), expected);
});

test("a type changes no value of the sample", async () => {
  for (const [key, cells, expected] of [
    ["v", ["1", "NA", "-2"], "int64"],
    ["v", ["18446744073709551615"], "uint64"],
    ["v", ["1", "2.0"], "float64"],
    ...[
      ["007"],
      ["1234e56"],
      ["+1"],
      ["0.5", "9007199254740993"],
      ["99999999999999999999"],
      ["03/04/2024"],
      ["true"],
      ["inf"],
    ].map((cells) => ["v", cells, "text"]),
    ["v", ["03/04/2024", "03/14/2024"], { type: "time", layout: "%m/%d/%Y" }],
    ["v", ["2026-03-01T09:00:00.1234Z"], "time64"],
    ["v", Array(8).fill("GET"), "category"],
    ["v", ["1772355600"], "int64"],
    ["created_at", ["1772355600000"], { type: "time", unit: "ms" }],
    ["TS", ["1772355600.1234"], { type: "time64", unit: "s" }],
    ["uptime", ["1772355600", "5"], "int64"],
  ])
    same(
      (await inferOptions(Buffer.from(`${key},w\n${cells.map((cell) => `${cell},1\n`).join("")}`))).columns[
        key
      ],
      expected,
      cells,
    );
  same((await inferOptions(Buffer.from('{"a":"1","t":"1772355600"}'))).columns, {
    a: "text",
    t: { type: "time", unit: "s" },
  });
});

test("what is given is kept", async () => {
  const options = await inferOptions(Buffer.from("a;b\n1,5;2\n"), { decimal: ",", columns: { b: "int8" } });
  same([options.decimal, options.exact, options.columns], [",", true, { a: "float64", b: "int8" }]);
  same(await converted("x 1\n", { format: { pattern: "<a> <b>" } }), ["a,b", "x,1"]);
  const columns = { "req.id": "text", ts: "time64" };
  same(await converted('{"req":{"id":7},"ts":1772355600}', { columns }), ["req.id,ts", `7,${AT}`]);
});

test("lines that are skipped or blank do not count as the sample", async () => {
  same(await converted(`${"skip\n".repeat(3e5)}a,b\n1,2`, { skipLines: 3e5 }), ["a,b", "1,2"]);
  async function* slow() {
    yield Buffer.from("\n");
    await new Promise((resolve) => setTimeout(resolve, 30));
    yield Buffer.from('{"a":1}\n');
  }
  same((await inferOptions(slow(), { maxDelay: 1 })).columns, { a: "int64" });
});

test("it takes about a megabyte, drops the line that is cut, and releases the source", async () => {
  let [taken, isReleased] = [0, false];
  function* endless() {
    try {
      for (; ; taken++)
        yield Buffer.from(`${taken ? "" : "at,n\n"}${"2026-03-01T09:00:00Z,1\n".repeat(999)}`);
    } finally {
      isReleased = true;
    }
  }
  same(
    [(await inferOptions(endless())).columns, taken < 50, isReleased],
    [{ at: "time", n: "int64" }, true, true],
  );
});

test("JSON documents", async () => {
  for (const text of [
    '[\n{"a":1},\n{"a":2}\n]',
    '[{"a":1},{"a":2}]',
    '{\n"a":1\n}\n{"a":2}',
    '{"a":1}{"a":2}',
    '{"a":\n{"a":1}\n{"a":2}\n',
  ])
    same(await converted(text), ["a", "1", "2"], text);
  same(await converted('{"n":5,"data":[{"a":1}]}'), ["n,data", '5,"[{""a"":1}]"']);
});

test("anything else is refused", async () => {
  for (const [text, message] of [
    ["just some words\nand a few more of them\n", "option format"],
    ["", "empty"],
  ])
    await inferOptions(Buffer.from(text)).then(assert.unreachable, (error) =>
      same([error instanceof ColumnError, error.message.includes(message)], [true, true], error),
    );
});

test.run();
