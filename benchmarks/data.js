// The data sets. Each is a file, so that every contender, native ones too, reads the same bytes.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { dataPath, root } from "../tests/support/environment.js";
import { Random } from "../tests/support/random.js";

const COUNT = 100000;
export const workFolder = join(root, "build/bench");

/** A set whose `lines` are made by a seeded generator. */
export function seededSet(name, line, header = "", count = COUNT) {
  const random = new Random(1);
  const path = join(workFolder, `${name}.txt`);
  const text = header + Array.from({ length: count }, (_, i) => `${line(random, i)}\n`).join("");
  mkdirSync(workFolder, { recursive: true });
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
  return { name, path };
}

const fileSet = (path) => ({ name: basename(path), path: resolve(path) });
export const publicSets = (...names) => names.map(dataPath).filter(Boolean).map(fileSet);

const digits = (random, length) => random.pick("123456789") + random.text(length - 1);

/** The public and the seeded sets of numbers. */
export const numberSets = () =>
  [
    ...publicSets("numbers/canada.txt", "numbers/canada_short.txt", "numbers/mesh.txt"),
    seededSet("random-doubles", (r) => r.unit()),
    seededSet("exponents", (r) => ((r.unit() - 0.5) * 10 ** r.int(-300, 300)).toExponential(r.int(5, 16))),
    seededSet("small-ints", (r) => digits(r, r.int(1, 3))),
    seededSet("mixed-ints", (r) => (r.chance(0.25) ? "-" : "") + digits(r, r.int(1, 15))),
    seededSet("timestamps", (r) => 1.7e12 + Math.floor(r.unit() * 1e11)),
    seededSet("19-digit-ints", (r) => 10n ** 18n + (r.bits(64) % (8n * 10n ** 18n))),
  ].map(normalise);

/** What every contender can read. */
export const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

export function numberKindOf(lines) {
  const fits = (line) =>
    /^-?\d+$/.test(line) && !/^-0+$/.test(line) && BigInt.asIntN(64, BigInt(line)) === BigInt(line);
  if (!lines.every(fits)) return "float";
  return lines.every((line) => Number.isSafeInteger(+line)) ? "int" : "int64";
}

/** Gives a set its `kind`, and a copy with one trimmed number a line if it has anything else. */
function normalise(set) {
  const text = readFileSync(set.path, "utf8");
  const lines = text.split(/\s+/).filter(Boolean);
  const clean =
    `${lines.join("\n")}\n` === text ? set : seededSet(set.name, (_, i) => lines[i], "", lines.length);
  return { ...set, path: clean.path, kind: numberKindOf(lines) };
}

/** A set of numbers in memory: its bytes, where each line starts, and the right values. */
export function loadNumbers({ path, kind }) {
  const bytes = readFileSync(path);
  const lines = bytes.toString("latin1").trimEnd().split("\n");
  const starts = new Int32Array(lines.length + 1);
  for (const [i, line] of lines.entries()) starts[i + 1] = starts[i] + line.length + 1;
  const values = kind === "int64" ? BigInt64Array.from(lines, BigInt) : Float64Array.from(lines, Number);
  return { kind, bytes, starts, values, count: lines.length, size: bytes.length };
}

export const countWrong = (actual, expected) =>
  expected.reduce((n, value, i) => n + !Object.is(value, actual[i]), 0);
