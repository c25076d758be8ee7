// Reads a record of JSON by the known steps if it can, and otherwise by the walk, from which it then learns them.

import { Ascii } from "../../../ascii";
import { Address, Status } from "../memory";
import { Keyed } from "../settings/keyed";
import { isLineEnd } from "../vectors";
import { forgetSteps, learnSteps } from "./json-learning";
import { followSteps } from "./json-templates";
import { beginWalk, Framing, readValue, skipSpaces, useSpacesOf } from "./jsonl";
import { beginRow } from "./keys";
import { equals } from "./search";
import { setting, UNSUPPORTED } from "./tokenizer";

/** A record that follows the steps earns one credit, and one that has to be learnt costs about what this many save. */
const MISS_COST = 6;
const MAX_CREDIT = 1024;
/** With no credit left, only the walk reads so many bytes, and then the steps get another try. */
const REST_BYTES = 1 << 23;
const RETRY_CREDIT = 128;

let credit = 0;
let restLeft = 0;
/** Whether the steps are from a document, and so may hold line ends. */
let areOfDocument = false;

let layout = Framing.Lines;
let rangeEnd = 0;
let hasMarks = false;
let usesSteps = false;

/** Prepares the records in a range. The last byte of a document's must be one that nothing takes. */
export function beginRecords(given: Framing, end: i32): void {
  // Docker's lines are JSON with other settings than their messages, and each would make it forget the other's steps.
  usesSteps = given !== Framing.Message || layout === Framing.Message;
  layout = given;
  beginRange(end);
  useSpacesOf(layout);
  if (!usesSteps) return;
  const size = setting(Keyed.Bytes);
  const isDocument = layout !== Framing.Lines && layout !== Framing.Message;
  if (areOfDocument !== isDocument || !equals(Address.Settings, Address.TemplateSettings, size)) {
    memory.copy(Address.TemplateSettings, Address.Settings, size);
    areOfDocument = isDocument;
    forgetSteps();
    credit = MAX_CREDIT;
  }
}

/** Goes on to another range of the same records, such as the next message. */
export function beginRange(end: i32): void {
  rangeEnd = end;
  hasMarks = false;
}

/** Reads the object or array at `start`, and returns its end. */
export function readRecord(start: i32, row: i32, cells: i32, pitch: i32): i32 {
  const isTried = usesSteps && credit > 0;
  beginRow(cells, pitch);
  if (isTried) {
    const listed = load<i32>(Status.EscapedEnd);
    const end = followSteps(start, cells, pitch);
    if (end !== UNSUPPORTED) {
      credit = min(credit + 1, MAX_CREDIT);
      return end;
    }
    store<i32>(Status.EscapedEnd, listed);
    beginRow(cells, pitch);
  }
  if (!hasMarks) beginWalk(layout, start, rangeEnd);
  hasMarks = true;
  const end = readValue(start, row, cells, pitch);
  if (end === UNSUPPORTED || !usesSteps) return end;
  if (isTried) {
    learnSteps(start);
    credit -= MISS_COST;
    restLeft = REST_BYTES;
  } else {
    restLeft -= end - start;
    if (restLeft < 0) credit = RETRY_CREDIT;
  }
  return end;
}

/** Returns the line's end. */
export function readJsonLine(start: i32, row: i32, cells: i32, pitch: i32): i32 {
  if ((load<u8>(start) | Ascii.LowerBit) !== Ascii.OpenBrace) return UNSUPPORTED;
  const closed = readRecord(start, row, cells, pitch);
  const end = closed === UNSUPPORTED ? UNSUPPORTED : skipSpaces(closed);
  return isLineEnd(load<u8>(end)) ? end : UNSUPPORTED;
}
