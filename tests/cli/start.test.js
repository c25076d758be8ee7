import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandIn, spawnOptions, succeeds } from "../support/command.js";
import { root } from "../support/environment.js";

const { cwd } = commandIn();

test("npm start describes the sample, or a file in the folder that it is run from", () => {
  const start = (...args) =>
    succeeds(spawnSync("npm", ["--prefix", root, "start", "--", ...args], spawnOptions(cwd)));
  writeFileSync(join(cwd, "own.csv"), "city,n\nOslo,2\n");
  assert.match(start(), /status +int64 +200/);
  assert.match(start("own.csv"), /city +text +Oslo/);
});

test.run();
