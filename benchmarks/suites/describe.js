import { execFileSync } from "node:child_process";
import { COMMAND } from "../conversions.js";
import { largeSet } from "../files.js";
import { seededSet } from "../log-files.js";
import { TABLES } from "./table-files.js";

export const title = "Describing a large file";
export const about =
  "Each figure is that of a whole process. The command should take at most 0.35 s longer than Node alone.";
export const isLarge = true;
export const usesAllCores = true;
export const targets = [{ of: "ours", over: "allowed", label: "starting Node, and 0.35 s more", each: 1 }];

const ALLOWED_MILLISECONDS = 350;

export const sets = (files) =>
  files.length > 0
    ? []
    : [...["pino", "logfmt", "combined"].map((name) => seededSet(name)), largeSet("mixed", TABLES.mixed)];

export const load = (set) => ({ ...set, count: 1, size: set.plainSize });

const running = (argumentsOf, expected) => (data) => {
  let output;
  return {
    run: () => (output = execFileSync(process.execPath, argumentsOf(data), { encoding: "utf8" })),
    wrong: () => +!output.includes(expected),
  };
};
const waiting = `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${ALLOWED_MILLISECONDS})`;

export const contenders = [
  { name: "byteconv", role: "ours", prepare: running(({ path }) => [COMMAND, path], "To convert it") },
  { name: "Node, waiting 0.35 s", role: "allowed", prepare: running(() => ["-p", waiting], "timed-out") },
];
