// Tables for the tests: random ones whose right reading is known, and the library's reading in the same shape.

import { same } from "./calls.js";
import { formatFixed } from "./format-oracle.js";
import { integer, mutate } from "./generate.js";
import { readField, TYPES, validField } from "./lists.js";

export const utf8 = (text) => new TextEncoder().encode(text);

/** A table or a batch as arrays of cells, with null where one is missing. */
export function rowsOf({ rows, columns, valid }) {
  const cell = (key, row) => {
    const value = columns[key].get ? columns[key].get(row) : columns[key][row];
    if (valid[key][row] === 1) return value;
    const filler = columns[key].constructor.name.startsWith("Float") ? Number.isNaN(value) : !value;
    if (!filler || valid[key][row] !== 0) throw new Error(`a missing ${key} holds ${value}`);
    return null;
  };
  for (const key in columns) same([columns[key].length, valid[key].length], [rows, rows], key);
  return Array.from({ length: rows }, (_, row) => Object.keys(columns).map((key) => cell(key, row)));
}

/** Feeds a `ColumnReader` in chunks of the sizes that `nextSize` gives, and spoils each chunk afterwards. */
export function readChunks(bulk, input, options, nextSize = () => Infinity) {
  const bytes = typeof input === "string" ? utf8(input) : input;
  const rows = [];
  const problems = [];
  const warnings = [];
  const { answer, ...rest } = options;
  const reader = new bulk.ColumnReader({
    batchRows: 100,
    onBatch: (batch) => void rows.push(...rowsOf(batch)),
    onProblem: answer && ((problem) => problems.push(problem) && answer),
    onWarning: (warning) => warnings.push(warning),
    ...rest,
  });
  let code = 0;
  for (let pos = 0; pos < bytes.length && code === 0; ) {
    const chunk = new Uint8Array(bytes.subarray(pos, pos + nextSize()));
    pos += chunk.length;
    code = reader.write(chunk);
    chunk.fill(0x39);
  }
  same(reader.end(), reader.problem?.code ?? 0);
  return { rows, problems, problem: reader.problem, warnings };
}

/** The one result of every path, whole, a byte at a time, and in chunks that the kernel takes. */
export function readEveryWay(paths, input, options) {
  const [first, ...others] = paths.flatMap((bulk) =>
    [undefined, () => 1, () => 301].map((size) => readChunks(bulk, input, options, size)),
  );
  for (const other of others) same(other, first, input);
  return first;
}

const LETTERS = { "\b": "b", "\n": "n", "\r": "r", "\t": "t", "\v": "v", "\0": "0" };

/** A text as a dump may write it, with each of the three kinds of escape. */
function escapeForDump(random, text, delimiter) {
  const spell = (letter) => {
    const gaps = delimiter === "whitespace" ? " \t" : delimiter;
    if (!`${gaps}\\\r\n\0`.includes(letter) && random.chance(0.9)) return letter;
    if (random.chance(0.2))
      return Array.from(utf8(letter), (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");
    if (LETTERS[letter] && random.chance(0.8)) return `\\${LETTERS[letter]}`;
    return /[bfnrtvxN0]/.test(letter) ? letter : `\\${letter}`;
  };
  return Array.from(text, spell).join("");
}

function randomCell(random, type, style) {
  if (style.nulls !== undefined && random.chance(style.gaps))
    return { value: null, text: style.nulls, isNull: true };
  if (type === "text") {
    const letters = style.isDump
      ? 'Nvx0a ,;|\t"\\\n\n\r\v\0\bé😀'
      : style.quotes
        ? 'ab1 ,;|\t"\r\né€😀\ufffd'
        : "abc123é😀";
    const value = Array.from({ length: random.int(0, random.pick([3, 40])) }, () =>
      random.pick([...letters]),
    ).join("");
    return { value: style.whitespace ? `w${value.replace(/[\r\n]/g, "")}` : value };
  }
  if (random.chance(style.gaps))
    return { value: null, text: random.pick(style.whitespace ? ["-", "NA"] : ["", "", "-", "n/a", "NULL"]) };
  const value = BigInt.asIntN(random.pick([20, 64]), integer(random));
  let text = type === "fixed" ? formatFixed(value, 3) : validField(random, type, random.chance(0.05));
  const cell = { value: type === "fixed" ? value : readField(type, text).value };
  if (type.includes("int") && random.chance(style.gaps)) text = `${/^\d/.test(text) ? "+" : ""}${text}.0`;
  return { ...cell, text: text.replace(".", style.decimal) };
}

/** `{ text, options, rows }` for a well-formed table in a random dialect. */
export function randomTable(random, count = random.int(0, random.pick([8, 120]))) {
  const delimiter = random.pick([",", ",", ";", "\t", "|", "whitespace"]);
  const whitespace = delimiter === "whitespace";
  const style = {
    whitespace,
    quotes: random.pick([0, 0, 0.01, 0.3, 1]),
    gaps: random.pick([0, 0.02, 0.5]),
    padding: whitespace ? 0 : random.pick([0, 0, 0.02, 1]),
    decimal: random.pick("...,"),
    isDump: random.chance(0.25),
  };
  const spellings = style.isDump ? ["\\N"] : whitespace ? ["nil"] : ["", "", "a"];
  if (random.chance(style.isDump ? 0.8 : 0.25)) style.nulls = random.pick(spellings);
  const isShort = random.chance(0.2);
  // With nulls, a blank line is a row.
  const mixed = ["\n", "\r\n", "\r", style.nulls === undefined ? "\n\n" : "\n", '\n# a "note\n'];
  const lineEnds = random.pick([["\n"], ["\r\n"], ["\r"], mixed]);
  const types = Array.from({ length: random.int(2, 7) }, () =>
    random.pick([...TYPES, "fixed", "text", "text", "float64"]),
  );
  const chosen = types.map((_, i) => i).filter((i) => i === 1 || random.chance(0.7));
  const join = (fields) =>
    fields.reduce(
      (line, field) => line + (whitespace ? random.pick([" ", " ", "\t", "   "]) : delimiter) + field,
    );

  let text = `${join(types.map((_, i) => `c${i}`))}\n`;
  const rows = [];
  for (let n = 0; n < count; n++) {
    const width =
      isShort && n > 0 && random.chance(0.3) ? random.int(2, Math.max(chosen.at(-1), 2)) : types.length;
    const cells = types
      .slice(0, width > chosen.at(-1) ? undefined : width)
      .map((type) => randomCell(random, type, style));
    const fields = cells.map(({ value, text: written = value, isNull }, i) => {
      if (isNull) return written;
      if (style.isDump) return escapeForDump(random, written, delimiter);
      const pad = types[i] !== "text" && random.chance(style.padding) ? " " : "";
      const needsQuotes =
        written === style.nulls ||
        /^ *"|[\r\n]/.test(written) ||
        (whitespace ? /[ \t]/.test(written) : written.includes(delimiter)) ||
        /^[ \t]*"/.test(written);
      return needsQuotes || random.chance(style.quotes)
        ? `"${pad}${written.replaceAll('"', '""')}"`
        : pad + written + pad;
    });
    const texts = style.isDump ? fields : cells.map(({ value, text: written = value }) => written);
    if (style.nulls !== undefined || texts.some((written) => /[^ \t]/.test(written)))
      rows.push(chosen.map((i) => (i < cells.length ? cells[i].value : null)));
    text += join(fields) + (n + 1 < count || random.chance(0.5) ? random.pick(lineEnds) : "");
  }
  const columns = Object.fromEntries(
    chosen.map((i) => [
      `c${i}`,
      { type: types[i], scale: types[i] === "fixed" ? 3 : undefined, optional: isShort && i > 1 },
    ]),
  );
  const options = {
    columns,
    comment: "#",
    decimal: style.decimal,
    delimiter: whitespace ? delimiter : undefined,
    nulls: style.nulls,
    ...(style.isDump && { quote: false, escape: "\\" }),
  };
  return { text, options, rows };
}

/** Every path and split must give the known rows, and must agree with each other on a damaged copy. */
export function checkTable(paths, random, { text, options, rows } = randomTable(random)) {
  const sizes = () => [undefined, () => random.int(1, 9), () => random.int(0, 1500)];
  const batchRows = random.pick([1, 7, 100, 1000]);
  const readAll = (bytes, more) =>
    paths.flatMap((bulk) =>
      sizes().map((size) => readChunks(bulk, bytes, { ...options, batchRows, ...more }, size)),
    );
  for (const { warnings, ...result } of readAll(utf8(text))) {
    same(result, { rows, problems: [] }, [text, options]);
    // These tables may have a comma that is also the decimal mark, and a bare field with a quote in it before one that ends in a quote.
    same(
      warnings.filter(({ message }) => !/decimal mark|opens inside one field/.test(message)),
      [],
      [text, options],
    );
  }

  const lines = text
    .split("\n")
    .map((line, i) => (random.chance(i === 0 ? 0.02 : 0.1) ? mutate(random, line) : line));
  const damaged = utf8(lines.join("\n"));
  if (random.chance(0.3)) damaged[random.int(0, damaged.length)] = random.int(0x80, 0xff);
  const more = {
    answer: random.pick(["skip", "missing", undefined]),
    strict: random.chance(0.2),
    emptyRows: random.pick(["skip", "skip", "keep"]),
    escape: options.escape ?? random.pick([undefined, undefined, "\\"]),
    maxLineLength: random.pick([undefined, undefined, random.int(20, 300)]),
  };
  const [first, ...others] = readAll(damaged, more);
  for (const result of others) same(result, first, [lines.join("\n"), options, more]);
}
