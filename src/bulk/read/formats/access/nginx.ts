// Reads the string of nginx's `log_format`.

import { readNginxConfig } from "./config.js";
import { type AccessFormat, type FormatItem, variableOf } from "./variables.js";

const COMBINED =
  '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"';

function piecesOf(text: string): FormatItem[] {
  return text
    .split(/\$(\w+|\{\w+\})/)
    .map((piece, i) => (i % 2 ? variableOf(piece.replace(/[{}]/g, "").toLowerCase()) : piece));
}

/** Line ends that close a format only leave blank lines. */
function piecesIn(strings: readonly string[]): FormatItem[] {
  return strings.flatMap((text, n) =>
    piecesOf(n === strings.length - 1 ? text.replace(/[\r\n]+$/, "") : text),
  );
}

export function nginxFormat(format: string): AccessFormat {
  const [{ strings, escape }, other] = readNginxConfig(format === "combined" ? COMBINED : format);
  return {
    pieces: piecesIn(strings),
    unquoted: other && piecesIn(other.strings),
    hasEscapes: escape !== "none",
    hasDashes: escape === "default",
  };
}
