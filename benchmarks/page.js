// The text of docs/benchmarks.md.

import { fastest, judge } from "./ratios.js";

/** The roles of byteconv's own contenders. */
const OWN = ["ours", "warmed", "whole", "mixed", "fallback", "scanner"];

const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}x`;

function ratios(runs) {
  const rows = runs[0].suites.flatMap(({ title, targets }, s) =>
    targets.flatMap((target) => {
      const judged = runs.map(({ suites }) => judge(target, suites[s].rows));
      if (!judged[0]) return [];
      const goal = judged[0].goal && `${judged[0].goal}: ${judged[0].met ? "met" : "**missed**"}`;
      return [
        [title, target.label, ...judged.map(({ mean, least }) => `${times(mean)} (${times(least)})`), goal],
      ];
    }),
  );
  return table(["Job", "Against", ...runs.map(({ runtime }) => runtime), `Goal on ${runs[0].runtime}`], rows);
}

function losses(runs) {
  const rows = runs.flatMap(({ runtime, suites }) =>
    suites.flatMap(({ title, rows: sets }) => {
      const beaten = sets.flatMap((row) =>
        row.results
          .filter(({ role, ns }) => !OWN.includes(role) && ns < fastest(row, "ours").ns)
          .map(({ name, ns }) => ({ name, text: `${row.set} (${times(fastest(row, "ours").ns / ns)})` })),
      );
      return [...new Set(beaten.map(({ name }) => name))].map((name) => [
        runtime,
        title,
        name,
        beaten.flatMap((loss) => (loss.name === name ? [loss.text] : [])).join(", "),
      ]);
    }),
  );
  return rows.length > 0 ? table(["Runtime", "Job", "Faster peer", "Sets, and by how much"], rows) : "None.";
}

function figures({ rows }) {
  const names = [...new Set(rows.flatMap(({ results }) => results.map(({ name }) => name)))];
  const cell = (results, name) => {
    const result = results.find((r) => r.name === name);
    if (!result) return "";
    const { ns, mbps, heap, wrong } = result;
    const time = results.every((other) => other.ns >= ns) ? `**${ns.toFixed(1)}**` : ns.toFixed(1);
    const parts = [time, mbps.toFixed(0), ...(heap === undefined ? [] : [heap.toFixed(heap < 10 ? 1 : 0)])];
    return parts.join(" / ") + (wrong > 0 ? " †" : "");
  };
  return table(
    ["Set", ...names],
    rows.map(({ set, results }) => [set, ...names.map((name) => cell(results, name))]),
  );
}

const section = (runs, s) =>
  [
    `## ${runs[0].suites[s].title}`,
    runs[0].suites[s].about,
    ...runs.flatMap(({ runtime, suites }) => [`### ${runtime}`, figures(suites[s])]),
  ].join("\n\n");

export const pageOf = ({ hardware, versions, rounds, milliseconds, footprint, runs }) => `# Benchmarks

\`npm run bench -- --report\` measures everything here, and writes this page and the README's chart.

To try your own data, give it a file with one number a line, or a \`.csv\` or \`.tsv\` table:

\`\`\`sh
npm run bench -- --quick numbers.txt
npm run bench -- --quick --filter 'lists/timestamps'
\`\`\`

## Ratios

Each is the peer's time divided by byteconv's: the geometric mean over the sets, and in brackets the worst set.

${ratios(runs)}

## Where byteconv loses

${losses(runs)}

## Size, start-up and memory

On ${runs[0].runtime}. Each time is the best of several processes.

${table(["What", "Figure"], footprint)}

## Method

- **Hardware:** ${hardware}. On a shared virtual machine a time can move twofold, so compare ratios within a row.
- **Peers:** ${versions.join(", ")}, and the system's fast_float.
- **Timing:** each contender runs in its own process, and its answers are checked before and after. It warms up for ${milliseconds} ms, and then tinybench times whole passes over the set for as long. Go and C++ time themselves. Contenders take turns for ${rounds} rounds, and each keeps its fastest pass.
- **Heap bytes:** on Node, the growth of V8's heap over four passes, with what was collected meanwhile. It leaves out the contents of typed arrays. On Bun, the growth of the whole process with its collector off, which includes them.
- **Number sets:** \`canada.txt\` (17 digits), \`canada_short.txt\` (two decimals) and \`mesh.txt\` (integers and 12 digits) are from Daniel Lemire's [simple_fastfloat_benchmark](https://github.com/lemire/simple_fastfloat_benchmark). The others are 100,000 seeded values each: see \`benchmarks/data.js\`.
- **Tables:** the \`.csv\` files are from [vega-datasets](https://github.com/vega/vega-datasets). The others are seeded.

Each cell below is **ns a value / MB/s / heap bytes a value**. The fastest time in a row is bold, and † marks a contender with wrong answers on that set.

${runs[0].suites.map((_, s) => section(runs, s)).join("\n\n")}
`;
