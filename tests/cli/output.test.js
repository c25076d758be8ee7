// The command's output: where it goes, and that it is whole or absent.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, readlinkSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { commandIn, fails, LINES, succeeds } from "../support/command.js";
import { root, rounds, testIf } from "../support/environment.js";

const { cwd, run, shell } = commandIn();
const contents = (name, within = cwd) => readFileSync(join(within, name), "utf8");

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
  for (let n = 0; n < Number(process.env.ROUNDS ?? rounds(1, 6)); n++)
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

test.run();
