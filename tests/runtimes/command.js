// The command from the packed package, as a user runs it. DuckDB reads what it writes.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { tableFromIPC } from "@uwdata/flechette";
import * as assert from "uvu/assert";
import { inferOptions, readColumns } from "../../dist/bulk.js";
import { same } from "../support/calls.js";
import { samplesOf, typeErrorsIn } from "../support/docs.js";
import { dataPath, root } from "../support/environment.js";
import { rowsOf } from "../support/tables.js";
import { importInstalled, node26 } from "./programs.js";

const bin = (app) => join(app, "node_modules/.bin/byteconv");
const options = (app, input) => ({ cwd: app, input, encoding: "utf8", maxBuffer: 2 ** 28, timeout: 60000 });
const run = (app, args, input) => spawnSync(bin(app), args, options(app, input));
const shell = (app, line) => spawnSync("bash", ["-c", line.replaceAll("byteconv", bin(app))], options(app));
const leftovers = (app) => readdirSync(app).filter((name) => name.endsWith(".tmp"));
const LINES = Array.from({ length: 200000 }, (_, n) => `{"n":${n}}\n`).join("");

function succeeds({ status, stdout, stderr }) {
  same(status, 0, stderr);
  return stdout;
}

function fails({ status, stderr }, expected, text) {
  same([status, stderr.includes(text), /^\s+at /m.test(stderr)], [expected, true, false], stderr);
}

function withPeers(app) {
  const folders = {
    "apache-arrow": "",
    "parquet-wasm": "",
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
  const inferred = await inferOptions(bytes);
  const rows = rowsOf(await readColumns(bytes, { ...inferred, onProblem: () => "skip", onWarning() {} }));
  const types = Object.entries(inferred.columns).map(([key, spec]) => [key, spec.type ?? spec]);
  const SQL = {
    int64: "BIGINT",
    uint64: "UBIGINT",
    float64: "DOUBLE",
    bool: "BOOLEAN",
    time: "TIMESTAMP_NS",
    time64: "TIMESTAMP_NS",
  };
  const schema = `columns = {${types.map(([key, type]) => `'${key}': '${SQL[type] ?? "VARCHAR"}'`)}}`;
  const selected = types.map(([key, type]) => (type.startsWith("time") ? `epoch_us("${key}")` : `"${key}"`));
  const inMicros = (cell, n) =>
    types[n][1] === "time" ? BigInt(cell) * 1000n : types[n][1] === "time64" ? cell / 1000n : cell;
  const plain = (cell) => (cell === "" ? null : typeof cell === "boolean" ? +cell : cell);
  const expected = rows.map((row) => row.map((cell, n) => (cell === null ? null : plain(inMicros(cell, n)))));
  const sources = {
    parquet: "'out.parquet'",
    jsonl: `read_ndjson('out.jsonl', ${schema})`,
    csv: `read_csv('out.csv', header = true, auto_detect = false, ${schema})`,
  };
  for (const kind of [...Object.keys(sources), "arrows"])
    succeeds(run(app, [path, "-o", `out.${kind}`, "--skip-bad-lines", "--keep-formulas"]));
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
  "without its peers, the command says what to install"(app) {
    fails(run(app, ["-o", "a.parquet"], "a\n1\n"), 1, "npm install apache-arrow parquet-wasm");
    same([existsSync(join(app, "a.parquet")), leftovers(app)], [false, []]);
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
  "its description has code that reads the file"(app) {
    const printed = succeeds(run(app, [join(root, "examples/sample.log")]));
    assert.match(printed, /status +int64 +200/);
    writeFileSync(join(app, "pasted.mjs"), printed.slice(printed.indexOf("import ")));
    assert.match(succeeds(spawnSync(node26, ["pasted.mjs"], options(app))), /^\d\d\n$/);
  },
  "npm start describes the sample, or a file in the folder that it is run from"(app) {
    const start = (...args) =>
      succeeds(spawnSync("npm", ["--prefix", root, "start", "--", ...args], options(app)));
    writeFileSync(join(app, "own.csv"), "city,n\nOslo,2\n");
    assert.match(start(), /status +int64 +200/);
    assert.match(start("own.csv"), /city +text +Oslo/);
  },
  "it reads pipes, spreadsheets' files and nothing"(app) {
    same(succeeds(run(app, ["--to", "jsonl"], gzipSync(LINES))), LINES);
    same(
      succeeds(run(app, ["-", "--to", "csv"], Buffer.from("\ufeffb\t2024\r\né\t1\r\n", "utf16le"))),
      "b,2024\né,1\n",
    );
    same(
      succeeds(run(app, ["--to", "jsonl", "--columns", "2,b:float64"], "b,2,c\n1,x,3\n4,y,5\n")),
      '{"2":"x","b":1}\n{"2":"y","b":4}\n',
    );
    same(
      [succeeds(run(app, ["--to", "csv"], "")), succeeds(run(app, ["--to", "csv"], "a,b\n"))],
      ["", "a,b\n"],
    );
    assert.match(succeeds(run(app, ["--to", "parquet"], "a,b\n")), /^PAR1/);
    writeFileSync(join(app, "n.jsonl"), LINES);
    const { stdout, stderr } = shell(app, 'byteconv n.jsonl --to csv | head -1; echo "$PIPESTATUS"');
    same([stdout, stderr], ["n\n0\n", ""]);
  },
  "it loses nothing without a word"(app) {
    fails(run(app, ["--to", "csv"], `${LINES}{"late":1}\n`), 0, '"late" is a key that no column reads');
    fails(run(app, ["--to", "csv"], "a,b\n=1,2\n"), 0, "--keep-formulas");
    fails(run(app, ["--to", "csv", "--skip-bad-lines"], LINES + "x\n".repeat(9)), 0, "Skipped 9 bad lines");
    for (const name of ["old.csv", "old.parquet", "old.arrows"]) {
      writeFileSync(join(app, name), "old");
      fails(run(app, ["-o", name], `${LINES}{"n":1.5}\n`), 1, "Line 200001");
      same([readFileSync(join(app, name), "utf8"), leftovers(app)], ["old", []]);
    }
    fails(run(app, ["old.csv", "-o", "./old.csv"]), 2, "an input too");
    fails(run(app, ["-o", "/dev/full", "--to", "csv"], LINES), 1, "no space left");
    fails(shell(app, "byteconv n.jsonl --to csv > /dev/full"), 1, "no space left");
    fails(shell(app, "ulimit -f 1; seq 1000 | byteconv --to csv > cut.csv"), 1, "too large");
    fails(run(app, ["absent.log"]), 1, "absent.log");
    for (const args of [
      ["--nope"],
      ["-o", "a.xls"],
      ["--options", "{"],
      ["--columns", "z"],
      ["--columns", "a:int3"],
      ["--options", '{"columns":{"a":null}}'],
      ["--threads", "0"],
    ])
      fails(run(app, args, "a,b\n1,2\n"), 2, "byteconv: ");
  },
  async "a live pipe gives rows, and Ctrl-C leaves no file"(app) {
    const live = spawn(bin(app), ["--to", "jsonl"], { cwd: app });
    for (const n of [1, 2]) {
      live.stdin.write(`n=${n}\n`);
      same(`${await once(live.stdout, "data")}`, `{"n":${n}}\n`);
    }
    live.stdin.end();
    same(await once(live, "exit"), [0, null]);

    const stopped = spawn(bin(app), ["-o", "stopped.csv"], { cwd: app });
    while (leftovers(app).length === 0) await sleep(20);
    stopped.kill("SIGINT");
    same(
      [await once(stopped, "exit"), leftovers(app), existsSync(join(app, "stopped.csv"))],
      [[null, "SIGINT"], [], false],
    );
  },
  "on a terminal it shows progress, and no control characters or binary"(app) {
    const onTerminal = (line) => shell(app, `script -qec 'byteconv ${line}' /dev/null`);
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
    assert.match(succeeds(onTerminal("n.jsonl -o n.csv")), "MB read");
  },
  "the recipes for getting data out print what they say"(app) {
    const page = readFileSync(join(root, "docs/export.md"), "utf8");
    succeeds(run(app, /^npx byteconv (.*sample.*)/m.exec(page)[1].split(" ")));
    same(typeErrorsIn(samplesOf("docs/export.md"), join(app, "samples")), "");
    for (const code of samplesOf("docs/export.md")) {
      writeFileSync(join(app, "recipe.mjs"), code);
      const printed = succeeds(
        spawnSync(node26, ["recipe.mjs"], { ...options(app), env: { FORCE_COLOR: "0" } }),
      );
      same(printed.trimEnd().split("\n"), code.match(/(?<=\/\/ => ).*/g));
    }
  },
};
