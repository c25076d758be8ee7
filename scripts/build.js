// Builds dist/: each entry point as a module and as CommonJS, the declarations, and the maps with their sources.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import remapping from "@jridgewell/remapping";
import { build, transform } from "esbuild";
import { checkAllFound, findMarked, inlineCalls } from "./inline.js";
import { compileKernel } from "./kernel.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const marked = readdirSync("src", { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => `src/${path.replaceAll("\\", "/")}`)
  .flatMap((path) => findMarked(path, readFileSync(path, "utf8")));
const inlined = [];
const WORKER = "byteconv-worker";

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

/** @param maps The map of each step that made the code, with the last step's first. */
function writeModule(path, code, maps, sourceRoot) {
  const map = remapping(maps, () => null, { excludeContent: true });
  const sources = map.sources.map((source) => source.replace(/^(\.\.\/)*src\//, sourceRoot));
  writeFileSync(path, `${code}//# sourceMappingURL=${basename(path)}.map\n`);
  writeFileSync(`${path}.map`, JSON.stringify({ ...map, sources }));
}

/** Makes the bulk module import the core module, where it would have held a copy. */
const shareCore = {
  name: "share-core",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^(\.\.\/)+index\.js$/ }, () => ({ path: "./index.js", external: true })),
};

/** Makes the command import the public modules. */
const shareEntries = {
  name: "share-entries",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^(\.\.\/)+(bulk|node|arrow)\/index\.js$/ }, ({ path }) => ({
      path: `./${path.split("/").at(-2)}.js`,
      external: true,
    })),
};

async function bundle(entry, name, options) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    outfile: `dist/${name}.js`,
    bundle: true,
    format: "esm",
    target: "es2022",
    sourcemap: "external",
    write: false,
    ...options,
  });
  const [bundled, bundledMap] = [".js", ".map"].map(
    (end) => outputFiles.find(({ path }) => path.endsWith(end)).text,
  );
  const { program, edited, found } = inlineCalls(bundled, marked);
  inlined.push(...found);
  restoreConst(program, edited);
  const code = edited.toString();
  const maps = [edited.generateMap({ source: name, hires: "boundary" }).toString(), bundledMap];
  // This also fails the build if the source assigns to a top-level variable. Keep such state in an object.
  const common = await transform(code, {
    format: "cjs",
    sourcemap: true,
    // The one use of this is to find the worker's module, which is in the folder above.
    ...(code.includes("import.meta.url") && {
      define: { "import.meta.url": "moduleUrl" },
      banner: 'const moduleUrl = require("node:url").pathToFileURL(__dirname).href;',
    }),
    logOverride: { "assign-to-constant": "error" },
  });
  writeModule(`dist/${name}.js`, code, maps, "src/");
  if (name !== WORKER) writeModule(`dist/cjs/${name}.js`, common.code, [common.map, ...maps], "../src/");
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/cjs", { recursive: true });
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');
await bundle("src/index.ts", "index");
const kernel = Buffer.from(await compileKernel());
const KERNEL_ID = JSON.stringify(createHash("sha256").update(kernel).digest("hex").slice(0, 16));
await bundle("src/bulk/index.ts", "bulk", {
  define: { KERNEL_HEX: JSON.stringify(kernel.toString("hex")), KERNEL_ID },
  plugins: [shareCore],
});
await bundle("src/node/index.ts", "node", { external: ["node:*"] });
await bundle("src/node/threads/worker.ts", WORKER, {
  define: { KERNEL_HEX: '""', KERNEL_ID },
  external: ["node:*"],
});
await bundle("src/arrow/index.ts", "arrow", { external: ["apache-arrow"] });
checkAllFound(marked, inlined);
await build({
  entryPoints: { cli: "src/cli/index.ts", "byteconv-encoder": "src/cli/parquet/worker.ts" },
  outdir: "dist",
  bundle: true,
  format: "esm",
  target: "es2022",
  packages: "external",
  plugins: [shareEntries],
  define: { VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
});

for (const project of [".", "src/node"])
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", project], { stdio: "inherit" });
cpSync("src", "dist/src", { recursive: true });
// The maps point to src/ from dist/types/. From one folder deeper, they reach its copy as they are.
cpSync("dist/types", "dist/cjs/types", { recursive: true });
for (const name of readdirSync("dist/types", { recursive: true }).filter((path) => path.endsWith(".map"))) {
  const path = `dist/types/${name}`;
  writeFileSync(path, readFileSync(path, "utf8").replace("../src/", "src/"));
}
