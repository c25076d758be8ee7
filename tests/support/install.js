// Installing the package as a user does, from a copy of its source.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { same } from "./calls.js";
import { root } from "./environment.js";

export const runIn = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });

const USE = `
  const [n, out, values] = [new core.IntResult(), new bulk.ListResult(), new Float64Array(500)];
  core.atoi(n, Buffer.from("1700000000000000001"));
  bulk.parseList(out, values, Buffer.from("0.3\\n".repeat(500)));
  console.log([n.hi, n.lo, out.count, values[499], bulk.activePath()].join(" "));`;

/** Makes a project at `app`, installs `spec` in it, and uses it with import and require. */
export function installAndUse(app, spec) {
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), "{}");
  writeFileSync(
    join(app, "a.mjs"),
    `import * as core from "byteconv"; import * as bulk from "byteconv/bulk";${USE}`,
  );
  writeFileSync(
    join(app, "a.cjs"),
    `const core = require("byteconv"), bulk = require("byteconv/bulk");${USE}`,
  );
  runIn(app, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", spec);
  for (const file of ["a.mjs", "a.cjs"])
    same(runIn(app, process.execPath, file), "395812094 908722177 500 0.3 simd\n");
}

/** Copies what a build needs, so that packing does not rebuild the dist/ that other tests have loaded. */
export function copySource(copy) {
  const names = [
    "src",
    "scripts",
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    ".npmrc",
    "README.md",
    "LICENSE",
  ];
  for (const name of names) cpSync(join(root, name), join(copy, name), { recursive: true });
}
