// The engines and the package checkers. They install here, on first use, so that a plain `npm ci` stays small.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of a file under this folder's node_modules. */
function installed(path) {
  const url = new URL(`node_modules/${path}`, import.meta.url);
  if (!existsSync(url)) execSync("npm ci", { cwd: new URL(".", import.meta.url), stdio: "inherit" });
  return fileURLToPath(url);
}

export const node20 = installed("node20/bin/node");
export const node26 = installed("node26/bin/node");
export const [bun, deno, publint, attw] = ["bun", "deno", "publint", "attw"].map((name) =>
  installed(`.bin/${name}`),
);
export const jest = installed("jest/bin/jest.js");
export const tsc5 = installed("typescript5/bin/tsc");

export const importInstalled = (name) => installed(name) && import(name);
