// Measures the heap bytes that each function allocates once warm. It runs in Node and in Chromium.
// All the cases share one process, so the engine has seen every kind of argument, as in a real program.

import * as lib from "byteconv";
import * as bulk from "byteconv/bulk";
import { bytesOf } from "./calls.js";
import { ARRAYS } from "./lists.js";

const { atoi, parseInt, parseUint, parseFloat, parseBool, parseComplex, parseFixed } = lib;
const { scanInt, scanUint, scanFloat, scanFixed } = lib;
const { appendInt, appendFixed, appendFloat, appendComplex, appendBool } = lib;
const [n, x, b, z] = [
  new lib.IntResult(),
  new lib.FloatResult(),
  new lib.BoolResult(),
  new lib.ComplexResult(),
];
const base62 = lib.Alphabet.ofBase(62);
const [dst, tiny] = [new Uint8Array(1 << 20), new Uint8Array(1)];

/** In a round, `run(i)` is called `calls` times, and handles `each` values a time. */
const cases = new Map();
const add = (name, run, { calls = 10000, each = 1, limit = 1 } = {}) =>
  cases.set(name, { run, calls, each, limit });

const INTS = {
  fast: ["7", "-123", "1700000000000", "-1700000000000000001", "4294967295"],
  slow: ["+5", "9223372036854775807", "-9223372036854775808", `${"0".repeat(300)}1`, "0x_ff"],
  error: ["", "1x", "-", "28000000000000000000", "9".repeat(300)],
};
const FLOATS = {
  fast: ["0", "-12.5", "0.30000000000000004", "1.15e200", "65.613616999999977"],
  slow: [
    "5e-324",
    "9007199254740993",
    `9007199254740993.${"0".repeat(200)}1`,
    "33554434.000000001",
    "0x1.8p-1074",
    "1_0",
    "nan",
  ],
  error: ["", "1e", "1e999", "-.", "0x1", "infinit"],
};

function parserCases(path) {
  const cycle = (texts) => {
    const inputs = texts.map(bytesOf);
    return (i) => inputs[i % inputs.length];
  };
  const [int, float] = [cycle(INTS[path]), cycle(FLOATS[path])];
  const complex = cycle(FLOATS[path].map((text) => `(${text}-${text}i)`));
  const fixed = cycle(INTS[path].map((text) => `${text.slice(0, -2)}.${text.slice(-2)}`));
  const bool = cycle({ fast: ["1", "f"], slow: ["TRUE", "False"], error: ["tRUE", ""] }[path]);
  const base = (i) => (path === "fast" ? 10 : i & 1 ? base62 : i % 38);
  const bits = (i) => (path === "fast" ? 64 : i % 66);
  add(`atoi, ${path}`, (i) => atoi(n, int(i)));
  add(`parseInt, ${path}`, (i) => parseInt(n, int(i), base(i), bits(i)));
  add(`parseUint, ${path}`, (i) => parseUint(n, int(i), base(i), bits(i)));
  add(`scanInt, ${path}`, (i) => scanInt(n, int(i), base(i), bits(i)));
  add(`scanUint, ${path}`, (i) => scanUint(n, int(i), base(i), bits(i)));
  add(`parseFixed, ${path}`, (i) => parseFixed(n, fixed(i), i % 20));
  add(`scanFixed, ${path}`, (i) => scanFixed(n, fixed(i), i % 20));
  add(`parseFloat, ${path}`, (i) => parseFloat(x, float(i), i & 8 ? 32 : 64));
  add(`scanFloat, ${path}`, (i) => scanFloat(x, float(i), i & 8 ? 32 : 64));
  add(`parseComplex, ${path}`, (i) => parseComplex(z, complex(i), i & 8 ? 64 : 128));
  add(`parseBool, ${path}`, (i) => parseBool(b, bool(i)));
}

function formatterCases() {
  const integers = Float64Array.of(0, -7, 2 ** 30, 2 ** 31, -(2 ** 53), 1700000000000, 2 ** 64, 0.5);
  const doubles = Float64Array.of(
    0.1,
    -65.61361699999998,
    0.625,
    5e-324,
    1e23,
    2 ** 40,
    -0,
    NaN,
    Infinity,
    1.7e308,
    2 ** -44,
  );
  const halves = INTS.fast.concat(INTS.slow).map((text) => {
    const result = new lib.IntResult();
    atoi(result, bytesOf(text));
    return result;
  });
  const bigints = [1n, -(2n ** 63n), 2n ** 64n - 1n, 2n ** 64n];
  const formats = ["js", "b", "e", "E", "f", "g", "G", "x", "X"];
  const size = (i) => (i & 16 ? 32 : 64);
  add("appendInt, doubles", (i) => appendInt(dst, 0, integers[i & 7]));
  add("appendInt, halves", (i) => appendInt(dst, 0, halves[i % 10]));
  add("appendInt, bigints", (i) => appendInt(dst, 0, bigints[i & 3]));
  add("appendInt, other bases", (i) => appendInt(dst, 0, halves[i % 10], i & 1 ? base62 : i % 37));
  add("appendInt, no room", (i) => appendInt(tiny, i & 1, integers[i & 7]));
  add("appendFixed, doubles", (i) => appendFixed(dst, 0, integers[i & 7], i % 21));
  add("appendFixed, halves", (i) => appendFixed(dst, 0, halves[i % 10], i % 21));
  add("appendFixed, fewest places", (i) => appendFixed(dst, 0, integers[i & 7], i % 21, i & 3));
  add("appendFloat, shortest", (i) => appendFloat(dst, 0, doubles[i % 11]));
  add("appendFloat, every format", (i) =>
    appendFloat(dst, 0, doubles[i % 11], formats[i % 9], (i % 23) - 1, size(i)),
  );
  add("appendFloat, long precisions", (i) => appendFloat(dst, 0, doubles[i % 11], formats[i % 9], 800), {
    calls: 3000,
  });
  add("appendFloat, no room", (i) => appendFloat(tiny, 0, doubles[i % 11], formats[i % 9], i & 1 ? 1e9 : -1));
  add("appendComplex", (i) =>
    appendComplex(dst, 0, doubles[i % 11], doubles[i % 7], formats[i % 9], -1, 2 * size(i)),
  );
  add("appendBool", (i) => appendBool(i & 2 ? tiny : dst, 0, (i & 1) === 1));
  add("a record of several numbers", (i) => {
    let pos = appendInt(dst, 0, integers[i & 3]);
    pos = appendFloat(dst, pos, doubles[i % 11]);
    pos = appendFloat(dst, pos, doubles[i % 7], "f", 2);
    pos = appendComplex(dst, pos, doubles[i % 3], doubles[i % 5]);
    pos = appendComplex(dst, pos, doubles[i % 5], doubles[i % 3]);
    pos = appendInt(dst, pos, integers[i % 5]);
    pos = appendFixed(dst, pos, integers[i % 5], 2);
    return appendFixed(dst, pos, integers[i % 6], 3);
  });
}

function textCases() {
  const [time, quoted] = [new lib.TimeResult(), new lib.QuotedResult()];
  const cycle = (...texts) => {
    const inputs = texts.map(bytesOf);
    return (i) => inputs[i % inputs.length];
  };
  const syslog = new lib.TimeLayout("%b %e %I:%M:%S.%f %p", { near: 1.7e12 });
  const layouts = [lib.Rfc3339, lib.IsoTime, lib.CommonLogTime, lib.HttpTime, syslog];
  const times = cycle(
    "9999-02-28T10:00:00.123456789+02:00",
    "0001-01-31 10:00 UTC",
    "17/May/2015:10:05:03 -0700",
    "Sun, 06 Nov 1994 08:49:37 GMT",
    "March  5 1:02:03.4 pm",
    "2023-02-29T10:00:00Z",
    "2024-0",
  );
  const durations = cycle(
    "1.5ms",
    "-2562047h47m16.854775808s",
    "0.33333333333333333333h",
    "9999999h",
    "12\xc2\xb5s",
    "1month",
  );
  const literals = cycle(
    '"a \\"b\\" \\ud83d\\ude00 caf\xc3\xa9"',
    "`raw\r`",
    "'\\xff'",
    '"\xff\\U0001F600"',
    '"open',
  );
  const numbers = Float64Array.of(1700000000123.5, -62167219200000, NaN, 3e15, 2 ** 62, 1500, 0);
  const style = (i) => (i & 1 ? "json" : "go");
  add("parseTime", (i) => lib.parseTime(time, times(i), layouts[i % 5]));
  add("scanTime", (i) => lib.scanTime(time, times(i), layouts[i % 5]));
  add("appendTime, doubles", (i) => lib.appendTime(dst, 0, numbers[i % 7], layouts[i % 5], i & 1 ? 0 : 3600));
  add(
    "appendTime, results",
    (i) => lib.parseTime(time, times(i), lib.IsoTime) + lib.appendTime(dst, 0, time, layouts[i % 5]),
  );
  const sqlTimes = cycle(
    "2024-01-31 10:00:00.123456+05:21:10",
    "294276-12-31 23:59:59Z",
    "4713-01-01 BC",
    "-infinity",
    "0000-00-00 00:00:00",
    "2024-01-31 10:00:00+0",
    "2024-0",
  );
  const clocks = cycle("-838:59:59.5", "2562047:47:16.854775807", "99999999:00:00", "09:60:00", "9:3");
  const fix = new lib.TimeLayout("%Y%m%d-%T%.f");
  const fixTimes = cycle("20240131-10:00:00", "20240131-10:00:00.25", "20240131-10:00:00.");
  add("parseTime, SqlTime", (i) => lib.parseTime(time, sqlTimes(i), lib.SqlTime));
  add("appendTime, SqlTime", (i) => {
    lib.scanTime(time, sqlTimes(i), lib.SqlTime);
    return lib.appendTime(dst, lib.appendTime(dst, 0, time, lib.SqlTime, 19270), numbers[i % 7], lib.SqlTime);
  });
  add("appendTime, %.f", (i) => lib.parseTime(time, fixTimes(i), fix) + lib.appendTime(dst, 0, time, fix));
  add("parseClock", (i) => lib.parseClock(n, clocks(i)));
  add("scanClock", (i) => lib.scanClock(n, clocks(i)));
  add("appendClock", (i) => lib.appendClock(dst, lib.appendClock(dst, 0, n), numbers[i % 7]));
  add("parseDuration", (i) => lib.parseDuration(n, durations(i)));
  add("appendDuration", (i) => lib.appendDuration(dst, lib.appendDuration(dst, 0, n), numbers[i % 7]));
  add("scanQuoted", (i) => lib.scanQuoted(quoted, literals(i), style(i)));
  add("appendUnquoted", (i) => lib.appendUnquoted(i & 2 ? tiny : dst, 0, literals(i), style(i)));
  add("appendQuoted", (i) => lib.appendQuoted(i & 2 ? tiny : dst, 0, literals(i), style(i)));
}

function decoderCases() {
  const chunks = ["a\r\nbc", "d\n\ne", "x".repeat(100), "\n"].map(bytesOf);
  const lines = new lib.LineSplitter({ maxLineLength: 50 });
  add("LineSplitter", (i) => {
    lines.push(chunks[i & 3]);
    while (lines.next());
  });
  const frames = new lib.LineSplitter({ maxLineLength: 50 });
  add("LineSplitter, counts and terminators", (i) => {
    frames.push(chunks[i & 3]);
    for (let k = i; k % 3 === 0 ? frames.next(0x64) : frames.take(k % 60); k++);
    frames.take(-1);
  });
  const [longFrames, longChunk] = [new lib.LineSplitter(), new Uint8Array(1000)];
  add("LineSplitter, long frames", () => {
    longFrames.push(longChunk);
    while (longFrames.take(700));
  });
  const replies = [":1\r\n:17000000", "00000\r\n$5\r\nhel", "lo\r\n,2.5\r", "\n+a b\r\n#ab"].map(bytesOf);
  const [reader, sum, x] = [new lib.ByteReader(), new Float64Array(1), new lib.FloatResult()];
  add("ByteReader", (i) => {
    reader.push(replies[i & 3]);
    while (reader.next()) {
      if (reader.skip("#")) reader.takeUpTo(2);
      else {
        if (reader.skip(":")) sum[0] += reader.int();
        else if (reader.skip("$")) reader.take(reader.int() + 2);
        else if (reader.byte() === 0x2b) reader.until("\r\n");
        else reader.accept(lib.scanFloat(x, reader.bytes, 64, reader.pos, reader.limit), x);
        reader.crlf();
      }
    }
    if (reader.code !== lib.Ok) throw new Error("the replies are bad");
  });
  const datagram = new lib.ByteReader();
  add("ByteReader, reset", (i) => {
    datagram.reset(replies[i & 3], 1);
    while (datagram.next()) datagram.int();
  });
  const words = ["35=D", "café €", "😀\ud800", ""];
  add("appendText", (i) => lib.appendText(i & 4 ? tiny : dst, 0, words[i & 3]));
  add("appendBytes", (i) =>
    lib.appendBytes(i & 4 ? tiny : dst, i & 1, i & 8 ? dst : chunks[i & 3], 0, i % 7),
  );
  const keys = new lib.Interner({ maxEntries: 3 });
  add("Interner", (i) => {
    keys.text(keys.intern(chunks[i & 3], 0, i % 101 === 0 ? 200 : undefined));
    keys.find(chunks[2], i & 63);
  });
  const cleared = new lib.Interner();
  add("Interner, cleared", (i) => (i % 50 === 0 ? cleared.clear() : cleared.intern(chunks[2], i & 63)));
  add("findByte", (i) => lib.findByte(chunks[i & 3], 0x0a, i & 1));
  const ids = Float64Array.of(7, -(2 ** 40), 2 ** 63);
  add("appendInt, padded", (i) => appendInt(dst, 0, ids[i % 3], i & 1 ? 16 : 10, i % 30));
  const [zone, time] = [new lib.TimeZone("Europe/Berlin"), new lib.TimeResult()];
  const times = ["2024-03-31 02:30", "2084-07-01 00:00:00.5", "1880-01-01", "2024-01-01 00:00Z"].map(bytesOf);
  const late = bytesOf("2050-07-01 12:00");
  add("TimeZone, on one day", () => {
    lib.parseTime(time, late, lib.IsoTime);
    zone.resolve(time);
    lib.appendTime(dst, 0, time, lib.IsoTime, zone.offsetAt(time.seconds));
  });
  add("TimeZone", (i) => {
    lib.parseTime(time, times[i & 3], lib.IsoTime);
    zone.resolve(time);
    lib.appendTime(dst, 0, time, lib.IsoTime, zone.offsetAt(time.seconds));
  });
}

/** A reader that is given the same two lines again and again, in chunks of several sizes. */
function readerCases(name, options, header, twoLines) {
  const count = 20000;
  for (const size of [100, 1000, 1 << 20]) {
    const reader = new bulk.ColumnReader({ ...options, onBatch() {} });
    reader.write(bytesOf(header));
    const bytes = bytesOf(twoLines.repeat(count / 2));
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      bytes.subarray(i * size, (i + 1) * size),
    );
    const write = (i) => {
      if (reader.write(chunks[i]) !== lib.Ok) throw new Error(reader.problem.message);
    };
    add(`ColumnReader, ${name} in chunks of ${size}`, write, {
      calls: chunks.length,
      each: count / chunks.length,
    });
  }
}

function bulkCases() {
  const count = 20000;
  const out = new bulk.ListResult();
  const samples = {
    int8: "-100",
    uint8: "200",
    int16: "-30000",
    uint16: "60000",
    int32: "-2000000000",
    uint32: "4000000000",
  };
  Object.assign(samples, { int64: "-9000000000000000000", uint64: "18446744073709551615", bool: "true" });
  Object.assign(samples, { float32: "33554434.000000001", float64: "0.30000000000000004" });
  for (const [type, sample] of Object.entries(samples)) {
    const values = new ARRAYS[type](count);
    const bytes = bytesOf(`${sample}, 1\n`.repeat(count / 2));
    const [parse, append] =
      type === "bool" ? [bulk.parseBoolList, bulk.appendBoolList] : [bulk.parseList, bulk.appendList];
    const whole = { calls: 4, each: count, limit: 0.5 };
    add(`parseList, ${type}`, () => parse(out, values, bytes, 0x2c), whole);
    add(`parseList, ten of ${type}`, () => parse(out, values, bytes, 0x2c, 0, 5 * (sample.length + 4)), {
      calls: 2000,
      each: 10,
      limit: 0.5,
    });
    add(`appendList, ${type}`, () => append(dst, 0, values), whole);
  }

  const columns = {
    a: "int64",
    b: "float64",
    c: { type: "fixed", scale: 2 },
    d: "text",
    e: "bool",
    f: "uint32",
    g: "float32",
  };
  const rows =
    '1700000000000000001,0.1,19.99,"caf\xc3\xa9, ""x""",t,4000000000,1.5\r\n-7,NA,"1", a"b,,+12.0,5e-45\n';
  const header = `${Object.keys(columns)}\n`;
  readerCases("ordinary rows", { columns }, header, "1,2.5,3,text,f,4,5\n".repeat(2));
  readerCases("odd rows", { columns }, header, rows);
  const times = {
    a: { type: "time", zone: "Europe/Berlin" },
    b: { type: "time64", unit: "s" },
    c: "duration",
    d: "category",
  };
  readerCases(
    "times",
    { columns: times },
    "a,b,c,d\n",
    "2024-03-31 02:30:00.5,1700000000.25,1.5ms,GET\n31 Jan 2024 3:04 PM,1.7e9,1h2m,POST\n",
  );
  const keys = { status: "uint16", msg: "text" };
  readerCases(
    "JSON Lines",
    { format: "jsonl", columns: keys },
    "",
    '{"status":200,"a":[{}],"msg":"a\\n"}\n {"msg":1,"msg":"\xff"}\n',
  );
  readerCases("logfmt", { format: "logfmt", columns: keys }, "", 'status=200 msg="a\\n"\n"k"=1 msg\n');
  const entries = {
    format: { pattern: "<time> <status> <msg>" },
    multiline: true,
    columns: { time: "time", ...keys, all: "line" },
  };
  readerCases("entries", entries, "", "Mar  1 09:00:00 200 a\r\n at b\n2026-03-01 09:00:00,5 200 \xff\n");
  const syslog = {
    format: "syslog",
    message: "logfmt",
    columns: { time: "time", severity: "uint8", ...keys },
  };
  readerCases("syslog", syslog, "", "Mar  1 09:00:00 h a[1]: status=1 msg=a\n<1>1 - h a - - - msg=b\n");
  const cri = (text) => `2026-03-01T09:00:00Z stdout ${text}\n`;
  readerCases(
    "CRI",
    { format: "cri", message: "jsonl", columns: keys },
    "",
    cri('F {"status":1}') + cri('P {"msg"') + cri('F :"a"}'),
  );
  const docker = (log) => `${JSON.stringify({ log })}\n`;
  readerCases(
    "Docker",
    { format: "docker", message: "logfmt", columns: keys },
    "",
    docker("status=1\n") + docker("msg") + docker("=a\n"),
  );
  const format = { nginx: '$remote_user [$time_local] "$request" $upstream_response_time' };
  const fields = { time_local: "time", request_uri: "text", upstream_response_time: "duration" };
  const start = '[17/May/2015:10:05:03 +0000] "GET /\\xc3\\xa9 HTTP/1.1"';
  readerCases(
    "an access log",
    { format, columns: fields },
    "",
    `- ${start} 0.001\na b ${start} 0.001, 0.002\n`,
  );
}

const CONTROL = "a control that allocates";
const kept = [];
const MAX_ROUNDS = 60;

/** `{ name, bytes, limit }` for each case, in its first round under the limit or else its best. */
export async function measureAllocation(heapUsed, parsersOnly = false) {
  for (const path of ["fast", "slow", "error"]) parserCases(path);
  if (!parsersOnly) {
    formatterCases();
    textCases();
    decoderCases();
    bulkCases();
  }
  add(CONTROL, (i) => {
    kept[0] = { i };
  });

  const results = [];
  for (const [name, { run, calls, each, limit }] of cases) {
    let bytes = Infinity;
    for (let round = 0; round < (name === CONTROL ? 10 : MAX_ROUNDS) && bytes >= limit; round++) {
      // The optimiser works on another thread. The collection leaves room for a whole round.
      await new Promise((resolve) => setTimeout(resolve, round));
      globalThis.gc({ type: "minor" });
      const before = heapUsed();
      for (let i = 0; i < calls; i++) run(i);
      const grown = heapUsed() - before;
      if (grown >= 0) bytes = Math.min(bytes, grown / (calls * each));
    }
    results.push({ name, bytes, limit });
  }
  return results;
}

/** The V8 flags that `measureAllocation` needs. */
export const FLAGS = ["--expose-gc", "--min-semi-space-size=64", "--max-semi-space-size=64"];

/** With these, what the optimiser inlines does not depend on how busy the machine is. */
export const NODE_FLAGS = [...FLAGS, "--no-concurrent-recompilation", "--no-concurrent-osr"];

/** What is wrong with the results: each case over its limit, and a control under it. */
export function faultsIn(results) {
  const faults = results.filter(({ name, bytes, limit }) => (name === CONTROL) === bytes < limit);
  return results.some(({ name }) => name === CONTROL) ? faults : ["there is no control"];
}
