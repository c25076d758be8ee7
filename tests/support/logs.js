// Logs for the tests: random lines, mostly damaged ones too, and plain readings of them.

import { bytesOf, same, textOf } from "./calls.js";
import { Random } from "./random.js";
import { readChunks, utf8 } from "./tables.js";
import { damage } from "./texts.js";

/** The outcome on every path and at several chunkings, which must all agree. */
export function readLog(paths, input, options) {
  const [first, ...others] = paths.flatMap((bulk) =>
    [undefined, () => 61, () => 1500].map((size) =>
      readChunks(bulk, input, { answer: "skip", ...options }, size),
    ),
  );
  for (const other of others) {
    for (const key of ["problems", "rows", "warnings"])
      for (const [i, item] of [...first[key], undefined].entries())
        same(other[key][i], item, [key, i, options]);
    same(other.problem, first.problem);
  }
  return first;
}

const latin = (text) => textOf(utf8(text));
const decode = (text) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytesOf(text));
const hostile = (random) =>
  Array.from({ length: random.int(0, 8) }, () =>
    random.pick([...'ab "\\=,:[]{}\t\n\x01é😀', " n=7", '] "', "long and plain text"]),
  ).join("");

/** @param shape Chooses the keys, the nesting and the spaces, where `random` chooses the values. */
function jsonText(random, shape = random, depth = 0) {
  const gap = () => (shape.chance(0.03) ? shape.pick([" ", "\t "]) : "");
  const items = (item) =>
    Array.from({ length: shape.int(depth === 0 ? 2 : 0, 5) }, () => gap() + item() + gap());
  const nesting = depth === 0 ? shape.pick("oooooa") : depth < 3 && shape.pick("------oar");
  const key = () =>
    shape.pick(['"a"', '"s"', '"n"', '"n"', '"\\u006e"', ...Array(9).fill(`"${shape.text(3, "abxy")}"`)]);
  const value = (own = shape) => jsonText(random, own, depth + 1);
  if (nesting === "o") return `{${items(() => `${key()}${gap()}:${gap()}${value()}`)}}`;
  if (nesting === "a") return `[${items(value)}]`;
  if (nesting === "r") {
    const seed = shape.uint32();
    return `[${Array.from({ length: random.int(0, 4) }, () => value(new Random(seed)))}]`;
  }
  const kind = random.pick("ssnnnl");
  if (kind === "s") return random.chance(0.05) ? '"\\ud83d\\/"' : latin(JSON.stringify(hostile(random)));
  return kind === "l"
    ? random.pick(["true", "false", "null"])
    : random.pick([`${BigInt.asIntN(64, random.bits(64))}`, `${random.int(0, 99)}`, "-0.5", "1E+2"]);
}

const JSON_PATHS = [["s"], ["n"], ["a", "s"], ["a", 1], ["a"], [0]];

/** Each line has the verdict of `JSON.parse`, each cell its value, and each integer all its digits. */
export function checkJsonLines(paths, random, count = 200) {
  // The kernel compares a line with earlier ones, so most are of a few shapes.
  const seed = random.uint32();
  const shape = () => (random.chance(0.3) ? random : new Random(seed + random.int(0, 4)));
  const lines = Array.from({ length: count }, () => jsonText(random, shape())).map((line) =>
    random.chance(0.5) ? damage(random, line, '"\\{}[],:0-.e u\x00\xff') : line,
  );
  const columns = Object.fromEntries(JSON_PATHS.map((from, i) => [`c${i}`, { type: "text", from }]));
  const input = bytesOf(lines.join(random.pick(["\n", "\r\n"])));
  const { rows, problems } = readLog(paths, input, { format: "jsonl", columns });
  const integers = readLog(paths, input, {
    format: "jsonl",
    columns: { n: "int64" },
    answer: "missing",
  }).rows;
  const bad = [];
  let row = 0;
  for (const [n, line] of lines.entries()) {
    let value;
    try {
      value = JSON.parse(decode(line));
    } catch {
      // It stays undefined.
    }
    if (typeof value !== "object" || value === null) {
      if (/[^ \t]/.test(line)) bad.push(n + 1);
      continue;
    }
    for (const [c, path] of JSON_PATHS.entries()) {
      const wanted =
        path.reduce(
          (parent, step) =>
            typeof parent === "object" && Array.isArray(parent) === (typeof step === "number")
              ? parent?.[step]
              : undefined,
          value,
        ) ?? null;
      const cell = rows[row]?.[c];
      same(
        typeof wanted === "string" || cell === null ? cell : JSON.parse(cell),
        typeof wanted === "string" ? wanted.toWellFormed() : wanted,
        [line, path],
      );
    }
    if (/^-?\d{1,18}$/.test(rows[row][1])) same(integers[row][0], BigInt(rows[row][1]), line);
    row++;
  }
  same([problems.map(({ line }) => line), rows.length], [bad, row]);
}

/** Hostile text reads back exactly and moves no number. Damaged lines are each delivered or reported. */
function checkWritten(paths, random, options, write, count = 200) {
  const sent = Array.from({ length: count }, (_, n) => [
    n,
    `x${hostile(random)}`,
    `/${hostile(random).replaceAll(" ", "+")}`,
  ]);
  const lines = sent.map((cells) => write(...cells));
  const { rows, problems, warnings } = readLog(paths, bytesOf(lines.join("\n")), options);
  same([problems, warnings], [[], []]);
  for (const [i, cells] of sent.entries()) same(rows[i], cells, lines[i]);
  const damaged = lines.map((line) => damage(random, line, '"\\ =[],:\t\xff'));
  const result = readLog(paths, bytesOf(damaged.join("\n")), options);
  same(result.rows.length + new Set(result.problems.map(({ line }) => line)).size, count);
}

export function checkLogfmt(paths, random) {
  const quote = (text) => latin(/^[^\s"\\\p{C}]+$/u.test(text) ? text : JSON.stringify(text));
  const options = { format: "logfmt", columns: { n: "int32", msg: "text", path: "category" } };
  checkWritten(
    paths,
    random,
    options,
    (n, msg, path) =>
      `n=${n} flag msg=${quote(msg)}  ${random.chance(0.1) ? latin(JSON.stringify(`k ${msg}`)) : "k"}= path=${quote(path)}`,
  );
}

export function checkAccessLog(paths, random) {
  const hex = (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const escape = random.pick([
    (text) => latin(text).replace(/[^ !#-[\]-~]/g, hex),
    (text) => latin(JSON.stringify(text).slice(1, -1)),
  ]);
  const user = random.chance(0.5);
  const columns = {
    body_bytes_sent: "int32",
    text: { type: "text", from: user ? "remote_user" : "http_user_agent" },
    request_uri: "text",
  };
  const format = {
    nginx:
      '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_user_agent" $upstream_status $upstream_response_time',
  };
  checkWritten(paths, random, { format, columns }, (n, text, uri) => {
    const upstream = random.pick(["- -", "200 0.001", "502, 504 : 200 0.001, - : 0.250"]);
    return `::1 - ${user ? escape(text) : "-"} [01/Mar/2026:09:00:00 +0000] "GET ${escape(uri)} HTTP/1.1" 200 ${n} "${escape(text)}" ${upstream}`;
  });
}
