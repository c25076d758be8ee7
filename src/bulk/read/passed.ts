// Counts the lines that the cursor has passed with no row and no problem. The pipeline does this for every format, so
// a format must say which lines are its own syntax, and cannot forget to count the others.

import { afterLineEnd, findLineEnd, skipBlanks } from "../bytes.js";
import { excerpt } from "../table/problem.js";
import type { Reporter } from "./reporter.js";

/** The directives of W3C's extended logs and of Zeek, which may stand anywhere among the rows. */
const DIRECTIVE =
  /^#((Software|Version|Date|Start-Date|End-Date|Fields):|(separator|set_separator|empty_field|unset_field|path|open|close|fields|types)\s)/;

/**
 * @param line The number of the line at `start`.
 * @param comment A line that is only this holds nothing.
 */
export function countLeftOut(
  reporter: Reporter,
  bytes: Uint8Array,
  start: number,
  end: number,
  line: number,
  comment = "",
): void {
  for (let at = start, n = line; at < end; n++) {
    const stop = findLineEnd(bytes, at, end);
    const text = skipBlanks(bytes, at, stop) < stop ? excerpt(bytes, at, stop) : "";
    const isMark = stop - at <= comment.length && comment.startsWith(text.replace(/…$/, ""));
    const isDirective = comment === "#" && DIRECTIVE.test(text);
    if (text !== "" && !isMark && !isDirective) reporter.count("left-out", text, n);
    at = afterLineEnd(bytes, stop, end);
  }
}
