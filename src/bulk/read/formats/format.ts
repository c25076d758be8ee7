// The second stage: a format turns lines into the spans of the wanted cells. It knows no type.

import { ErrorCode } from "../../../errors.js";
import { encodeUtf8 } from "../../../utf8.js";
import { NO_BYTES } from "../../bytes.js";
import type { ColumnOptions } from "../../table/api.js";
import { type Cause, LENGTH_HINT, MAX_DECODED, UTF16_HINT } from "../../table/problem.js";
import { checkText } from "../checks.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import type { Block, Row } from "../spans.js";
import type { InputState } from "./state.js";

/** What came of reading at the cursor. */
export const enum Outcome {
  /** The record is not all there yet. */
  Wait,
  /** There is no row, and the cursor has moved on or the reading has stopped. With no problem, the lines are counted as left out. */
  Skip,
  /** The cursor has passed the format's own syntax, such as a header, or a part of a row that is still to come. */
  Syntax,
  /** The format's `row` holds the record, and the cursor is still at its start. */
  Row,
  /** The same, but the cursor has moved on. */
  Passed,
}

export interface Format {
  /** The slot of each column. Like `row`, it may change until `canSplit` is true. */
  readonly slots: readonly number[];
  readonly row: Row;
  /** Reads one record of any kind. This is the grammar's home, and finds every problem on both paths. */
  read(): Outcome;
  /** Whether `split` may be used now. A format with only a plain path has neither. */
  canSplit?(): boolean;
  /** Has the kernel split the ordinary rows between two addresses, and returns how many there are. */
  split?(block: Block, start: number, end: number, maxRows: number): number;
  /** What the row suggests about the bad cell in a slot, if it knows better than the column. */
  advise?(slot: number): Cause;
  /** At the end of the input: puts a record that was left unfinished in `row`, and returns whether there was one. */
  readRest?(): boolean;
  /** Gives a slot of another row the last record as it was written, where that is not the input up to `row.stop`. */
  setLine?(row: Row, slot: number): void;
  /** Raises what only the end of an input shows, or the end of the last one. */
  finish?(isLast: boolean): void;
  /** Gives it the state to go on from: that of a new input, of the reader before it, or of another thread's. */
  attach(state: InputState): void;
  /** Whether another thread could go on from the state as it is now. If so, that thread is about to get a copy. */
  share(): boolean;
  /** Whether nothing before the cursor bears on the next record. */
  isBetweenRecords(): boolean;
}

/** The option's bytes, which are empty for none. */
export function commentOf({ comment }: ColumnOptions): Uint8Array {
  return comment === undefined
    ? NO_BYTES
    : encodeUtf8(checkText(comment, "comment", /^[^\r\n]+$/, "a prefix within one line"));
}

export function explainLongLine({ maxLineLength }: LineBuffer, what = "a line"): Cause {
  return [`starts ${what} that is longer than ${maxLineLength} bytes.`, LENGTH_HINT];
}

/** Reports the line at the cursor as too long, and drops it through the line that `last` is in. */
export function refuseLongLine(
  lines: LineBuffer,
  reporter: Reporter,
  stop: number,
  last = lines.start,
): Outcome {
  reporter.ask(reporter.at(lines.start, stop, explainLongLine(lines), undefined, ErrorCode.ErrRange));
  lines.dropThrough(last);
  return Outcome.Skip;
}

/** Stops the reading if the line at the cursor has zeros in alternate bytes, as UTF-16 with no BOM does. */
export function refuseUtf16({ bytes, start }: LineBuffer, reporter: Reporter, end: number): boolean {
  let alternates = end - start === 2 && bytes[start + 1] === 0;
  for (let i = start; i + 3 < Math.min(end, start + MAX_DECODED) && !alternates; i++) {
    alternates = bytes[i + 1] === 0 && bytes[i + 3] === 0 && bytes[i] !== 0 && bytes[i + 2] !== 0;
  }
  if (alternates)
    reporter.stop(reporter.at(start, end, ["has zeros in alternate bytes, as UTF-16 does.", UTF16_HINT]));
  return alternates;
}

/** Gives equal keys one slot. It returns the slot of each, and the first item of each slot. */
export function assignSlots<T>(
  items: readonly T[],
  keyOf: (item: T) => unknown = (item) => item,
): [slots: number[], distinct: T[]] {
  const known = new Map<unknown, number>();
  const distinct: T[] = [];
  const slots = items.map((item) => {
    const key = keyOf(item);
    if (!known.has(key)) known.set(key, distinct.push(item) - 1);
    return known.get(key) as number;
  });
  return [slots, distinct];
}
