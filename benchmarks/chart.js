// The README's chart. It has no background, and its greys and blue read on a light and on a dark page.

import { fastest, geometricMean } from "./ratios.js";

/** For each suite, a label for each role to show. */
const PANELS = {
  lists: { ours: "byteconv", "cpp-floats": "fast_float (C++)", string: "split or JSON.parse" },
  parse: { ours: "byteconv", go: "Go", mysql2: "mysql2 (inexact)", string: "decode and Number" },
  format: { ours: "byteconv", go: "Go", string: "String and a copy" },
  "table-files": { ours: "byteconv", duckdb: "DuckDB, one core", polars: "Polars, one core" },
  texts: { ours: "byteconv", go: "Go", date: "Date.parse" },
  logs: { ours: "byteconv", duckdb: "DuckDB, one core", json: "JSON.parse" },
};
const [BLUE, GREY, TEXT] = ["#2f81f7", "#9198a1", "#757d87"];
const [PANEL_WIDTH, PANEL_HEIGHT, LABEL_WIDTH, BAR_WIDTH, LINE] = [420, 140, 150, 190, 24];

/** A panel shows only the sets that all its contenders ran, so these have narrower titles. */
const TITLES = {
  lists: "Parsing a list of floats",
  texts: "Parsing an RFC 3339 time",
  logs: "Reading JSON Lines from a file",
};

function panel({ name, title, rows: all }, index) {
  const rows = all.filter((row) => Object.keys(PANELS[name]).every((role) => fastest(row, role)));
  const bars = Object.entries(PANELS[name])
    .map(([role, label]) => ({ role, label, ns: geometricMean(rows.map((row) => fastest(row, role)?.ns)) }))
    .filter(({ ns }) => ns > 0)
    .sort((a, b) => a.ns - b.ns);
  const lines = bars.map(({ role, label, ns }, i) => {
    const [y, width] = [42 + i * LINE, Math.round((ns / bars.at(-1).ns) * BAR_WIDTH)];
    const style = role === "ours" ? ` fill="${BLUE}" font-weight="bold"` : "";
    return `<text x="${LABEL_WIDTH - 8}" y="${y}" text-anchor="end"${style}>${label}</text>
    <rect x="${LABEL_WIDTH}" y="${y - 13}" width="${width}" height="17" rx="2" fill="${role === "ours" ? BLUE : GREY}"/>
    <text x="${LABEL_WIDTH + width + 6}" y="${y}"${style}>${ns.toFixed(ns < 20 ? 1 : 0)} ns</text>`;
  });
  return `<g transform="translate(${(index % 2) * PANEL_WIDTH} ${(index >> 1) * PANEL_HEIGHT})">
    <text y="16" font-size="15" font-weight="bold">${TITLES[name] ?? title}</text>
    ${lines.join("\n    ")}
  </g>`;
}

export function chartOf({ runtime, suites }) {
  const panels = suites.filter(({ name }) => name in PANELS).map(panel);
  const [width, height] = [2 * PANEL_WIDTH, Math.ceil(panels.length / 2) * PANEL_HEIGHT];
  const caption = `Time per value or row on ${runtime}, as the geometric mean over every data set. Shorter is better.`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="${TEXT}">
  <title>${caption}</title>
  ${panels.join("\n  ")}
  <text y="${height - 8}">${caption}</text>
</svg>
`;
}
