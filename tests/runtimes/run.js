// The built package on every engine, and under the package checkers.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import { FLAGS, faultsIn, NODE_FLAGS } from "../support/allocation.js";
import { same } from "../support/calls.js";
import { CHECK_NAMES } from "../support/conformance.js";
import { root, testIf } from "../support/environment.js";
import { cellsOf } from "../support/parquet.js";
import { chromium, evaluate } from "./browser.js";
import { BARE_COMMAND, COMMAND } from "./command.js";
import { CONSUMERS, installedApp } from "./consumers.js";
import { attw, bun, deno, node20, node26, publint } from "./programs.js";
import { THREADS } from "./threads.js";

const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
const run = (program, ...args) => execFileSync(program, args, { cwd: root, encoding: "utf8", env });
const passing = (path) => ({ path, results: Object.fromEntries(CHECK_NAMES.map((name) => [name, "ok"])) });
const inChromium = (name, body) => testIf(test, chromium, "Chromium", name, body);

const ENGINES = { "Node 20.19": [node20], "Node 26": [node26], Bun: [bun], Deno: [deno, "run", "--no-lock"] };
for (const [name, command] of Object.entries(ENGINES)) {
  test(`${name} conforms`, () => {
    same(JSON.parse(run(...command, "tests/support/conformance-print.js")), passing("simd"));
  });
}

test("every zone agrees with Temporal at its clock changes", () => {
  same(Number(run(node26, "tests/runtimes/zones.js")) > 10000, true);
});

for (const TZ of ["America/St_Johns", "Pacific/Kiritimati"]) {
  test(`the tests of times pass in ${TZ}`, () => {
    execFileSync(node26, ["node_modules/uvu/bin.js", "tests", "(time/core|columns/times)"], {
      cwd: root,
      env: { ...env, TZ },
    });
  });
}

test("the tests of files pass on Node 26, which has zstd", () => {
  run(node26, "tests/node/files.test.js");
});

const CONFORMANCE = `(await import("/tests/support/conformance.js")).runConformance()`;
inChromium("Chromium conforms", async () => same(await evaluate(CONFORMANCE), passing("simd")));

inChromium("Chromium conforms under a policy that forbids WebAssembly", async () => {
  const headers = { "content-security-policy": "script-src 'self' 'unsafe-inline'" };
  same(await evaluate(CONFORMANCE, { headers }), passing("typescript"));
});

for (const mode of ["all", "plain"]) {
  const where = mode === "plain" ? ", without WebAssembly" : "";
  test(`nothing allocates on Node 26${where}`, () => {
    same(faultsIn(JSON.parse(run(node26, ...NODE_FLAGS, "tests/support/allocation-node.js", mode))), []);
  });
  inChromium(`nothing allocates in Chromium${where}`, async () => {
    const setUp = mode === "plain" ? "globalThis.WebAssembly = undefined" : "0";
    const measure = `(await import("/tests/support/allocation.js")).measureAllocation(() => performance.memory.usedJSHeapSize)`;
    same(faultsIn(await evaluate(`(${setUp}, ${measure})`, { v8Flags: FLAGS })), []);
  });
}

const folder = mkdtempSync(join(tmpdir(), "byteconv-"));
let tarball;
test.before(() => {
  tarball = join(
    folder,
    run("npm", "pack", "--silent", "--pack-destination", folder).trim().split("\n").at(-1),
  );
});
test.after(() => rmSync(folder, { recursive: true, force: true }));

test("publint and Are the Types Wrong pass the package", () => {
  execFileSync(process.execPath, [publint, "run", "--strict", tarball], { stdio: "inherit" });
  execFileSync(process.execPath, [attw, "--no-definitely-typed", tarball], { stdio: "inherit" });
});

for (const [name, check] of Object.entries({ ...BARE_COMMAND, ...CONSUMERS, ...THREADS, ...COMMAND }))
  test(name, () => check(installedApp(folder, tarball)));

test("the FIX example and jspurefix read what the other wrote", () => {
  same(run(node26, "tests/runtimes/fix.js"), "ok\n");
});

test("Polars reads every type of column that toArrow wrote", () => {
  same(run(node26, "tests/runtimes/polars.js"), "ok\n");
});

test("other programs read the files of ParquetWriter", () => {
  console.log(
    run(node26, "tests/runtimes/parquet.js")
      .match(/^SKIPPED.*\n/gm)
      ?.join("") ?? "",
  );
});

inChromium("Chromium writes Parquet", async () => {
  const script = `const { ParquetWriter } = await import("/dist/parquet.js"), { readColumns } = await import("/dist/bulk.js");
    const writer = new ParquetWriter(), table = await readColumns(new Blob(["a\\n7\\n"]), { columns: { a: "int8" } });
    return [...writer.write(table), ...writer.end()].flatMap((bytes) => [...bytes]);`;
  same(cellsOf(Buffer.from(await evaluate(`await (async () => { ${script} })()`))), { a: ["7"] });
});

test.run();
