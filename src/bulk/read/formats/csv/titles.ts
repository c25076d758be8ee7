// The lines above the header are dropped as titles. In a file that was sorted or joined, they are rows.

import { decodeUtf8 } from "../../../../text.js";
import { skipBlanks } from "../../../bytes.js";
import type { Problem } from "../../../table/problem.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import type { Reporter } from "../../reporter.js";
import { Cell, Row, type Wanted } from "../../spans.js";
import type { Dialect } from "./dialect.js";
import { type FieldMap, readsAsRow } from "./field-map.js";
import { Split, Splitter } from "./splitter.js";

const MAX_KEPT_BYTES = 2 ** 20;
const CAUSE =
  "reads as a row, but is above the header, as in a file that was sorted or joined. The lines above the header are dropped. If they are titles, set the option skipLines.";

export class Titles {
  count = 0;
  private readonly kept: { line: Uint8Array; problem: Problem }[] = [];
  private keptBytes = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly wanted: readonly Wanted[],
  ) {}

  /** Notes the line at the cursor. */
  add({ bytes, start }: LineBuffer, end: number, reporter: Reporter): void {
    this.count++;
    this.keptBytes += end - start;
    if (this.keptBytes <= MAX_KEPT_BYTES)
      this.kept.push({ line: bytes.slice(start, end), problem: reporter.at(start, end, CAUSE) });
  }

  /**
   * The warning about the first title that reads as a row, if there is one.
   * @param firstRow The line below the header.
   */
  findRow(fieldMap: FieldMap, firstRow: Uint8Array | undefined): Problem | undefined {
    const { wanted } = this;
    const splitter = new Splitter(this.dialect);
    const row = new Row(wanted.length);
    splitter.keep(fieldMap.fields);
    /** For each field: whether it is empty, starts with a digit, or is other text. */
    const outlineOf = (line: Uint8Array) => {
      let outline = "";
      const split = splitter.split(line, 0, line.length, true, fieldMap.delimiter, (_, start, end) => {
        const first = skipBlanks(line, start, end);
        outline +=
          first === end
            ? "-"
            : /^[+-]?\.?\d/.test(decodeUtf8(line, first, Math.min(end, first + 3)))
              ? "0"
              : "a";
      });
      return split === Split.Complete ? outline : "";
    };
    const below = firstRow && outlineOf(firstRow);
    const isLike = (outline: string) =>
      [...outline].every((kind, n) => kind === below?.[n] || kind === "-" || below?.[n] === "-");
    let first: Problem | undefined;
    for (const { line, problem } of this.kept) {
      const outline = outlineOf(line);
      const { filled } = splitter;
      if (
        outline === "" ||
        filled < Math.min(fieldMap.named, 2) ||
        !readsAsRow(splitter, line, fieldMap, wanted, row)
      )
        continue;
      // A value in a column of values settles it.
      if (
        wanted.some(
          ({ isText }, n) =>
            !isText &&
            row.cells[n] === Cell.Plain &&
            /\d|^[tf]/i.test(decodeUtf8(row.bytesOf(n), row.starts[n], row.ends[n])),
        )
      )
        return first ?? problem;
      // Any title would pass for text. So it must be as wide, and look like the first row or be one of several.
      if (outline.length < fieldMap.named || (outline.length === 1 && outline !== "0")) continue;
      if (first || below === undefined || isLike(outline)) return first ?? problem;
      first = problem;
    }
    return undefined;
  }
}
