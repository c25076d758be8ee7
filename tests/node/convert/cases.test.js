// Small inputs with their right outcomes, which are model-labelled. Each line of tests/cases/command-*.jsonl is one run:
//
//   files          each file's name and text. An array is joined, and { repeat, bytes } in it fills so many bytes.
//                  { repeat, times } comes so many times, with {i} replaced by its index.
//   latin1, pipe   the text is saved as Latin-1, or comes through a pipe
//   args, exit     more arguments, and the exit code. The output is JSON Lines unless there is a --to.
//   count, keys    the number of rows, and the last row's keys in order
//   last           the last rows have at least these keys and values
//   has, hasNot    text that the output has, or must not have. `occurs` has a text and its count.
//   says, saysNot  standard error matches this, or must not. With no says it has only notes, unless anyWarning is set,
//                  and with quiet not even those.
//   orSays         a warning or a failure that matches this is right too

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { casesIn } from "../../support/cases.js";
import { runInProcess } from "../../support/convert.js";
import { slowTest } from "../../support/environment.js";
import { folder } from "../../support/files.js";

function textOf(piece) {
  if (piece.times)
    return Array.from({ length: piece.times }, (_, i) => piece.repeat.replaceAll("{i}", i)).join("");
  return piece.bytes ? piece.repeat.repeat(Math.ceil(piece.bytes / Buffer.byteLength(piece.repeat))) : piece;
}

const isOver = (size, { files }) =>
  Object.values(files)
    .flat()
    .some(({ bytes }) => bytes > size);

/** The outcomes of a case, for each of its targets. */
async function outcomesOf({ files, latin1, pipe, args = [] }, targets) {
  const cwd = mkdtempSync(join(folder, "case-"));
  const inputs = Object.entries(files).map(([name, pieces]) => [
    join(cwd, name),
    Buffer.from([pieces].flat().map(textOf).join(""), latin1 ? "latin1" : "utf8"),
  ]);
  for (const [path, bytes] of inputs) writeFileSync(path, bytes);
  const words = [
    ...(pipe ? [] : inputs.map(([path]) => path)),
    ...args,
    ...(args.includes("--to") ? [] : ["--to", "jsonl"]),
  ];
  const outcomes = [];
  for (const target of targets) {
    const more = target === "file" ? ["-o", join(cwd, "written")] : [];
    const { exit, said, output } = await runInProcess([...words, ...more], pipe && inputs[0][1]);
    outcomes.push({
      exit,
      said: said.replaceAll(`${cwd}/`, ""),
      output: `${output}`.replaceAll(`${cwd}/`, ""),
    });
  }
  rmSync(cwd, { recursive: true });
  return outcomes;
}

function check(expected, { exit, said, output }) {
  const { count, keys, last = [], has = "", hasNot, occurs, says, saysNot, orSays, anyWarning } = expected;
  if (orSays && new RegExp(orSays, "i").test(said)) return;
  same(exit, expected.exit ?? 0, said);
  if (says) assert.match(said, new RegExp(says, "i"));
  else if (!anyWarning)
    same(
      said.replace(expected.quiet ? /^.*--format auto.*\n/gm : /^(byteconv: note: |.*--format).*\n/gm, ""),
      "",
    );
  if (saysNot) assert.not.match(said, new RegExp(saysNot, "i"));
  if (occurs) same(output.split(occurs[0]).length - 1, occurs[1]);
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

for (const group of ["formats", "lossless", "known", "convert", "accounting", "vendors"]) {
  for (const [n, one] of casesIn(`command-${group}`).entries()) {
    const name = `${group}: ${one.kind}`;
    // By default, the large cases of this group take turns at the two targets.
    const isHalved = group === "lossless" && isOver(1e6, one) && !process.env.BYTECONV_SLOW;
    const targets = ["stream", "file"].filter((_, k) => !isHalved || k === n % 2);
    const body = async () => {
      for (const outcome of await outcomesOf(one, targets)) check(one, outcome);
    };
    if (isOver(1e7, one)) slowTest(test, name, body);
    else test(name, body);
  }
}

test.run();
