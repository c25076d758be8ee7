import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Random } from "../../tests/support/random.js";
import { connectToDuckDb } from "../engines.js";
import { largeSet, SIZE } from "../files.js";

export { load } from "../files.js";
export const title = "The One Billion Row Challenge, on 100 million rows";
export const about =
  "There are 413 stations. byteconv runs `examples/one-billion-rows.js`, and its time includes starting Node. Both use all cores.";
export const isLarge = true;
export const usesAllCores = true;
export const targets = [{ of: "ours", over: "duckdb", label: "DuckDB's `GROUP BY`", each: 2 }];

const STATIONS = 413;
/** That of the challenge's own file. */
const BYTES_A_ROW = 13.8;
const random = new Random(2);
const names = Array.from({ length: STATIONS }, (_, n) =>
  `${random.text(random.int(1, n % 20 ? 9 : 22), "abcdefghiklmnoprstu")}${n.toString(36)}`.replace(
    /^./,
    (c) => c.toUpperCase(),
  ),
);

function makeRow(r) {
  return [`${r.pick(names)};${((r.int(-300, 300) + r.int(-300, 300) + 180) / 10).toFixed(1)}`];
}

export const sets = (files) =>
  files.length > 0 ? [] : [largeSet("stations", { makeRow, columns: {}, size: (BYTES_A_ROW * SIZE) / 10 })];

function example({ path }) {
  const script = fileURLToPath(new URL("../../examples/one-billion-rows.js", import.meta.url));
  let printed;
  return {
    run() {
      printed = execFileSync(process.execPath, [script, path], { encoding: "utf8" });
    },
    async wrong() {
      const rows = await (await query(path))();
      const stations = printed
        .slice(1, -2)
        .split(", ")
        .map((text) => text.split(/[=/]/));
      return rows.filter(
        ([name, ...values], n) =>
          name !== stations[n][0] ||
          values.some((value, c) => !(Math.abs(value - stations[n][c + 1]) <= 0.0501)),
      ).length;
    },
  };
}

async function query(path) {
  const connection = await connectToDuckDb();
  const source = `read_csv('${path}', header = false, auto_detect = false, delim = ';', quote = '', escape = '', new_line = '\\n', columns = {'station': 'VARCHAR', 'degrees': 'DOUBLE'})`;
  return async () =>
    (
      await connection.runAndReadAll(
        `SELECT station, min(degrees), avg(degrees), max(degrees) FROM ${source} GROUP BY station ORDER BY station`,
      )
    ).getRows();
}

async function duckdb({ path }) {
  const read = await query(path);
  let rows;
  return {
    async run() {
      rows = await read();
    },
    wrong: () => +(rows.length !== STATIONS),
  };
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: example },
  { name: "DuckDB, all cores", role: "duckdb", prepare: duckdb },
];
