import { FloatResult, Ok, scanFloat } from "byteconv";
import { ListResult, parseList } from "byteconv/bulk";
import { countWrong, loadNumbers, numberSets } from "../data.js";

export const title = "Parsing lists of ten numbers";
export const about = "Each contender reads the set ten numbers at a time, into an array of ten doubles.";
export const sets = (files) => numberSets(files).filter((set) => set.kind !== "int64");
export const load = loadNumbers;
export const targets = [{ of: "ours", over: "scanner", label: "ten calls of our scanner", each: 1 / 1.5 }];

const TEN = 10;

/** `makeRead` gives a function that reads the lines from `start` to `end` into `dst`. */
const inTens =
  (makeRead) =>
  ({ bytes, starts, count, values }) => {
    const dst = new Float64Array(TEN);
    const read = makeRead(bytes, dst);
    const readFrom = (i) => read(starts[i], starts[Math.min(i + TEN, count)]);
    return {
      run() {
        for (let i = 0; i < count; i += TEN) readFrom(i);
      },
      wrong() {
        let wrong = 0;
        for (let i = 0; i < count; i += TEN) {
          readFrom(i);
          wrong += countWrong(dst, values.subarray(i, i + TEN));
        }
        return wrong;
      },
    };
  };

function ours(bytes, dst) {
  const result = new ListResult();
  return (start, end) => parseList(result, dst, bytes, 10, start, end);
}

function scanner(bytes, dst) {
  const x = new FloatResult();
  return (start, end) => {
    for (let i = 0, pos = start; pos < end && scanFloat(x, bytes, 64, pos, end) === Ok; pos = x.end + 1)
      dst[i++] = x.value;
  };
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: inTens(ours) },
  { name: "scanner calls", role: "scanner", prepare: inTens(scanner) },
];
