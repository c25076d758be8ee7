// Runs the README's jobs on this build and on an earlier commit's, in turn.

import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "../tests/support/environment.js";
import { workFolder } from "./data.js";
import { fewerRounds, suitesFor, takeTurns } from "./measure.js";
import { geometricMean } from "./ratios.js";

const JOBS = ["parse", "lists", "texts", "table-files", "logs", "conversions"];
/** The kinds of set that the README's jobs have. */
const KINDS = ["float", "int", "int64", "rfc3339", "csv", "jsonl"];

/** Builds a commit in a folder of its own, where a copy of this benchmark then imports that build. */
function checkOut(commit) {
  const { status, stdout } = spawnSync(
    "git",
    ["rev-parse", "--verify", "--end-of-options", `${commit}^{commit}`],
    { cwd: root },
  );
  if (status !== 0) throw new Error(`There is no commit ${commit} in this clone.`);
  const id = `${stdout}`.trim();
  const folder = join(workFolder, `commit-${id.slice(0, 12)}`);
  if (!existsSync(join(folder, "dist/cli.js"))) {
    console.log(`Building ${commit}.`);
    mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["-x", "-C", folder], {
      input: execFileSync("git", ["archive", id], { cwd: root, maxBuffer: 2 ** 28 }),
    });
    if (!existsSync(join(folder, "node_modules")))
      symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
    execFileSync(process.execPath, ["scripts/build.js"], { cwd: folder });
  }
  const filter = (path) => !path.endsWith("node_modules");
  for (const name of ["benchmarks", "tests/support"])
    cpSync(join(root, name), join(folder, name), { recursive: true, filter });
  mkdirSync(join(folder, "build/bench"), { recursive: true });
  return folder;
}

/** The second build's time over the first's, from two runs that follow each other and so find the machine in a like state. */
function ratioOf(job, builds, isSwapped) {
  const results = takeTurns(job, isSwapped ? builds.toReversed() : builds, 1);
  if (results.some((result) => result?.wrong !== 0))
    throw new Error(`A build did not give the right answers on ${job.set.name}.`);
  return (results[1].ns / results[0].ns) ** (isSwapped ? -1 : 1);
}

function medianOf(ratios) {
  const sorted = ratios.toSorted((a, b) => a - b);
  return geometricMean([sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]]);
}

export async function against(commit, runtime, { filter, rounds }) {
  const child = join(checkOut(commit), "benchmarks/child.js");
  console.log(`Each ratio is the time of ${commit} over this build's, so above 1x this build is faster.`);
  let hasRun = false;
  for (const name of suitesFor(filter, JOBS)) {
    const suite = await import(`./suites/${name}.js`);
    const ours = suite.contenders.find(({ role }) => role === "ours");
    const sets = (await suite.sets()).filter(
      (set) => KINDS.includes(set.kind) && filter.test(`${name}/${set.name}/byteconv`),
    );
    if (sets.length === 0) continue;
    hasRun = true;
    console.log(`\n${suite.ownTitle ?? suite.title}`);
    const ratios = sets.map((set) => {
      const job = { runtime, name, suite, sets, set };
      const pairs = suite.usesAllCores ? fewerRounds(rounds) : suite.isLarge ? rounds : 2 * rounds - 1;
      const ratio = medianOf(
        Array.from({ length: pairs }, (_, n) => ratioOf(job, [ours, { ...ours, child }], n % 2 === 1)),
      );
      console.log(`  ${set.name.padEnd(36)}${ratio.toFixed(2)}x`);
      return ratio;
    });
    console.log(`  ${"Mean".padEnd(36)}${geometricMean(ratios).toFixed(2)}x`);
  }
  if (!hasRun) throw new Error("Nothing matches the filter. See --help.");
}
