// The text of the two benchmark pages.

import { SIZE } from "./files.js";
import { SPEED_CHANGE } from "./machine.js";
import { fewerRounds, MAX_REPEATS } from "./measure.js";
import { judge } from "./ratios.js";

/** The roles of contenders that are byteconv itself, or do only a part of its job. */
const OWN = ["ours", "one", "twin", "lines", "scanner", "inflate", "release", "read", "allowed", "bare"];

const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
/** It rounds down, so that no loss shows as 1.00x. */
const times = (ratio) => `${ratio < 10 ? (Math.floor(100 * ratio) / 100).toFixed(2) : ratio.toFixed(1)}x`;
const rowsOf = ({ suites }, name) => suites.find((suite) => suite.name === name)?.rows ?? [];

/** Each target, with its result on each runtime that ran it. */
const comparisonsOf = (runs) =>
  runs[0].suites
    .flatMap(({ name, title, targets }) =>
      targets.map((target) => ({
        name,
        title,
        target,
        judged: runs.map((run) => judge(target, rowsOf(run, name))),
      })),
    )
    .filter(({ judged }) => judged[0]);

function headlines({ runs, versions }) {
  const versioned = (label) =>
    label.replace(/\w+/g, (word) => (versions[word] ? `${word} ${versions[word]}` : word));
  const rows = comparisonsOf(runs)
    .filter(({ target }) => target.headline)
    .map(({ target, judged: [{ mean, least }] }) => [
      target.headline,
      versioned(target.label),
      times(mean),
      times(least),
    ]);
  return table(["Job", "Against", "Mean", "Worst data set"], rows);
}

/** Every ratio under 1, on every set and runtime. */
function losses(runs, isOwn) {
  const rows = comparisonsOf(runs)
    .filter(({ target }) => OWN.includes(target.over) === isOwn)
    .flatMap(({ name, title, target, judged }) => {
      const lost = runs.flatMap((run, n) => {
        const sets = rowsOf(run, name).flatMap(({ set }, i) =>
          judged[n]?.ratios[i] < 1 ? [`${set} ${times(judged[n].ratios[i])}`] : [],
        );
        return sets.length > 0
          ? [`${n > 0 ? `On ${run.runtime.replace(/\.\d+$/, "")}: ` : ""}${sets.join(", ")}.`]
          : [];
      });
      return lost.length > 0 ? [[title, target.label, lost.join(" ")]] : [];
    });
  return table(["Job", "Against", "Data sets"], rows);
}

function ratios(runs) {
  const rows = comparisonsOf(runs).map(({ title, target, judged }) => [
    title,
    target.label,
    ...judged.map((result) => (result ? `${times(result.mean)} (${times(result.least)})` : "")),
  ]);
  return table(["Job", "Against", ...runs.map(({ runtime }) => runtime)], rows);
}

/** Every contender on every set: the speed on large inputs, and otherwise the time for one value. */
function section({ title, about, rows, isLarge }) {
  const names = [...new Set(rows.flatMap(({ results }) => results.map(({ name }) => name)))];
  const figure = ({ mbps, ns, wrong }) =>
    `${isLarge ? mbps.toFixed(mbps < 10 ? 1 : 0) : ns.toFixed(1)}${wrong > 0 ? " †" : ""}`;
  const cells = rows.map(({ set, results }) => [
    set,
    ...names.map((name) =>
      results
        .filter((result) => result.name === name)
        .map(figure)
        .join(),
    ),
  ]);
  return [`### ${title}`, about, table([isLarge ? "MB/s" : "ns", ...names], cells)].join("\n\n");
}

export function summaryPage(results) {
  const { hardware, minutes, versions, rounds, milliseconds, runs } = results;
  const peers = Object.entries(versions).flatMap(([name, version]) =>
    version ? [`${name} ${version}`] : [],
  );
  const rows = runs.flatMap(({ suites }) => suites.flatMap((suite) => suite.rows));
  const countOf = (kind) => rows.reduce((sum, row) => sum + row.rounds[kind], 0);
  const neverSteady = rows.filter((row) => row.rounds.steady === 0).length;
  return `# Benchmarks

A ratio is the other side's time divided by byteconv's, so 2x means that byteconv is twice as fast. The mean is the geometric mean
over the data sets. Figures are from ${runs[0].runtime} unless they name another runtime.

${headlines(results)}

[Benchmark results](benchmark-results.md) has every job, data set and runtime, with bundle sizes and memory.

## Where byteconv loses

These are all the ratios under 1x. First, against other libraries and languages:

${losses(runs, false)}

Second, against byteconv itself, or against a part of its job. These show what a harder case costs:

${losses(runs, true)}

## Method

\`npm run bench -- --report\` measures everything, which took ${minutes} minutes, and writes both pages and the chart. To try your own data, give it a file with one
number a line, or a \`.csv\` or \`.tsv\` table:

\`\`\`sh
npm run bench -- --quick numbers.txt
npm run bench -- --quick --filter 'lists/timestamps'   # Or one built-in data set.
\`\`\`

- **Hardware:** ${hardware}. It is a shared virtual machine, where a time can move twofold. So compare the figures within a row, and take a ratio between 0.8x and 1.2x as a tie.
- **Peers:** ${peers.join(", ")}. Their packages need Linux on x64. The benchmark uses the \`go\` on the \`PATH\`, and the headers and libraries that \`CPATH\` and \`LIBRARY_PATH\` name, and skips a peer that it cannot build. conda-forge has \`go\`, \`fast_float\` and \`simdjson\`.
- **One core:** unless a job is on all cores, each contender is pinned to one with \`taskset\`, along with the threads that read, compile and collect garbage for it.
- **Rounds:** contenders take turns, and each keeps its fastest pass. A fixed loop runs between the rounds. If its time changes by ${Math.round(100 * (SPEED_CHANGE - 1))}% across a round, that round is dropped and repeated, up to ${MAX_REPEATS} times for a data set. Here ${countOf("unsteady")} of ${countOf("steady") + countOf("unsteady")} rounds were unsteady${neverSteady > 0 ? `, and ${neverSteady} data sets had no others, so theirs count` : ""}.
- **The same work:** each contender runs in its own process, and its answers are checked. When reading files into columns, every contender adds up every column that it reads, and the peers are given the schema.
- **Single values and lists:** a contender warms up for ${milliseconds} ms, and then tinybench times whole passes over the set for as long. Go and C++ time themselves. There are ${rounds} rounds, or ${fewerRounds(rounds)} on the other runtimes.
- **After running every set:** the process has first done the same job on all the sets, so the engine cannot specialise the code for one kind of input.
- **Files:** ${SIZE / 1e6} MB unless a section says otherwise, and already in the system's cache. Each repeats a block of up to 20 MB, and \`BYTECONV_BENCH_MB\` sets another size. A contender reads the file once, and unless that takes two seconds, again for about a second. So a fast one is warm, and byteconv has its worker. There are ${fewerRounds(rounds)} rounds.
- **Data:** \`canada.txt\` (17 digits), \`canada_short.txt\` (two decimals) and \`mesh.txt\` (integers and 12 digits) are from Daniel Lemire's [simple_fastfloat_benchmark](https://github.com/lemire/simple_fastfloat_benchmark). Any other set with a file's name repeats that [public log](testing.md#public-data). The rest are generated from a seed, with 100,000 values in a set of numbers.
`;
}

export const resultsPage = ({ footprint, fileFootprint, runs }) => `# Benchmark results

[Benchmarks](benchmarks.md) has the summary and the method. Figures are from ${runs[0].runtime} unless they name another runtime.

## Every ratio

Each is the other side's time divided by byteconv's: the geometric mean over the data sets, and in brackets the worst set.

${ratios(runs)}

## Size and start-up

Each time is the best of several processes.

${table(["What", "Figure"], footprint)}

## Memory and threads

${table(["What", "Figure"], fileFootprint)}

## Each data set

A table's first cell has its unit: nanoseconds for each value or row, or megabytes of uncompressed text a second. † marks a
contender that gave wrong answers on that set.

${runs[0].suites.map(section).join("\n\n")}
`;
