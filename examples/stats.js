// Streams a file of numbers, one a line, and prints a summary: node examples/stats.js FILE, or - for standard input.

import { createReadStream } from "node:fs";
import { errorMessage, Ok } from "byteconv";
import { activePath, ListResult, parseList } from "byteconv/bulk";

const [LF, CR] = [0x0a, 0x0d];
const SHOWN = 5;
/** Below this, the time is mostly that of starting up. */
const MIN_TIMED_BYTES = 1e6;

const values = new Float64Array(1 << 15);
const result = new ListResult();
const total = { count: 0, min: Infinity, max: -Infinity, sum: 0, bad: 0, lines: 0, bytes: 0, parsing: 0 };
const firstBad = [];

function add(count) {
  let { min, max, sum } = total;
  for (let i = 0; i < count; i++) {
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
    sum += values[i];
  }
  Object.assign(total, { min, max, sum, count: total.count + count });
}

function countLines(bytes, end) {
  let lines = 0;
  for (let i = 0; i < end; i++) if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) lines++;
  return lines;
}

function readLines(bytes) {
  for (let pos = 0; pos < bytes.length; ) {
    const started = performance.now();
    const code = parseList(result, values, bytes, LF, pos);
    total.parsing += performance.now() - started;
    add(result.count);
    pos = result.end;
    if (code === Ok || result.count === values.length) continue; // A full array is no error: carry on.

    const start = pos;
    while (pos < bytes.length && bytes[pos] !== LF && bytes[pos] !== CR) pos++;
    if (total.bad++ >= SHOWN) continue;
    const text = JSON.stringify(bytes.toString("utf8", start, Math.min(pos, start + 40)));
    firstBad.push(`line ${total.lines + countLines(bytes, start) + 1}: ${errorMessage(code)}: ${text}`);
  }
  if (total.bad < SHOWN) total.lines += countLines(bytes, bytes.length);
  total.bytes += bytes.length;
}

/** Passes chunks on, as UTF-8 if they start with the BOM of UTF-16. */
async function* asUtf8(chunks) {
  let decoder;
  let first = true;
  for await (const chunk of chunks) {
    const encoding = first && { fffe: "utf-16le", feff: "utf-16be" }[chunk.toString("hex", 0, 2)];
    if (encoding) decoder = new TextDecoder(encoding);
    first = false;
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
  if (decoder) yield Buffer.from(decoder.decode());
}

async function readAll(chunks) {
  const held = [];
  for await (const chunk of asUtf8(chunks)) {
    // Cut after the last line end. A CR at the very end may be half of one.
    const cut = Math.max(chunk.lastIndexOf(LF), chunk.subarray(0, -1).lastIndexOf(CR)) + 1;
    if (cut > 0) readLines(Buffer.concat([...held.splice(0), chunk.subarray(0, cut)]));
    held.push(chunk.subarray(cut));
  }
  readLines(Buffer.concat(held));
}

const [path = new URL("sample.txt", import.meta.url), ...others] = process.argv.slice(2);
if (others.length > 0 || path === "--help") {
  console.log("Usage: node examples/stats.js FILE, with one number a line. Give - for standard input.");
  process.exit(others.length > 0 ? 2 : 0);
}

const kernel = activePath();
const started = performance.now();
try {
  await readAll(path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 1 << 18 }));
} catch (error) {
  console.error(`Cannot read ${path}: ${error.message}`);
  process.exit(1);
}
const speed = (milliseconds) => `${(total.bytes / 1000 / milliseconds || 0).toFixed(1)} MB/s`;

console.log(`count       ${total.count.toLocaleString("en")}`);
if (total.count > 0) {
  console.log(`minimum     ${total.min}\nmaximum     ${total.max}\nmean        ${total.sum / total.count}`);
}
console.log([`bad lines   ${total.bad.toLocaleString("en")}`, ...firstBad].join("\n  "));
if (total.bytes >= MIN_TIMED_BYTES) {
  console.log(`throughput  ${speed(total.parsing)} parsing, ${speed(performance.now() - started)} in all`);
}
console.log(`path        ${kernel}`);
