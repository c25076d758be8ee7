import { Random } from "../../tests/support/random.js";
import { totalling, totalsOf } from "../files.js";

export const title = "Reading a plain-text or container log from memory";
export const about =
  "Every contender reads a time, a category and a number, and the message or a second inner field, and adds up each. " +
  "The peers decode the bytes a megabyte at a time, and split them into lines.";
export const isLarge = true;
export const targets = [
  { of: "ours", over: "regexp", label: "a RegExp and `Date.UTC`, on a pattern and on syslog", each: 2.5 },
  { of: "ours", over: "cri", label: "slicing, `Date.parse` and `JSON.parse`, on CRI", each: 3 },
  { of: "ours", over: "docker", label: "`JSON.parse` twice, on Docker", each: 2.5 },
  {
    of: "traces",
    over: "ours",
    label: "our speed with no stack traces, per byte",
    each: 0.5,
    perByte: true,
  },
];

const ENTRIES = 200000;
const YEAR = 2023;
const MONTHS = new Map(
  "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ").map((name, n) => [name, n]),
);

function entry(r, i) {
  const word = () => r.text(r.int(3, 9), "abcdefghijklmnopqrstuvwxyz");
  const date = new Date(1.7e12 + 37 * i);
  return {
    date,
    level: r.pick(["INFO", "INFO", "INFO", "DEBUG", "WARN", "ERROR"]),
    app: r.pick(["sshd", "systemd", "CRON", "postfix/smtpd", "dockerd"]),
    pid: r.int(1, 10 ** r.int(2, 6)),
    logger: `com.example.${word()}.${r.pick(["Server", "RequestHandler", "Pool"])}`,
    message: Array.from({ length: r.int(3, 16) }, word).join(" ") + (r.chance(0.1) ? ` "${word()}"` : ""),
    trace: `\njava.io.IOException: ${word()}${`\n\tat com.example.${word()}.Server.run(Server.java:${r.int(1, 999)})`.repeat(r.int(5, 25))}`,
  };
}

const log4j = (e, trace = "") => [
  `${e.date.toISOString().slice(0, -1).replace("T", " ").replace(".", ",")} ${e.level.padEnd(5)} ${e.pid} [main] ${e.logger}: ${e.message}${trace}`,
  +e.date,
  e.level,
  e.pid,
  e.message + trace,
];
const json = ({ level, pid, logger, message }) => JSON.stringify({ level, logger, msg: message, pid });
const nanos = ({ date }) => date.toISOString().replace("Z", "456789Z");
const PATTERN = {
  format: { pattern: "<time> <level> <pid> [<thread>] <logger>: <message>" },
  columns: { time: "time", level: "category", pid: "uint32", message: "text" },
};
const INNER = { message: "jsonl", columns: { time: "time", stream: "category", pid: "uint32", msg: "text" } };

/** For each kind: its options, and what gives an entry's text and then its values. */
const KINDS = {
  pattern: [PATTERN, (e) => log4j(e)],
  syslog: [
    {
      format: "syslog",
      columns: {
        time: { type: "time", until: Date.UTC(YEAR, 11, 31) },
        app: "category",
        pid: "uint32",
        message: "text",
      },
    },
    ({ date, app, pid, message }) => {
      const [, day, month, , clock] = date.toUTCString().split(" ");
      return [
        `${month} ${day} ${clock} web-1 ${app}[${pid}]: ${message}`,
        date - (date % 1000),
        app,
        pid,
        message,
      ];
    },
  ],
  cri: [
    { format: "cri", ...INNER },
    (e) => [`${nanos(e)} stdout F ${json(e)}`, +e.date, "stdout", e.pid, e.message],
  ],
  docker: [
    { format: "docker", ...INNER },
    (e) => [
      JSON.stringify({ log: `${json(e)}\n`, stream: "stdout", time: nanos(e) }),
      +e.date,
      "stdout",
      e.pid,
      e.message,
    ],
  ],
  traces: [{ ...PATTERN, multiline: true }, (e, i) => log4j(e, i % 10 === 0 ? e.trace : "")],
};

export const sets = () => ["pattern", "syslog", "cri", "docker"].map((name) => ({ name, kind: name }));

export function load({ kind }) {
  const [options, write] = KINDS[kind];
  const [random, totals] = [new Random(1), [0, 0, 0, 0]];
  const lines = Array.from({ length: ENTRIES }, (_, i) => {
    const [line, ...values] = write(entry(random, i), i);
    for (const [c, value] of values.entries()) totals[c] += value.length ?? value;
    return `${line}\n`;
  });
  const bytes = Buffer.from(lines.join(""));
  return { bytes, options, totals, count: ENTRIES, size: bytes.length };
}

const ours = totalling(({ bytes, options }) => [() => totalsOf(bytes, options)]);

/** `read` calls `add` with the four values of a line. */
const byLine = (read) =>
  totalling(({ bytes }) => {
    let totals;
    const codes = new Map();
    const add = (time, category, number, text) => {
      if (!codes.has(category)) codes.set(category, codes.size);
      totals[0] += time;
      totals[1] += category.length;
      totals[2] += number;
      totals[3] += text.length;
    };
    const readAll = () => {
      totals = new Float64Array(4);
      for (let start = 0; start < bytes.length; ) {
        const end = bytes.lastIndexOf(10, start + 2 ** 20);
        for (const line of bytes.toString("utf8", start, end).split("\n")) read(line, add);
        start = end + 1;
      }
      return totals;
    };
    return [readAll];
  });

function pattern(line, add) {
  const m = /^(\d{4})-(\d\d)-(\d\d) (\d\d):(\d\d):(\d\d),(\d{3}) (\S+) +(\d+) \[[^\]]*\] \S+: (.*)$/.exec(
    line,
  );
  add(Date.UTC(+m[1], m[2] - 1, +m[3], +m[4], +m[5], +m[6], +m[7]), m[8], +m[9], m[10]);
}

function syslog(line, add) {
  const m = /^(\w{3}) +(\d+) (\d\d):(\d\d):(\d\d) \S+ ([^\s[]+)\[(\d+)\]: (.*)$/.exec(line);
  add(Date.UTC(YEAR, MONTHS.get(m[1]), +m[2], +m[3], +m[4], +m[5]), m[6], +m[7], m[8]);
}

function cri(line, add) {
  const space = line.indexOf(" ");
  const { pid, msg } = JSON.parse(line.slice(space + 10));
  add(Date.parse(line.slice(0, space)), line.slice(space + 1, space + 7), pid, msg);
}

function docker(line, add) {
  const { log, stream, time } = JSON.parse(line);
  const { pid, msg } = JSON.parse(log);
  add(Date.parse(time), stream, pid, msg);
}

async function withTraces() {
  const data = load({ kind: "traces" });
  return { ...(await ours(data)), size: data.size };
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: ours },
  { name: "byteconv, with stack traces", role: "traces", kinds: ["pattern"], prepare: withTraces },
  { name: "RegExp, Date.UTC", role: "regexp", kinds: ["pattern"], prepare: byLine(pattern) },
  { name: "RegExp and Date.UTC", role: "regexp", kinds: ["syslog"], prepare: byLine(syslog) },
  { name: "slices, JSON.parse", role: "cri", kinds: ["cri"], prepare: byLine(cri) },
  { name: "JSON.parse twice", role: "docker", kinds: ["docker"], prepare: byLine(docker) },
];
