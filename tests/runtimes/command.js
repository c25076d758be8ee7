// The command from the packed package, as a user runs it. DuckDB reads what it writes.
// The tests that need no other tool are in tests/cli.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tableFromIPC } from "@uwdata/flechette";
import * as assert from "uvu/assert";
import { inferOptions, readColumns } from "../../dist/bulk.js";
import { same } from "../support/calls.js";
import { commandIn, fails, LINES, spawnOptions, succeeds } from "../support/command.js";
import { samplesOf, typeErrorsIn } from "../support/docs.js";
import { dataPath, root } from "../support/environment.js";
import { cellsOf } from "../support/parquet.js";
import { rowsOf } from "../support/tables.js";
import { importInstalled, node26 } from "./programs.js";

const installed = (app) => commandIn(app, [join(app, "node_modules/.bin/byteconv")]);

function withPeers(app) {
  const folders = {
    "apache-arrow": "",
    "nodejs-polars": "tests/runtimes",
    "@duckdb/node-api": "tests/runtimes",
  };
  for (const [name, folder] of Object.entries(folders)) {
    const link = join(app, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(join(root, folder, "node_modules", name), link);
  }
}

/** Converts a file to every kind, and compares each with what the library reads from it. */
async function checkFile(app, path, connection) {
  const bytes = readFileSync(path);
  const inferred = await inferOptions(bytes, {}, { lossless: true });
  const rows = rowsOf(await readColumns(bytes, { ...inferred, onProblem: () => "skip", onWarning() {} }));
  const types = Object.entries(inferred.columns).map(([key, spec]) => [key, spec.type ?? spec]);
  const SQL = {
    int64: "BIGINT",
    uint64: "UBIGINT",
    float64: "DOUBLE",
    bool: "BOOLEAN",
    date: "DATE",
    json: "JSON",
    time: "TIMESTAMP_NS",
    time64: "TIMESTAMP_NS",
  };
  const schema = `columns = {${types.map(([key, type]) => `'${key}': '${SQL[type] ?? "VARCHAR"}'`)}}`;
  const selected = types.map(([key, type]) =>
    type === "date"
      ? `"${key}" - DATE '1970-01-01'`
      : type.startsWith("time")
        ? `epoch_us("${key}")`
        : `"${key}"`,
  );
  const inMicros = (cell, n) =>
    types[n][1] === "date"
      ? BigInt(cell)
      : types[n][1] === "time"
        ? BigInt(cell) * 1000n
        : types[n][1] === "time64"
          ? cell / 1000n
          : cell;
  const plain = (cell) => (cell === "" ? null : typeof cell === "boolean" ? +cell : cell);
  const expected = rows.map((row) => row.map((cell, n) => (cell === null ? null : plain(inMicros(cell, n)))));
  const sources = {
    parquet: "'out.parquet'",
    jsonl: `read_ndjson('out.jsonl', ${schema})`,
    csv: `read_csv('out.csv', header = true, auto_detect = false, ${schema})`,
  };
  for (const kind of [...Object.keys(sources), "arrows"])
    succeeds(installed(app).run([path, "-o", `out.${kind}`, "--skip-bad-lines", "--keep-formulas"]));
  for (const source of Object.values(sources)) {
    const found = (
      await connection.runAndReadAll(`SELECT ${selected} FROM ${source.replace("out.", `${app}/out.`)}`)
    ).getRows();
    same(found.length, rows.length, [path, source]);
    for (const [n, row] of found.entries()) same(row.map(plain), expected[n], [path, source, n]);
  }
  same(tableFromIPC(readFileSync(join(app, "out.arrows"))).numRows, rows.length);
  same(rows.length >= 0.9 * bytes.toString().trim().split("\n").length, true, path);
}

/** These come before anything has installed the peers. */
export const BARE_COMMAND = {
  "with no other package, the command writes Parquet, and says what to install for Arrow"(app) {
    succeeds(installed(app).run(["-o", "a.parquet"], "a\n1\n"));
    same(cellsOf(readFileSync(join(app, "a.parquet"))), { a: ["1"] });
    fails(installed(app).run(["-o", "a.arrows"], "a\n1\n"), 1, "npm install apache-arrow");
    same([existsSync(join(app, "a.arrows")), installed(app).leftovers()], [false, []]);
  },
};

export const COMMAND = {
  async "the command converts the sample and the public data, and DuckDB reads the same values"(app) {
    withPeers(app);
    const { DuckDBConnection } = await importInstalled("@duckdb/node-api");
    const connection = await DuckDBConnection.create();
    const folders = ["logs", "server-logs", "tables", "numbers"].flatMap((name) => dataPath(name) ?? []);
    const paths = folders.flatMap((folder) =>
      readdirSync(folder).flatMap((name) => (name === "LICENSE" ? [] : join(folder, name))),
    );
    for (const path of [join(root, "examples/sample.log"), ...paths]) await checkFile(app, path, connection);
  },
  async "west of UTC, DuckDB shows the dates, wall-clock times and decimals that were written"(app) {
    withPeers(app);
    const connection = await (await importInstalled("@duckdb/node-api")).DuckDBConnection.create();
    await connection.run("SET TimeZone = 'America/New_York'");
    const line = '{"day":"2026-03-01","at":"2026-03-01 00:30:00","ok":true,"sum":90071992547409.93}\n';
    writeFileSync(join(app, "west.jsonl"), LINES + line);
    succeeds(installed(app).run(["west.jsonl", "-o", "west.parquet", "--zone", "none"]));
    const result = await connection.runAndReadAll(
      `SELECT COLUMNS(* EXCLUDE n)::VARCHAR FROM '${app}/west.parquet' WHERE ok`,
    );
    same(result.getRows(), [["2026-03-01", "2026-03-01 00:30:00", "true", "90071992547409.93"]]);
  },
  "its description has code that reads the file"(app) {
    const printed = succeeds(installed(app).run([join(root, "examples/sample.log")]));
    assert.match(printed, /status +int64 +200/);
    writeFileSync(join(app, "pasted.mjs"), printed.slice(printed.indexOf("import ")));
    assert.match(succeeds(spawnSync(node26, ["pasted.mjs"], spawnOptions(app))), /^\d\d\n$/);
  },
  "on a terminal it shows progress, and no control characters or binary"(app) {
    const onTerminal = (line) => installed(app).shell(`script -qec 'byteconv ${line}' /dev/null`);
    writeFileSync(join(app, "codes.csv"), "a,\x1b[31mb\n\x1b]0;x\x07,\u009b2J\n");
    for (const more of ["", "--to csv", "--to jsonl"]) {
      const printed = succeeds(onTerminal(`codes.csv ${more}`));
      same(
        [[..."\x1b\x07\u009b"].some((code) => printed.includes(code)), printed.includes("\\u009b")],
        [false, true],
        printed,
      );
    }
    same(onTerminal("codes.csv --to parquet").status, 2);
    writeFileSync(join(app, "n.jsonl"), LINES);
    assert.match(succeeds(onTerminal("n.jsonl -o n.csv")), "MB read");
  },
  "the recipes for getting data out print what they say"(app) {
    const page = readFileSync(join(root, "docs/export.md"), "utf8");
    succeeds(installed(app).run(/^\S+\/byteconv (.*sample.*)/m.exec(page)[1].split(" ")));
    same(typeErrorsIn(samplesOf("docs/export.md"), join(app, "samples")), "");
    for (const code of samplesOf("docs/export.md")) {
      writeFileSync(join(app, "recipe.mjs"), code);
      const printed = succeeds(
        spawnSync(node26, ["recipe.mjs"], { ...spawnOptions(app), env: { FORCE_COLOR: "0" } }),
      );
      same(printed.trimEnd().split("\n"), code.match(/(?<=\/\/ => ).*/g));
    }
  },
};
