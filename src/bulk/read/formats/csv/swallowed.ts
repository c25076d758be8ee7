// A stray quote that a later one closes makes one cell of every row between them. That is valid CSV.

import { afterLineEnd, findLineEnd } from "../../../bytes.js";

export const SWALLOWED =
  "opens a quote that closes on a later line, but each of those lines is as wide as a row, so they may be rows.";

/** Whether a record has several lines, each of which has `width` fields if quotes are plain text. */
export function swallowsRows(
  bytes: Uint8Array,
  start: number,
  end: number,
  delimiter: number,
  width: number,
): boolean {
  let lines = 0;
  for (let line = start; line < end; ) {
    const stop = findLineEnd(bytes, line, end);
    let fields = 1;
    for (let i = line; i < stop; i++) fields += +(bytes[i] === delimiter);
    if (stop > line && fields !== width) return false;
    lines += +(stop > line);
    line = afterLineEnd(bytes, stop, end);
  }
  return lines > 1 && width > 1;
}
