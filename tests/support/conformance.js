// The checks that run on every engine, with no Node API.

import * as bulk from "byteconv/bulk";
import { format, parse, same } from "./calls.js";
import { DECODER_CHECKS } from "./decoders.js";
import { fromBits } from "./floats.js";
import { formatFixed, formatInt, formatPlaces, formatShortest32 } from "./format-oracle.js";
import { ALPHABETS, float, GO_PARSERS, integer, OWN_PARSERS, parserCall } from "./generate.js";
import { checkList, randomList } from "./lists.js";
import { checkAccessLog, checkJsonLines, checkLogfmt } from "./logs.js";
import * as oracle from "./oracle.js";
import { Random } from "./random.js";
import { checkTable, readChunks, rowsOf, utf8 } from "./tables.js";
import { checkJsonStrings, checkTimeColumns } from "./texts.js";

const repeat = (count, check) => (random) => {
  for (let n = 0; n < count; n++) check(random);
};

const CHECKS = {
  parsers: repeat(100000, (random) => {
    const name = random.pick([...GO_PARSERS, ...OWN_PARSERS].filter((parser) => parser in oracle));
    const call = parserCall(random, name);
    same(parse(...call), oracle[name](...call.slice(1)), call);
  }),
  "integer formatters": repeat(10000, (random) => {
    const [value, scale] = [integer(random), random.int(0, 18)];
    const base = random.pick([10, 10, random.int(2, 36), ALPHABETS[0]]);
    same(format("appendInt", value, base), formatInt(value, base));
    same(format("appendFixed", value, scale), formatFixed(value, scale));
  }),
  "float formatters": repeat(10000, (random) => {
    const x = random.chance(0.5) ? fromBits(random.bits(64)) : float(random, 64);
    same(format("appendFloat", x), String(x));
    const [size, places] = [Math.abs(float(random, 32)), random.int(0, 30)];
    if (!(size > 0 && size < Infinity)) return;
    same(format("appendFloat", size, "js", -1, 32), formatShortest32(size));
    same(format("appendFloat", size, "f", places), formatPlaces(size, places));
    const text = format("appendComplex", size, -size, random.pick("egx"));
    same(parse("parseComplex", text, 128), { code: 0, value: [size, -size] }, text);
  }),
  decoders: repeat(50, (random) => {
    for (const check of DECODER_CHECKS) check(random);
  }),
  lists: repeat(400, (random) => checkList([bulk], randomList(random))),
  tables: repeat(150, (random) => checkTable([bulk], random)),
  "JSON strings": (random) => checkJsonStrings(random, 3000),
  "columns of times": repeat(10, (random) => checkTimeColumns([bulk], random)),
  logs: repeat(5, (random) => {
    for (const check of [checkJsonLines, checkLogfmt, checkAccessLog]) check([bulk], random);
  }),
  encodings() {
    const columns = { a: "text" };
    same(readChunks(bulk, Uint8Array.of(0x61, 10, 0x80, 0xe9), { columns, encoding: "windows-1252" }).rows, [
      ["€é"],
    ]);
    same(readChunks(bulk, Uint8Array.of(0xff, 0xfe, 0x61, 0, 10, 0, 0xac, 0x20), { columns }).rows, [["€"]]);
  },
  async streams() {
    const source = new Blob([utf8(`a\n${"0.3\n".repeat(1000)}`)]).stream();
    same(rowsOf(await bulk.readColumns(source, { columns: { a: "float64" } })), Array(1000).fill([0.3]));
  },
};
export const CHECK_NAMES = Object.keys(CHECKS);

/** The active path, and "ok" or the failure for each check. */
export async function runConformance() {
  const results = {};
  for (const [name, check] of Object.entries(CHECKS)) {
    try {
      await check(new Random(40));
      results[name] = "ok";
    } catch (error) {
      results[name] = String(error);
    }
  }
  return { path: bulk.activePath(), results };
}
