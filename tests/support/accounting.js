// Two properties of a conversion, which know no format: no character is lost with no word, and no two texts become
// one value.

import { readFileSync } from "node:fs";
import { same } from "./calls.js";
import { converted } from "./convert.js";

const SAMPLES = JSON.parse(readFileSync(new URL("../cases/log-samples.json", import.meta.url), "utf8"));
const [DIGITS, LOWER] = ["0123456789", "abcdefghijklmnopqrstuvwxyz"];
const DELIMITERS = [",", ";", "\t", "|"];

const many = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const two = (random, min, max) => `${random.int(min, max)}`.padStart(2, "0");
const word = (random) => random.text(random.int(3, 7), LOWER);
const words = (random) => many(random.int(1, 4), () => word(random)).join(" ");
const day = (random) => `202${random.int(0, 5)}-${two(random, 1, 12)}-${two(random, 1, 28)}`;
const clock = (random) => `${two(random, 0, 23)}:${two(random, 0, 59)}:${two(random, 0, 59)}`;
const cellFor = (delimiter, text) => (text.includes(delimiter) ? `"${text}"` : text);

const VALUES = [
  word,
  words,
  (random) => `${random.int(-99, 99999)}`,
  (random) => (random.unit() * 1000).toFixed(random.int(1, 3)),
  (random) => (random.unit() * 1000).toFixed(2).replace(".", ","),
  day,
  (random) => `${day(random)} ${clock(random)}`,
  (random) => `${day(random)}T${clock(random)}.${random.text(6)}${random.pick(["Z", "+02:00"])}`,
  (random) => many(4, () => random.int(1, 250)).join("."),
];

function table(random) {
  const delimiter = random.pick(DELIMITERS);
  const makers = many(random.int(2, 5), () => random.pick(VALUES));
  const lineOf = (cells) => cells.map((cell) => cellFor(delimiter, cell)).join(delimiter);
  const lines = many(random.int(4, 8), () => lineOf(makers.map((make) => make(random))));
  const insert = (chance, at, line) => random.chance(chance) && lines.splice(at, 0, line);
  insert(0.15, 2, `# ${words(random)}`);
  insert(0.15, 3, lineOf(makers.map(() => "")));
  insert(0.1, 3, `${lines[0]}${delimiter}${word(random)}`);
  insert(0.15, Infinity, `Total ${random.int(1, 999)}`);
  insert(0.8, 0, lineOf(makers.map(() => word(random))));
  insert(0.25, 0, `Report ${words(random)}`);
  insert(0.25, 0, `# ${words(random)}`);
  return lines;
}

function pairsOf(random, keys) {
  const pairs = keys.filter(() => random.chance(0.9)).map(([key, make]) => [key, make(random)]);
  return [["id", `${random.int(1, 999)}`], ...pairs, ...(random.chance(0.1) ? [["id", word(random)]] : [])];
}

const keysOf = (random) => many(random.int(1, 4), () => [word(random), random.pick(VALUES)]);
const jsonOf = (random, keys) =>
  `{${pairsOf(random, keys).map(([key, text]) => {
    const value = /^-?[1-9]\d*(\.\d+)?$/.test(text) ? text : JSON.stringify(text);
    return `"${key}":${key.length === 3 ? `{"in":${value}}` : key.length === 4 ? `[${value}]` : value}`;
  })}}`;
const logfmtOf = (random, keys) =>
  pairsOf(random, keys)
    .map(([key, text]) => `${key}=${text.includes(" ") && random.chance(0.9) ? `"${text}"` : text}`)
    .join(" ");

function document(random) {
  const keys = keysOf(random);
  const records = many(4, (n) => `  ${jsonOf(random, keys)}${n < 3 ? "," : ""}`);
  return random.chance(0.5) ? ["[", ...records, "]"] : [`{"${word(random)}":1,"items":[`, ...records, "]}"];
}

const MESSAGES = [(random) => `${words(random)} ${random.int(1, 999)}`, jsonOf, logfmtOf];
const level = (random) => random.pick(["INFO", "WARN", "ERROR"]);
const LINES = [
  (_, message) => message,
  (random, message) => `${day(random)} ${clock(random)},${random.text(3)} ${level(random)} ${message}`,
  (random, message) => `[${day(random)}T${clock(random)}Z] [${level(random)}] ${message}`,
  (random, message) =>
    `Mar ${random.int(10, 28)} ${clock(random)} web${random.int(1, 9)} app[${random.int(1, 999)}]: ${message}`,
  (random, message) =>
    `<${random.int(1, 99)}>1 ${day(random)}T${clock(random)}Z web app 7 ID4 [a@1 b="${word(random)}"] ${message}`,
  (random, message) => `${day(random)}T${clock(random)}.${random.text(9)}Z stdout F ${message}`,
  (random, message) =>
    JSON.stringify({ log: `${message}\n`, stream: "stdout", time: `${day(random)}T${clock(random)}Z` }),
  (random, message) => `web-1  | ${day(random)} ${clock(random)} ${message}`,
  (random) =>
    `192.0.2.${random.int(1, 99)} - ${word(random)} [01/Mar/2026:${clock(random)} +0100] "GET /${word(random)} HTTP/1.1" 200 ${random.int(1, 999)} "-" "${words(random)}"${random.chance(0.3) ? " 0.25" : ""}`,
];

function log(random) {
  const [keys, lineOf, messageOf] = [keysOf(random), random.pick(LINES), random.pick(MESSAGES)];
  const lines = many(6, () => lineOf(random, messageOf(random, keys)));
  if (random.chance(0.4)) lines.splice(2, 0, `ValueError: ${words(random)}`, `    at ${word(random)}:12`);
  if (random.chance(0.2)) lines.unshift(`Starting ${words(random)}`);
  return lines;
}

const sample = (random) =>
  random.pick([...Object.values(SAMPLES.named), ...SAMPLES.stock.map(({ samples }) => samples)]);

/** The words of a format that stand for no value. */
const FIXED_WORDS = /^#(Version|Fields|Software|Date):.*/;
/** The notes that count lines, or values in them, that are not in the output. */
const COUNTING = ["left-out", "repeated-key", "skipped", "beside-records"];

/** Changes letters and digits of a random input, one at a time, and returns how many. */
export async function checkTracer(random, tries = 12) {
  const lines = random.pick([table, table, document, log, log, log, sample])(random);
  const options = {
    format: random.pick([undefined, "auto"]),
    badLines: random.pick(["stop", "keep", "skip"]),
  };
  const outcomeOf = (some) =>
    converted(Buffer.from(`${some.join("\n")}\n`), options).catch((error) => {
      if (error.name !== "ColumnError") throw error;
    });
  const first = await outcomeOf(lines);
  if (!first) return 0;
  const counted = first.notes.reduce(
    (sum, { kind, count }) => sum + (COUNTING.includes(kind) ? count : 0),
    0,
  );
  const unseen = new Map();
  for (let n = 0; n < tries; n++) {
    const row = n < lines.length ? n : random.int(0, lines.length - 1);
    const places = [...lines[row].replace(FIXED_WORDS, "").matchAll(/[a-z\d]/gi)];
    if (places.length === 0) continue;
    const { 0: old, index } = random.pick(places);
    const others = /\d/.test(old) ? DIGITS : /[a-z]/.test(old) ? LOWER : LOWER.toUpperCase();
    const line =
      lines[row].slice(0, index) + random.pick(others.replace(old, "")) + lines[row].slice(index + 1);
    const changed = await outcomeOf(lines.with(row, line));
    const isSeen = !changed || changed.text !== first.text || changed.notes.length > first.notes.length;
    if (!isSeen) unseen.set(row, `at ${index}: ${line}`);
  }
  same(unseen.size > counted ? [...unseen.values()] : [], [], { lines, options, notes: first.notes });
  return tries;
}

/** Few digits, so that texts which differ only in their marks are common. */
const few = (random, min, max = min) => random.text(random.int(min, max), "011");
const groups = (mark, min, max) => (random) => many(random.int(min, max), () => few(random, 1, 3)).join(mark);
const CELLS = [
  (random) => `${random.int(0, 12)}`,
  (random) => `1${few(random, 0, 6)}`,
  (random) => few(random, 1, 4),
  (random) => `${random.pick(["", "+", "-"])}${few(random, 1, 2)}`,
  (random) => `1${few(random, 0, 1)}${random.pick(["e", "E"])}${few(random, 1, 2)}`,
  (random) => `1${few(random, 0, 2)}${random.pick([".", ",", " ", "'"])}${few(random, 3)}`,
  (random) => `1${random.pick([".", ","])}${few(random, 3)}${random.pick([".", ","])}${few(random, 1, 3)}`,
  ...[".", ",", " ", "-", "/", ":"].flatMap((mark) => [groups(mark, 2, 2), groups(mark, 2, 4)]),
  (random) => many(4, (n) => `1${few(random, n < 3 ? 1 : 2, 2)}`).join("."),
  (random) => `${random.pick(["+1 ", "1", "01"])}${few(random, 2)} ${few(random, 3)} ${few(random, 3)}`,
  (random) => `2026-01-02${random.pick([" ", "T"])}1${few(random, 1)}:00${random.pick(["", ":00"])}`,
  (random) => `2026-01-02 1${few(random, 1)}:00-1${few(random, 1)}:00`,
  (random) => `2026-01-02T1${few(random, 1)}:00:00${random.pick(["Z", "+01:00", "-01:00", ".0Z"])}`,
  (random) => random.pick(["2026-01-02", "2026/01/02", "20260102", "NA", "", "-"]),
];

/** What "What may change" leaves of a cell: its number or its instant. Any other cell means only itself. */
function meaningOf(cell, name, { decimal = ".", thousands }) {
  if (["", "NA", "-"].includes(cell)) return null;
  if (/^2026[-/]01[-/]02($|[ T]\d\d:\d\d($|:))/.test(cell)) {
    const iso = `${cell.replaceAll("/", "-").replace(" ", "T")}${cell.length > 10 ? "" : "T00:00"}`;
    return Date.parse(/(Z|[+-]\d\d:\d\d)$/.test(iso) ? iso : `${iso}Z`);
  }
  const [whole, ...fraction] = cell.split(decimal);
  const inGroups = thousands === "," ? /^-?[1-9]\d{0,2}(_\d{2,3})*_\d{3}$/ : /^-?[1-9]\d{0,2}(_\d{3})+$/;
  const isGrouped = thousands !== undefined && inGroups.test(whole.replaceAll(thousands, "_"));
  const plain = [isGrouped ? whole.replaceAll(thousands, "") : whole.replace(".", "x"), ...fraction].join(
    ".",
  );
  const isNumber =
    /^-?(0|[1-9]\d*)(\.\d+)?(e\d+)?$/i.test(plain) && !(name === "version" && /\.\d*0$/.test(plain));
  return isNumber ? Number(plain) : cell;
}

/** Converts a table of cells that look like numbers and times, and returns how many of its columns got a type. */
export async function checkDistinct(random) {
  const delimiter = random.pick(DELIMITERS);
  const names = ["a", "b", "version"];
  const makers = names.map(() => many(random.pick([1, 1, 2]), () => random.pick(CELLS)));
  const rows = many(random.pick([3, 6, 30]), () => makers.map((some) => random.pick(some)(random)));
  const lines = [["id", ...names], ...rows.map((row, n) => [`r${n}`, ...row])];
  const input = lines
    .map((cells) => `${cells.map((cell) => cellFor(delimiter, cell)).join(delimiter)}\n`)
    .join("");
  const { text, options, notes } = await converted(Buffer.from(input), {
    reader: { delimiter, header: true },
  });
  const values = text.trimEnd().split("\n").map(JSON.parse);
  const typed = names.filter((name) => options.columns[name].type !== "text");
  for (const name of typed) {
    const cells = new Map();
    for (const [n, row] of rows.entries()) {
      const [cell, value] = [row[names.indexOf(name)], values[n][name]];
      const twin = cells.get(value) ?? cell;
      cells.set(value, cell);
      same(meaningOf(cell, name, options), meaningOf(twin, name, options), { cell, twin, input });
      // A number that is not the plain reading of its cell rests on a guess, which must be stated.
      const note = notes.find(({ kind }) => kind === "notation")?.message ?? "";
      if (typeof value === "number" && value !== Number(cell))
        same(note.split(/,? /).includes(name), true, { cell, note, input });
    }
  }
  return typed.length;
}
