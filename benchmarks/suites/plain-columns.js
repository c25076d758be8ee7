import { FloatResult, Ok, scanFloat } from "byteconv";
import { makeBlock, totalling, totalsOf } from "../files.js";

export const title = "Reading CSV without WebAssembly";
export const about =
  "Each contender adds up eight columns of numbers, from 10 MB in memory. The loop calls `scanFloat` and checks each separator, " +
  "but knows no quotes, missing cells or header.";
export const isLarge = true;
export const targets = [
  { of: "fallback", over: "scanner", label: "a loop of our scanners" },
  { of: "fallback", over: "ours", label: "our speed with WebAssembly" },
];

const WIDTH = 8;
const CELLS = {
  decimals: (r) => (r.unit() * 2000 - 500).toFixed(3),
  doubles: (r) => r.unit() * 100,
  integers: (r) => r.int(0, 10 ** r.int(1, 9)),
};

export const sets = (files) => (files.length > 0 ? [] : Object.keys(CELLS).map((name) => ({ name })));

export function load({ name }) {
  const { bytes, rows, totals } = makeBlock((r) => {
    const cells = Array.from({ length: WIDTH }, () => CELLS[name](r));
    return [cells.join(), ...cells.map(Number)];
  }, 10e6);
  const type = name === "integers" ? "int32" : "float64";
  const columns = Object.fromEntries(totals.map((_, from) => [`c${from}`, { type, from }]));
  return { bytes, totals, columns, count: rows, size: bytes.length };
}

const ours = ({ bytes, columns }) => [() => totalsOf(bytes, { columns, delimiter: "," })];

function withoutWebAssembly(data) {
  delete globalThis.WebAssembly;
  return ours(data);
}

function addUp(bytes) {
  const [x, totals] = [new FloatResult(), new Float64Array(WIDTH)];
  for (let pos = 0, c = 0; pos < bytes.length; pos = x.end + 1, c = (c + 1) % WIDTH) {
    if (scanFloat(x, bytes, 64, pos) !== Ok || bytes[x.end] !== (c + 1 < WIDTH ? 0x2c : 0x0a)) break;
    totals[c] += x.value;
  }
  return totals;
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: totalling(ours) },
  { name: "byteconv, no WebAssembly", role: "fallback", prepare: totalling(withoutWebAssembly) },
  { name: "scanner loop", role: "scanner", prepare: totalling(({ bytes }) => [() => addUp(bytes)]) },
];
