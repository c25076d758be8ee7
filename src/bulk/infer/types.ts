// Picks each column's type: the first that reads all of its sample and changes none of it.

import { Ascii } from "../../ascii.js";
import type { Spec } from "../read/columns/column.js";
import { makeColumn } from "../read/columns/kinds.js";
import { Notation } from "../read/columns/notation.js";
import { isLog } from "../read/formats/open.js";
import { LineBuffer } from "../read/input/line-buffer.js";
import { Reporter } from "../read/reporter.js";
import type { ColumnOptions } from "../table/api.js";
import type { TextColumn } from "../table/text-columns.js";
import type { Field } from "./fields.js";

const TIME_KEY = /(^|\.)ts?$|(time|timestamp|_at)$/i;
/** The years 2000 and 2100, in seconds. */
const EARLIEST = 946684800;
const LATEST = 4102444800;
const UNITS = ["s", "ms", "us", "ns"];
/** A date whose order only its values can show, with any clock. */
const SLASHED = /^\s*\d\d?([/-])\d\d?\1\d{4}(?:( \d\d?:\d\d)(:\d\d)?(\.\d+)?( ?[AP]M)?)?\s*$/i;
/** No program writes a float like `1234e56`, but hashes and part numbers look so. */
const HEX_LIKE = /^\d{2,}e\d+$/i;
const GROUPED = /^-?[1-9]\d{0,2}\.\d{3}$/;
/** A category has at most so many values, which come at least so many times each, on average. */
const MAX_CATEGORIES = 256;
const MIN_REPEATS = 4;

export class TypePicker {
  private readonly notation: Notation;

  /** @param hasDecimalCommas Whether some cell is like `6,50`, so that a point may group thousands. */
  constructor(
    options: ColumnOptions,
    private readonly hasDecimalCommas: boolean,
  ) {
    const quiet = { ...options, exact: true, strict: false, onWarning() {} };
    this.notation = new Notation(quiet, new Reporter(quiet, new LineBuffer(quiet)), isLog(options));
  }

  pick({ name, kind }: Field, cells: TextColumn, valid: Uint8Array): Spec {
    const { bytes, offsets } = cells;
    const probe = makeColumn(name, { type: "float64" }, this.notation);
    const filled: number[] = [];
    for (let row = 0; row < cells.length; row++)
      if (valid[row] === 1 && !probe.isMissing(bytes, offsets[row], offsets[row + 1])) filled.push(row);
    const reads = (spec: Spec) => {
      const column = makeColumn(name, spec, this.notation);
      return filled.every((row) => column.accepts(bytes, offsets[row], offsets[row + 1]));
    };
    const asTime = (more: Partial<Spec>) =>
      (["time", "time64"] as const).map((type) => ({ type, ...more })).find(reads);
    const all = (test: (cell: string) => boolean) => filled.every((row) => test(cells.get(row)));
    if (filled.length === 0) return { type: "text" };

    if (kind !== "text") {
      const first = cells.get(filled[0]);
      const isIn = (n: number) =>
        all((cell) => Number(cell) >= EARLIEST * 1000 ** n && Number(cell) < LATEST * 1000 ** n);
      const unit = TIME_KEY.test(name) ? UNITS.find((_, n) => isIn(n)) : undefined;
      const time = unit && asTime({ unit });
      if (time) return time;
      const number = kind === "string" ? undefined : this.pickNumber(reads, filled, cells);
      if (number) return number;
      const orders = layoutsFor(first).flatMap((layout) => asTime({ layout }) ?? []);
      const spelled = orders.length === 1 ? orders[0] : asTime({});
      if (spelled) return spelled;
    }
    const most = Math.min(MAX_CATEGORIES, filled.length / MIN_REPEATS);
    const distinct = new Set<string>();
    return {
      type: name !== "message" && all((cell) => distinct.add(cell).size <= most) ? "category" : "text",
    };
  }

  private pickNumber(
    reads: (spec: Spec) => boolean,
    filled: readonly number[],
    cells: TextColumn,
  ): Spec | undefined {
    const { bytes, offsets } = cells;
    // An integer column would take `12.0`, `1e5` and `NaN` too.
    const isWhole = (row: number) => {
      for (let i = offsets[row]; i < offsets[row + 1]; i++) {
        if (bytes[i] === this.notation.decimal || (bytes[i] > Ascii.Colon && bytes[i] < Ascii.Last))
          return false;
      }
      return true;
    };
    if (filled.every(isWhole)) return (["int64", "uint64"] as const).map((type) => ({ type })).find(reads);
    if (!reads({ type: "float64" })) return undefined;
    const texts = filled.map((row) => cells.get(row));
    const isUnclear = (text: string) => HEX_LIKE.test(text) || (this.hasDecimalCommas && GROUPED.test(text));
    return texts.some((text) => /\d/.test(text)) && !texts.some(isUnclear) ? { type: "float64" } : undefined;
  }
}

/** Both orders of the day and the month, for a cell such as `03/04/2024 9:00`. */
function layoutsFor(cell: string): string[] {
  const [, mark, minutes, seconds, fraction, half] = SLASHED.exec(cell) ?? [];
  if (!mark) return [];
  const clock = minutes
    ? ` %${half ? "I" : "H"}:%M${seconds ? ":%S" : ""}${fraction ? ".%f" : ""}${half?.replace(/.M/i, "%p") ?? ""}`
    : "";
  return [`%m${mark}%d${mark}%Y${clock}`, `%d${mark}%m${mark}%Y${clock}`];
}
