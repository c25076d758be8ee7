// The pages of the manual, with their samples and their links.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "./environment.js";

/** Samples that need other packages, so tests/runtimes checks them. */
export const RECIPE = /nodejs-polars|@duckdb/;
const BLOCK = /^```(\w*)\n(.*?)^```$/gms;

export const read = (path, base = root) => readFileSync(join(base, path), "utf8");
export const pages = [
  "README.md",
  ...readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];
export const blocksOf = (page) =>
  [...read(page).matchAll(BLOCK)].map(([, language, code]) => ({ language, code }));
export const samplesOf = (page) =>
  blocksOf(page).flatMap(({ language, code }) => (language === "js" ? [code] : []));

/** What strict TypeScript says of some samples, when they lie in a folder from which their imports resolve. */
export function typeErrorsIn(samples, folder) {
  mkdirSync(folder, { recursive: true });
  const files = samples.map((_, n) => `sample-${n}.mts`);
  for (const [n, code] of samples.entries()) writeFileSync(join(folder, files[n]), code);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "nodenext",
    target: "es2022",
    types: ["node"],
    typeRoots: [join(root, "node_modules/@types")],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, "-p", folder, "--pretty", "false"], {
    encoding: "utf8",
  });
  return stdout + stderr;
}

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (text) =>
  (text.replace(BLOCK, "").match(/(?<=^#+ ).*/gm) ?? []).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

/** The links of a page that lead to no file or no heading, in the checkout or in an installed package. */
export function deadLinksOf(page, base = root) {
  return (read(page, base).match(/(?<=\]\()(?!https:)[^)]+/g) ?? []).filter((link) => {
    const [file, anchor] = link.split("#");
    const path = file ? join(dirname(page), file) : page;
    return (
      !existsSync(join(base, path)) || (anchor !== undefined && !anchorsOf(read(path, base)).includes(anchor))
    );
  });
}
