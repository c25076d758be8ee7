// Times, durations and quoted text for the tests: generators, and comparisons with Go, `JSON` and `Date`.

import * as lib from "byteconv";
import { bytesOf, same, textOf } from "./calls.js";
import { readChunks } from "./tables.js";

const { ErrRange, ErrSyntax, Ok } = lib;
const [time, int, quoted] = [new lib.TimeResult(), new lib.IntResult(), new lib.QuotedResult()];
const pad = (value, width = 2) => String(value).padStart(width, "0");
const dst = new Uint8Array(4096);

/** Changes, adds or drops one character, half of the time. */
export function damage(random, text, characters) {
  const at = random.int(0, text.length);
  return random.chance(0.5)
    ? text
    : text.slice(0, at) + random.pick([random.pick(characters), ""]) + text.slice(at + random.int(0, 1));
}

/** Calls a parser or a scanner between bytes that it must not read, and copies its result. */
export function read(name, text, ...args) {
  const out = name.endsWith("Time") ? time : /Duration|Clock/.test(name) ? int : quoted;
  const code = lib[name](out, bytesOf(`11${text}11`), ...args, 2, 2 + text.length);
  return { code, ...out, end: out.end - 2, ...(out === int && { value: int.toBigInt() }) };
}

/** The text that a formatter writes, which must need exactly its length, or the negated code. */
export function write(name, ...args) {
  const end = lib[name](dst, 1, ...args);
  if (end < 0) return end;
  const text = textOf(dst.subarray(1, end));
  same(
    [end, end - 1].map((room) => lib[name](dst.subarray(0, room), 1, ...args)),
    [end, -ErrRange],
    [name, text],
  );
  return text;
}

/** Scans each prefix of a text. One must have no `hitEnd`, and all longer ones must give its result. */
export function checkHitEnd(name, text, ...args) {
  let settled;
  for (let length = 0; length <= text.length; length++) {
    const result = read(name, text.slice(0, length), ...args);
    if (settled) same(result, settled, [text, length]);
    else if (!result.hitEnd) settled = result;
  }
  same(settled !== undefined, true, text);
}

export function rfc3339Text(random) {
  const date = `${pad(random.pick([random.int(0, 9999), random.int(1990, 2040)]), 4)}-${pad(random.int(1, 12))}-${pad(random.int(1, 31))}`;
  const fraction = random.chance(0.6) ? `.${random.text(random.int(1, 12))}` : "";
  const zone = random.chance(0.4)
    ? "Z"
    : `${random.pick("+-")}${pad(random.int(0, 23))}:${pad(random.int(0, 59))}`;
  return `${date}T${pad(random.int(0, 23))}:${pad(random.int(0, 59))}:${pad(random.int(0, 59))}${fraction}${zone}`;
}

const UNITS = {
  ns: 1n,
  us: 10n ** 3n,
  "\xc2\xb5s": 10n ** 3n,
  "\xce\xbcs": 10n ** 3n,
  ms: 10n ** 6n,
  s: 10n ** 9n,
  m: 6n * 10n ** 10n,
  h: 36n * 10n ** 11n,
};

export function durationText(random) {
  const part = () =>
    random.text(random.int(0, random.pick([3, 3, 20]))) +
    (random.chance(0.5) ? `.${random.text(random.int(0, random.pick([4, 30])))}` : "") +
    random.pick(Object.keys(UNITS));
  return (
    random.pick(["", "", "-", "+"]) +
    (random.chance(0.02) ? "0" : Array.from({ length: random.pick([1, 1, 3]) }, part).join(""))
  );
}

/** The exact reading, with each part cut to nanoseconds. */
export function exactDuration(text) {
  const part = `(?=\\.?\\d)(\\d*)(?:\\.(\\d*))?(${Object.keys(UNITS).join("|")})`;
  if (!new RegExp(`^[+-]?(0|(${part})+)$`).test(text)) return { code: ErrSyntax, value: 0n };
  let sum = 0n;
  for (const [, whole, fraction = "", unit] of text.matchAll(new RegExp(part, "g")))
    sum += (BigInt(whole + fraction) * UNITS[unit]) / 10n ** BigInt(fraction.length);
  const value = text[0] === "-" ? -sum : sum;
  return BigInt.asIntN(64, value) === value
    ? { code: Ok, value }
    : { code: ErrRange, value: value < 0n ? -(2n ** 63n) : 2n ** 63n - 1n };
}

const PIECES = [
  ..."ab /\x7f\t\r'`",
  "\xc3\xa9",
  "\xf0\x9f\x98\x80",
  "\xef\xbf\xbd",
  "plain words",
  ...'"\\nrtbf'.split("").map((letter) => `\\${letter}`),
  "\\u00e9",
  "\\u0000",
];
const STYLE_PIECES = {
  json: ["\\/", "\\ud83d\\ude00", "\\ud83d", "\\uDE00"],
  go: ["\\a", "\\v", "\\xff", "\\377", "\\U0001F600", "\\'", "\xff", "\xe2\x82"],
};
const DAMAGE = [..."\"'`\\\n\0uUx0489dD", "\xc3", "\x80", "\xed"];

export function literalText(random, style) {
  const quote = style === "json" ? '"' : random.pick('""\'`');
  const body = Array.from({ length: quote === "'" ? 1 : random.int(0, 6) }, () =>
    random.pick(random.pick([PIECES, PIECES, STYLE_PIECES[style]])),
  );
  return damage(random, quote + body.join("") + quote, DAMAGE);
}

const hex = (text) => Array.from(bytesOf(text), (byte) => pad(byte.toString(16))).join("");

/**
 * @param checks Each is a line for Go, and a function that checks its answer.
 * @param ask Gives Go's answer to each of these lines.
 */
function checkAnswers(checks, ask) {
  const answers = ask(checks.map(([line]) => `${line}\n`));
  for (const [i, [, check]] of checks.entries()) check(answers[i]);
}

export function compareTimesWithGo(random, count, ask) {
  const checks = [];
  for (let n = 0; n < count; n++) {
    const text = damage(random, rfc3339Text(random), "0123456789-:TZ+. ");
    checks.push([
      // Go 1.19 refuses some fractions of over nine digits.
      `parseTime ${hex(text.replace(/(\.\d{9})\d+/, "$1"))}`,
      (answer) => {
        const { code, seconds, nanos, offset } = read("parseTime", text, lib.Rfc3339);
        // Go also takes an hour of one digit and any offset, and no leap second.
        if (!/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/.test(text))
          same(code, ErrSyntax, text);
        else if (/[+-](2[4-9]|[3-9]\d):\d\d$|:[6-9]\d$/.test(text)) same(code, ErrRange, text);
        else if (!text.includes(":60"))
          same(
            code === Ok ? `true ${seconds} ${nanos} ${offset}` : code,
            answer.startsWith("true") ? answer : ErrRange,
            text,
          );
      },
    ]);
    const instant = {
      seconds: random.int(-6e10, 25e10),
      nanos: random.int(0, 999) * random.pick([0, 1, 1e3, 1e6]),
    };
    const offset = random.pick([0, 60 * random.int(-1439, 1439)]);
    checks.push([
      `appendTime ${instant.seconds} ${instant.nanos} ${offset}`,
      (answer) => same(write("appendTime", instant, lib.Rfc3339, offset), answer),
    ]);

    const duration = damage(random, durationText(random), "0.-smh \xc2");
    checks.push([
      `parseDuration ${hex(duration)}`,
      (answer) => {
        const { code, value } = read("parseDuration", duration);
        same({ code, value }, exactDuration(duration), duration);
        const [isOk, theirs] = answer.split(" ");
        // Go rounds each fraction through a float.
        const slack = BigInt(duration.split(".").length - 1);
        same(
          isOk === "true" && BigInt(theirs) - value <= slack && value - BigInt(theirs) <= slack,
          code === Ok,
          [duration, answer],
        );
      },
    ]);
    const nanoseconds =
      ((BigInt.asIntN(64, random.bits(64)) >> BigInt(random.int(0, 63))) / 1000000n) *
      BigInt(random.pick([1, 1e3, 1e6]));
    checks.push([
      `appendDuration ${nanoseconds}`,
      (answer) => same(write("appendDuration", nanoseconds), answer),
    ]);
  }
  checkAnswers(checks, ask);
}

export function compareQuotesWithGo(random, count, ask) {
  const checks = [];
  for (let n = 0; n < count; n++) {
    const literal = literalText(random, "go");
    checks.push([
      `appendQuoted ${hex(literal)}`,
      (answer) => same(write("appendQuoted", bytesOf(literal), "go"), answer),
    ]);
    checks.push([
      `scanQuoted ${hex(literal)}`,
      (answer) => {
        const { code, end, hasEscapes } = read("scanQuoted", literal, "go");
        const value = code === Ok ? write("appendUnquoted", bytesOf(literal), "go", 0, end) : "";
        same(`${code === Ok} ${end} ${hex(value)}`, answer, literal);
        if (code === Ok) same(hasEscapes, value !== literal.slice(1, end - 1), literal);
        if (code !== Ok || end < literal.length)
          same(write("appendUnquoted", bytesOf(literal), "go"), -ErrSyntax, literal);
      },
    ]);
  }
  checkAnswers(checks, ask);
}

export function compareTextsWithGo(random, count, ask) {
  compareTimesWithGo(random, count, ask);
  compareQuotesWithGo(random, count, ask);
}

const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** `convert` of the text as UTF-8, or `-ErrSyntax` if that or the decoding throws. */
function asUtf8(text, convert) {
  try {
    return textOf(new TextEncoder().encode(convert(strict.decode(bytesOf(text)))));
  } catch {
    return -ErrSyntax;
  }
}

export function checkJsonStrings(random, count) {
  for (let n = 0; n < count; n++) {
    const text = literalText(random, "json");
    const expected = /^".*"$/s.test(text) ? asUtf8(text, JSON.parse) : -ErrSyntax;
    same(write("appendUnquoted", bytesOf(text), "json"), expected, text);
    const { code, end } = read("scanQuoted", text, "json");
    same(code === Ok && end === text.length, expected !== -ErrSyntax, text);
    same(write("appendQuoted", bytesOf(text), "json"), asUtf8(text, JSON.stringify), text);
  }
}

/** Random spellings, some damaged, must read alike on every path. */
export function checkTimeColumns(paths, random) {
  const spellings = [
    (text) => text,
    (text) => text.replace("T", " ").replace(/Z|[+-]..:..$/, random.pick(["", "", "+02", "-0330", " UTC"])),
    (text) => text.slice(0, random.pick([10, 16, 19])),
    (text) =>
      text
        .slice(0, random.pick([10, 19, 99]))
        .replace(/(....)-(..)-(..)/, random.pick(["$1/$2/$3", "$3.$2.$1"])),
    (text) =>
      `${text.slice(8, 10)}/${random.pick(["Feb", "may", "DEC"])}/${text.slice(0, 4)}:${text.slice(11, 19)} ${random.pick(["+0000", "-0730"])}`,
    () => `${random.int(-2e9, 2e9)}${random.pick(["", ".5", ".0000000005", "e1"])}`,
    () => random.pick(["", "NA"]),
  ];
  const [usual, other] = [random.pick(spellings), random.pick(spellings)];
  const cell = () => {
    const text = (random.chance(0.8) ? usual : other)(rfc3339Text(random));
    return random.chance(0.2) ? damage(random, text, "01369-:/.TZ+ ") : text;
  };
  const duration = () =>
    damage(
      random,
      random.pick([
        durationText(random),
        `${random.int(-99, 999)}:${random.int(10, 60)}:07.5`,
        `${random.int(0, 9999) / 100}${random.pick(["", "ms", "s"])}`,
      ]),
      "0.sm",
    );
  const text = Array.from(
    { length: 300 },
    () => `${cell()};${duration()};k${random.int(0, 40)}${"-".repeat(random.pick([0, 14, 40]))}\n`,
  ).join("");
  const columns = {
    a: {
      type: random.pick(["time", "time64"]),
      from: 0,
      zone: random.pick([undefined, "-03:30", "Europe/Berlin"]),
      unit: random.pick([undefined, undefined, "s", "us"]),
      layout: random.pick([undefined, undefined, lib.Rfc3339, lib.IsoTime, lib.CommonLogTime, lib.SqlTime]),
    },
    c: { type: "category", from: 2, missing: random.pick([undefined, ["K1"]]) },
    b: { type: random.pick(["duration", "duration64"]), from: 1, unit: random.pick([undefined, "ms"]) },
  };
  const options = { columns, delimiter: ";", answer: random.pick(["skip", "missing"]) };
  const [first, ...others] = [
    ...paths.map((bulk) => readChunks(bulk, bytesOf(text), options)),
    readChunks(paths[0], bytesOf(text), options, () => 9),
  ];
  for (const result of others)
    for (const key of ["problems", "rows"])
      for (const [i, item] of [...first[key], undefined].entries()) same(result[key][i], item, options);
}
