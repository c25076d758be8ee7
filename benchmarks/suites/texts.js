import { readFileSync } from "node:fs";
import * as lib from "byteconv";
import { countWrong, seededSet } from "../data.js";
import { commonLogMillis } from "../dates.js";

export const title = "Times, durations and quoted text";
export const ownTitle = "Parsing one time";
export const about =
  "Every contender is told where each value starts and ends. The JavaScript peers slice one decoded string.";
export const targets = [
  { of: "ours", over: "date", label: "`Date.parse`", headline: "Parsing an RFC 3339 time", each: 6 },
  { of: "ours", over: "go", label: "Go's `time.Parse`", each: 2 },
  { of: "ours", over: "regexp", label: "a RegExp and `Date.UTC`", each: 3 },
  { of: "ours", over: "iso", label: "`toISOString` and a copy", each: 10 },
  { of: "ours", over: "duration", label: "Go's `ParseDuration`", each: 1 },
  { of: "ours", over: "json", label: "decoding, `JSON.parse` and `encodeInto`", each: 2 },
];

const { appendTime, appendUnquoted, parseDuration, parseTime } = lib;
const custom = new lib.TimeLayout("%d/%m/%Y %H:%M:%S");
const LAYOUTS = { rfc3339: lib.Rfc3339, iso: lib.IsoTime, common: lib.CommonLogTime, custom };
const scratch = Buffer.alloc(64);
const written = (append, ...args) => scratch.toString("utf8", 0, append(scratch, 0, ...args));
const instant = (r) => r.int(1.4e12, 1.8e12);
const iso = (r) => new Date(instant(r)).toISOString();
const word = (r) => r.text(r.int(2, 9), "abcdefghijklmnopqrstuvwxyz");
const message = (r) =>
  Array.from({ length: r.int(3, 14) }, () => (r.chance(0.04) ? `"${word(r)}"` : word(r))).join(" ");

export function sets() {
  const recipes = [
    ["no-places", "rfc3339", (r) => `${iso(r).slice(0, 19)}Z`],
    ["3-places", "rfc3339", iso],
    ["9-places", "rfc3339", (r) => iso(r).replace("Z", `${r.text(6)}Z`)],
    ["offsets", "rfc3339", (r) => iso(r).replace("Z", r.pick(["+01:00", "-08:00", "+05:30"]))],
    ["common-log-time", "common", (r) => written(appendTime, instant(r), lib.CommonLogTime, 3600)],
    ["custom-pattern", "custom", (r) => written(appendTime, instant(r), custom)],
    ["appendTime", "write", iso],
    ["durations", "duration", (r) => written(lib.appendDuration, r.int(1, 10 ** r.int(4, 12)))],
    ["unquoting", "quoted", (r) => JSON.stringify(message(r))],
  ];
  return recipes.map(([name, kind, line]) => ({ ...seededSet(name, line), kind }));
}

export function load({ path, kind }) {
  const bytes = readFileSync(path);
  const lines = bytes.toString().trimEnd().split("\n");
  const starts = new Int32Array(lines.length + 1);
  for (const [i, line] of lines.entries()) starts[i + 1] = starts[i] + Buffer.byteLength(line) + 1;
  return { kind, bytes, lines, starts, count: lines.length, size: bytes.length };
}

const toIso = {
  common: (line) => line.replace(":", " "),
  custom: (line) => `${line.replace(/(..).(..).(....) /, "$3-$2-$1T")}Z`,
};
/** Rewrites what `Date.parse` refuses: a comma, a leap second, and an offset of only hours or after a space. */
const plainIso = (line) =>
  line
    .toUpperCase()
    .replace(",", ".")
    .replace(/(:\d\d):60/, "$1:59")
    .replace(/^(.{10}) /, "$1T")
    .replace(/ ?(UTC|GMT|Z)$/, "Z")
    .replace(
      /(T[\d:.]+) ?([+-]\d\d):?(\d\d)?$/,
      (_, clock, hours, minutes = "00") => `${clock}${hours}:${minutes}`,
    );
const SCALES = { h: 36e11, m: 6e10, s: 1e9, ms: 1e6, µs: 1e3, ns: 1 };
const expectedOf = ({ kind, lines }) =>
  lines.map((line) =>
    kind === "duration"
      ? [...line.matchAll(/([\d.]+)(\D+)/g)].reduce(
          (sum, [, number, unit]) => sum + Math.round(number * SCALES[unit]),
          0,
        )
      : Date.parse(toIso[kind]?.(line) ?? plainIso(line)),
  );

const filling = (loop) => (data) => {
  const out = new Float64Array(data.count);
  return { run: () => loop(data, out), wrong: () => countWrong(out, expectedOf(data)) };
};

/** The loop writes each text and a line feed. */
const writing = (loop) => (data) => {
  const dst = Buffer.alloc(data.size);
  const times = Float64Array.from(data.kind === "write" ? expectedOf(data) : []);
  const expected = data.kind === "write" ? data.lines : data.lines.map((line) => JSON.parse(line));
  return { run: () => loop(data, dst, times), wrong: () => countWrong(dst.toString().split("\n"), expected) };
};

const [time, int] = [new lib.TimeResult(), new lib.IntResult()];
const times = filling(({ kind, bytes, starts, count }, out) => {
  const layout = LAYOUTS[kind];
  for (let i = 0; i < count; i++)
    if (parseTime(time, bytes, layout, starts[i], starts[i + 1] - 1) === lib.Ok) out[i] = time.millis;
});
const OURS = {
  duration: filling(({ bytes, starts, count }, out) => {
    for (let i = 0; i < count; i++)
      if (parseDuration(int, bytes, starts[i], starts[i + 1] - 1) === lib.Ok) out[i] = int.value;
  }),
  write: writing(({ count }, dst, values) => {
    for (let i = 0, pos = 0; i < count; i++) {
      pos = appendTime(dst, pos, values[i]);
      dst[pos++] = 10;
    }
  }),
  quoted: writing(({ bytes, starts, count }, dst) => {
    for (let i = 0, pos = 0; i < count; i++) {
      pos = appendUnquoted(dst, pos, bytes, "json", starts[i], starts[i + 1] - 1);
      dst[pos++] = 10;
    }
  }),
};

/** The user's own parser. */
export const withParser = (parse) =>
  filling(({ bytes, starts, count }, out) => {
    for (let i = 0; i < count; i++) out[i] = parse(bytes, starts[i], starts[i + 1] - 1);
  });

const sliced = (convert) =>
  filling(({ bytes, starts, count }, out) => {
    const text = bytes.toString("latin1");
    for (let i = 0; i < count; i++) out[i] = convert(text.slice(starts[i], starts[i + 1] - 1));
  });
const common = (text) =>
  commonLogMillis(/^(\d\d)\/(\w{3})\/(\d{4}):(\d\d):(\d\d):(\d\d) ([+-])(\d\d)(\d\d)$/.exec(text));
function dayFirst(text) {
  const m = /^(\d\d)\/(\d\d)\/(\d{4}) (\d\d):(\d\d):(\d\d)$/.exec(text);
  return Date.UTC(+m[3], m[2] - 1, +m[1], +m[4], +m[5], +m[6]);
}

const isoStrings = writing(({ count }, dst, values) => {
  const date = new Date();
  for (let i = 0, pos = 0; i < count; i++) {
    date.setTime(values[i]);
    pos += dst.write(date.toISOString(), pos, "latin1");
    dst[pos++] = 10;
  }
});

const jsonStrings = writing(({ bytes, starts, count }, dst) => {
  const [encoder, view] = [new TextEncoder(), new Uint8Array(dst.buffer, dst.byteOffset, dst.length)];
  for (let i = 0, pos = 0; i < count; i++) {
    pos += encoder.encodeInto(
      JSON.parse(bytes.toString("utf8", starts[i], starts[i + 1] - 1)),
      view.subarray(pos),
    ).written;
    dst[pos++] = 10;
  }
});

export const contenders = [
  { name: "byteconv", role: "ours", prepare: (data) => (OURS[data.kind] ?? times)(data) },
  { name: "Date.parse", role: "date", kinds: ["rfc3339", "iso"], prepare: sliced(Date.parse) },
  { name: "Go", role: "go", kinds: ["rfc3339"], native: ["go", "time"] },
  {
    name: "RegExp, Date.UTC",
    role: "regexp",
    kinds: ["common", "custom"],
    prepare: (data) => sliced(data.kind === "common" ? common : dayFirst)(data),
  },
  { name: "toISOString", role: "iso", kinds: ["write"], prepare: isoStrings },
  { name: "Go ParseDuration", role: "duration", kinds: ["duration"], native: ["go", "duration"] },
  { name: "JSON.parse", role: "json", kinds: ["quoted"], prepare: jsonStrings },
];
