// Reads the string of Apache's `LogFormat`, and gives its common directives nginx's names.

import { appendTime, TimeLayout } from "../../../../index.js";
import type { TimeUnit } from "../../spans.js";
import { type Piece, type Variable, variableOf } from "./variables.js";

const COMMON = '%h %l %u %t "%r" %>s %b';
const NICKNAMES: Readonly<Record<string, string>> = {
  common: COMMON,
  combined: `${COMMON} "%{Referer}i" "%{User-Agent}i"`,
};
const NAMES: Readonly<Record<string, string>> = {
  a: "remote_addr",
  h: "remote_addr",
  A: "server_addr",
  b: "body_bytes_sent",
  B: "body_bytes_sent",
  O: "bytes_sent",
  I: "request_length",
  f: "request_filename",
  H: "server_protocol",
  m: "request_method",
  p: "server_port",
  P: "pid",
  q: "query_string",
  r: "request",
  s: "status",
  u: "remote_user",
  U: "uri",
  v: "server_name",
  V: "host",
};
const PREFIXES: Readonly<Record<string, string>> = { i: "http_", o: "sent_http_", C: "cookie_" };
const UNITS: Readonly<Record<string, TimeUnit>> = {
  s: "s",
  sec: "s",
  "%s": "s",
  ms: "ms",
  msec: "ms",
  us: "us",
  usec: "us",
};
/** What strftime has and a `TimeLayout` spells out. */
const SHORTHANDS: Readonly<Record<string, string>> = { "%D": "%m/%d/%y", "%R": "%H:%M", "%h": "%b" };
/** May has the shortest name, and this day of it is a Friday, as short as any. */
const SHORTEST_TIME = 10368000000;

function timeOf(text: string, argument: string): Variable {
  const format = argument.replace(/^(begin|end):/, "");
  if (format.endsWith("_frac")) return { text, names: [] };
  const names = ["time_local"];
  if (Object.hasOwn(UNITS, format)) return { text, names, hint: { unit: UNITS[format] } };
  const pattern = format.replace(/%./g, (directive) => SHORTHANDS[directive] ?? directive);
  let minWidth = 0;
  try {
    minWidth = appendTime(
      new Uint8Array(16 * pattern.length),
      0,
      SHORTEST_TIME,
      new TimeLayout(pattern, { near: 0 }),
    );
  } catch {
    // Only a column of times needs the layout, and it says what is wrong.
  }
  return { text, names, hint: { layout: () => new TimeLayout(pattern) }, minWidth };
}

function directiveOf(text: string, argument: string | undefined, letter: string): Piece[] {
  if (letter === "%") return ["%"];
  if (letter === "t")
    return argument && !/^(begin|end)$/.test(argument)
      ? [timeOf(text, argument)]
      : ["[", { ...variableOf("time_local", text), isPreferred: true }, "]"];
  if (letter === "D" || letter === "T") {
    const unit = letter === "D" ? "us" : (UNITS[argument ?? "s"] ?? "s");
    return [{ text, names: ["request_time"], hint: { unit }, isPreferred: unit !== "s" }];
  }
  const header = argument?.toLowerCase().replaceAll("-", "_");
  const name =
    header === undefined ? NAMES[letter] : letter in PREFIXES ? PREFIXES[letter] + header : undefined;
  return [{ text, names: name ? [name] : [], isPreferred: text.includes(">") }];
}

export function apachePieces(format: string): Piece[] {
  const isNickname = Object.hasOwn(NICKNAMES, format);
  const parts = (isNickname ? NICKNAMES[format] : format).matchAll(
    /%[<>!\d,]*(?:\{([^}]*)\})?[<>]?(\^..|[a-zA-Z%])|\\(.)|./gs,
  );
  return [...parts].flatMap(([text, argument, letter, escaped]): Piece[] => {
    // Debian's "combined" has %O in this place.
    if (isNickname && letter === "b") return [{ text, names: ["body_bytes_sent", "bytes_sent", "%O"] }];
    return letter
      ? directiveOf(text, argument, letter)
      : [escaped === "t" ? "\t" : /["\\]/.test(escaped ?? "") ? escaped : text];
  });
}
