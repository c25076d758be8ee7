// Reads a record of JSON by comparing it with earlier ones. Records mostly differ only in their strings and numbers.
// So the text between two values, such as `},"status":`, is kept as a *step*, with the slot of the value after it.
// A record that follows known steps is as valid as the records that they came from, and has its values in the same slots.
//
// The steps form a tree, in which a *state* lists the steps that may come next. Only an array with no wanted element
// loops back, so a wanted key can never come twice. json-learning.ts adds the steps.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import { findStringStop, isEscape } from "./json-strings";
import { skipNumber, skipWord } from "./jsonl";
import { equals } from "./search";
import { cellOf, listEscaped, setCell, UNSUPPORTED } from "./tokenizer";

/** A state is the address of a word, which has its first step or 0. */
export const FIRST_STATE: i32 = Address.Templates;

export const enum Step {
  Length = 0,
  Action = 4,
  Slot = 8,
  /** The state that it leads to, and the next step in its own state. */
  Target = 12,
  Sibling = 16,
  /** The usual target. */
  Next = 20,
  /** The states of an array that it opens: after an element, after a comma, and after the array. */
  Between = 24,
  Element = 28,
  After = 32,
  Text = 36,
}

/** What comes with a step's text. */
export const enum Action {
  /** After it, any value that is no object or array, or only a null. */
  Scalar,
  Null,
  /** Its last byte starts the slot's value, or ends it, or ends the record. */
  Open,
  Close,
  End,
}

/** The end of a number, `true`, `false` or `null`. */
export function skipBare(start: i32): i32 {
  return load<u8>(start) <= u8(Ascii.Colon) ? skipNumber(start) : skipWord(start);
}

/** The closing quote of a string, given a stop within it, or `UNSUPPORTED`. */
export function findClosingFrom(start: i32): i32 {
  let at = start;
  while (load<u8>(at) === Ascii.Backslash && isEscape(at)) at = findStringStop(at + 2);
  return load<u8>(at) === Ascii.Quote ? at : UNSUPPORTED;
}

/** Returns the record's end, or `UNSUPPORTED` if it leaves the known steps. */
export function followSteps(start: i32, cells: i32, pitch: i32): i32 {
  let at = start;
  let step = load<i32>(FIRST_STATE);
  while (step) {
    const length = load<i32>(step, Step.Length);
    if (!equals(step + Step.Text, at, length)) {
      step = load<i32>(step, Step.Sibling);
      continue;
    }
    const first = at + length;
    const action = load<i32>(step, Step.Action);
    const cell = cellOf(cells, pitch, load<i32>(step, Step.Slot));
    const lead: i32 = load<u8>(first);
    if (action > Action.Null) {
      at = first;
      if (action === Action.End) return at;
      if (action === Action.Open) store<i32>(cell, at - 1);
      else store<i32>(cell, at, 4);
    } else if (lead === Ascii.Quote && action === Action.Scalar) {
      at = findStringStop(first + 1);
      if (load<u8>(at) !== Ascii.Quote) {
        at = findClosingFrom(at);
        if (at === UNSUPPORTED) return UNSUPPORTED;
        if (cell !== Address.Unread) listEscaped(cell);
      }
      setCell(cell, first + 1, at++);
    } else {
      const isNull = lead === Ascii.LowerN;
      const end = action === Action.Null && !isNull ? UNSUPPORTED : skipBare(first);
      if (end === UNSUPPORTED) {
        step = load<i32>(step, Step.Sibling);
        continue;
      }
      at = end;
      setCell(cell, select<i32>(Address.Null, first, isNull), select<i32>(Address.Null, at, isNull));
    }
    step = load<i32>(load<i32>(step, Step.Target));
  }
  return UNSUPPORTED;
}
