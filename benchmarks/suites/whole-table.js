import { polars } from "../engines.js";
import { largeSet, whole } from "../files.js";

export { load } from "../files.js";
export const title = "Keeping a CSV file that is mostly text";
export const about = "Both read the whole table into memory, on one core.";
export const isLarge = true;
export const targets = [{ of: "ours", over: "polars", label: "Polars, with `readColumns`", each: 1.1 }];

const words = (r, most) =>
  Array.from({ length: r.int(1, most) }, () => r.text(r.int(2, 9), "abcdefghijklmnopqrstuvwxyz")).join(" ");
const columns = { id: "int32", name: "text", street: "text", city: "text", note: "text" };

function makeRow(r, i) {
  const cells = [i, words(r, 3), words(r, 4), words(r, 2), words(r, 20)];
  return [cells.join(), ...cells];
}

export const sets = (files) =>
  files.length > 0 ? [] : [largeSet("text", { header: `${Object.keys(columns)}\n`, columns, makeRow })];

export const contenders = [
  { name: "byteconv", role: "ours", prepare: whole },
  { name: "Polars", role: "polars", env: { POLARS_MAX_THREADS: "1" }, prepare: polars(true) },
];
