// Runs the command as a user does, and checks how it ended.

import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { same } from "./calls.js";
import { root } from "./environment.js";
import { folder } from "./files.js";

/** More lines than inference samples, and than a pipe holds. */
export const LINES = Array.from({ length: 200000 }, (_, n) => `{"n":${n}}\n`).join("");

export const spawnOptions = (cwd, input) => ({
  cwd,
  input,
  encoding: "utf8",
  maxBuffer: 2 ** 28,
  timeout: 60000,
});

/** Ways to run a command in a folder. The defaults are the built command and a new folder. */
export function commandIn(
  cwd = mkdtempSync(join(folder, "command-")),
  words = [process.execPath, join(root, "dist/cli.js")],
) {
  const [program, ...first] = words;
  const quoted = words.map((word) => `"${word}"`).join(" ");
  return {
    cwd,
    run: (args, input) => spawnSync(program, [...first, ...args], spawnOptions(cwd, input)),
    start: (args) => spawn(program, [...first, ...args], { cwd }),
    /** Runs a line of Bash, in which `byteconv` is the command. */
    shell: (line) => spawnSync("bash", ["-c", line.replaceAll("byteconv", quoted)], spawnOptions(cwd)),
    leftovers: () => readdirSync(cwd).filter((name) => name.endsWith(".tmp")),
  };
}

export function succeeds({ status, stdout, stderr }) {
  same(status, 0, stderr);
  return stdout;
}

export function fails({ status, stderr }, expected, text) {
  same([status, stderr.includes(text), /^\s+at /m.test(stderr)], [expected, true, false], stderr);
}
