import { join } from "node:path";
import { buildSync } from "esbuild";
import { root } from "./environment.js";

/** Imports a module under src/, for tests of what the package does not export. */
export function importSource(path) {
  const { outputFiles } = buildSync({
    entryPoints: [join(root, "src", path)],
    bundle: true,
    format: "esm",
    platform: "node",
    write: false,
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}
