// What the checks need from outside the checkout, and how they say that it is missing.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** The path of a public data file or folder, or undefined. */
export function dataPath(name) {
  const path = join(process.env.BYTECONV_DATA ?? join(root, "../shared/data"), name);
  return existsSync(path) ? path : undefined;
}

/** The path of a program, or undefined. */
export function findProgram(name) {
  return [...process.env.PATH.split(delimiter), "/usr/sbin"].map((dir) => join(dir, name)).find(existsSync);
}

/** Adds a test when `needed` is there. Otherwise it says that the test is skipped, and why. */
export function testIf(test, needed, what, name, body) {
  if (needed) return test(name, body);
  console.log(`SKIPPED, for lack of ${what}: ${name}`);
  test.skip(name, body);
}

/** Adds a test that takes several seconds. It runs only with `BYTECONV_SLOW=1`, which CI sets. */
export function slowTest(test, name, body) {
  testIf(test, process.env.BYTECONV_SLOW, "BYTECONV_SLOW=1", name, body);
}

/** How many seeded rounds to run: a few by default, and many with `BYTECONV_SLOW=1`. */
export const rounds = (few, many) => (process.env.BYTECONV_SLOW ? many : few);
