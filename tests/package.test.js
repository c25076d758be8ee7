// The package as users get it: installed outside the checkout, and bundled.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bundleOf } from "./support/bundle.js";
import { same } from "./support/calls.js";
import { findProgram, root, slowTest, testIf } from "./support/environment.js";

const folder = mkdtempSync(join(tmpdir(), "byteconv-"));
const copy = join(folder, "byteconv");
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
test.after(() => rmSync(folder, { recursive: true, force: true }));

const USE = `
  const [n, out, values] = [new core.IntResult(), new bulk.ListResult(), new Float64Array(500)];
  core.atoi(n, Buffer.from("1700000000000000001"));
  bulk.parseList(out, values, Buffer.from("0.3\\n".repeat(500)));
  console.log([n.hi, n.lo, out.count, values[499], bulk.activePath()].join(" "));`;

function installAndUse(name, spec) {
  const app = join(folder, name);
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
  run(app, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", spec);
  for (const file of ["a.mjs", "a.cjs"])
    same(run(app, process.execPath, file), "395812094 908722177 500 0.3 simd\n");
  return app;
}

/** Copies what a build needs, so that packing does not rebuild the dist/ that other tests have loaded. */
test.before(() => {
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
});

const hasGit = process.env.BYTECONV_SLOW && findProgram("git");
testIf(test, hasGit, "git or BYTECONV_SLOW=1", "it installs from a git URL", () => {
  const git = (...args) =>
    run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", ...args);
  git("init");
  git("add", ".");
  git("commit", "--no-gpg-sign", "-m", "Test");
  installAndUse("from-git", `git+${pathToFileURL(copy)}`);
});

slowTest(
  test,
  "it installs from npm pack, and a consumer compiles under nodenext and bundler resolution",
  () => {
    cpSync(join(root, "dist"), join(copy, "dist"), { recursive: true });
    const manifest = JSON.parse(readFileSync(join(copy, "package.json"), "utf8"));
    writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    const app = installAndUse("from-pack", join(copy, run(copy, "npm", "pack", "--silent").trim()));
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
      run(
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
  ["LineSplitter, Interner", 3400],
  ["ByteReader", 4000],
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

test("a bundle of ByteReader has no float or time code", () => {
  const holds = (names) => ["134217729", "86400"].map((text) => bundleOf(names).includes(text));
  same(
    [holds("{ ByteReader }"), holds("{ scanFloat, scanTime, IsoTime }")],
    [
      [false, false],
      [true, true],
    ],
  );
});

test("only a bundle that imports SqlTime or the clocks holds them", () => {
  const holds = (...args) => ['" BC"', '":00:00"'].map((text) => bundleOf(...args).includes(text));
  same(holds("{ parseTime, appendTime, IsoTime, TimeLayout, parseDuration, appendDuration }"), [
    false,
    false,
  ]);
  same(holds("{ SqlTime, parseClock }"), [true, true]);
  // A duration column reads clocks.
  same(holds("*", "byteconv/bulk"), [false, true]);
});

test("the core uses no built-in conversion", () => {
  assert.not.match(
    bundleOf("*"),
    /\bNumber\(|\bString\(|parseFloat\(|parseInt\(|\.to(String|Fixed|Precision|Exponential)\(/,
  );
});

test.run();
