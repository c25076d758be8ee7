// Builds the native peers, with the `go` on the PATH and the headers and libraries that CPATH and LIBRARY_PATH name.
// Each prints what child.js does. Unless it says otherwise, it takes a task, a kind, a file and milliseconds.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { root } from "../tests/support/environment.js";
import { workFolder } from "./data.js";

const source = (name) => join(root, "benchmarks/peers", name);
const CXX = process.env.CXX ?? "g++";
/** A peer runs with the libraries that it was linked with. */
const RUN_PATHS = (process.env.LIBRARY_PATH?.split(delimiter) ?? []).map((path) => `-Wl,-rpath,${path}`);
const cpp =
  (name, ...more) =>
  (output) => [CXX, ["-O3", "-std=c++17", "-o", output, source(name), ...more, ...RUN_PATHS]];
const COMPILERS = {
  go: (output) => ["go", ["build", "-o", output, source("strconv.go")]],
  cpp: cpp("charconv.cpp"),
  simdjson: cpp("simdjson.cpp", "-march=native", "-DNDEBUG", "-lsimdjson"),
};
const pathOf = (language) => join(workFolder, `peer-${language}`);

/** Returns the names of those that cannot be built here. */
export function buildNativePeers() {
  mkdirSync(workFolder, { recursive: true });
  return Object.keys(COMPILERS).filter(
    (language) => spawnSync(...COMPILERS[language](pathOf(language))).status !== 0,
  );
}

/** The path of a peer, if it has been built. */
export const nativePeer = (language) => (existsSync(pathOf(language)) ? pathOf(language) : undefined);

const versionIn = (text) => /\d+\.\d+\.\d+/.exec(text ?? "")?.[0];

export const versionOf = (program, flag = "--version") => versionIn(spawnSync(program, [flag]).stdout);

/** What some macros of a header stand for, as the compiler finds it. */
function versionOfHeader(header, macros) {
  const { stdout } = spawnSync(CXX, ["-std=c++17", "-E", "-P", "-x", "c++", "-"], {
    input: `#include <${header}>\n${macros}\n`,
    maxBuffer: 2 ** 28,
  });
  return versionIn(`${stdout}`.trimEnd().split("\n").at(-1).replaceAll(" ", ""));
}

export const nativeVersions = () => ({
  Go: versionOf("go", "version"),
  GCC: versionOf(CXX),
  fast_float: versionOfHeader(
    "fast_float/fast_float.h",
    "FASTFLOAT_VERSION_MAJOR . FASTFLOAT_VERSION_MINOR . FASTFLOAT_VERSION_PATCH",
  ),
  simdjson: versionOfHeader("simdjson.h", "SIMDJSON_VERSION"),
});
