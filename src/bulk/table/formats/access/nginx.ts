// Reads the string of nginx's `log_format`.

import { type Piece, variableOf } from "./variables.js";

const COMBINED =
  '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"';

export function nginxPieces(format: string): Piece[] {
  // The configuration's reader turns these escapes into their characters.
  const text =
    format === "combined"
      ? COMBINED
      : format.replace(/\\(["'\\t])/g, (_, letter) => (letter === "t" ? "\t" : letter));
  return text
    .split(/\$(\w+|\{\w+\})/)
    .map((piece, i) => (i % 2 ? variableOf(piece.replace(/[{}]/g, "").toLowerCase()) : piece));
}
