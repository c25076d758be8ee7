// The columns that judge cells for the rules. The fields of one input share them.

import type { Column, Spec } from "../read/columns/column.js";
import { makeColumn } from "../read/columns/kinds.js";
import { Notation } from "../read/columns/notation.js";
import type { ValueColumn } from "../read/columns/value-column.js";
import { isLog } from "../read/formats/open.js";
import { formatIn } from "../read/formats/registry.js";
import { LineBuffer } from "../read/input/line-buffer.js";
import { Reporter, Warning } from "../read/reporter.js";
import type { ColumnOptions } from "../table/api.js";
import type { Cursor } from "../table/audit.js";
import type { Mode } from "./modes.js";
import { NOTATIONS } from "./rules.js";

export class Judges {
  /** The notation that the options give, and then each of `NOTATIONS` if the input is a table that may use them. */
  readonly notations: Notation[];
  readonly reporter: Reporter;
  readonly isJson: boolean;
  /** Counts what the profiles have learnt that could change a column. */
  changes = 0;
  /** The place of the cell that is being judged. */
  cursor: Cursor = { line: 0, file: undefined };
  private readonly made = new Map<string, Column>();

  constructor(
    options: Partial<ColumnOptions>,
    readonly mode: Mode,
  ) {
    const quiet = { ...options, columns: {}, exact: true, strict: false, audit: undefined, onWarning() {} };
    const { format = "csv", message = format, decimal, thousands } = options;
    // The servers that name their fields in a comment write plain numbers, and lists with commas.
    const others =
      mode.readsNotations &&
      !isLog(options) &&
      !(options.comment === "#" && options.quote === false) &&
      !decimal &&
      !thousands
        ? NOTATIONS.map(([marks]) => marks)
        : [];
    this.reporter = new Reporter(quiet, new LineBuffer(quiet));
    this.reporter.close(Warning.Thousand);
    this.notations = [{}, ...others].map(
      (marks) => new Notation({ ...quiet, ...marks }, this.reporter, isLog(quiet)),
    );
    this.isJson = formatIn(message, "format")[0].isJson === true;
  }

  /** @param isStrict Whether texts such as `NA` are values, so that only JSON's null is missing. */
  make(spec: Spec, notation = 0, isStrict = false): Column {
    const column = makeColumn("", spec, this.notations[notation]);
    if (isStrict) (column as ValueColumn).missNothing();
    return column;
  }

  get(spec: Spec, notation = 0, isStrict = false): Column {
    const key = JSON.stringify([spec, notation, isStrict]);
    if (!this.made.has(key)) this.made.set(key, this.make(spec, notation, isStrict));
    return this.made.get(key) as Column;
  }
}
