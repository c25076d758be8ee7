// Reads the string of Apache's `LogFormat`, and gives its common directives nginx's names.

import type { TimeUnit } from "../../../table/api.js";
import { check } from "../../checks.js";
import { readApacheConfig } from "./config.js";
import { hintOf } from "./strftime.js";
import { type AccessFormat, type FormatItem, IDENTITY, variableOf } from "./variables.js";

const COMMON = '%h %l %u %t "%r" %>s %b';
const COMBINED = `${COMMON} "%{Referer}i" "%{User-Agent}i"`;
const NICKNAMES: Readonly<Record<string, string>> = {
  common: COMMON,
  combined: COMBINED,
  combinedio: `${COMBINED} %I %O`,
  vhost_combined: `%v:%p ${COMBINED}`,
  referer: "%{Referer}i -> %U",
  agent: "%{User-Agent}i",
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
/** Apache's own words for a time, as patterns of ./strftime.ts. */
const COUNT_PATTERNS: Readonly<Record<string, string>> = { s: "%s", ms: "%3s", us: "%6s" };
const FRACTION_PATTERNS: Readonly<Record<string, string>> = { msec_frac: "%3f", usec_frac: "%6f" };
const COMMON_TIME = "%d/%b/%Y:%T %z";
/** Line ends that close a format, escaped or not. Apache adds its own after them, which leaves blank lines. */
const FINAL_LINE_ENDS = /(?<=(?<!\\)(?:\\\\)*)(?:\\[rn]|[\r\n])+$/;

function timeOf(text: string, argument: string): FormatItem[] {
  const isEnd = /^end(:|$)/.test(argument);
  const format = argument.replace(/^(begin|end)(:|$)/, "");
  if (format === "") {
    const time = { pattern: COMMON_TIME, isEnd };
    return ["[", { ...variableOf("time_local", text), isPreferred: true, time }, "]"];
  }
  if (Object.hasOwn(FRACTION_PATTERNS, format))
    return [{ text, names: [], kind: "time_local", time: { pattern: FRACTION_PATTERNS[format], isEnd } }];
  const pattern = Object.hasOwn(UNITS, format) ? COUNT_PATTERNS[UNITS[format]] : format;
  return [{ text, names: ["time_local"], hint: hintOf(pattern), time: { pattern, isEnd } }];
}

function directiveOf(text: string, argument: string | undefined, letter: string): FormatItem[] {
  if (letter === "%") return ["%"];
  if (letter === "t") return timeOf(text, argument ?? "");
  if (letter === "l") return [{ text, names: [], kind: IDENTITY }];
  // Such as `%{c}a` and `%{remote}p`, which are another address and another port.
  if (argument !== undefined && /^[ahp]$/.test(letter)) return [{ text, names: [], kind: NAMES[letter] }];
  if (letter === "D" || letter === "T") {
    const unit = letter === "D" ? "us" : (UNITS[argument ?? "s"] ?? "s");
    return [{ text, names: ["request_time"], hint: { unit }, isPreferred: unit !== "s" }];
  }
  const header = argument?.toLowerCase().replaceAll("-", "_");
  const name =
    header === undefined ? NAMES[letter] : letter in PREFIXES ? PREFIXES[letter] + header : undefined;
  return [{ text, names: name ? [name] : [], isPreferred: text.includes(">") }];
}

function piecesOf(given: string): FormatItem[] {
  const isNickname = Object.hasOwn(NICKNAMES, given);
  const format = isNickname ? NICKNAMES[given] : given;
  const [python] = /%\(([^\s()]+)\)s/.exec(format.replaceAll("%%", "")) ?? [];
  check(
    !python,
    "format",
    `in Apache's notation, and ${python} is gunicorn's. Write it as Apache's directive, such as %h for %(h)s. gunicorn's default format is "combined"`,
  );
  // Debian's nicknames have %O in the place of %b.
  const hasEitherSize = isNickname && !format.includes("%O");
  // A field is listed under its first name, and only Debian has this nickname.
  const sizes =
    given === "vhost_combined" ? ["bytes_sent", "body_bytes_sent"] : ["body_bytes_sent", "bytes_sent"];
  const parts = format.matchAll(/%[<>!\d,]*(?:\{([^}]*)\})?[<>]?(\^..|[a-zA-Z%])|\\(.)|./gs);
  return [...parts].flatMap(([text, argument, letter, escaped]): FormatItem[] => {
    if (hasEitherSize && letter === "b") return [{ text, names: [...sizes, "%O"] }];
    return letter
      ? directiveOf(text, argument, letter)
      : [escaped === "t" ? "\t" : /["\\]/.test(escaped ?? "") ? escaped : text];
  });
}

export function apacheFormat(pasted: string): AccessFormat {
  const [pieces, unquoted] = readApacheConfig(pasted).map((text) =>
    piecesOf(text.replace(FINAL_LINE_ENDS, "")),
  );
  return { pieces, unquoted, hasEscapes: true, hasDashes: true };
}
