import { ListResult, parseList } from "byteconv/bulk";
import { countWrong, loadNumbers, numberSets } from "../data.js";

export const title = "Parsing a list into a typed array";
export const about =
  "Every contender starts from the bytes, finds the separators itself and fills a typed array: of doubles, or of int64s for integers. " +
  "`split` and `JSON.parse` may keep safe integers as doubles. " +
  "The time of `parseList` includes its copies in and out of WebAssembly. " +
  "`JSON.parse` is given its input with commas and brackets already in place. " +
  "The C++ peers are compiled at `-O3`, and inlined into their loop.";
export const sets = numberSets;
export const load = loadNumbers;
export const targets = [
  { of: "ours", over: "cpp-floats", label: "fast_float", each: 0.8, headline: "A list of floats" },
  {
    of: "ours",
    over: "cpp-ints",
    label: "GCC's `std::from_chars`",
    each: 0.8,
    headline: "A list of integers",
  },
  { of: "ours", over: "string", label: "`split` or `JSON.parse`, whichever is faster" },
  { of: "fallback", over: "string", label: "`split` or `JSON.parse`, when byteconv has no WebAssembly" },
];

/** Integers go into 64 bits, as in C++, unless the contender is faster with `doubles`. */
const filling = (makeRun, doubles) => (data) => {
  const expected = data.kind === "int" && !doubles ? BigInt64Array.from(data.values, BigInt) : data.values;
  const out = new expected.constructor(data.count);
  return { run: makeRun(data, out), wrong: () => countWrong(out, expected) };
};

function ours({ bytes }, out) {
  const result = new ListResult();
  return () => parseList(result, out, bytes);
}

function withoutWebAssembly(data, out) {
  delete globalThis.WebAssembly;
  return ours(data, out);
}

function split({ kind, bytes, count }, out) {
  const convert = kind === "int64" ? BigInt : Number;
  return () => {
    const lines = bytes.toString("latin1").split("\n");
    for (let i = 0; i < count; i++) out[i] = convert(lines[i]);
  };
}

function json({ bytes }, out) {
  const lines = bytes
    .toString("latin1")
    .trimEnd()
    .replace(/^(-?)0+(?=\d)/gm, "$1"); // JSON has no leading zeros.
  const array = Buffer.from(`[${lines.replaceAll("\n", ",")}]`);
  return () => out.set(JSON.parse(array.toString("latin1")));
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: filling(ours) },
  { name: "byteconv, no WebAssembly", role: "fallback", prepare: filling(withoutWebAssembly) },
  { name: "split", role: "string", prepare: filling(split, true) },
  { name: "JSON.parse", role: "string", kinds: ["float", "int"], prepare: filling(json, true) },
  { name: "fast_float", role: "cpp-floats", kinds: ["float"], native: ["cpp", "list"] },
  { name: "std::from_chars", role: "cpp-ints", kinds: ["int", "int64"], native: ["cpp", "list"] },
];
