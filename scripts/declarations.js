// Writes the declarations that the entry points reach, once, with their maps and the sources that those lead to.
// They count as CommonJS, which a module may export again, though not the other way round.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

const ENTRIES = ["index", "bulk/index", "node/index", "arrow/index", "parquet/index"];
/** Where tsc puts them all. Their maps point to src/ from there, and so to dist/src/ from one folder deeper. */
const EMITTED = "build/types";

export function writeDeclarations() {
  rmSync(EMITTED, { recursive: true, force: true });
  for (const project of [".", "src/node"])
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", project], { stdio: "inherit" });

  const reached = new Set(ENTRIES);
  for (const name of reached) {
    const text = readFileSync(`${EMITTED}/${name}.d.ts`, "utf8");
    for (const [, path] of text.matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g))
      reached.add(posix.join(name, "..", path));
    cpSync(`${EMITTED}/${name}.d.ts.map`, `dist/cjs/types/${name}.d.ts.map`);
    // Deep indentation would be half of the known logs' declarations.
    writeFileSync(`dist/cjs/types/${name}.d.ts`, text.replace(/^ {12,}/gm, ""));
    cpSync(`src/${name}.ts`, `dist/src/${name}.ts`);
  }
  for (const name of ENTRIES) {
    const folder = posix.dirname(`dist/types/${name}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      `${folder}/index.d.ts`,
      `export * from "${posix.relative(folder, `dist/cjs/types/${name}.js`)}";\n`,
    );
  }
}
