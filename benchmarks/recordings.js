// What a real server sent, kept in a file and replayed in chunks.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { workFolder } from "./data.js";

/** What Node reads from a socket at once. */
const CHUNK = 1 << 16;

/** Keeps the bytes of `count` messages, and returns their set. */
export function saveRecording(kind, name, bytes, count) {
  mkdirSync(workFolder, { recursive: true });
  const path = join(workFolder, `${name.replace(/\W+/g, "-")}.${kind}`);
  writeFileSync(path, bytes);
  return { name, path, kind, count };
}

export function loadRecording({ path, count }) {
  const bytes = readFileSync(path);
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, i) =>
    bytes.subarray(i * CHUNK, (i + 1) * CHUNK),
  );
  return { chunks, count, size: bytes.length };
}

/**
 * A contender's `prepare`. `makeWriter(onMessage)` returns the function that takes a chunk. The messages are not kept
 * while they are timed, as a client does not keep them. A run of its own compares them with those of `makeOracle`.
 */
export const replaying =
  (makeWriter, makeOracle, textOf = JSON.stringify) =>
  ({ chunks, count }) => {
    const latest = Array(16).fill(null);
    let n = 0;
    const write = makeWriter((message) => {
      latest[n++ & 15] = message;
    });
    const textsOf = (make) => {
      const texts = [];
      const writeOnce = make((message) => texts.push(textOf(message)));
      for (const chunk of chunks) writeOnce(chunk);
      return texts;
    };
    return {
      run() {
        n = 0;
        for (const chunk of chunks) write(chunk);
      },
      wrong() {
        const [given, expected] = [textsOf(makeWriter), textsOf(makeOracle)];
        return Math.abs(n - count) + expected.filter((text, i) => text !== given[i]).length;
      },
    };
  };
