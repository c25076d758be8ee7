// `files`: standard input that is a file, and a source that is read more than once.

import { spawnSync } from "node:child_process";
import { appendFileSync, closeSync, openSync, readSync, renameSync, utimesSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { inferOptions, readBatches } from "byteconv/bulk";
import { files } from "byteconv/node";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { succeeds } from "../support/command.js";
import { root, slowTest } from "../support/environment.js";
import { fileOf, ownWorkers, readFiles, tinyChunks } from "../support/files.js";

const INPUTS = Symbol.for("byteconv.inputs");
const SAME_ENDS = { [Symbol.for("byteconv.sameEnds")]: true };
const columns = { n: "int32" };
const ROWS = 20000;
const TABLE = `n\n${Array.from({ length: ROWS }, (_, n) => n).join("\n")}\n`;

/** Reads standard input twice, where no path leads to it. With `counts`, the system does not tell its offset. */
const scriptFor = (path, counts) => `
  import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  import { readColumns } from "byteconv/bulk";
  import { files } from "byteconv/node";
  for (const [owner, name] of [[fs, "open"], [fs, "openSync"], [fs, "statSync"], [fs.promises, "stat"], [fs, "readFileSync"]]) {
    const real = owner[name];
    owner[name] = (path, ...rest) => real(/^\\/dev\\/${counts ? "|^\\/proc\\/" : ""}/.test(path) ? "absent" : path, ...rest);
  }
  syncBuiltinESMExports();
  const seen = { sums: [], hasWorkers: false };
  process.on("worker", (worker) => worker.on("message", (reply) => (seen.hasWorkers ||= reply?.runs.length > 0)));
  const source = files("${path}", {
    threads: 2,
    onProgress: (...sizes) => (seen.progress = sizes),
    [Symbol.for("byteconv.tuning")]: { chunkBytes: 9999, bytesPerWorker: 1, waits: true },
  });
  seen.isLive = (await source[Symbol.for("byteconv.inputs")]()).list[0].isLive;
  for (const _ of seen.isLive ? [1] : [1, 2]) {
    const { columns } = await readColumns(source, { columns: { n: "int32" }, onWarning() {} });
    seen.sums.push(columns.n.reduce((sum, n) => sum + n, 0));
  }
  process.once("beforeExit", () => console.log(JSON.stringify({ ...seen, isOpen: fs.fstatSync(0).ino > 0 })));`;

function readStandardInput(file, offset, script) {
  const fd = openSync(file, "r");
  readSync(fd, Buffer.alloc(offset + 1), 0, offset, null);
  const options = { cwd: root, encoding: "utf8", stdio: [fd, "pipe", "pipe"], timeout: 20000 };
  const ended = spawnSync(process.execPath, ["--input-type=module", "-e", script], options);
  closeSync(fd);
  return JSON.parse(succeeds(ended));
}

slowTest(test, "standard input that is a file is read from where it stands, as often as any file", () => {
  const before = "n\n1000000\n";
  const sum = (ROWS * (ROWS - 1)) / 2;
  for (const [path, counts, bytes, hasWorkers] of [
    ["/dev/stdin", false, Buffer.from(TABLE), true],
    ["/dev/fd/0", true, Buffer.from(TABLE), true],
    ["/dev/stdin", true, gzipSync(TABLE), false],
  ]) {
    const file = fileOf("stdin", Buffer.concat([Buffer.from(before), bytes]));
    same(readStandardInput(file, before.length, scriptFor(path, counts)), {
      sums: [sum, sum],
      hasWorkers,
      isLive: false,
      progress: [bytes.length, bytes.length],
      isOpen: true,
    });
  }
});

test("standard input that is a device stays open too", () => {
  same(readStandardInput("/dev/null", 0, scriptFor("/dev/stdin", false)).isOpen, true);
});

const WAYS = [
  [(text) => text, { threads: 1 }],
  [(text) => text, tinyChunks(9999)],
  [gzipSync, {}],
];

test("with the same ends, a file ends where the first whole reading found its end", async () => {
  for (const [encode, options] of WAYS) {
    const paths = [fileOf("app", encode(TABLE)), fileOf("empty", "")];
    const grow = () => appendFileSync(paths[0], encode("7\n"));
    const source = files(paths, { ...options, ...SAME_ENDS });
    const modified = async () => (await source[INPUTS]()).list[0].modified;
    // Neither a sample nor a reading that stops early fixes the end.
    await inferOptions(source);
    for await (const _ of readBatches(source, { columns, batchRows: 10 })) break;
    grow();
    const [first, time] = [await readFiles(source, { columns }), await modified()];
    grow();
    appendFileSync(paths[1], "n\n8\n");
    utimesSync(paths[0], 0, 1);
    same(
      [first.rows.length, await readFiles(source, { columns }), await modified()],
      [ROWS + 1, first, time],
    );
  }
});

test("what a file gains during the first reading is in the second, and is checked", async () => {
  const path = fileOf("app", TABLE);
  let chunks = 0;
  const onProgress = () => chunks++ === 0 && appendFileSync(path, "7\n");
  const source = files(path, { ...tinyChunks(9999), ...SAME_ENDS, onProgress });
  const count = async () => (await readFiles(source, { columns })).rows.length;
  same([await count(), await count()], [ROWS + 1, ROWS + 1]);
  fileOf("app", `${TABLE}8\n`);
  same((await readFiles(source, { columns })).error?.message.includes("was truncated or overwritten"), true);
});

test("with the same ends, a file that changed between two readings is an error", async () => {
  for (const [change, how] of [
    [(path) => renameSync(fileOf("new", TABLE), path), "replaced"],
    [() => fileOf("app", "n\n1\n"), "truncated"],
    [() => fileOf("app", `${TABLE.replaceAll("1", "2")}3\n`), "truncated"],
  ]) {
    const path = fileOf("app", TABLE);
    const sources = [files(path, SAME_ENDS), files(path)];
    for (const source of sources) await readFiles(source, { columns });
    change(path);
    const [fixed, free] = await Promise.all(sources.map((source) => readFiles(source, { columns })));
    same(
      [fixed.rows, fixed.error?.message.includes(`${path} was ${how}`), free.error],
      [[], true, undefined],
    );
  }
});

test("a reading that is alone starts no workers", async () => {
  const source = files(fileOf("app", TABLE), tinyChunks(9999, ownWorkers()));
  let workers = 0;
  process.on("worker", () => workers++);
  for (const isAlone of [true, false]) {
    const { rows } = await readFiles(
      { ...source, [INPUTS]: () => source[INPUTS](false, isAlone) },
      { columns },
    );
    same([rows.length, workers], [ROWS, isAlone ? 0 : 2]);
  }
});

test.run();
