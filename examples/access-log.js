// Summarises an nginx or Apache log: node examples/access-log.js [FILE] [FORMAT]
// FILE may be gzipped, and - is standard input. FORMAT is the server's format string, "combined" or "common".

import { ColumnReader, readBatches } from "byteconv/bulk";
import { files } from "byteconv/node";

const [path = "-", text = "combined", ...others] = process.argv.slice(2);
if (others.length > 0 || path === "--help" || (path === "-" && process.stdin.isTTY)) {
  console.error("Usage: node examples/access-log.js FILE [FORMAT]. Give - for standard input.");
  process.exit(path === "--help" ? 0 : 2);
}
const format = text.includes("$") || text === "combined" ? { nginx: text } : { apache: text };
const [SHOWN, BARS, WIDTH, MAX_PATHS] = [10, 24, 50, 100000];
const STEPS = {
  second: 1,
  "10 seconds": 10,
  minute: 60,
  "10 minutes": 600,
  hour: 3600,
  "6 hours": 21600,
  day: 86400,
  week: 604800,
};

/** A log holds untrusted text, and a control character could drive the terminal. */
const printable = (line) => line.replace(/[\p{C}\u2028\u2029]/gu, "\ufffd").slice(0, 300);
const count = (counts, key, n = 1) => counts.set(key, (counts.get(key) ?? 0) + n);
const number = (n) => n.toLocaleString("en").padStart(11);

/** The first of these columns that the format has a field for. */
function ifKnown(key, ...specs) {
  for (const spec of specs) {
    try {
      new ColumnReader({ format, columns: { [key]: spec }, onBatch() {}, onWarning() {} });
      return { [key]: spec };
    } catch {
      // The format has no such field.
    }
  }
}
const columns = {
  status: "uint16",
  ...ifKnown("time", ...["time_local", "time_iso8601", "msec"].map((from) => ({ type: "time", from }))),
  ...ifKnown("uri", ...["request_uri", "uri"].map((from) => ({ type: "text", from }))),
  ...ifKnown("sent", ...["body_bytes_sent", "bytes_sent"].map((from) => ({ type: "float64", from }))),
  ...ifKnown("took", { type: "duration", from: "request_time" }),
};

const [seconds, statuses, paths, latencies] = [new Map(), new Map(), new Map(), new Map()];
const total = { requests: 0, sent: 0, bad: 0 };
const badLines = [];

function add({ rows, columns: { time, status, uri, sent, took }, valid }) {
  total.requests += rows;
  for (let i = 0; i < rows; i++) {
    count(statuses, valid.status[i] ? status[i] : "-");
    if (valid.time?.[i]) count(seconds, Math.floor(time[i] / 1000));
    if (valid.sent?.[i]) total.sent += sent[i];
    if (valid.took?.[i]) count(latencies, +took[i].toPrecision(3));
    if (valid.uri?.[i]) count(paths, uri.get(i).split("?", 1)[0]);
  }
  // A scanner asks for endless paths, so the rarest are forgotten.
  for (let least = 1; paths.size > MAX_PATHS; least++)
    for (const [key, n] of paths) if (n <= least) paths.delete(key);
}

function chart() {
  const times = [...seconds.keys()].sort((a, b) => a - b);
  const span = times.at(-1) - times[0];
  const weeks = Math.ceil(span / STEPS.week / BARS);
  const [name, step] = Object.entries(STEPS).find(([, size]) => span / size < BARS) ?? [
    `${weeks} weeks`,
    weeks * STEPS.week,
  ];
  const first = Math.floor(times[0] / step);
  const bars = Array(Math.floor(times.at(-1) / step) - first + 1).fill(0);
  for (const [time, n] of seconds) bars[Math.floor(time / step) - first] += n;
  const label = (i) => new Date((first + i) * step * 1000).toISOString().slice(0, 19).replace("T", " ");
  section(
    `Requests by ${name}, in UTC`,
    bars.map((n, i) => `${number(n)}  ${label(i)} ${"█".repeat(Math.ceil((WIDTH * n) / Math.max(...bars)))}`),
  );
}

function percentile(share) {
  let left = share * [...latencies.values()].reduce((sum, n) => sum + n);
  for (const [millis, n] of [...latencies].sort(([a], [b]) => a - b)) {
    left -= n;
    if (left <= 0) return `${number(millis)}  ms at p${100 * share}`;
  }
}

function section(title, lines) {
  if (lines.length > 0) console.log(["", title, ...lines.map(printable)].join("\n"));
}
const top = (counts, most) =>
  [...counts]
    .sort(([, a], [, b]) => b - a)
    .slice(0, most)
    .map(([key, n]) => `${number(n)}  ${key}`);

try {
  const onProblem = ({ file, message }) => {
    if (total.bad++ < SHOWN) badLines.push(message.replace(`${file}: `, ""));
    return "skip";
  };
  const onWarning = ({ message }) => console.error(printable(message));
  for await (const batch of readBatches(files(path === "-" ? "/dev/stdin" : path), {
    format,
    columns,
    onProblem,
    onWarning,
  })) {
    add(batch);
    if (process.stderr.isTTY) process.stderr.write(`\r${number(total.requests)} requests so far`);
  }
} catch (error) {
  console.error(`\rCannot read ${path}: ${error.message.replace(/\p{C}/gu, "\ufffd")}`);
  process.exitCode = 1;
  // A log that is cut short still has its summary.
  if (total.requests === 0) process.exit();
}
if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");

console.log(
  `${number(total.requests)}  requests\n${number(total.sent)}  bytes sent\n${number(total.bad)}  bad lines`,
);
if (seconds.size > 0) chart();
section("Statuses", top(statuses));
section("Top paths", top(paths, SHOWN));
section("Latency", latencies.size > 0 ? [0.5, 0.9, 0.99, 1].map(percentile) : []);
section("Bad lines", badLines);
if (total.requests === 0 && total.bad > 0) {
  console.error("\nNo line fits the format. Give the server's format string after the file.");
  process.exitCode = 1;
}
