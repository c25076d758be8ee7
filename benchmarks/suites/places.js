import { appendFloat } from "byteconv";
import { formatPlaces } from "../../tests/support/format-oracle.js";
import { loadNumbers, numberSets } from "../data.js";
import { copyLoop, writing } from "../writers.js";

export const title = "Formatting with two decimal places";
export const about = "The sets are those of floats below 1e21, where `toFixed` gives no exponent.";
export const sets = () =>
  numberSets().filter(
    (set) => set.kind === "float" && loadNumbers(set).values.every((x) => Math.abs(x) < 1e21),
  );
export const load = loadNumbers;
export const targets = [
  { of: "ours", over: "string", label: "toFixed and a copy", each: 2 },
  { of: "ours", over: "go", label: "Go" },
];

const ours =
  ({ values, count }, dst) =>
  () => {
    for (let i = 0, pos = 0; i < count; i++) {
      pos = appendFloat(dst, pos, values[i], "f", 2);
      dst[pos++] = 10;
    }
  };

const tiesToEven = (x) => (x < 0 || Object.is(x, -0) ? "-" : "") + formatPlaces(Math.abs(x), 2);

export const contenders = [
  { name: "byteconv", role: "ours", prepare: writing(ours, tiesToEven) },
  {
    name: "toFixed, copy loop",
    role: "string",
    prepare: writing(
      copyLoop((values, i) => values[i].toFixed(2)),
      (x) => x.toFixed(2),
    ),
  },
  { name: "Go", role: "go", native: ["go", "places"] },
];
