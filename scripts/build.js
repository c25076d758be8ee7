// Builds dist/: each entry point as a module and as CommonJS, the declarations, and the maps with their sources.
// It does nothing if neither the source nor dist/ has changed since the last build.

import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import remapping from "@jridgewell/remapping";
import { build, transform } from "esbuild";
import { cached } from "./cache.js";
import { toCommonJs } from "./commonjs.js";
import { compact } from "./compact.js";
import { writeDeclarations } from "./declarations.js";
import { checkAllFound, findMarked, inlineCalls } from "./inline.js";
import { kernelOf } from "./kernel.js";
import { shortenLocals } from "./locals.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const marked = readdirSync("src", { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => `src/${path.replaceAll("\\", "/")}`)
  .flatMap((path) => findMarked(path, readFileSync(path, "utf8")));
const inlined = [];
const VERSION = JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version);
const COMMON = { bundle: true, format: "esm", target: "es2022", packages: "external", write: false };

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

/** Makes a bundle import the modules of the package that these sources are, where it would have held copies. */
const importing = (modules) => ({
  name: "importing",
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/index\.js$/ }, ({ path, resolveDir }) => {
      const name = modules[relative("src", join(resolveDir, path)).replaceAll("\\", "/")];
      return name && { path: `./${name}.js`, external: true };
    }),
});

/** The code of an entry point with its helpers expanded, and its decoded map. */
async function bundle(entry, options) {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: [entry],
    outfile: "bundle.js",
    sourcemap: "external",
    ...options,
  });
  const [bundled, bundledMap] = [".js", ".map"].map(
    (end) => outputFiles.find(({ path }) => path.endsWith(end)).text,
  );
  const { program, edited, found } = inlineCalls(bundled, marked);
  inlined.push(...found);
  restoreConst(program, edited);
  const code = edited.toString();
  // This fails the build if the source assigns to a top-level variable. Keep such state in an object.
  await transform(code, { logOverride: { "assign-to-constant": "error" } });
  const maps = [edited.generateDecodedMap({ source: "bundle.js", hires: "boundary" }), bundledMap];
  return { code, map: remapping(maps, () => null, { decodedMappings: true }) };
}

/**
 * Writes a public entry point in both forms. Its map holds each source that is not a file of the package.
 * The core's are all files, so that an editor can open what a stack trace names.
 */
async function writeEntry(name, entry, options) {
  const { code: full, map } = await shortenLocals(await bundle(entry, options));
  const { code, mappings } = compact(full, map);
  const { sources } = map;
  if (name === "index") for (const path of sources) cpSync(path, `dist/${path}`);
  const sourcesContent = sources.map((path, n) =>
    existsSync(`dist/${path}`) ? null : map.sourcesContent[n],
  );
  writeFileSync(`dist/${name}.js`, `${code}//# sourceMappingURL=${name}.js.map\n`);
  writeFileSync(`dist/cjs/${name}.js`, `${toCommonJs(code)}//# sourceMappingURL=../${name}.js.map\n`);
  writeFileSync(
    `dist/${name}.js.map`,
    JSON.stringify({ version: 3, sources, sourcesContent, names: [], mappings }),
  );
}

/** No error of this one reaches a user, so it has neither names nor a map. */
async function writeWorker(define) {
  const { code } = await bundle("src/node/files/threads/worker.ts", { define });
  const small = await transform(code, { format: "esm", minifyIdentifiers: true, minifyWhitespace: true });
  writeFileSync("dist/byteconv-worker.js", small.code);
}

async function writeCommand(name, entry) {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: [entry],
    external: ["./main.js"],
    plugins: [importing({ "bulk/index.js": "bulk", "node/index.js": "node" })],
    define: { VERSION },
  });
  writeFileSync(`dist/${name}.js`, compact(outputFiles[0].text).code, { mode: 0o755 });
}

async function buildAll() {
  rmSync("dist", { recursive: true, force: true });
  writeDeclarations();
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');
  await writeEntry("index", "src/index.ts");
  const define = await kernelOf("bulk");
  await writeEntry("bulk", "src/bulk/index.ts", {
    define,
    plugins: [importing({ "index.js": "index" })],
  });
  await writeEntry("parquet", "src/parquet/index.ts", {
    define: { ...(await kernelOf("parquet", "--importMemory")), VERSION },
  });
  await writeEntry("node", "src/node/index.ts", {
    plugins: [importing({ "index.js": "index", "bulk/index.js": "bulk", "parquet/index.js": "parquet" })],
  });
  await writeEntry("arrow", "src/arrow/index.ts");
  await writeWorker({ ...define, KERNEL_PACKED: '""' });
  checkAllFound(marked, inlined);
  await writeCommand("cli", "src/cli/index.ts");
  await writeCommand("main", "src/cli/main.ts");
  return { paths: ["src", "scripts", "dist", "package.json", "package-lock.json", "tsconfig.json"] };
}

await cached("dist", buildAll);
