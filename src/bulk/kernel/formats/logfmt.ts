// Notes the wanted values in lines of `key=value`. It stops at the first line that is bad or unusual.

import { Ascii } from "../../../ascii";
import { Keyed, Node } from "../settings/keyed";
import { isLineEnd, splat } from "../vectors";
import {
  beginRow,
  Expected,
  expect,
  FIRST_EXPECTED,
  findChild,
  isExpected,
  isRepeated,
  nextExpected,
} from "./keys";
import { findStop } from "./search";
import { listEscaped, setCell, setting, UNSUPPORTED } from "./tokenizer";

/** Returns the line's end. */
export function readLogfmtLine(start: i32, row: i32, cells: i32, pitch: i32): i32 {
  beginRow(cells, pitch);
  const spaces = splat(Ascii.Space);
  let hasPair = false;
  let at = start;
  let expected = FIRST_EXPECTED;
  while (!isLineEnd(load<u8>(at))) {
    while (load<u8>(at) === Ascii.Space) at++;
    if (!isExpected(expected, at, Keyed.Root)) {
      const lead: i32 = load<u8>(at);
      if (lead <= Ascii.Quote || lead === Ascii.Equals) return isLineEnd(lead) && hasPair ? at : UNSUPPORTED;
      const keyEnd = findStop(at, splat(Ascii.Equals), spaces, spaces);
      const found = findChild(Keyed.Root, at, keyEnd - at);
      if (load<u8>(keyEnd) !== Ascii.Equals) {
        if (found || setting(Keyed.WarnsOfUnread) || setting(Keyed.IsAudited)) return UNSUPPORTED;
        at = keyEnd;
        continue;
      }
      expect(expected, at, keyEnd + 1, Keyed.Root, found);
    }
    const node = load<i32>(expected, Expected.Node);
    at += load<i32>(expected, Expected.Length);
    expected = nextExpected(expected);
    hasPair = true;
    let first = at;
    let last: i32;
    let hasEscapes = false;
    if (load<u8>(at) === Ascii.Quote) {
      last = findStop(++first, splat(Ascii.Quote), splat(Ascii.Backslash), splat(Ascii.Return));
      while (load<u8>(last) === Ascii.Backslash && load<u8>(last + 1) > u8(Ascii.Return)) {
        hasEscapes = true;
        last = findStop(last + 2, splat(Ascii.Quote), splat(Ascii.Backslash), splat(Ascii.Return));
      }
      if (load<u8>(last) !== Ascii.Quote) return UNSUPPORTED;
      at = last + 1;
    } else {
      last = findStop(at, spaces, spaces, spaces);
      at = last;
      const isOpen =
        load<u8>(first) === Ascii.Apostrophe &&
        (last === first + 1 || load<u8>(last - 1) !== Ascii.Apostrophe);
      if (isOpen && !setting(Keyed.AllowsOpenQuotes)) return UNSUPPORTED;
    }
    if (!node && last > first && setting(Keyed.WarnsOfUnread)) return UNSUPPORTED;
    if (!node) continue;
    if (isRepeated(node, row)) return UNSUPPORTED;
    const cell = cells + setting(node + Node.Slot) * pitch;
    setCell(cell, first, last);
    if (hasEscapes) listEscaped(cell);
  }
  return hasPair ? at : UNSUPPORTED;
}
