// Reads the string of nginx's `log_format`.

import { readNginxConfig } from "./config.js";
import { type AccessFormat, type Piece, variableOf } from "./variables.js";

const COMBINED =
  '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"';

function piecesOf(text: string): Piece[] {
  return text
    .split(/\$(\w+|\{\w+\})/)
    .map((piece, i) => (i % 2 ? variableOf(piece.replace(/[{}]/g, "").toLowerCase()) : piece));
}

export function nginxFormat(format: string): AccessFormat {
  const [{ strings, escape }, other] = readNginxConfig(format === "combined" ? COMBINED : format);
  return {
    pieces: strings.flatMap(piecesOf),
    unquoted: other?.strings.flatMap(piecesOf),
    hasEscapes: escape !== "none",
    hasDashes: escape === "default",
  };
}
