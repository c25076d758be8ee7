import { findByte, LineSplitter } from "byteconv";
import { Random } from "../../tests/support/random.js";
import { saveRecording } from "../recordings.js";

export { loadRecording as load } from "../recordings.js";

export const title = "Splitting lines";
export const about =
  "Lines of random lengths come in chunks of 64 KB. The two bare loops only find each line feed, and keep no line " +
  "that crosses chunks. The figures are per line.";
export const targets = [{ of: "ours", over: "bare", label: "a bare loop of findByte", each: 1 / 1.5 }];

const SIZE = 2 ** 20;
const LINE_FEED = 0x0a;

export function sets() {
  return [
    [4, 4],
    [1, 16],
    [16, 16],
    [100, 300],
  ].map(([least, most]) => {
    const random = new Random(1);
    const count = Math.floor((2 * SIZE) / (least + most));
    const text = Array.from({ length: count }, () => `${"x".repeat(random.int(least, most))}\n`).join("");
    return saveRecording("lines", `${least === most ? "" : `${least} to `}${most} bytes`, text, count);
  });
}

const counting =
  (countLines) =>
  ({ chunks, count }) => {
    let n = 0;
    return {
      run() {
        n = 0;
        for (const chunk of chunks) n += countLines(chunk);
      },
      wrong: () => Math.abs(n - count),
    };
  };

const lines = new LineSplitter();

function bySplitter(chunk) {
  let n = 0;
  lines.push(chunk);
  while (lines.next()) n++;
  return n;
}

function byFindByte(chunk) {
  let n = 0;
  for (let at = findByte(chunk, LINE_FEED); at < chunk.length; at = findByte(chunk, LINE_FEED, at + 1)) n++;
  return n;
}

function byIndexOf(chunk) {
  let n = 0;
  for (let at = chunk.indexOf(LINE_FEED); at >= 0; at = chunk.indexOf(LINE_FEED, at + 1)) n++;
  return n;
}

export const contenders = [
  { name: "LineSplitter", role: "ours", prepare: counting(bySplitter) },
  { name: "findByte", role: "bare", prepare: counting(byFindByte) },
  { name: "Buffer's indexOf", role: "native", prepare: counting(byIndexOf) },
];
