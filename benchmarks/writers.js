// What the two formatting suites share. Every contender writes each number and a line feed into one buffer.

import { countWrong } from "./data.js";

/** `makeRun` gets the data and the buffer. `expected` gives a value's text. */
export const writing = (makeRun, expected) => (data) => {
  const texts = Array.from(data.values, expected);
  const size = texts.reduce((sum, text) => sum + text.length + 1, 0);
  const dst = Buffer.alloc(size + 64);
  const wrong = () => countWrong(dst.toString("latin1").split("\n"), texts);
  return { run: makeRun(data, dst), wrong, size };
};

export const copyLoop =
  (toText) =>
  ({ values, count }, dst) =>
  () => {
    let pos = 0;
    for (let i = 0; i < count; i++) {
      const text = toText(values, i);
      for (let j = 0; j < text.length; j++) dst[pos++] = text.charCodeAt(j);
      dst[pos++] = 10;
    }
  };
