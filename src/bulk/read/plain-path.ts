// The plain path: has each column convert its cell of one row, and reports the bad ones.

import { ErrorCode } from "../../errors.js";
import { excerpt } from "../table/problem.js";
import { AMBIGUOUS, type Column, type Verdict } from "./columns/column.js";
import type { Store } from "./columns/store.js";
import type { Format } from "./formats/format.js";
import { Answer, type Reporter, Warning } from "./reporter.js";
import { Cell } from "./spans.js";

export function storeRow(format: Format, store: Store, reporter: Reporter): void {
  if (reporter.isChanging || !storeCells(format, store, reporter) || reporter.isChanging) return;
  store.keepRow();
  if (reporter.isRejected) reporter.unkept = undefined;
}

/** Puts the format's row in the store's next one, and returns whether to keep it. */
function storeCells(format: Format, store: Store, reporter: Reporter): boolean {
  const { row, slots } = format;
  const { columns, rows: index } = store;
  for (let n = 0; n < columns.length; n++) {
    const slot = slots[n];
    const cell = row.cells[slot];
    if (cell === Cell.Flag) {
      columns[n].storeFlag(index);
      continue;
    }
    if (cell === Cell.Plain) {
      const verdict = columns[n].store(index, row.bytesOf(slot), row.starts[slot], row.ends[slot]);
      const answer =
        verdict === ErrorCode.Ok ? Answer.Keep : reportCell(format, columns[n], reporter, n, verdict);
      if (answer === Answer.Drop) return false;
      if (answer === Answer.Keep) continue;
    }
    columns[n].storeMissing(index);
  }
  // Only now is it known whether the row had a problem.
  for (let n = 0; reporter.isRejected && n < columns.length; n++)
    if (columns[n].type === "rejected")
      columns[n].store(index, row.bytesOf(slots[n]), row.starts[slots[n]], row.ends[slots[n]]);
  return true;
}

function reportCell(format: Format, column: Column, reporter: Reporter, n: number, verdict: Verdict): Answer {
  const { row, slots } = format;
  const [bytes, start, end] = [row.bytesOf(slots[n]), row.starts[slots[n]], row.ends[slots[n]]];
  const [fact, advice, isSure] = column.explain(verdict, bytes, start, end);
  if (verdict !== AMBIGUOUS)
    reporter.surprise({ kind: "cell", from: column.from, bytes: bytes.subarray(start, end) });
  const better =
    verdict === ErrorCode.ErrSyntax && !column.isText && !isSure ? format.advise?.(slots[n]) : undefined;
  const code = verdict === AMBIGUOUS ? ErrorCode.ErrSyntax : verdict;
  const problem = reporter.ofCell(
    row.origins[slots[n]],
    excerpt(bytes, start, end),
    [`${fact}.`, better ?? advice],
    column.key,
    code,
  );
  return verdict === AMBIGUOUS ? reporter.warn(Warning.Thousand, problem) : reporter.ask(problem);
}
