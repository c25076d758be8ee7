// The records of a JSON document, between which there are only spaces and commas. The window may end anywhere.

import { Ascii } from "../../../ascii";
import { Address, Status, Stride } from "../memory";
import { isBlank, isLineEnd } from "../vectors";
import { beginRecords, readRecord } from "./json-records";
import { Framing } from "./jsonl";
import { finish, setRow, UNCOUNTED, UNSUPPORTED } from "./tokenizer";

/** Whether the brackets of a record that could not be read close, so that more of the input would not help. */
function closes(start: i32, end: i32): bool {
  let isInString = false;
  for (let at = start, depth = 0; at < end; at++) {
    const byte: i32 = load<u8>(at);
    if (byte === Ascii.Quote) isInString = !isInString;
    else if (isInString) at += i32(byte === Ascii.Backslash);
    else
      depth +=
        i32((byte | Ascii.LowerBit) === Ascii.OpenBrace) - i32((byte | Ascii.LowerBit) === Ascii.CloseBrace);
    if (depth === 0) return true;
  }
  return false;
}

function skipGap(start: i32): i32 {
  let at = start;
  while (isBlank(load<u8>(at)) || isLineEnd(load<u8>(at))) at++;
  return at;
}

/** Where the next record would start. */
function skipSeparator(start: i32): i32 {
  const at = skipGap(start);
  return load<u8>(at) === Ascii.Comma ? skipGap(at + 1) : at;
}

/** @param isFlat Whether the records have no line end or tab in them. */
export function splitRecords(
  start: i32,
  end: i32,
  maxRows: i32,
  pitch: i32,
  isInArray: bool,
  isFlat: bool,
): i32 {
  const borrowed = load<u8>(end);
  store<u8>(end, 0);
  store<i32>(Status.EscapedEnd, Address.Escaped);
  beginRecords(isFlat ? Framing.Flat : Framing.Indented, end + 1);
  let rows = 0;
  let next = start;
  let listed: i32 = Address.Escaped;
  let isBlocked = false;
  while (rows < maxRows) {
    const first = skipSeparator(next);
    const lead: i32 = load<u8>(first);
    const isRecord = lead === Ascii.OpenBrace || (isInArray && lead === Ascii.OpenBracket);
    const cells = Address.Cells + rows * Stride.Pairs;
    const stop = isRecord ? readRecord(first, rows, cells, pitch) : UNSUPPORTED;
    if (stop === UNSUPPORTED) {
      // After some rows, the next window starts here and will tell.
      isBlocked = !isRecord ? first < end || rows === 0 : rows === 0 && closes(first, end);
      break;
    }
    setRow(rows++, first, stop);
    next = stop;
    listed = load<i32>(Status.EscapedEnd);
  }
  store<u8>(end, borrowed);
  return finish(rows, next, UNCOUNTED, isBlocked, listed);
}
