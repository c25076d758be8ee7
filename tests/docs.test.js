import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import { same } from "./support/calls.js";
import { root } from "./support/environment.js";

/** These need other packages or a later Node, so tests/runtimes runs them. */
const RECIPE = /nodejs-polars|@duckdb|node:sqlite/;
const read = (path) => readFileSync(join(root, path), "utf8");
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];
const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, code]) => ({ language, code }));

for (const page of pages) {
  for (const [i, { code }] of blocksOf(page)
    .filter(({ language, code }) => language === "js" && !RECIPE.test(code))
    .entries()) {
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
    const links = read(page).match(/(?<=\]\()(?!https:)[^)#]+/g) ?? [];
    same(
      links.filter((link) => !existsSync(join(root, dirname(page), link))),
      [],
      page,
    );
  }
});

test("the docs name every export", () => {
  const docs = pages.map(read).join("\n");
  const lists =
    `${read("src/index.ts")}${read("src/bulk/index.ts")}${read("src/node/index.ts")}{ toArrow }`.match(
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
