import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import { same } from "./support/calls.js";
import { blocksOf, deadLinksOf, pages, RECIPE, read, samplesOf, typeErrorsIn } from "./support/docs.js";
import { root } from "./support/environment.js";

const ownSamplesOf = (page) => samplesOf(page).filter((code) => !RECIPE.test(code));

test("every sample is strict TypeScript too, and a wrong one is not", () => {
  const folder = join(root, "build/samples");
  same(typeErrorsIn(pages.flatMap(ownSamplesOf), folder), "");
  same(typeErrorsIn(['import { atoi } from "byteconv"; atoi("1");'], folder).includes("error TS2554"), true);
});

for (const page of pages) {
  for (const [i, code] of ownSamplesOf(page).entries()) {
    test(`sample ${i + 1} of ${page} prints what it says`, () => {
      const options = { cwd: root, input: code, encoding: "utf8", env: { ...process.env, FORCE_COLOR: "0" } };
      const printed = execFileSync(process.execPath, ["--input-type=module"], options);
      same(printed.trimEnd().split("\n"), code.match(/(?<=\/\/ => ).*/g));
    });
  }
}

test("every other block is shell, whose scripts exist, and every link leads somewhere", () => {
  const { scripts } = JSON.parse(read("package.json"));
  for (const page of pages) {
    same(
      blocksOf(page).filter(({ language }) => language !== "js" && language !== "sh"),
      [],
      page,
    );
    same(
      (read(page).match(/(?<=npm run )[\w:]+/g) ?? []).filter((name) => !scripts[name]),
      [],
      page,
    );
    same(deadLinksOf(page), [], page);
    // The name is on no registry, so these could fetch a stranger's package.
    same(read(page).match(/npx |npm (exec|i|install) byteconv/), null, page);
  }
});

test("the docs name every export", () => {
  const docs = pages.map((page) => read(page)).join("\n");
  const lists =
    `${read("src/index.ts")}${read("src/bulk/index.ts")}${read("src/node/index.ts")}{ toArrow, ParquetWriter, ParquetOptions }`.match(
      /(?<=\{)[^}]+/g,
    );
  const names = lists.flatMap((list) => list.replaceAll("type ", "").match(/\w+/g));
  same(names.length > 40, true);
  same(
    names.filter((name) => !new RegExp(`\`${name}\\b`).test(docs)),
    [],
  );
});

test.run();
