// The text of the two benchmark pages.

import { SIZE } from "./files.js";
import { fastest, judge } from "./ratios.js";

/** The roles of byteconv's own contenders. */
const OWN = ["ours", "warmed", "threads", "default", "one", "twin", "traces", "mixed", "fallback", "scanner"];

const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}x`;

const isOnAllCores = (role) => role.endsWith("-cores");
const rowsOf = ({ suites }, name) => suites.find((suite) => suite.name === name)?.rows ?? [];

function ratios(runs) {
  const rows = runs[0].suites.flatMap(({ name, title, targets }) =>
    targets.flatMap((target) => {
      const judged = runs.map((run) => judge(target, rowsOf(run, name)));
      const cells = judged.map((result) => (result ? `${times(result.mean)} (${times(result.least)})` : ""));
      return judged[0] ? [[title, target.label, ...cells]] : [];
    }),
  );
  return table(["Job", "Against", ...runs.map(({ runtime }) => runtime)], rows);
}

function losses({ suites }) {
  const rows = suites.flatMap(({ title, rows: sets }) => {
    const beaten = sets.flatMap((row) =>
      row.results
        .filter(({ role }) => !OWN.includes(role) && role !== "inflate")
        .map(({ name, role, ns }) => ({
          name,
          ratio: fastest(row, isOnAllCores(role) ? "threads" : "ours").ns / ns,
        }))
        .filter(({ ratio }) => ratio > 1)
        .map(({ name, ratio }) => ({ name, text: `${row.set} (${times(ratio)})` })),
    );
    return [...new Set(beaten.map(({ name }) => name))].map((name) => [
      title,
      name,
      beaten.flatMap((loss) => (loss.name === name ? [loss.text] : [])).join(", "),
    ]);
  });
  return rows.length > 0 ? table(["Job", "Faster peer", "Sets, and by how much"], rows) : "None.";
}

function section({ title, about, rows }) {
  const cells = rows.map((row) => {
    const ours = fastest(row, "ours");
    const others = row.results.filter((result) => result !== ours).sort((a, b) => a.ns - b.ns);
    const peer = others.find(({ role }) => !OWN.includes(role)) ?? others[0];
    return [
      row.set,
      ours.ns.toFixed(1),
      ours.mbps.toFixed(0),
      `${peer.name}${peer.wrong > 0 ? " †" : ""}`,
      peer.ns.toFixed(1),
    ];
  });
  return [`### ${title}`, about, table(["Set", "byteconv, ns", "MB/s", "Best peer", "ns"], cells)].join(
    "\n\n",
  );
}

/** Every contender's speed on every set. */
function speeds({ title, about, rows }) {
  const names = [...new Set(rows.flatMap(({ results }) => results.map(({ name }) => name)))];
  const speed = (row, name) => row.results.find((result) => result.name === name)?.mbps.toFixed(0) ?? "";
  const cells = rows.map((row) => [row.set, ...names.map((name) => speed(row, name))]);
  return [`### ${title}`, about, table(["Set", ...names], cells)].join("\n\n");
}

export const filesPage = ({ hardware, versions, rounds, footprint, runs }) => `# File benchmarks

Each ratio is the peer's time divided by byteconv's: the geometric mean over the sets, and in brackets the worst set.
Numbers, times and lists have [their own page](benchmarks.md).

${ratios(runs)}

## Where byteconv loses

With the same number of threads on both sides.

${losses(runs[0])}

## Memory and threads

${table(["What", "Figure"], footprint)}

## Method

\`npm run bench -- --report --only files\` measures everything here, and writes this page and its chart.

- **Hardware:** ${hardware}. On a shared virtual machine a time can move twofold, so compare ratios within a row.
- **Peers:** ${versions.filter((name) => /duckdb|polars/.test(name)).join(", ")}.
- **Files:** ${SIZE / 1e6} MB unless a section says otherwise, and in the system's cache. Each repeats a block of up to 20 MB. \`BYTECONV_BENCH_MB\` sets another size. A set with a file's name repeats that [public log](testing.md#public-data), and the others are seeded.
- **Timing:** each contender runs in its own process, and its totals are checked. It reads the file once, and again if that took under two seconds. It keeps its fastest pass${rounds > 2 ? `, from ${rounds - 1} rounds in which the contenders take turns` : ", from one round"}.

## Each set

In MB/s of plain text, on ${runs[0].runtime}.

${runs[0].suites.map(speeds).join("\n\n")}
`;

export const valuesPage = ({ hardware, versions, rounds, milliseconds, footprint, runs }) => `# Benchmarks

Each ratio is the peer's time divided by byteconv's: the geometric mean over the sets, and in brackets the worst set.
Reading files has [its own page](file-benchmarks.md).

${ratios(runs)}

## Where byteconv loses

On ${runs[0].runtime}. On the other engines, a ratio under 1 above is a loss.

${losses(runs[0])}

## Size, start-up and memory

On ${runs[0].runtime}. Each time is the best of several processes.

${table(["What", "Figure"], footprint)}

## Method

\`npm run bench -- --report --only values\` measures everything here, and writes this page and its chart. To try your own
data, give it a file with one number a line, or a \`.csv\` or \`.tsv\` table:

\`\`\`sh
npm run bench -- --quick numbers.txt
npm run bench -- --quick --filter 'lists/timestamps'
\`\`\`

- **Hardware:** ${hardware}. On a shared virtual machine a time can move twofold, so compare ratios within a row.
- **Peers:** ${versions.join(", ")}, and the system's fast_float. The peers' packages need Linux on x64.
- **Timing:** each contender runs in its own process, and its answers are checked. It warms up for ${milliseconds} ms, and then tinybench times whole passes over the set for as long. Go and C++ time themselves. Contenders take turns for ${rounds} rounds, or one fewer on the other engines, and each keeps its fastest pass.
- **Warmed:** the process has first run the same job on every set, so the engine cannot compile for one kind of input.
- **Number sets:** \`canada.txt\` (17 digits), \`canada_short.txt\` (two decimals) and \`mesh.txt\` (integers and 12 digits) are from Daniel Lemire's [simple_fastfloat_benchmark](https://github.com/lemire/simple_fastfloat_benchmark). The others are 100,000 seeded values each: see \`benchmarks/data.js\`.
- **Tables:** the \`.csv\` files are from [vega-datasets](https://github.com/vega/vega-datasets). The others are seeded.

## Each set

On ${runs[0].runtime}, against the best peer on one thread. † marks one with wrong answers on that set.

${runs[0].suites.map(section).join("\n\n")}
`;
