// Compares the contenders on the user's own numbers, times or table.

import { closeSync, mkdirSync, openSync, readSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { CommonLogTime, IsoTime, Ok, parseTime, Rfc3339, TimeResult } from "byteconv";
import { inferOptions } from "byteconv/bulk";
import { NUMBER, numberKindOf, seededSet, workFolder } from "./data.js";
import { printAbsent, takes, takeTurns } from "./measure.js";

/** Only so much of a file is used, and a file that is smaller than the least is repeated. */
const [MIN_BYTES, MAX_BYTES] = [2e5, 2e6];
/** No further round starts once a suite has taken this long. */
const SUITE_MILLIS = 9000;
const BAR_WIDTH = 24;
/** The variants of byteconv itself are for those who change it. */
const VARIANTS = ["warmed", "fallback"];
const FOUND = { float: "floats", int: "integers", int64: "64-bit integers", table: "a table with a header" };
const LAYOUTS = { rfc3339: Rfc3339, iso: IsoTime, common: CommonLogTime };

function startOf(path) {
  const [fd, bytes] = [openSync(path, "r"), Buffer.alloc(MAX_BYTES)];
  const length = readSync(fd, bytes);
  closeSync(fd);
  if (bytes.subarray(0, length).includes(0))
    throw new Error(`${path} is not plain UTF-8 text. If it is compressed, decompress it first.`);
  const text = bytes.toString("utf8", 0, length).replace(/^\ufeff/, "");
  const isCut = length === MAX_BYTES;
  return { text: isCut ? text.slice(0, text.lastIndexOf("\n") + 1) : text, isCut };
}

function timeKindOf(lines) {
  const time = new TimeResult();
  const reads = (layout) => lines.every((line) => parseTime(time, Buffer.from(line), layout) === Ok);
  return Object.keys(LAYOUTS).find((kind) => reads(LAYOUTS[kind]));
}

/** The suites that take such a text, its kind, and the text as they want it. */
async function classify(text, name, isCut) {
  const all = text
    .split(/\r?\n/)
    .map((line) => line.trim())
    .filter(Boolean);
  // A column of values may have a name above it.
  const lines = all.slice(+/^(?!nan$|inf)[\p{L}_"][^,;|\t]*$/iu.test(all[0] ?? ""));
  if (lines.length === 0) throw new Error(`${name} has no values.`);
  const body = `${lines.join("\n")}\n`;
  if (lines.every((line) => NUMBER.test(line)))
    return { suites: ["parse", "lists"], kind: numberKindOf(lines), body };
  const kind = timeKindOf(lines);
  if (kind) return { suites: ["texts"], kind, body };
  const { format, delimiter, columns } = await inferOptions(Buffer.from(text)).catch(() => ({}));
  if (format === "csv" && delimiter.length === 1 && Object.keys(columns).length > 1) {
    const { recordsOf } = await import("./suites/tables.js");
    const [head, ...rows] = recordsOf(text, delimiter, isCut).map(({ line }) => `${line}\n`);
    if (rows.length > 0) return { suites: ["tables"], kind: "table", delimiter, head, body: rows.join("") };
  }
  const isNumbers = NUMBER.test(lines[0]);
  const odd = lines.find((line) => (isNumbers ? !NUMBER.test(line) : !timeKindOf([line]))) ?? lines.at(-1);
  throw new Error(
    `${name} has the line ${JSON.stringify(odd.slice(0, 60))}, which not every contender can read. Give a file of only numbers such as -12.5, with no plus, or of only ISO 8601 times, one on each line. Or give a CSV or TSV table with a header.`,
  );
}

function printTable(title, results) {
  const slowest = Math.max(...results.map(({ ns }) => ns));
  const width = Math.max(...results.map(({ name }) => name.length));
  console.log(`\n${title}\n  ${"".padEnd(width + BAR_WIDTH + 2)}  ns a value  bytes allocated`);
  for (const { name, ns, heap, wrong, count } of results.sort(
    (a, b) => (a.wrong > 0) - (b.wrong > 0) || a.ns - b.ns,
  )) {
    const bar = "█".repeat(Math.max(Math.round((BAR_WIDTH * ns) / slowest), 1)).padEnd(BAR_WIDTH);
    const figures = `${ns.toFixed(1).padStart(12)}${(heap?.toFixed(1) ?? "-").padStart(17)}`;
    console.log(
      `  ${name.padEnd(width)}  ${bar}${figures}${wrong > 0 ? `  ${wrong} of ${count} answers wrong` : ""}`,
    );
  }
}

/** @param path It is undefined for the sample. */
export async function compareOn(path, runtime, { rounds, parser }) {
  const file = path ?? seededSet("sample-prices", (random) => (random.int(0, 1e6) / 100).toFixed(2)).path;
  for (const one of [file, parser])
    if (one && !statSync(one, { throwIfNoEntry: false })?.isFile())
      throw new Error(`There is no file ${one}.`);
  const [label, { text, isCut }] = [basename(file), startOf(file)];
  const { suites, head = "", body, ...more } = await classify(text, label, isCut);
  const copies = Math.ceil(MIN_BYTES / body.length);
  const set = { name: label, path: join(workFolder, `own-file-${process.pid}.txt`), ...more };
  mkdirSync(workFolder, { recursive: true });
  writeFileSync(set.path, head + body.repeat(copies));
  process.once("exit", () => rmSync(set.path, { force: true }));
  const part = isCut ? `, its first ${MAX_BYTES / 1e6} MB` : copies > 1 ? `, repeated ${copies} times` : "";
  console.log(
    `${label}${part}, read as ${FOUND[set.kind] ?? "times"}. Shorter is better.${path ? "" : " For your own data: npm run bench -- FILE"}`,
  );

  const absent = new Set();
  for (const name of suites) {
    const suite = await import(`./suites/${name}.js`);
    const contenders = [
      ...suite.contenders.filter((one) => takes(one, set) && !VARIANTS.includes(one.role)),
      ...(parser && suite.withParser ? [{ name: `--with ${basename(parser)}` }] : []),
    ];
    const [job, started] = [{ runtime, name, suite, sets: [], set, parser }, Date.now()];
    let best = takeTurns(job, contenders, 1);
    for (const [n, one] of contenders.entries()) if (!best[n]) absent.add(one.name);
    const present = contenders.filter((_, n) => best[n]);
    best = best.filter(Boolean);
    for (
      let round = 1;
      round < rounds && ((Date.now() - started) * (round + 1)) / round < SUITE_MILLIS;
      round++
    )
      best = takeTurns(job, present, 1).map((result, n) => (result.ns < best[n].ns ? result : best[n]));
    printTable(suite.ownTitle ?? suite.title, best);
  }
  printAbsent(absent);
}
