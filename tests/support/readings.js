// A simple table of any length, and readings that must fail.

import * as assert from "uvu/assert";
import { rowsOf, utf8 } from "./tables.js";

export const columns = { n: "int32", word: "text" };
export const rowsUpTo = (count) => Array.from({ length: count }, (_, i) => [i, `w${i}`]);
export const tableOf = (count) => utf8(`n,word\n${rowsUpTo(count).join("\n")}\n`);
export const rejection = (promise) => promise.then(assert.unreachable, (error) => error);

/** The rows of a reading that must fail, and its error. */
export async function untilFailure(batches, each = () => {}) {
  const rows = [];
  const reading = async () => {
    for await (const batch of batches) each(rows.push(...rowsOf(batch)));
  };
  return { error: await rejection(reading()), rows };
}
