// The text of docs/benchmarks.md.

import { fastest, judge } from "./ratios.js";

/** The roles of byteconv's own contenders. */
const OWN = ["ours", "warmed", "whole", "traces", "mixed", "fallback", "scanner"];

const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}x`;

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
        .filter(({ role, ns }) => !OWN.includes(role) && ns < fastest(row, "ours").ns)
        .map(({ name, ns }) => ({ name, text: `${row.set} (${times(fastest(row, "ours").ns / ns)})` })),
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
    const peer = others.find(({ role }) => !OWN.includes(role) && role !== "cores") ?? others[0];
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

export const pageOf = ({ hardware, versions, rounds, milliseconds, footprint, runs }) => `# Benchmarks

Each ratio is the peer's time divided by byteconv's: the geometric mean over the sets, and in brackets the worst set.

${ratios(runs)}

## Where byteconv loses

On ${runs[0].runtime}. On the other engines, a ratio under 1 above is a loss.

${losses(runs[0])}

## Size, start-up and memory

On ${runs[0].runtime}. Each time is the best of several processes.

${table(["What", "Figure"], footprint)}

## Method

\`npm run bench -- --report\` measures everything here, and writes this page and the README's chart. To try your own
data, give it a file with one number a line, or a \`.csv\` or \`.tsv\` table:

\`\`\`sh
npm run bench -- --quick numbers.txt
npm run bench -- --quick --filter 'lists/timestamps'
\`\`\`

- **Hardware:** ${hardware}. On a shared virtual machine a time can move twofold, so compare ratios within a row.
- **Peers:** ${versions.join(", ")}, and the system's fast_float. The peers' packages need Linux on x64.
- **Timing:** each contender runs in its own process, and its answers are checked. It warms up for ${milliseconds} ms, and then tinybench times whole passes over the set for as long. A 60 MB file is read once, and then timed at least three times. Go and C++ time themselves. Contenders take turns for ${rounds} rounds, or one fewer on files and on the other engines, and each keeps its fastest pass.
- **Warmed:** the process has first run the same job on every set, so the engine cannot compile for one kind of input.
- **Number sets:** \`canada.txt\` (17 digits), \`canada_short.txt\` (two decimals) and \`mesh.txt\` (integers and 12 digits) are from Daniel Lemire's [simple_fastfloat_benchmark](https://github.com/lemire/simple_fastfloat_benchmark). The others are 100,000 seeded values each: see \`benchmarks/data.js\`.
- **Tables and logs:** the \`.csv\` files are from [vega-datasets](https://github.com/vega/vega-datasets). The others are seeded.

## Each set

On ${runs[0].runtime}, against the best peer on one thread. † marks one with wrong answers on that set.

${runs[0].suites.map(section).join("\n\n")}
`;
