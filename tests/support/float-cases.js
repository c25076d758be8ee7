import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dataPath } from "./environment.js";
import { fromBits } from "./floats.js";

/** The public float cases as `{ text, 32: value, 64: value }`, or undefined when they are not there. */
export function floatCases() {
  const folder = dataPath("float-cases");
  if (!folder) return undefined;
  const cases = readdirSync(folder)
    .filter((name) => name.endsWith(".txt"))
    .flatMap((name) => readFileSync(join(folder, name), "latin1").trimEnd().split("\n"))
    .map((line) => line.split(" "))
    .map(([, narrow, wide, text]) => ({
      text,
      32: fromBits(BigInt(`0x${narrow}`), 32),
      64: fromBits(BigInt(`0x${wide}`)),
    }));
  if (cases.length === 0) throw new Error(`no cases in ${folder}`);
  return cases;
}
