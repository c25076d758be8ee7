// The large logs: seeded ones with lines of several shapes, and the public ones, repeated. Each has four columns.

import { readFileSync } from "node:fs";
import { appendTime, CommonLogTime } from "byteconv";
import { dataPath } from "../tests/support/environment.js";
import { commonLogMillis } from "./dates.js";
import { largeSet } from "./files.js";

const AGENTS = [
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36",
  "Mozilla/5.0 (iPhone; CPU iPhone OS 17_1 like Mac OS X) AppleWebKit/605.1.15 Mobile/15E148",
  "curl/8.5.0",
];
const scratch = Buffer.alloc(32);

function request(r, i) {
  const word = () => r.text(r.int(3, 9), "abcdefghijklmnopqrstuvwxyz");
  const time = 1.7e12 + 1000 * (i >> 4);
  return {
    time,
    shape: r.int(0, 9),
    word: word(),
    iso: new Date(time).toISOString(),
    local: scratch.toString("latin1", 0, appendTime(scratch, 0, time, CommonLogTime)),
    address: `198.18.${r.int(0, 255)}.${r.int(0, 255)}`,
    method: r.pick(["GET", "GET", "GET", "POST", "PUT"]),
    url: `/${word()}/${word()}?id=${r.int(0, 1e6)}`,
    status: r.pick([200, 200, 200, 304, 404, 500]),
    bytes: r.int(0, 10 ** r.int(2, 6)),
    agent: r.pick(AGENTS),
    msg: r.chance(0.1) ? `no user "${word()}"` : "request completed",
  };
}

const columnsFrom = (time, method, status, bytes, unit) => ({
  time: { type: "time", from: time, unit },
  method: { type: "category", from: method },
  status: { type: "uint16", from: status },
  bytes: { type: "uint32", from: bytes },
});
const FLAT = ["time", "method", "status", "bytes"];
const NESTED = columnsFrom("time", ["req", "method"], ["res", "status"], ["res", "bytes"], "ms");
const ACCESS = {
  format: { nginx: "combined" },
  columns: columnsFrom("time_local", "request_method", "status", "body_bytes_sent"),
};

/** A request's row. Any other event has only its time. */
const served = (line, q) => [line, q.time, q.method, q.status, q.bytes];
const other = (line, q) => [line, q.time, null, null, null];

function pino(q) {
  const { time, method, url, status, bytes, msg, word } = q;
  const start = { level: 30, time, pid: 4242, hostname: "web-1" };
  if (q.shape < 5) return served(JSON.stringify({ ...start, method, url, status, bytes, msg }), q);
  if (q.shape < 7) return other(JSON.stringify({ ...start, reqId: word, msg: "incoming request" }), q);
  if (q.shape < 9)
    return other(
      JSON.stringify({ ...start, module: "db", query: `select * from ${word}`, rows: bytes, cached: false }),
      q,
    );
  return other(
    JSON.stringify({
      ...start,
      level: 50,
      err: { type: "Error", message: msg, stack: `Error: ${msg}\n    at ${word} (/app/index.js:7:1)` },
    }),
    q,
  );
}

const nested = (q, more) => ({
  level: 30,
  time: q.time,
  req: {
    method: q.method,
    url: q.url,
    headers: { host: "example.com", "user-agent": q.agent, accept: "*/*" },
    remoteAddress: q.address,
  },
  ...more,
  res: {
    status: q.status,
    bytes: q.bytes,
    headers: { "content-type": "text/html", vary: ["origin", "accept"] },
  },
  msg: q.msg,
});

function wide(q, r) {
  const span = () => ({
    id: r.text(16, "0123456789abcdef"),
    name: `GET ${q.url}`,
    start: q.time + r.int(0, 999),
    took: r.int(1, 1e5) / 100,
    ok: r.chance(0.9),
    tags: { zone: "eu-west-1a", retries: r.int(0, 2) },
  });
  return served(JSON.stringify(nested(q, { spans: Array.from({ length: r.int(20, 32) }, span) })), q);
}

/** Each of twenty more keys is there or not, so hardly two lines have one shape. */
function withOptionalKeys(q, r) {
  const more = [..."abcdefghijklmnopqrst"]
    .filter(() => r.chance(0.4))
    .map((key) => [`tag_${key}`, r.pick([q.word, q.bytes, true])]);
  const { time, method, url, status, bytes } = q;
  return served(JSON.stringify({ time, method, url, ...Object.fromEntries(more), status, bytes }), q);
}

function logfmt(q) {
  const start = `time=${q.iso} level=info`;
  if (q.shape < 6)
    return served(
      `${start} msg=${JSON.stringify(q.msg)} method=${q.method} path=${q.url} status=${q.status} bytes=${q.bytes} remote=${q.address}`,
      q,
    );
  return other(
    q.shape < 9
      ? `${start} logger=db msg="query done" table=${q.word} took=1.5ms`
      : `${start} source=main.go:71 msg="cache refreshed"`,
    q,
  );
}

export const SEEDED = {
  pino: [{ format: "jsonl", columns: columnsFrom(...FLAT, "ms") }, pino],
  "nginx-json": [
    { format: "jsonl", columns: columnsFrom(...FLAT) },
    (q) =>
      served(
        JSON.stringify({
          time: q.iso,
          remote_addr: q.address,
          remote_user: "",
          method: q.method,
          uri: q.url,
          status: q.status,
          bytes: q.bytes,
          referer: "",
          agent: q.agent,
        }),
        q,
      ),
  ],
  nested: [{ format: "jsonl", columns: NESTED }, (q) => served(JSON.stringify(nested(q)), q)],
  "4-kb-lines": [{ format: "jsonl", columns: NESTED }, wide],
  "optional-keys": [{ format: "jsonl", columns: columnsFrom(...FLAT, "ms") }, withOptionalKeys],
  logfmt: [{ format: "logfmt", columns: columnsFrom(...FLAT) }, logfmt],
  combined: [
    ACCESS,
    (q) =>
      served(
        `${q.address} - - [${q.local}] "${q.method} ${q.url} HTTP/1.1" ${q.status} ${q.bytes} "-" "${q.agent}"`,
        q,
      ),
  ],
};

/** A seeded log, under its own name or with `more` settings under another. `change` may replace a row. */
export function seededSet(kind, name = kind, more = {}, change = (row) => row) {
  const [options, write] = SEEDED[kind];
  return largeSet(name, {
    ...options,
    ...more,
    recipe: `${write}${change}`,
    makeRow: (r, i) => change(write(request(r, i), r), i),
  });
}

/** For the lines that a RegExp reads: each calls `add` with the four values of a line. They know the keys' order. */
function accessLine(line, add) {
  const match =
    /^\S+ \S+ .*? \[(\d\d)\/(\w{3})\/(\d{4}):(\d\d):(\d\d):(\d\d) ([+-])(\d\d)(\d\d)\] "(\S+) [^"]*" (\d+) (\d+|-) "[^"]*" "[^"]*"$/.exec(
      line,
    );
  if (match) add(commonLogMillis(match), match[10], +match[11], +match[12] || 0);
}

export const EXPRESSIONS = {
  logfmt(line, add) {
    const match =
      /^time=(\S+) level=\S+ (?:msg="(?:[^"\\]|\\.)*" method=(\S+) path=\S+ status=(\d+) bytes=(\d+))?/.exec(
        line,
      );
    add(Date.parse(match[1]), match[2] ?? "", +(match[3] ?? 0), +(match[4] ?? 0));
  },
  "grafana.logfmt"(line, add) {
    const match = /^logger=(\S+) (?:.*? )?t=(\S+) level=(\S+) msg=(?:"((?:[^"\\]|\\.)*)"|(\S*))/.exec(line);
    if (match)
      add(
        Date.parse(match[2]),
        match[3],
        match[1].length,
        (match[4]?.includes("\\") ? JSON.parse(`"${match[4]}"`) : (match[4] ?? match[5])).length,
      );
  },
  combined: accessLine,
  "apache-combined.log": accessLine,
};

const PUBLIC = {
  "nginx-status.jsonl": {
    format: "jsonl",
    columns: {
      time: { type: "time", from: "timestamp", unit: "ms" },
      address: "category",
      active: { type: "uint16", from: ["connections", "active"] },
      current: { type: "uint32", from: ["requests", "current"] },
    },
  },
  "grafana.logfmt": {
    format: "logfmt",
    columns: { t: "time", level: "category", logger: "category", msg: "text" },
  },
  "apache-combined.log": ACCESS,
};

/** What calls `add` with the four values of a line of JSON. It is compiled, as a user would write it for these keys. */
export function jsonReader(columns, record = "JSON.parse(line)") {
  const values = Object.entries(columns).map(([key, { type, from = key, unit }], c) => {
    const value = `o${[from]
      .flat()
      .map((step) => `?.[${JSON.stringify(step)}]`)
      .join("")}`;
    return type === "time" && !unit ? `Date.parse(${value})` : `${value} ?? ${c === 1 ? '""' : 0}`;
  });
  return new Function("line", "add", `const o = ${record}; add(${values});`);
}

export function publicSets({ size } = {}) {
  return Object.entries(PUBLIC).flatMap(([name, options]) => {
    const path = dataPath(`server-logs/${name}`);
    if (!path) return [];
    const lines = readFileSync(path, "utf8").trimEnd().split("\n");
    const read = EXPRESSIONS[name] ?? jsonReader(options.columns);
    function makeRow(_, i) {
      const row = [lines[i % lines.length]];
      read(row[0], (...values) => row.push(...values));
      return row;
    }
    return [largeSet(size ? `${name}-block` : name, { ...options, size, makeRow, recipe: `${read}` })];
  });
}
