// How the command stores Parquet's columns, and the thread that encodes them.

import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { Encoding, ParquetFile, readParquet } from "parquet-wasm/node";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { commandIn, fails, succeeds } from "../support/command.js";
import { root, slowTest } from "../support/environment.js";
import { folder } from "../support/files.js";
import { Random } from "../support/random.js";

const ROWS = 70000;
const ARGUMENTS = ["in.csv", "-o", "out.parquet", "--threads", "2"];

// The command, in a folder where its thread's module can be replaced.
const home = mkdtempSync(join(folder, "installed-"));
const thread = join(home, "byteconv-encoder.js");
for (const name of ["cli", "index", "bulk", "node", "byteconv-encoder"])
  cpSync(join(root, `dist/${name}.js`), join(home, `${name}.js`));
symlinkSync(join(root, "node_modules"), join(home, "node_modules"));
writeFileSync(join(home, "package.json"), '{ "type": "module" }');
const { cwd, run, leftovers } = commandIn(home, [process.execPath, join(home, "cli.js")]);
const output = join(cwd, "out.parquet");
const random = new Random(28);
const hosts = Array.from({ length: 2000 }, () => random.text(30, "ghijklmnop"));
const rows = Array.from(
  { length: ROWS },
  (_, n) => `${n},${random.int(0, 6) || ""},id${n},${random.pick(hosts)}\n`,
);
writeFileSync(join(cwd, "in.csv"), `n,day,id,host\n${rows.join("")}`);

function converted(words = ARGUMENTS) {
  succeeds(run(words));
  const bytes = readFileSync(output);
  rmSync(output);
  return bytes;
}

async function dictionariesIn(bytes) {
  const group = (await ParquetFile.fromFile(new Blob([bytes]))).metadata().rowGroup(0);
  return group.columns().map((column) => column.encodings().includes(Encoding.RLE_DICTIONARY));
}

let first;

test("only the columns that it makes much smaller get a dictionary", async () => {
  first = converted();
  same(await dictionariesIn(first), [false, false, false, true]);
  const table = tableFromIPC(readParquet(first).intoIPCStream());
  same([...table].map(({ n, day, id, host }) => `${n},${day ?? ""},${id},${host}\n`).join(""), rows.join(""));
});

test("a column that starts empty, constant or sparse has a dictionary for its later values", async () => {
  const cells = (n) =>
    n < 69000
      ? `,same,${n % 50 ? "" : hosts[random.int(0, 299)]}`
      : [9, 7, 5].map((count) => hosts[n % count]);
  const lines = rows.map((_, n) => `id${random.uint32()},${cells(n)}\n`);
  writeFileSync(join(cwd, "late.csv"), `id,empty,constant,sparse\n${lines.join("")}`);
  same(await dictionariesIn(converted(["late.csv", ...ARGUMENTS.slice(1)])), [false, true, true, true]);
});

slowTest(test, "pieces of every size come through whole, with and without the thread", () => {
  // The first is larger than all that may wait, and the later ones reuse and outgrow each other's memory.
  const sizes = [9e6, ...Array.from({ length: 60 }, (_, n) => (n % 7) * 2e5 + n)];
  const texts = sizes.map((size, n) => `${n}:`.repeat(size / `${n}:`.length + 1));
  writeFileSync(join(cwd, "in.jsonl"), texts.map((text) => `{"text":"x${text}"}\n`).join(""));
  for (const threads of ["1", "2"]) {
    succeeds(run(["in.jsonl", "-o", "long.parquet", "--threads", threads]));
    const table = tableFromIPC(readParquet(readFileSync(join(cwd, "long.parquet"))).intoIPCStream());
    same(
      [...table].map(({ text }, n) => text === `x${texts[n]}`),
      Array(sizes.length).fill(true),
    );
    rmSync(join(cwd, "long.parquet"));
  }
});

test("the output is absent if the thread ends early or fails", () => {
  for (const end of ["process.exit()", '{ throw new Error("out of memory"); }']) {
    writeFileSync(
      thread,
      `import { parentPort } from "node:worker_threads"; parentPort.postMessage("started"); parentPort.on("message", () => ${end});`,
    );
    fails(run(ARGUMENTS), 1, end.includes("throw") ? "out of memory" : "ended early");
    same([existsSync(output), leftovers()], [false, []]);
  }
});

test("the file is the same if the thread cannot start", () => {
  rmSync(thread);
  same(converted().equals(first), true);
});

test.run();
