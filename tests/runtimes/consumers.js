// Ordinary set-ups, each tried on the packed package.

import { execFileSync, spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { deadLinksOf, pages } from "../support/docs.js";
import { root } from "../support/environment.js";
import { uncommented } from "./comments.js";
import { jest, node20, node26, tsc5 } from "./programs.js";

/** A CommonJS project with the package installed, and with no other. */
export function installedApp(folder, tarball) {
  const app = join(folder, "app");
  if (!existsSync(app)) {
    mkdirSync(app);
    writeFileSync(join(app, "package.json"), "{}");
    execFileSync("npm", ["install", "--no-audit", "--no-fund", tarball], { cwd: app });
  }
  return app;
}

/** Writes a file, runs a program that must succeed, and returns what it printed. */
function runWith(app, name, text, program, ...args) {
  writeFileSync(join(app, name), text);
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: app, encoding: "utf8" });
  same(status, 0, stdout + stderr);
  return stdout + stderr;
}

const JEST_TEST = `const { atoi, IntResult } = require("byteconv");
const { readColumns } = require("byteconv/bulk");
test("it works", async () => {
  const n = new IntResult();
  atoi(n, Buffer.from("42"));
  const columns = { né: "category", at: "time" };
  const table = await readColumns(Buffer.from("né,at\\n" + "Zoë,1970-01-02\\n".repeat(99)), { columns });
  expect([n.value, table.columns.né.get(98), table.columns.at[98]]).toEqual([42, "Zoë", 864e5]);
});`;

const TYPED = `import { atoi, type Integer, IntResult } from "byteconv";
import { type ColumnType, readColumns } from "byteconv/bulk";
export const n: Integer = atoi(new IntResult(), new Uint8Array(1));
export const type: ColumnType = "time";
export const blob = readColumns(new Blob([]), { columns: { a: "int32" } }).then((table) => new Blob([table.columns.a]));`;

export const CONSUMERS = {
  "the package holds the docs, and all that they link to"(app) {
    same(
      pages.flatMap((page) => deadLinksOf(page, join(app, "node_modules/byteconv"))),
      [],
    );
  },
  "every export, member and option has an editor comment"() {
    same(uncommented(), []);
  },
  "Jest loads it, by default and with jsdom"(app) {
    const jsdom = join(root, "tests/runtimes/node_modules/jest-environment-jsdom");
    for (const more of [[], ["--env", jsdom]])
      assert.match(runWith(app, "a.test.js", JEST_TEST, process.execPath, jest, ...more), "1 passed");
  },
  "TypeScript compiles a CommonJS file, under node16 and node10 resolution"(app) {
    for (const settings of [
      ["--module", "node16"],
      ["--module", "commonjs", "--moduleResolution", "node10"],
    ]) {
      runWith(
        app,
        "a.ts",
        TYPED,
        process.execPath,
        tsc5,
        "--strict",
        "--noEmit",
        "--target",
        "es2022",
        ...settings,
        "a.ts",
      );
    }
  },
  "require and import give one instance, and a stack trace reaches the TypeScript"(app) {
    // Node 26 refuses to require a module while an import of it is under way, so the imports come last.
    const script = `try { new (require("byteconv").TimeLayout)("%j"); } catch (error) { console.log(error.stack); }
      for (const name of ["byteconv", "byteconv/bulk"]) import(name).then((own) => console.log(Object.keys(own).every((key) => own[key] === require(name)[key])));`;
    for (const node of [node20, node26]) {
      const printed = runWith(app, "one.js", script, node, "--enable-source-maps", "one.js");
      same(
        printed.match(/^.{0,5}(true|false)/gm).map((line) => line.endsWith("true")),
        [true, true],
      );
      const [, path, line] = /\(?(\/\S+\.ts):(\d+)/.exec(printed);
      assert.match(readFileSync(path, "utf8").split("\n")[line - 1], "has no directive");
    }
  },
  "each declaration's map leads to its source"(app) {
    const folder = join(app, "node_modules/byteconv/dist/cjs/types");
    const sourceOf = (name) =>
      readFileSync(
        join(folder, dirname(name), JSON.parse(readFileSync(join(folder, name))).sources[0]),
        "utf8",
      );
    for (const name of readdirSync(folder, { recursive: true }))
      if (name.endsWith(".d.ts")) assert.ok(sourceOf(`${name}.map`));
    assert.match(sourceOf("bulk/read/read-columns.d.ts.map"), "function readColumns");
  },
  "a stack trace reaches a source that only the map holds, from CommonJS too"(app) {
    const script = 'require("byteconv/node").files("a", { threads: 0 });';
    writeFileSync(join(app, "throws.js"), script);
    for (const more of [[], ["--no-experimental-require-module"]]) {
      const { stderr } = spawnSync(node26, ["--enable-source-maps", ...more, "throws.js"], { cwd: app });
      assert.match(`${stderr}`, /src\/bulk\/read\/checks\.ts:\d+\n.*throw new TypeError/);
    }
  },
  "the package has under 300 files and 3.5 MB"(app) {
    const folder = join(app, "node_modules/byteconv");
    const sizes = readdirSync(folder, { recursive: true })
      .map((name) => statSync(join(folder, name)))
      .flatMap((stats) => (stats.isFile() ? [stats.size] : []));
    const bytes = sizes.reduce((sum, size) => sum + size);
    same([sizes.length < 300, bytes < 3.5e6], [true, true], [sizes.length, bytes]);
  },
  "byteconv/arrow needs its peer, and then works from CommonJS"(app) {
    same(existsSync(join(app, "node_modules/apache-arrow")), false);
    symlinkSync(join(root, "node_modules/apache-arrow"), join(app, "node_modules/apache-arrow"));
    const script = `const { tableFromIPC, tableToIPC } = require("apache-arrow");
      require("byteconv/bulk").readColumns(Buffer.from("a\\nx"), { columns: { a: "category" } })
        .then((table) => console.log(tableFromIPC(tableToIPC(require("byteconv/arrow").toArrow(table))).getChild("a").get(0)));`;
    same(runWith(app, "arrow.js", script, node26, "arrow.js"), "x\n");
  },
};
