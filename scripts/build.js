// Builds dist/: one module for each entry point, and the declarations.

import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { inlineCalls } from "./inline.js";
import { compileKernel } from "./kernel.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/**
 * V8 loads and checks a top-level `var` or function on every use, and compiles a `const` in as a constant.
 * esbuild emits only the first two, so this makes them all `const`. An enum reads its own name as it
 * starts, so it stays a `var`.
 */
function restoreConst(program, edited) {
  for (const node of program.body) {
    if (node.kind === "var" && node.declarations[0].id.name !== "ErrorCode") {
      edited.update(node.start, node.start + "var".length, "const");
    } else if (node.type === "FunctionDeclaration" && !node.async && !node.generator) {
      edited
        .update(node.start, node.id.end, `const ${node.id.name} = `)
        .prependRight(node.body.start, "=> ")
        .appendLeft(node.end, ";");
    }
  }
}

async function optimise(code) {
  const { program, edited } = inlineCalls(code);
  restoreConst(program, edited);
  // Fails the build if the source assigns to a top-level variable. Keep such state in an object.
  await transform(edited.toString(), { logOverride: { "assign-to-constant": "error" } });
  return edited.toString();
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
  writeFileSync(outfile, await optimise(outputFiles[0].text));
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await bundle("src/index.ts", "dist/index.js");
await bundle("src/bulk/index.ts", "dist/bulk.js", {
  define: { KERNEL_HEX: JSON.stringify(Buffer.from(await compileKernel()).toString("hex")) },
  plugins: [shareCore],
});
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
