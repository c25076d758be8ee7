import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { commandIn, spawnOptions, succeeds } from "../support/command.js";
import { root, slowTest } from "../support/environment.js";

const { cwd } = commandIn();

slowTest(test, "npm start describes the sample, or a file in the folder that it is run from", () => {
  const start = (...args) =>
    succeeds(spawnSync("npm", ["--prefix", root, "start", "--", ...args], spawnOptions(cwd)));
  writeFileSync(join(cwd, "own.csv"), "city,n\nOslo,2\n");
  assert.match(start(), /status +int64 +200.*\n\nFirst rows:.*Next, convert it/s);
  same(spawnSync("npm", ["start", "--silent"], spawnOptions(root)).stderr, "");
  writeFileSync(join(cwd, "own.log"), "2026-03-01 09:00:00 shop [7]: WARN slow\n");
  assert.match(start("own.log"), "own.log --format auto -o");
  assert.match(start("own.csv"), /city +text +Oslo/);
});

test.run();
