import { createReadStream } from "node:fs";
import { appendTime, CommonLogTime } from "byteconv";
import { commonLogMillis } from "../dates.js";
import { inBatches, largeSet, NATIVE_ENGINES, totalling } from "../files.js";
import { importPeer } from "../peers/index.js";

export { load } from "../files.js";
export const title = "Reading a 60 MB log from a file";
export const about =
  "Every contender converts a time, a category and two numbers. byteconv reads batches from `fs.createReadStream`. " +
  "The JavaScript peers split decoded chunks of 1 MB into lines. Polars and DuckDB are given the schema. The figures are per line.";
export const isLarge = true;
export const targets = [
  { of: "ours", over: "json", label: "`JSON.parse`", each: 2, mean: 3 },
  { of: "ours", over: ["polars", "duckdb"], label: "Polars or DuckDB on one thread", each: 0.7, mean: 1 },
  { of: "ours", over: "cores", label: "Polars or DuckDB on all cores" },
  { of: "ours", over: "logfmt", label: "a RegExp or npm's logfmt", each: 3.5 },
  { of: "ours", over: "access", label: "a RegExp and `Date.UTC`", each: 4 },
];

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

const log = (name, format, columns, toLine) =>
  largeSet(name, {
    format,
    columns,
    makeRow(r, i) {
      const q = request(r, i);
      return [toLine(q, i), q.time, q.method, q.status, q.bytes];
    },
  });
const columnsFrom = (time, method, status, bytes, unit) => ({
  time: { type: "time", from: time, unit },
  method: { type: "category", from: method },
  status: { type: "uint16", from: status },
  bytes: { type: "uint32", from: bytes },
});
const FLAT = ["time", "method", "status", "bytes"];

export const sets = (files) =>
  files.length > 0
    ? []
    : [
        log("pino", "jsonl", columnsFrom(...FLAT, "ms"), ({ time, method, url, status, bytes, msg }) =>
          JSON.stringify({ level: 30, time, pid: 4242, hostname: "web-1", method, url, status, bytes, msg }),
        ),
        log(
          "nginx-json",
          "jsonl",
          columnsFrom(...FLAT),
          ({ iso, address, method, url, status, bytes, agent }) =>
            JSON.stringify({
              time: iso,
              remote_addr: address,
              remote_user: "",
              method,
              uri: url,
              status,
              bytes,
              referer: "",
              agent,
            }),
        ),
        log(
          "nested",
          "jsonl",
          columnsFrom("time", ["req", "method"], ["res", "status"], ["res", "bytes"], "ms"),
          (q, id) =>
            JSON.stringify({
              level: 30,
              time: q.time,
              req: {
                id,
                method: q.method,
                url: q.url,
                headers: { host: "example.com", "user-agent": q.agent, accept: "*/*" },
                remoteAddress: q.address,
              },
              res: {
                status: q.status,
                bytes: q.bytes,
                headers: { "content-type": "text/html", vary: ["origin", "accept"] },
              },
              msg: q.msg,
            }),
        ),
        log(
          "logfmt",
          "logfmt",
          columnsFrom(...FLAT),
          (q) =>
            `time=${q.iso} level=info msg=${JSON.stringify(q.msg)} method=${q.method} path=${q.url} status=${q.status} bytes=${q.bytes} remote=${q.address}`,
        ),
        log(
          "combined",
          { nginx: "combined" },
          columnsFrom("time_local", "request_method", "status", "body_bytes_sent"),
          (q) =>
            `${q.address} - - [${q.local}] "${q.method} ${q.url} HTTP/1.1" ${q.status} ${q.bytes} "-" "${q.agent}"`,
        ),
      ];

/** `makeRead` gives a function that calls `add` with the four values of a line. */
const byLine = (makeRead) =>
  totalling(async ({ path, options }) => {
    let totals;
    const codes = new Map();
    const read = await makeRead(options.columns, (time, method, status, bytes) => {
      if (!codes.has(method)) codes.set(method, codes.size);
      totals[0] += time;
      totals[1] += method.length;
      totals[2] += status;
      totals[3] += bytes;
    });
    const readAll = async () => {
      totals = new Float64Array(4);
      let rest = "";
      for await (const chunk of createReadStream(path, { encoding: "utf8", highWaterMark: 1 << 20 })) {
        const lines = (rest + chunk).split("\n");
        rest = lines.pop();
        for (const line of lines) read(line);
      }
      return totals;
    };
    return [readAll];
  });

const json = (columns, add) => (line) => {
  const { time, method, status, bytes, req, res } = JSON.parse(line);
  const millis = columns.time.unit ? time : Date.parse(time);
  return req ? add(millis, req.method, res.status, res.bytes) : add(millis, method, status, bytes);
};

/** It knows the order of the keys, which makes it as fast as it can be. */
const logfmtRegExp = (_, add) => (line) => {
  const match =
    /^time=(\S+) level=\S+ msg="(?:[^"\\]|\\.)*" method=(\S+) path=\S+ status=(\d+) bytes=(\d+)/.exec(line);
  add(Date.parse(match[1]), match[2], +match[3], +match[4]);
};

async function logfmt(_, add) {
  const { parse } = (await importPeer("logfmt")).default;
  return (line) => {
    const { time, method, status, bytes } = parse(line);
    add(Date.parse(time), method, +status, +bytes);
  };
}

const accessRegExp = (_, add) => (line) => {
  const match =
    /^\S+ - .*? \[(\d\d)\/(\w{3})\/(\d{4}):(\d\d):(\d\d):(\d\d) ([+-])(\d\d)(\d\d)\] "(\S+) [^"]*" (\d+) (\d+) "[^"]*" "[^"]*"$/.exec(
      line,
    );
  add(commonLogMillis(match), match[10], +match[11], +match[12]);
};

export const contenders = [
  { name: "byteconv", role: "ours", prepare: inBatches },
  { name: "JSON.parse", role: "json", kinds: ["jsonl"], prepare: byLine(json) },
  { name: "RegExp", role: "logfmt", kinds: ["logfmt"], prepare: byLine(logfmtRegExp) },
  { name: "logfmt", role: "logfmt", kinds: ["logfmt"], prepare: byLine(logfmt) },
  { name: "RegExp, Date.UTC", role: "access", kinds: ["log"], prepare: byLine(accessRegExp) },
  ...NATIVE_ENGINES,
];
