// The text of the benchmark page.

import { SIZE } from "./files.js";
import { fewerRounds, MILLISECONDS } from "./measure.js";
import { judge } from "./ratios.js";

/** The roles of contenders that are byteconv itself, or that do only a part of its job. */
const OWN = ["ours", "twin", "lines", "bare"];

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

/** Every ratio under 1 against another library, on every set and runtime. */
function losses(runs) {
  const rows = comparisonsOf(runs)
    .filter(({ target }) => !OWN.includes(target.over))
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

export function pageOf(results) {
  const { hardware, minutes, versions, rounds, runs, footprint } = results;
  const peers = Object.entries(versions).flatMap(([name, version]) =>
    version ? [`${name} ${version}`] : [],
  );
  return `# Benchmarks

To compare byteconv with JavaScript's built-ins, such as \`Number\` and \`Date.parse\`, run this in a clone, after \`npm ci\`. It works offline, and takes under 30 seconds.
It uses the first 2 MB of your file, and repeats a file of under 200 KB.

\`\`\`sh
npm run bench -- numbers.txt                  # One number or ISO time on each line, or a CSV or TSV table
npm run bench -- numbers.txt --with mine.mjs  # Adds your own parser, and counts its wrong answers
npm run bench -- --install-peers              # Fetches other libraries, which later runs then include
\`\`\`

The file for \`--with\` exports one function, which gets a \`Buffer\` and the range of one value:

\`\`\`sh
echo 'export default (bytes, start, end) => Number(bytes.toString("latin1", start, end));' > mine.mjs
\`\`\`

The function returns a number, or milliseconds since 1970 for a time. If the file has integers beyond 2^53, it returns a \`bigint\`. For a table, it gets the whole text as a
\`Buffer\`, and returns an array of columns without the header. Each column is an array of numbers or of strings.

## Results

A ratio is the other side's time divided by byteconv's, so 2x means that byteconv is twice as fast. The mean is the geometric mean
over the data sets. Figures are from ${runs[0].runtime} unless they name another runtime.

${headlines(results)}

${table(["Size, start-up and memory", "Figure"], footprint)}

## Where byteconv loses

These are all the ratios under 1x against other libraries and languages.

${losses(runs)}

## Method

\`npm run bench -- --report\` measured all this in ${minutes} minutes. In a clone, \`benchmarks/results.json\` has every time, and says what each contender does.

- **Hardware:** ${hardware}. It is a shared virtual machine, where a time can move twofold. Take a ratio between 0.8x and 1.2x as a tie.
- **Peers:** ${peers.join(", ")}. Their packages need Linux on x64. \`--install-peers\` builds the native ones with \`go\`, \`g++\`, and the libraries that \`CPATH\` and \`LIBRARY_PATH\` name. The decoders need Redis, nginx and Postgres.
- **The same work:** each contender runs in its own process, and its answers are checked. It is pinned to one core unless the job says otherwise. A reader of columns is given the schema, and adds up each column. simdjson does not check the values that it skips, and byteconv does.
- **Rounds:** contenders take turns for ${rounds} rounds, or ${fewerRounds(rounds)} on files, and each keeps its fastest pass. On values, each warms up for ${MILLISECONDS} ms and is timed for as long. The other runtimes get one round on numbers, against JavaScript alone.
- **After running every set** means that the process has first parsed all the sets, so the engine cannot specialise the code for one kind of number.
- **Files** have ${SIZE / 1e6} MB, and are in the system's cache. Each repeats a block of rows. For conversions, each repeat of a public file gets new ids.
- **Data:** a set with a file's name is [public data](testing.md#public-data). The others are generated from a seed.
`;
}
