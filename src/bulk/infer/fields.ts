// The fields that a log format has, or that the lines of a sample show.

import type { Spec } from "../read/columns/column.js";
import { CONTAINER_FIELDS } from "../read/formats/containers/wrapper.js";
import { namesIn, parsePatterns } from "../read/formats/pattern/parse.js";
import { SYSLOG_FIELDS } from "../read/formats/syslog/index.js";
import type { ColumnOptions } from "../table/api.js";

export const MAX_FIELDS = 1000;
/** An object deeper than this is text. */
const MAX_DEPTH = 32;

export interface Field {
  readonly name: string;
  readonly from: string | number | readonly (string | number)[];
  /** What its format says of it: that it is text, a time, or a JSON string, which can only be a time or text. */
  readonly kind?: "text" | "time" | "string";
  /** More of its column's options. */
  readonly more?: Partial<Spec>;
}

/** A quoted or bare key, and its `=` and value if it has them. */
const LOGFMT_PAIR = /("(?:[^"\\]|\\.)*"|[^\s="]+)(=(?:"(?:[^"\\]|\\.)*"|\S*))?/g;
/** Keeps a key such as "2024" in its place through `JSON.parse`. It is for private use, and so in no real key. */
const MARK = "\uf8fe";

const NGINX_COMBINED =
  "remote_addr remote_user time_local request status body_bytes_sent http_referer http_user_agent";
const NICKNAMES: Readonly<Record<string, string>> = {
  combined: "%h %l %u %t %r %>s %b %{Referer}i %{User-Agent}i",
  common: "%h %l %u %t %r %>s %b",
  vhost_combined: "%v %p %h %l %u %t %r %>s %O %{Referer}i %{User-Agent}i",
  combinedio: "%h %l %u %t %r %>s %b %{Referer}i %{User-Agent}i %I %O",
  referer: "%{Referer}i %U",
  agent: "%{User-agent}i",
};
/** nginx's names for Apache's letters. */
const LETTERS: Readonly<Record<string, string>> = {
  h: "remote_addr",
  l: "remote_logname",
  u: "remote_user",
  t: "time_local",
  r: "request",
  s: "status",
  b: "body_bytes_sent",
  O: "bytes_sent",
  I: "request_length",
  v: "server_name",
  p: "server_port",
  U: "uri",
  D: "request_time",
};

function kindOf(name: string): Field["kind"] {
  return /^time(_local|_iso8601)?$/.test(name) ? "time" : name === "message" ? "text" : undefined;
}

const named = (names: Iterable<string>): Field[] =>
  [...new Set(names)].map((name) => ({ name, from: name, kind: kindOf(name) }));

/** The pairs and bare words of a logfmt line. */
export function pairsOf(line: string): { key: string; isBare: boolean }[] {
  return Array.from(line.matchAll(LOGFMT_PAIR), ([, key, value]) => ({ key, isBare: value === undefined }));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function logfmtFields(lines: readonly string[]): Field[] {
  const keys = new Map<string, boolean>();
  for (const line of lines) {
    const pairs = pairsOf(line.split("\n", 1)[0]);
    if (pairs[0]?.isBare !== false && 2 * pairs.filter(({ isBare }) => isBare).length > pairs.length)
      continue;
    for (const { key, isBare } of pairs) keys.set(key, isBare && keys.get(key) !== false);
  }
  // Only a bool column shows that a key stood alone.
  return [...keys].map(([key, isFlag]) => {
    const name = key[0] === '"' ? ((parseJson(key) as string | undefined) ?? key.slice(1, -1)) : key;
    return { name, from: name, more: isFlag ? { type: "bool" } : undefined };
  });
}

interface JsonNode {
  readonly path: readonly (string | number)[];
  readonly children: Map<string | number, JsonNode>;
  /** The `typeof` of each value that it has had, but for null and objects. An array is an "object". */
  readonly types: Set<string>;
}

function jsonFields(lines: readonly string[]): Field[] {
  const nodes: JsonNode[] = [];
  const visit = (node: JsonNode, value: object) => {
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      let child = node.children.get(key);
      if (!child && nodes.length < 2 * MAX_FIELDS) {
        const step = typeof key === "string" ? key.replace(MARK, "") : key;
        child = { path: [...node.path, step], children: new Map(), types: new Set() };
        node.children.set(key, child);
        nodes.push(child);
      }
      const item = (value as Record<string | number, unknown>)[key];
      if (!child || item === null) continue;
      if (typeof item === "object" && !Array.isArray(item) && child.path.length < MAX_DEPTH)
        visit(child, item);
      else child.types.add(typeof item);
    }
  };
  const root: JsonNode = { path: [], children: new Map(), types: new Set() };
  for (const line of lines) {
    const value = /^\s*[[{]/.test(line) && parseJson(line.replace(/"(?=\d+"\s*:)/g, `"${MARK}`));
    if (value) visit(root, value);
  }
  return nodes
    .filter(({ children, types }) => types.size > 0 || children.size === 0)
    .map(({ path, children, types }) => ({
      name: path.join("."),
      from: path.length > 1 ? path : path[0],
      kind:
        children.size > 0 || types.has("object") || types.has("boolean")
          ? "text"
          : types.has("string")
            ? "string"
            : undefined,
    }));
}

function apacheFields(format: string): Field[] {
  const directives = (NICKNAMES[format] ?? format).matchAll(
    /%%|%[<>]?(?:!?[\d,]+)?(?:\{([^}]*)\})?[<>]?([a-zA-Z])/g,
  );
  return [...directives]
    .flatMap(([directive, argument, letter]) => {
      if (!letter) return [];
      const header = letter === "i" && argument && `http_${argument.toLowerCase().replaceAll("-", "_")}`;
      const name = header || (argument && letter !== "t" ? undefined : LETTERS[letter]) || directive;
      // A nickname's size is written with one directive or the other.
      const isKnown = header || letter === "t" || (format in NICKNAMES && letter !== "l");
      return [{ name, from: isKnown ? name : directive, kind: kindOf(name) }];
    })
    .filter(
      ({ name }, n, all) => name !== "time_local" || all.findIndex((other) => other.name === name) === n,
    );
}

/** @param lines The lines or the messages that the format reads. */
export function fieldsOf(format: ColumnOptions["format"], lines: readonly string[]): Field[] {
  if (format === "jsonl") return jsonFields(lines);
  if (format === "logfmt") return logfmtFields(lines);
  if (format === "syslog") return named(SYSLOG_FIELDS);
  if (format === "cri" || format === "docker") return named(CONTAINER_FIELDS);
  const { nginx, apache, pattern } = Object(format) as { nginx?: string; apache?: string; pattern?: unknown };
  if (typeof apache === "string") return apacheFields(apache);
  if (nginx === "combined") return named(NGINX_COMBINED.split(" "));
  if (typeof nginx === "string") return named(nginx.match(/(?<=\$\{?)\w+/g) ?? []);
  if (pattern === undefined) return named(["message"]);
  const patterns = parsePatterns(pattern, "format.pattern");
  const timed = new Set(patterns.flat().flatMap(({ name, layout }) => (layout ? [name] : [])));
  return named(namesIn(patterns)).map((field) =>
    timed.has(field.name) ? { ...field, kind: "time" } : field,
  );
}
