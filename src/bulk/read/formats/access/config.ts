// Finds a format in text that was pasted from a server's configuration.
// Text whose quotes may be the format's own has two readings: with them, and then without.

import { check } from "../../checks.js";

const NGINX_WORD = /#[^\r\n]*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|;|[^\s;]+/gs;
const NGINX_ESCAPES: Readonly<Record<string, string>> = { t: "\t", n: "\n", r: "\r" };
const APACHE_WORD = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\S+/g;
const APACHE_DIRECTIVE = /^\s*(LogFormat|CustomLog|GlobalLog)\s/i;

export interface NginxFormat {
  /** The format's strings, which nginx writes one after the other. */
  readonly strings: readonly string[];
  readonly escape: string;
}

/** Only a directive's word, `escape=` or a line break proves that quotes are the configuration's. */
const hasLineBreak = (text: string): boolean => /[\r\n]/.test(text);
const isQuoted = (word: string): boolean => /^(["']).*\1$/s.test(word);
const unquoted = (word: string): string => (isQuoted(word) ? word.slice(1, -1) : word);

/**
 * Whether these could be a directive's strings. A format may itself be all in quotes, as `"$request" "$status"` is,
 * so there must be some other sign.
 */
function areNginxStrings(text: string, words: readonly string[]): boolean {
  const strings = words.at(-1) === ";" ? words.slice(0, -1) : words;
  const hasSign = (word: string) => /^.(\s|.*["'].)|\s.$|^'.*\$.*\$/s.test(word);
  return (
    strings.length > 0 &&
    strings.every(isQuoted) &&
    (strings !== words || hasLineBreak(text) || strings.some(hasSign))
  );
}

/** The readings of a `log_format` directive, of its arguments after the name, or of a bare format. */
export function readNginxConfig(text: string): NginxFormat[] {
  let words = (text.match(NGINX_WORD) ?? []).filter((word) => word[0] !== "#");
  const isDirective = words[0] === "log_format";
  if (isDirective) {
    check(words.lastIndexOf("log_format") === 0, "format", "one log_format directive, not several");
    words = words.slice(2, words.includes(";") ? words.indexOf(";") : undefined);
  }
  const hasEscape = /^escape=/.test(words[0]) && (isDirective || isQuoted(words[1] ?? ""));
  const escape = hasEscape ? words[0].slice("escape=".length) : "default";
  check(/^(default|json|none)$/.test(escape), "format", "a log_format with escape=default, json or none");
  const isProven = isDirective || hasEscape;
  const bare = { strings: [text.replace(/\\(["'\\t]|n$)/g, unescapeNginx)], escape };
  if (!isProven && !areNginxStrings(text, words)) return [bare];
  const strings = words.slice(+hasEscape).filter((word) => word !== ";");
  check(
    strings.every((word) => isQuoted(word) || !/^["']/.test(word)),
    "format",
    "a log_format whose quotes are all closed",
  );
  const pasted = {
    strings: strings.map((word) => unquoted(word).replace(/\\(["'\\tnr])/g, unescapeNginx)),
    escape,
  };
  return isProven || hasLineBreak(text) ? [pasted] : [bare, pasted];
}

function unescapeNginx(_: string, letter: string): string {
  return NGINX_ESCAPES[letter] ?? letter;
}

function apacheArgument(word: string): string {
  check(isQuoted(word) || !/^["']/.test(word), "format", "a directive whose quotes are all closed");
  return unquoted(word).replace(/\\(.)/g, (escape, next) =>
    next === "\\" || next === word[0] ? next : escape,
  );
}

/** The readings of Apache's directives, of the arguments of `LogFormat`, or of a bare format or nickname. */
export function readApacheConfig(pasted: string): string[] {
  const text = pasted.replace(/\\\r?\n/g, "");
  const lines = text.split(/\r?\n/).filter((line) => !/^\s*(#|$)/.test(line));
  const directives = lines
    .filter((line) => APACHE_DIRECTIVE.test(line))
    .map((line) => (line.match(APACHE_WORD) ?? []).map(apacheArgument));
  if (directives.length === 0) {
    const [string = "", nickname, other] = (lines.length === 1 && lines[0].match(APACHE_WORD)) || [];
    // A format may itself be in quotes, as `"%r"` is, so there must be some other sign.
    const hasSign = nickname
      ? /^[\w-]+$/.test(nickname) && /%.*\s.*%/.test(string)
      : string.includes('\\"') || hasLineBreak(pasted);
    if (!isQuoted(string) || other || !hasSign) return [text];
    return hasLineBreak(pasted) ? [apacheArgument(string)] : [text, apacheArgument(string)];
  }
  const formats = directives.filter(([name]) => /^LogFormat$/i.test(name));
  const logs = directives.filter((directive) => !formats.includes(directive));
  const used = logs.length > 0 ? logs.map(([, , format]) => format) : formats.map(([, format]) => format);
  check(new Set(used).size === 1, "format", "one LogFormat or CustomLog directive, not several");
  return [formats.find(([, , nickname]) => nickname && nickname === used[0])?.[1] ?? used[0] ?? ""];
}
