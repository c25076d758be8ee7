// Looks at the cells of a JSON key while they still point into their lines, so that a string has its quotes around it.

import { Ascii } from "../../../ascii";
import { isAbsent } from "../columns/cells";
import { Stride } from "../memory";
import { Holds } from "../settings/keyed";
import { skipSpaces } from "./jsonl";
import { setCell } from "./tokenizer";

function isString(start: i32): bool {
  return load<u8>(start - 1) === Ascii.Quote;
}

/** As in the plain path's members.ts. */
function holdsOf(start: i32): Holds {
  if (isString(start)) return Holds.String;
  const lead: i32 = load<u8>(start);
  if (lead <= Ascii.Colon) return Holds.Bare;
  if (lead === Ascii.OpenBracket) return Holds.Array;
  if (lead !== Ascii.OpenBrace) return Holds.Bool;
  return load<u8>(skipSpaces(start + 1)) === Ascii.CloseBrace ? Holds.EmptyObject : Holds.Object;
}

/** The first row whose value is of no kind in `holds`. */
export function findNewKind(cells: i32, rows: i32, holds: i32): i32 {
  for (let row = 0; row < rows; row++) {
    const start = load<i32>(cells + row * Stride.Pairs);
    if (!isAbsent(start) && (holdsOf(start) & holds) === 0) return row;
  }
  return rows;
}

/** Copies the cells, with the quotes of their strings. */
export function listWritten(cells: i32, rows: i32, copies: i32): void {
  for (let at = 0; at < rows * Stride.Pairs; at += Stride.Pairs) {
    const start = load<i32>(cells + at);
    const quotes = i32(!isAbsent(start) && isString(start));
    setCell(copies + at, start - quotes, load<i32>(cells + at, 4) + quotes);
  }
}
