// The built command: what it reads and writes, and how it fails.

import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { commandIn, fails, LINES, succeeds } from "../support/command.js";
import { root, slowTest, testIf } from "../support/environment.js";

const { cwd, leftovers, run, shell, start } = commandIn();

slowTest(test, "it reads pipes, spreadsheets' files and nothing", () => {
  same(succeeds(run(["--to", "jsonl"], gzipSync(LINES))), LINES);
  same(
    succeeds(run(["-", "--to", "csv"], Buffer.from("\ufeffb\t2024\r\né\t1\r\n", "utf16le"))),
    "b,2024\né,1\n",
  );
  same(
    succeeds(run(["--to", "jsonl", "--columns", "2,b:float64"], "b,2,c\n1,x,3\n4,y,5\n")),
    '{"2":"x","b":1}\n{"2":"y","b":4}\n',
  );
  same([succeeds(run(["--to", "csv"], "")), succeeds(run(["--to", "csv"], "a,b\n"))], ["", "a,b\n"]);
  assert.match(succeeds(run(["--to", "parquet"], "a,b\n")), /^PAR1/);
  writeFileSync(join(cwd, "n.jsonl"), LINES);
  const { stdout, stderr } = shell('byteconv n.jsonl --to csv | head -1; echo "$PIPESTATUS"');
  same([stdout, stderr], ["n\n0\n", ""]);
});

slowTest(test, "it loses nothing without a word", () => {
  fails(run(["--to", "csv"], `${LINES}{"late":1}\n`), 0, "late (1)");
  fails(run(["--to", "csv"], "a,b\n=1,2\n"), 0, "--keep-formulas");
  fails(run(["--to", "csv", "--skip-bad-lines"], LINES + "x\n".repeat(9)), 0, "Skipped 9 bad lines");
  for (const name of ["old.csv", "old.parquet", "old.arrows"]) {
    writeFileSync(join(cwd, name), "old");
    fails(run(["-o", name], `${LINES}{"n":1.5}\n`), 1, "Line 200001");
    same([readFileSync(join(cwd, name), "utf8"), leftovers()], ["old", []]);
  }
  fails(run(["old.csv", "-o", "./old.csv"]), 2, "an input too");
  fails(shell("ulimit -f 1; seq 1000 | byteconv --to csv > cut.csv"), 1, "too large");
  fails(run(["absent.log"]), 1, "absent.log");
  for (const args of [
    ["--nope"],
    ["-o", "a.xls"],
    ["--options", "{"],
    ["--columns", "z"],
    ["--columns", "a:int3"],
    ["--options", '{"columns":{"a":null}}'],
    ["--threads", "0"],
  ])
    fails(run(args, "a,b\n1,2\n"), 2, "byteconv: ");
});

testIf(test, existsSync("/dev/full"), "/dev/full", "a full disk is an error", () => {
  writeFileSync(join(cwd, "n.jsonl"), LINES);
  fails(run(["-o", "/dev/full", "--to", "csv"], LINES), 1, "no space left");
  fails(shell("byteconv n.jsonl --to csv > /dev/full"), 1, "no space left");
});

slowTest(test, "a live pipe gives rows, and Ctrl-C leaves no file", async () => {
  const live = start(["--to", "jsonl"]);
  for (const n of [1, 2]) {
    live.stdin.write(`n=${n}\n`);
    same(`${await once(live.stdout, "data")}`, `{"n":${n}}\n`);
  }
  live.stdin.end();
  same(await once(live, "exit"), [0, null]);

  const stopped = start(["-o", "stopped.csv"]);
  while (leftovers().length === 0) await sleep(20);
  stopped.kill("SIGINT");
  same(
    [await once(stopped, "exit"), leftovers(), existsSync(join(cwd, "stopped.csv"))],
    [[null, "SIGINT"], [], false],
  );
});

const canBeFirst = spawnSync("unshare", ["--pid", "--fork", "true"]).status === 0;

testIf(test, canBeFirst, "unshare", "as process 1, it ends at a signal", async () => {
  const first = commandIn(undefined, [
    "unshare",
    "--pid",
    "--fork",
    process.execPath,
    join(root, "dist/cli.js"),
  ]);
  const parent = first.start(["-o", "out.csv"]);
  while (first.leftovers().length === 0) await sleep(20);
  process.kill(Number(readFileSync(`/proc/${parent.pid}/task/${parent.pid}/children`, "utf8")), "SIGTERM");
  same([await once(parent, "exit"), first.leftovers()], [[143, null], []]);
});

test.run();
