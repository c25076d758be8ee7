// Small inputs with their right outcomes, which are model-labelled. Each line of ../cases/command-*.jsonl is one run:
//
//   files          each file's name and text. An array is joined, and { repeat, bytes } in it fills so many bytes.
//   latin1, pipe   the text is saved as Latin-1, or comes through a pipe
//   args, exit     more arguments, and the exit code. The output is JSON Lines unless there is a --to.
//   count, keys    the number of rows, and the last row's keys in order
//   last           the last rows have at least these keys and values
//   has, hasNot    text that the output has, or must not have
//   says           standard error matches this. Otherwise it is empty, unless anyWarning is set.
//   orSays         a warning or a failure that matches this is right too

import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { casesIn } from "../support/cases.js";
import { commandIn } from "../support/command.js";

const textOf = (piece) =>
  piece.bytes ? piece.repeat.repeat(Math.ceil(piece.bytes / Buffer.byteLength(piece.repeat))) : piece;

async function outcomeOf({ files, latin1, pipe, args = [] }, more) {
  const { cwd, start } = commandIn();
  const inputs = Object.entries(files).map(([name, pieces]) => [
    name,
    Buffer.from([pieces].flat().map(textOf).join(""), latin1 ? "latin1" : "utf8"),
  ]);
  for (const [name, bytes] of inputs) writeFileSync(join(cwd, name), bytes);
  const child = start([
    ...(pipe ? [] : Object.keys(files)),
    ...args,
    ...(args.includes("--to") ? [] : ["--to", "jsonl"]),
    ...more,
  ]);
  child.stdin.on("error", () => {}).end(pipe ? inputs[0][1] : "");
  const [stdout, stderr, [exit]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "exit"),
  ]);
  const written = join(cwd, "written");
  return { exit, said: stderr, output: existsSync(written) ? readFileSync(written, "utf8") : stdout };
}

function check(expected, { exit, said, output }) {
  const { count, keys, last = [], has = "", hasNot, says, orSays, anyWarning } = expected;
  if (orSays && new RegExp(orSays, "i").test(said)) return;
  same(exit, expected.exit ?? 0, said);
  if (says) assert.match(said, new RegExp(says, "i"));
  else if (!anyWarning) same(said.replace(/^.*--format.*\n/gm, ""), "");
  const lines = output.split("\n").slice(0, -1);
  if (count !== undefined) same(lines.length, count);
  if (keys) same(Object.keys(JSON.parse(lines.at(-1))), keys);
  for (const [n, cells] of last.entries()) {
    const row = JSON.parse(lines.at(n - last.length));
    same({ ...row, ...cells }, row);
  }
  same(
    [output.includes(has), hasNot !== undefined && output.includes(hasNot)],
    [true, false],
    output.slice(-300),
  );
}

for (const group of ["formats", "lossless", "known"]) {
  for (const one of casesIn(`command-${group}`)) {
    test(`${group}: ${one.kind}`, async () => {
      // Only a line beyond the sample makes the two differ in their course.
      const isLarge = Object.values(one.files)
        .flat()
        .some(({ bytes }) => bytes > 1e6);
      const both = [[], ["-o", "written"]];
      const ways = process.env.BYTECONV_SLOW ? both : [both[+isLarge]];
      for (const outcome of await Promise.all(ways.map((more) => outcomeOf(one, more)))) check(one, outcome);
    });
  }
}

test.run();
