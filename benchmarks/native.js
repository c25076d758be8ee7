// Builds the native peers. Each takes a task, a kind, a file and milliseconds, and prints what child.js does.

import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "../tests/support/environment.js";
import { workFolder } from "./data.js";

const source = (name) => join(root, "benchmarks/peers", name);
const COMPILERS = {
  go: (output) => ["go", ["build", "-o", output, source("strconv.go")]],
  cpp: (output) => ["g++", ["-O3", "-std=c++17", "-o", output, source("charconv.cpp")]],
};
const built = new Map();

/** The path of the built peer, or undefined when it cannot be built here. */
export function nativePeer(language) {
  if (!built.has(language)) {
    mkdirSync(workFolder, { recursive: true });
    const output = join(workFolder, `peer-${language}`);
    const { status, error, stderr } = spawnSync(...COMPILERS[language](output));
    if (status !== 0) console.log(`Skipping the ${language} peer: ${error?.message ?? stderr}`);
    built.set(language, status === 0 ? output : undefined);
  }
  return built.get(language);
}
