// Runs every entry of the tables of known logs.

import { join } from "node:path";
import { inferOptions, knownLogs } from "byteconv/bulk";
import { test } from "uvu";
import { bundleOf } from "../../support/bundle.js";
import { same } from "../../support/calls.js";
import { kernelWork } from "../../support/counted.js";
import { typeErrorsIn } from "../../support/docs.js";
import { root, rounds } from "../../support/environment.js";
import { NAMED_LOGS, STOCK_LOGS } from "../../support/known-logs.js";
import { readLog } from "../../support/logs.js";
import { PATHS } from "../../support/paths.js";
import { Random } from "../../support/random.js";
import { importSource } from "../../support/source.js";
import { damage } from "../../support/texts.js";

const { findNamed, withExtras } = await importSource("bulk/infer/recognise.ts");
const TEXT_LOGS = Object.entries(NAMED_LOGS).filter(([, { options }]) => options.format.pattern);
const COPIES = 60;
const RUN = 12;

const linesOf = (text) => text.split("\n").filter(Boolean);
const nameOf = (text, isInner = false) => findNamed(linesOf(text), NAMED_LOGS, isInner);

/** The rows as objects, without their missing cells. Every path must agree, and raise nothing. */
function read(text, options) {
  const { rows, problems, warnings } = readLog(PATHS, `${text}\n`, { ...options, exact: true });
  same([problems, warnings], [[], []], text);
  const keys = Object.keys(options.columns);
  return rows.map((row) =>
    Object.fromEntries(row.flatMap((cell, n) => (cell === null ? [] : [[keys[n], cell]]))),
  );
}

for (const [name, { options, test: shows, samples }] of TEXT_LOGS) {
  test(`${name}: each sample is recognised, and read on both paths`, async () => {
    for (const sample of samples) {
      same(await nameOf(`${sample}\n`.repeat(3)), name, sample);
      const line = linesOf(sample).find((own) => shows.test(own));
      same(
        TEXT_LOGS.flatMap(([other, log]) => (log.test.test(line) ? [other] : [])),
        [name],
        line,
      );
      const { table, split } = await kernelWork(`${line}\n`.repeat(COPIES), knownLogs[name]);
      same([table.rows, split > 0.9 * COPIES], [COPIES, true], line);
    }
    // Together, the layouts of their times change between the rows.
    const rows = samples.flatMap((sample) => Array(RUN).fill(read(sample, options)).flat());
    same(read(samples.flatMap((sample) => Array(RUN).fill(sample)).join("\n"), options), rows);
  });
}

test("both paths agree on damaged lines, which go on from one pattern to the next", () => {
  const random = new Random(26);
  for (const [, { options, samples }] of TEXT_LOGS) {
    const lines = samples.flatMap((sample) =>
      Array.from({ length: rounds(20, 60) }, () =>
        random.chance(0.4) ? damage(random, sample, ' "[]:-/\\\t') : sample,
      ),
    );
    same(readLog(PATHS, lines.join("\n"), options).rows.length > lines.length / 2, true);
  }
});

test("a field that fails its check makes those before it grow, on both paths", () => {
  const pattern = ['"<a>" <n:word[\\d]> <b:paired>- <c>', "<c>"];
  const columns = { a: "text", n: "text", b: "text", c: "text" };
  const lines = ['"x" 1 y- z', '"x" y" 2 "- "- z', '"x" y y- z', '"x" 3 "- "- z'];
  const rows = [
    { a: "x", n: "1", b: "y", c: "z" },
    { a: 'x" y', n: "2", b: '"- "', c: "z" },
    { c: lines[2] },
    { a: "x", n: "3", b: '"- "', c: "z" },
  ];
  same(
    read(lines.flatMap((line) => Array(COPIES).fill(line)).join("\n"), { format: { pattern }, columns }),
    rows.flatMap((row) => Array(COPIES).fill(row)),
  );
});

const NINE = Date.UTC(2026, 2, 1, 9);
/** A log, one of its samples, and some cells of that sample's first row. An undefined one is missing. */
const PINNED = [
  [
    "alb",
    0,
    {
      time: BigInt(NINE) * 1000000n + 123456000n,
      target_processing_time: 25,
      request_method: "GET",
      user_agent: 'say "hi"',
      rest: "192.0.2.7",
    },
  ],
  [
    "alb",
    1,
    {
      elb_status_code: 503,
      target_status_code: undefined,
      target_processing_time: undefined,
      conn_trace_id: undefined,
    },
  ],
  ["elb", 1, { backend_processing_time: 0.011, request: "- - - ", request_method: undefined }],
  ["s3", 0, { request_uri: "/a.png", total_time: 25, tls_version: "TLSv1.3", rest: "eu-west-1" }],
  ["vpc-flow", 0, { time: NINE, dstport: 443, action: "ACCEPT" }],
  ["envoy", 1, { response_code: 503, bytes_sent: 91n, duration: 25, route_name: "default" }],
  [
    "ingress-nginx",
    1,
    { status: 200, request_time: 25, upstream_addr: "192.0.2.8:80", upstream_status: undefined },
  ],
  ["haproxy", 1, { status_code: 400, Tr: undefined, captured_headers: "{example.test|curl}", host: "lb" }],
  ["haproxy", 2, { Tt: 25, bytes_read: 512n, status_code: undefined }],
  ["heroku", 0, { dyno: "router", target_dyno: "web.1", service: 25, status: 200 }],
  ["postgres", 1, { time: NINE + 123, user: "ann", level: "STATEMENT", message: "select 1\n\tfrom a" }],
  ["postgres", 2, { time: NINE, client: "192.0.2.1", database: "shop", pid: 71 }],
  ["mysql-error", 0, { err_code: "MY-010931", subsystem: "Server", message: "ready" }],
  ["logback", 1, { logger: "a.Server", message: "ready - at last" }],
  ["log4j", 0, { thread: "main", logger: "a.Server", message: "ready - at last" }],
  ["log4j", 1, { level: "ERROR", thread: undefined, logger: "a.Server" }],
  ["spring", 1, { application: "shop", thread: "nio-8080-exec-1", level: "ERROR" }],
  ["python", 3, { level: "WARNING", logger: "root", message: "slow: 25 ms" }],
  ["logcat", 1, { level: "I", tag: "Shop", message: "it is a b: ready" }],
];

test("the fields have their values", () => {
  for (const [name, n, cells] of PINNED) {
    const [row] = read(NAMED_LOGS[name].samples[n], knownLogs[name]);
    same(Object.fromEntries(Object.keys(cells).map((key) => [key, row[key]])), cells, name);
  }
});

const COMBINED = '192.0.2.1 - - [01/Mar/2026:09:00:00 +0000] "GET /a HTTP/1.1" 200 512 "-" "curl"';
const [LOGBACK] = NAMED_LOGS.logback.samples;
const [ELB] = NAMED_LOGS.elb.samples;

test("a log that only resembles a known one has no name", async () => {
  for (const text of [
    COMBINED,
    `${COMBINED} 90 0.025 [shop] [] done`,
    ELB.replace(" 200 200 ", " 200 99999 "),
    ELB.replace(" 200 200 ", " 200 "),
    "2 000000000000 eni-0a1b 50000 443 192.0.2.1 192.0.2.9 6 4 512 1772355600 1772355660 ACCEPT OK",
    '[2026-03-01T09:00:00.123Z] "GET /a HTTP/1.1" 200 - 512 25 "curl"',
    "Mar  1 09:00:00 lb haproxy[71]: 192.0.2.1 asked for /a",
    "Mar  1 09:00:00 web1 sshd[71]: ready",
    "2026-03-01T09:00:00+00:00 sshd[71]: ready",
    "2026-03-01 09:00:00,123 INFO ready: at last",
    "2026-03-01 09:00:00,123 - INFO - Ready - at last",
    "2026-03-01 09:00:00,123 INFO [shop.db] Connected: host a",
    "2026-03-01 09:00:00,123 [shop.db] INFO Connecting - attempt 1",
    "2026-03-01 09:00:00 web1 INFO started",
    "2026-03-01 09:00:00.123 | INFO | ready",
    "time,level\n2026-03-01 09:00:00,INFO",
    "2026-03-01 09:00:00,123 app.db INFO ready\n2026-03-01 09:00:00,123 INFO ALL is ready",
    // Half of the entries have another layout, and would be joined or have only their text.
    `${LOGBACK}\n01/03/2026 09:00:00 ready`,
    `${LOGBACK}\n{"message":"ready"}`,
    `${LOGBACK}\n2026-03-01 09:00:00 ready\n2026-03-01 09:00:00 ready`,
    `${LOGBACK}\n${"a,b\n".repeat(9)}`,
  ])
    same(await nameOf(`${text}\n`.repeat(20)), undefined, text);
  same(await nameOf(""), undefined);
});

test("a log keeps its name with a few bad lines, long traces and cut ends", async () => {
  same(await nameOf(`${ELB.slice(50)}\n${ELB}\n${ELB.slice(0, 50)}`), "elb");
  same(await nameOf(`${`${ELB}\n`.repeat(20)}damaged\n${ELB}`), "elb");
  const trace = "\tat a.Server.run(Server.java:7)\n".repeat(150);
  same(await nameOf(`${trace}Caused by: closed\n${LOGBACK}\n${trace}2026-03-01 09:00:00.123 [ma`), "logback");
});

test("a message may hold a log, but none that has its own format inside", async () => {
  same(await findNamed([LOGBACK, LOGBACK], NAMED_LOGS, true), "logback");
  same(await nameOf(NAMED_LOGS.heroku.samples[0], true), undefined);
});

test("the fields after a combined access log are numbered, and none is lost", () => {
  const lines = [' 0.068 "a \\"b" [c d]', ' 0.5 "" []', " 0.1", "", ' 1 "a" [b] 2 3', " 1 a b"].map(
    (tail) => COMBINED + tail,
  );
  const text = { type: "text", missing: [""] };
  const columns = { time_local: "time", extra_1: "float64", extra_2: text, extra_3: text, rest: text };
  same(
    read(lines.join("\n"), { format: { pattern: withExtras(lines) }, columns }),
    [
      { extra_1: 0.068, extra_2: 'a "b', extra_3: "c d" },
      { extra_1: 0.5 },
      { extra_1: 0.1 },
      {},
      { extra_1: 1, extra_2: "a", extra_3: "b", rest: "2 3" },
      { extra_1: 1, rest: "a b" },
    ].map((row) => ({ time_local: NINE, ...row })),
  );
  same(
    [withExtras([COMBINED]), withExtras([`${COMBINED} 1`, ELB]), withExtras([])],
    [undefined, undefined, undefined],
  );
});

test("each stock log is inferred from its samples", async () => {
  for (const { format, samples } of STOCK_LOGS)
    for (const sample of samples)
      same((await inferOptions(Buffer.from(`${sample}\n`.repeat(3)))).format, format, sample);
});

test("TypeScript works out the columns", () => {
  const code = (key) => `import { knownLogs, readColumns } from "byteconv/bulk";
    export const status: Uint16Array = (await readColumns(new Uint8Array(), knownLogs.alb)).columns.${key};`;
  const errors = typeErrorsIn([code("elb_status_code"), code("absent")], join(root, "build/known"));
  same(errors.match(/error TS\d+/g), ["error TS2339"], errors);
});

test("only a bundle that imports the named logs, or inference, holds them", () => {
  const holds = (names) => bundleOf(names, "byteconv/bulk").includes("elb_status_code");
  same([holds("{ knownLogs }"), holds("{ inferOptions }"), holds("{ readColumns }")], [true, true, false]);
});

test.run();
