// A row is `{ set, results }`, and each result a contender's name and role with what child.js printed.

/** The fastest result with a role, or with any of several, on one set. */
export const fastest = (row, role) =>
  row.results.filter((r) => [role].flat().includes(r.role)).sort((a, b) => a.ns - b.ns)[0];

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, x) => sum + Math.log(x), 0) / values.length);

/** A target for a fresh process, and the same for one that was warmed on every set. */
export const freshAndWarmed = (target) => [
  { ...target, of: "ours" },
  { ...target, of: "warmed", headline: undefined, label: `${target.label}, after running every set` },
];

/** A target's ratio on each set, their geometric mean and minimum, and whether the target holds. */
export function judge(target, rows) {
  const cost = (row, role) => (target.perByte ? 1 / fastest(row, role)?.mbps : fastest(row, role)?.ns);
  const ratios = rows.map((row) => cost(row, target.over) / cost(row, target.of));
  const known = ratios.filter(Number.isFinite);
  if (known.length === 0) return undefined;
  const mean = geometricMean(known);
  const least = Math.min(...known);
  const goals = [target.each && `${+target.each.toFixed(2)}x on each`, target.mean && `${target.mean}x mean`];
  const met = least >= (target.each ?? 0) && mean >= (target.mean ?? 0);
  const goal = goals.filter(Boolean).join(", ");
  return { ratios, mean, least, goal, met, verdict: goal && `${goal}: ${met ? "met" : "MISSED"}` };
}
