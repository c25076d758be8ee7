// The package as users get it: installed outside the checkout, and bundled.

import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bundleOf } from "./support/bundle.js";
import { same } from "./support/calls.js";
import { root, slowTest } from "./support/environment.js";
import { copySource, installAndUse, runIn } from "./support/install.js";

const folder = mkdtempSync(join(tmpdir(), "byteconv-"));
const copy = join(folder, "byteconv");
test.after(() => rmSync(folder, { recursive: true, force: true }));

slowTest(
  test,
  "it installs from npm pack, and a consumer compiles under nodenext and bundler resolution",
  () => {
    copySource(copy);
    cpSync(join(root, "dist"), join(copy, "dist"), { recursive: true });
    const manifest = JSON.parse(readFileSync(join(copy, "package.json"), "utf8"));
    writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    const app = join(folder, "from-pack");
    installAndUse(app, join(copy, runIn(copy, "npm", "pack", "--silent").trim()));
    same([existsSync(join(app, "node_modules/byteconv/src")), manifest.dependencies], [false, undefined]);

    cpSync(join(root, "tests/support/consumer.ts"), join(app, "consumer.mts"));
    writeFileSync(
      join(app, "web.mts"),
      `import { readColumns } from "byteconv/bulk";
    export const table = readColumns(new Blob([]).stream(), { columns: { a: "text" } });
    const { columns, valid } = await readColumns(new Blob([]), { columns: { a: "int32", b: "text" } });
    export const blob = new Blob([columns.a, columns.b.bytes, valid.a]);`,
    );
    const tsc = (...args) =>
      runIn(
        app,
        process.execPath,
        join(root, "node_modules/typescript/bin/tsc"),
        "--strict",
        "--noEmit",
        ...args,
      );
    tsc("--module", "nodenext", "--lib", "es2022", "consumer.mts");
    tsc(
      "--module",
      "preserve",
      "--moduleResolution",
      "bundler",
      "--isolatedModules",
      "--lib",
      "es2022,dom",
      "consumer.mts",
      "web.mts",
    );
  },
);

for (const [names, limit] of [
  ["atoi, IntResult", 2000],
  ["scanFloat, FloatResult", 3000],
  ["LineSplitter, Interner", 3000],
  ["parseTime, Rfc3339, TimeResult", 3000],
]) {
  test(`a bundle of ${names} is at most ${limit} bytes, gzipped`, () => {
    const size = gzipSync(bundleOf(`{ ${names} }`)).length;
    assert.ok(size <= limit, `it takes ${size} bytes`);
  });
}

test("a bundle of atoi has no float table, and byteconv has no WebAssembly", () => {
  const [atoi, core] = ["{ atoi, IntResult }", "*"].map((names) => bundleOf(names));
  const splitter = "134217729"; // The table of powers is built with it.
  same(
    [atoi.includes(splitter), core.includes(splitter), core.includes("WebAssembly")],
    [false, true, false],
  );
});

test("the core uses no built-in conversion", () => {
  assert.not.match(
    bundleOf("*"),
    /\bNumber\(|\bString\(|parseFloat\(|parseInt\(|\.to(String|Fixed|Precision|Exponential)\(/,
  );
});

test.run();
