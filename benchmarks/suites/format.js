import { appendFloat, appendInt } from "byteconv";
import { loadNumbers, numberSets } from "../data.js";
import { copyLoop, writing } from "../writers.js";

export const title = "Formatting one number";
export const about =
  "Every contender reads a typed array, and writes the shortest text of each value and a line feed into one buffer.";
export const sets = numberSets;
export const load = loadNumbers;
export const targets = [
  {
    of: "ours",
    over: "string",
    label: "`String` and a copy",
    headline: "Formatting one number",
    each: 1.1,
    mean: 1.9,
  },
  { of: "ours", over: "go", label: "Go" },
];

function ours({ kind, values, count }, dst) {
  const words = new Int32Array(values.buffer);
  const halves = { hi: 0, lo: 0 };
  return {
    float() {
      for (let i = 0, pos = 0; i < count; i++) {
        pos = appendFloat(dst, pos, values[i]);
        dst[pos++] = 10;
      }
    },
    int() {
      for (let i = 0, pos = 0; i < count; i++) {
        pos = appendInt(dst, pos, values[i]);
        dst[pos++] = 10;
      }
    },
    int64() {
      for (let i = 0, pos = 0; i < count; i++) {
        halves.lo = words[2 * i] >>> 0;
        halves.hi = words[2 * i + 1];
        pos = appendInt(dst, pos, halves);
        dst[pos++] = 10;
      }
    },
  }[kind];
}

const bufferWrite =
  ({ values, count }, dst) =>
  () => {
    for (let i = 0, pos = 0; i < count; i++) {
      pos += dst.write(`${values[i]}`, pos, "latin1");
      dst[pos++] = 10;
    }
  };

function encodeInto({ values, count }, dst) {
  const encoder = new TextEncoder();
  return () => {
    for (let i = 0, pos = 0; i < count; i++) {
      pos += encoder.encodeInto(`${values[i]}`, dst.subarray(pos)).written;
      dst[pos++] = 10;
    }
  };
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: writing(ours, String) },
  {
    name: "String, copy loop",
    role: "string",
    prepare: writing(
      copyLoop((values, i) => `${values[i]}`),
      String,
    ),
  },
  { name: "String, buf.write", role: "string", prepare: writing(bufferWrite, String) },
  { name: "String, encodeInto", role: "string", prepare: writing(encodeInto, String) },
  { name: "Go", role: "go", native: ["go", "format"] },
];
