import { appendList } from "byteconv/bulk";
import { loadNumbers, numberSets } from "../data.js";
import { writing } from "../writers.js";

export const title = "Writing a typed array as a list";
export const about =
  "Every contender writes the shortest text of each double or int64, and a line feed, into one buffer. " +
  "C++ is `std::to_chars`.";
export const sets = numberSets;
export const load = loadNumbers;
export const targets = [
  { of: "ours", over: "cpp", label: "GCC's `std::to_chars`", each: 0.5, mean: 1.1 },
  { of: "ours", over: "string", label: "`join` and a copy" },
];

function ours({ kind, values }, dst) {
  const array = kind === "int" ? BigInt64Array.from(values, BigInt) : values;
  return () => {
    dst[appendList(dst, 0, array)] = 10;
  };
}

const join =
  ({ values }, dst) =>
  () => {
    dst[dst.write(values.join("\n"), "latin1")] = 10;
  };

export const contenders = [
  { name: "byteconv", role: "ours", prepare: writing(ours, String) },
  { name: "join", role: "string", prepare: writing(join, String) },
  { name: "std::to_chars", role: "cpp", native: ["cpp", "write"] },
];
