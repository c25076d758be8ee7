// The command's output: where it goes, and that it is whole or absent.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, readlinkSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { tableFromIPC } from "apache-arrow";
import { readBatches, readColumns } from "byteconv/bulk";
import { buildSync } from "esbuild";
import { readParquet } from "parquet-wasm/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { commandIn, fails, LINES, succeeds } from "../support/command.js";
import { root, testIf } from "../support/environment.js";
import { folder } from "../support/files.js";
import { Random } from "../support/random.js";

const { cwd, run, shell } = commandIn();
const contents = (name, within = cwd) => readFileSync(join(within, name), "utf8");

/** Imports a module of the command, with the packages that it loads. */
function importCommand(name) {
  const outfile = join(folder, `${name}.mjs`);
  if (!existsSync(join(folder, "node_modules")))
    symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
  const entryPoints = [join(root, `src/cli/${name}.ts`)];
  buildSync({ entryPoints, outfile, bundle: true, format: "esm", packages: "external" });
  return import(pathToFileURL(outfile));
}
const { encoderFor } = await importCommand("encoders");
const { openTarget } = await importCommand("target");

/** Signals the group of `cat | byteconv -o out.csv`, once the command has read some rows and waits for more. */
async function interrupt(signal) {
  const { cwd, leftovers } = commandIn();
  writeFileSync(join(cwd, "out.csv"), "old");
  const words = ["-c", 'cat | "$0" "$1" -o out.csv', process.execPath, join(root, "dist/cli.js")];
  const group = spawn("sh", words, { cwd, detached: true });
  group.stdin.write("a,b\n1,2\n");
  while (leftovers().length === 0) await sleep(10);
  await sleep(20);
  process.kill(-group.pid, signal);
  // Its pipes close when the last process of the group has ended.
  await Promise.all([group.stdout.toArray(), once(group, "exit")]);
  same([contents("out.csv", cwd), leftovers()], ["old", []], signal);
}

test("a signal that also ends the pipe's writer leaves the old file", async () => {
  for (let n = 0; n < Number(process.env.ROUNDS ?? 6); n++)
    await Promise.all(["SIGINT", "SIGTERM", "SIGHUP"].map(interrupt));
});

testIf(test, existsSync("/proc/self/fd"), "/proc", "a descriptor is written as it was opened", () => {
  writeFileSync(join(cwd, "in.csv"), "a,b\n1,2\n");
  symlinkSync("/dev/fd/3", join(cwd, "three"));
  const ways = ["/dev/fd/3 3", "/proc/self/fd/4 4", "/dev/stderr 2", "three 3"];
  writeFileSync(join(cwd, "log"), "old\n");
  for (const way of ways) succeeds(shell(`byteconv in.csv --to jsonl -o ${way}>> log`));
  same(contents("log"), `old\n${'{"a":1,"b":2}\n'.repeat(ways.length)}`);
  fails(shell("byteconv --to csv -o /dev/fd/3 < in.csv 3>> in.csv"), 2, "an input too");
  fails(shell("byteconv in.csv --to csv -o /dev/fd/3 3< log"), 1, "Cannot write /dev/fd/3");
  // Node makes the pipe of its standard output one that does not block, and this fills it.
  writeFileSync(join(cwd, "n.jsonl"), LINES);
  same(
    succeeds(shell("byteconv n.jsonl --to jsonl -o /dev/fd/3 3>&1 | (read -r one; sleep 0.1; wc -l)")),
    "199999\n",
  );
});

test("a link is followed, though there is no file at its end", () => {
  mkdirSync(join(cwd, "far/deep"), { recursive: true });
  symlinkSync("far/deep", join(cwd, "near"));
  symlinkSync("near/../second", join(cwd, "first.csv"));
  symlinkSync("new.csv", join(cwd, "far/second"));
  succeeds(run(["-o", "first.csv"], "a,b\n1,2\n"));
  same([readlinkSync(join(cwd, "first.csv")), contents("far/new.csv")], ["near/../second", "a,b\n1,2\n"]);
  symlinkSync("loop.csv", join(cwd, "loop.csv"));
  fails(run(["-o", "loop.csv"], "a,b\n1,2\n"), 1, "too many symbolic links");
});

test("only a temporary file can be started again", async () => {
  const target = openTarget(join(cwd, "again.csv"), []);
  await target.write(Buffer.from("the first try"));
  target.restart();
  for (const text of ["sec", "ond"]) await target.write(Buffer.from(text));
  await target.commit();
  same(
    [contents("again.csv"), openTarget(undefined, []).restart, openTarget("/dev/null", []).restart],
    ["second", undefined, undefined],
  );
});

const batchesOf = (text, columns) => readBatches(Buffer.from(text), { columns, batchRows: 100 });

/** What an encoder writes, and what it says. */
async function encoded(encode, batches) {
  const [chunks, said, { write }] = [[], [], process.stderr];
  process.stderr.write = (text) => said.push(text);
  try {
    for await (const bytes of encode(batches)) chunks.push(bytes);
  } finally {
    process.stderr.write = write;
  }
  return { bytes: Buffer.concat(chunks), said };
}

const READERS = {
  arrows: (bytes) => tableFromIPC(bytes),
  parquet: (bytes) => tableFromIPC(readParquet(bytes).intoIPCStream()),
};

for (const [kind, read] of Object.entries(READERS)) {
  test(`${kind}: a batch with no rows keeps its columns`, async () => {
    const columns = { a: "text", b: "category", t: "time64" };
    const empty = await readColumns(Buffer.from("a,b,t\n"), { columns });
    const table = read((await encoded(await encoderFor(kind, { cutsToMicros: true }), [empty])).bytes);
    same([table.numRows, table.schema.names], [0, Object.keys(columns)]);
  });

  test(`${kind}: only times are cut to microseconds, toward the past`, async () => {
    const random = new Random(7);
    const nanos = [0n, 999n, -1n, -1000n, -1001n, 2n ** 63n - 1n, 1n - 2n ** 63n, null];
    while (nanos.length < 500) nanos.push(BigInt.asIntN(64, random.bits(64)) >> BigInt(random.int(1, 50)));
    const text = `t,d\n${nanos.map((n) => (n === null ? "NA,NA" : `${n},${n}ns`)).join("\n")}`;
    const columns = { t: { type: "time64", unit: "ns" }, d: "duration64" };
    for (const [cutsToMicros, unit, divisor] of [
      [true, "MICROSECOND", 1000n],
      [false, "NANOSECOND", 1n],
    ]) {
      const table = read(
        (await encoded(await encoderFor(kind, { cutsToMicros }), batchesOf(text, columns))).bytes,
      );
      const [times, durations] = [table.getChild("t"), table.getChild("d")];
      const values = times.data.flatMap((data) => [...data.values.subarray(0, data.length)]);
      same(
        [`${times.type}`, values.map((value, row) => (times.isValid(row) ? value : null)), [...durations]],
        [`Timestamp<${unit}, UTC>`, nanos.map((n) => n && (n < 0n ? n - divisor + 1n : n) / divisor), nanos],
      );
    }
  });

  test(`${kind}: names that differ only in case get one warning over all tries`, async () => {
    const encode = await encoderFor(kind, {});
    const tries = [];
    for (const other of ["n", "ID", "ID"])
      tries.push(
        await encoded(
          encode,
          batchesOf(`id,${other}\n${"1,2\n".repeat(250)}`, { id: "int8", [other]: "int8" }),
        ),
      );
    same([tries.map(({ said }) => said.length), read(tries[2].bytes).numRows], [[0, 1, 0], 250]);
    assert.match(tries[1].said[0], /"id" and "ID".*--columns\.\n$/);
  });
}

test("Parquet stops before its limit", async () => {
  const write = async (maxParquetBytes) =>
    encoded(await encoderFor("parquet", { maxParquetBytes }), batchesOf("n\n1\n", { n: "int8" }));
  const { length } = (await write()).bytes;
  same((await write(length)).bytes.length, length);
  assert.match(await write(length - 1).then(String, ({ message }) => message), "would reach 4 GiB");
});

test("CSV warns once over all tries, and only of a formula that gets a '", async () => {
  for (const [cell, count] of [
    ['"\n=1"', 1],
    ["＠x", 1],
    ["-5\nx;=1", 0],
  ]) {
    const encode = await encoderFor("csv", {});
    const once = () =>
      encoded(
        encode,
        readBatches(Buffer.from(`a\n${"x\n".repeat(150)}${cell}\n`), {
          columns: { a: "text" },
          delimiter: ",",
          batchRows: 100,
        }),
      );
    const [first, second] = [await once(), await once()];
    same([first.said.length, second.said, second.bytes], [count, [], first.bytes], cell);
  }
});

test.run();
