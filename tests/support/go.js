// Runs calls through real Go, and compares the library with it.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { format, parse, same } from "./calls.js";
import { findProgram, root } from "./environment.js";
import { fromBits, toBits } from "./floats.js";
import * as oracle from "./oracle.js";

export const go = findProgram("go");
const program = join(root, "build/go-oracle");

export function buildGoOracle() {
  execFileSync(go, ["build", "-o", program, join(root, "tests/support/oracle.go")]);
}

function encode([name, ...args]) {
  const floats = { appendFloat: 1, appendComplex: 2 }[name] ?? 0;
  const words = args.map((arg, i) => (i < floats ? toBits(arg).toString(16) : arg));
  if (!name.startsWith("append")) words[0] = Buffer.from(args[0], "latin1").toString("hex");
  return `${name} ${words.join(" ")}\n`;
}

function decode(name, line) {
  if (name.startsWith("append")) return line;
  const [code, ...words] = line.split(" ");
  const floats = () => words.map((word) => fromBits(BigInt(word)));
  const read = { parseBool: () => words[0] === "true", parseFloat: () => floats()[0], parseComplex: floats };
  return { code: Number(code), value: read[name]?.() ?? BigInt(words[0]) };
}

/** The line that answers each of these. */
export const askGoLines = (lines) =>
  execFileSync(program, { input: lines.join(""), encoding: "latin1", maxBuffer: 2 ** 30 }).split("\n");

function askGo(calls) {
  const lines = askGoLines(calls.map(encode));
  return calls.map(([name], i) => decode(name, lines[i]));
}

/** The CRC-32 of the shortest "e" texts of `count` float32s from the bits `first` on, one a line. */
export function checksumFromGo(first, count) {
  return Number(execFileSync(program, { input: `checksum ${first} ${count}\n`, encoding: "latin1" }));
}

/** Whether a call is of a kind that Go gets wrong. docs/go.md lists them. */
function goIsWrong([name, text, , size]) {
  return (name === "parseInt" && size === 1) || (name === "parseFloat" && text.length > 800);
}

/** Whether a float32's shortest form is a tie that Go 1.26 rounds to the odd digit. docs/go.md lists it. */
export const isOddTieInGo = (value) => Math.abs(value) === 2 ** -12;

/** Go's text with that digit put right. No other float32 has these shortest digits. */
function withEvenTie([name, ...args], answer) {
  const [prec, size] = args.slice(-2);
  const isShortest32 = ["appendFloat 32", "appendComplex 64"].includes(`${name} ${size}`) && prec < 0;
  return isShortest32
    ? answer.replace(/(2\.441406(?=3e-04)|0\.0002441406)3/gi, (_, digits) => `${digits}2`)
    : answer;
}

export function compareWithGo(calls) {
  const answers = askGo(calls);
  for (const [i, call] of calls.entries()) {
    const [name, ...args] = call;
    const expected = goIsWrong(call) ? oracle[name](...args) : withEvenTie(call, answers[i]);
    same(name.startsWith("append") ? format(...call) : parse(...call), expected, call);
  }
}
