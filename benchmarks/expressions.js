// Writes what a user would for one kind of log line: a RegExp that splits it, and code that converts its fields.

const MONTHS = new Map(
  "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ").map((name, n) => [name, n]),
);
const [YEAR, MONTH, NAME, DAY] = [
  String.raw`(?<y>\d{4})`,
  String.raw`(?<m>\d\d)`,
  String.raw`(?<b>\w{3})`,
  String.raw`(?<d>\d\d)`,
];
const CLOCK = String.raw`(?<H>\d\d):(?<M>\d\d):(?<S>\d\d)`;
const DATES = [
  `${YEAR}[-/]${MONTH}[-/]${DAY}[ T]@`,
  `${DAY}[/ ]${NAME}[/ ]${YEAR}[: ]@`,
  String.raw`\w{3} ${NAME} ${DAY} @ ${YEAR}`,
  `${MONTH}-?${DAY} @`,
];
const SPELLINGS = DATES.flatMap((date) =>
  [String.raw`[.,](?<f>\d{3})\d*`, ""].flatMap((fraction) =>
    [String.raw` ?(?<z>[+-]\d\d):?(?<Z>\d\d)`, "(?:Z| UTC)", ""].map(
      (zone) => date.replace("@", CLOCK + fraction) + zone,
    ),
  ),
);
const QUOTED = String.raw`[^"\\]*(?:\\.[^"\\]*)*`;
const REQUEST = ["request_method", "request_uri", "server_protocol"];

const literal = (text) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");

/** Its groups have names, which the code then replaces with their numbers. */
function sourceOf(pattern, spelling, used) {
  const parts = pattern.split(/<(\w+)(?::([^>]+))?>/);
  let source = `^${literal(parts[0])}`;
  for (let n = 1; n < parts.length; n += 3) {
    const [name, kind, after] = parts.slice(n, n + 3);
    const until =
      after.length > 1 && after[0] === " " && !kind
        ? ".*?"
        : `[^${kind === "word" ? " " : ""}${literal(after[0] ?? "\n")}]*`;
    let body = kind === "quoted" ? QUOTED : kind > 0 ? `.{${kind}}` : kind?.[0] === "%" ? ".*?" : until;
    if (name === "request") body = `(?<request_method>[^ ]*) (?<request_uri>[^ ]*) (?<server_protocol>[^"]*)`;
    source += name === "time" ? spelling : used.has(name) ? `(?<${name}>${body})` : body;
    source += literal(after).replaceAll(" ", " +");
  }
  return `${source}$`;
}

function codeFor(type, text) {
  if (/text/.test(type)) return `${text}.length`;
  if (type === "category") return `codeOf(${text})`;
  return /^time/.test(type) ? `(+${text} || Date.parse(${text}))` : `(+${text} || 0)`;
}

/** For each pattern that fits a line: a function that adds each column's value in such a line to `totals`. */
export function lineReaders(patterns, columns, line) {
  const specs = Object.entries(columns).map(([key, spec]) => ({
    from: key,
    ...(spec.type ? spec : { type: spec }),
  }));
  const used = new Set([...specs.map(({ from }) => from), ...REQUEST]);
  return patterns
    .flatMap((pattern) => [pattern.replace(" <rest>", ""), pattern])
    .flatMap((pattern) => SPELLINGS.map((spelling) => sourceOf(pattern, spelling, used)))
    .filter((source) => new RegExp(source).test(line))
    .map((source) => readerOf(source, specs));
}

function readerOf(source, specs) {
  const names = [...source.matchAll(/\(\?<(\w+)>/g)].map(([, name]) => name);
  const at = (name, otherwise) => (names.includes(name) ? `m[${names.indexOf(name) + 1}]` : otherwise);
  const month = at("b") ? `MONTHS.get(${at("b")})` : `${at("m")} - 1`;
  const time = `Date.UTC(+${at("y", 2026)}, ${month}, +${at("d")}, ${at("H")} - ${at("z", 0)}, ${at("M")} - ${at("Z", 0)}, +${at("S")}, +${at("f", 0)})`;
  const sums = specs.flatMap(({ from, type }, c) =>
    from === "time" || at(from)
      ? [`totals[${c}] += ${from === "time" ? time : codeFor(type, at(from))};`]
      : [],
  );
  const codes = new Map();
  const codeOf = (text) => codes.get(text) ?? codes.set(text, text.length).get(text);
  const expression = new RegExp(source.replace(/\(\?<\w+>/g, "("));
  return new Function(
    "expression",
    "MONTHS",
    "codeOf",
    `return (line, totals) => { const m = expression.exec(line); ${sums.join(" ")} }`,
  )(expression, MONTHS, codeOf);
}
