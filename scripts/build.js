// Builds dist/: one module for each entry point, and the declarations.

import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { compileKernel } from "./kernel.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/**
 * V8 loads and checks a top-level `var` or function on every use, and compiles a `const` in as a constant.
 * esbuild emits only the first two, so this makes them all `const`. An enum reads its own name as it
 * starts, so it stays a `var`.
 */
async function restoreConst(code) {
  const restored = code
    .replace(/^var (?!ErrorCode\b)/gm, "const ")
    .replace(/^function (\w+)(\(.*?^\})$/gms, "const $1 = function $2;");
  // Fails the build if the source assigns to a top-level variable. Keep such state in an object.
  await transform(restored, { logOverride: { "assign-to-constant": "error" } });
  return restored;
}

/** Makes the bulk module import the core module, where it would have held a copy. */
const shareCore = {
  name: "share-core",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^(\.\.\/)+index\.js$/ }, () => ({ path: "./index.js", external: true })),
};

async function bundle(entry, outfile, options) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    target: "es2022",
    write: false,
    ...options,
  });
  writeFileSync(outfile, await restoreConst(outputFiles[0].text));
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await bundle("src/index.ts", "dist/index.js");
await bundle("src/bulk/index.ts", "dist/bulk.js", {
  define: { KERNEL_BASE64: JSON.stringify(Buffer.from(await compileKernel()).toString("base64")) },
  plugins: [shareCore],
});
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
