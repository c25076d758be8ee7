// Checks lines of JSON, and notes the wanted values. It stops at the first line that is bad or unusual.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import { Keyed, Node } from "../settings";
import { isLineEnd, splat } from "../vectors";
import {
  beginRow,
  Expected,
  expect,
  FIRST_EXPECTED,
  findChild,
  isExpected,
  isRepeated,
  NOT_WANTED,
  nextExpected,
} from "./keys";
import { findStop } from "./search";
import { listEscaped, ODD, setCell, setting } from "./tokenizer";

const MAX_DEPTH = 256;
/** What is kept of each enclosing value, at `Address.Work`. */
const enum Frame {
  Parent = 0,
  Closer = 4,
  Index = 8,
  Start = 12,
  Size = 16,
}
/** Words with the first letter in the lowest byte. */
const enum Word {
  True = 0x65757274,
  Alse = 0x65736c61,
  Null = 0x6c6c756e,
}

let hasEscapes = false;

function skipSpaces(start: i32): i32 {
  let at = start;
  while (load<u8>(at) === Ascii.Space) at++;
  return at;
}

function isHex(byte: i32): bool {
  return u32(byte - Ascii.Zero) < 10 || u32((byte | Ascii.LowerBit) - Ascii.LowerA) < 6;
}

/** The closing quote of the string whose text starts at `start`. */
function findClosing(start: i32): i32 {
  let at = start;
  while (true) {
    at = findStop(at, splat(Ascii.Quote), splat(Ascii.Backslash), splat(Ascii.Space - 1));
    if (load<u8>(at) !== Ascii.Backslash) return load<u8>(at) === Ascii.Quote ? at : ODD;
    hasEscapes = true;
    const letter: i32 = load<u8>(at + 1);
    if (letter === Ascii.LowerU) {
      for (let n = 2; n < 6; n++) if (!isHex(load<u8>(at + n))) return ODD;
    } else if (letter !== Ascii.Quote && letter !== Ascii.Backslash && letter !== Ascii.Slash) {
      // These are the bits of b, f, n, r and t.
      if (u32(letter - Ascii.LowerA) > 25 || ((0xa2022 >> (letter - Ascii.LowerA)) & 1) === 0) return ODD;
    }
    at += 2;
  }
}

/** The end of one or more digits. */
function skipDigits(start: i32): i32 {
  let at = start;
  let count: i32;
  do {
    count = ctz(
      i8x16.bitmask(i8x16.add_sat_u(v128.xor(v128.load(at), splat(Ascii.Zero)), splat(0x7f - 9))) | 0x10000,
    );
    at += count;
  } while (count === 16);
  return at > start ? at : ODD;
}

function skipNumber(start: i32): i32 {
  const first = start + i32(load<u8>(start) === Ascii.Minus);
  let at = skipDigits(first);
  if (at === ODD || (at > first + 1 && load<u8>(first) === Ascii.Zero)) return ODD;
  if (load<u8>(at) === Ascii.Point) at = skipDigits(at + 1);
  if (at === ODD || (load<u8>(at) | Ascii.LowerBit) !== Ascii.LowerE) return at;
  const sign = load<u8>(at + 1);
  return skipDigits(at + 1 + i32(sign === Ascii.Plus || sign === Ascii.Minus));
}

/** Returns the cell, or 0 if the node only lies on a path. */
function note(node: i32, cells: i32, pitch: i32, start: i32, end: i32): i32 {
  const slot = setting(node + Node.Slot);
  if (slot < 0) return 0;
  setCell(cells + slot * pitch, start, end);
  return cells + slot * pitch;
}

/** Reads the object or array at `start`, and returns its end. */
function readValue(start: i32, row: i32, cells: i32, pitch: i32): i32 {
  let at = start;
  let frame: i32 = Address.Work;
  // The node of the value that comes next, and of the value that holds it, with that one's closing byte.
  let node: i32 = Keyed.Root;
  let parent = NOT_WANTED;
  let closer = 0;
  let index = 0;
  let expected = FIRST_EXPECTED;
  while (at !== ODD) {
    const first = at;
    const lead: i32 = load<u8>(at);
    let isOpening = false;
    if (lead === Ascii.Quote) {
      hasEscapes = false;
      at = findClosing(at + 1);
      if (at === ODD) return ODD;
      if (node) {
        const cell = note(node, cells, pitch, first + 1, at);
        if (hasEscapes && cell) listEscaped(cell);
      }
      at++;
    } else if ((lead | Ascii.LowerBit) === Ascii.OpenBrace) {
      if (frame === Address.Work + MAX_DEPTH * Frame.Size) return ODD;
      store<i32>(frame, parent, Frame.Parent);
      store<i32>(frame, closer, Frame.Closer);
      store<i32>(frame, index, Frame.Index);
      store<i32>(frame, first, Frame.Start);
      frame += Frame.Size;
      parent = node;
      closer = lead + 2;
      index = 0;
      at = skipSpaces(at + 1);
      isOpening = i32(load<u8>(at)) !== closer;
    } else {
      const word = load<i32>(at);
      if (lead <= Ascii.Colon) at = skipNumber(at);
      else if (word === Word.True || word === Word.Null) at += 4;
      else at = lead === Ascii.LowerF && load<i32>(at + 1) === Word.Alse ? at + 5 : ODD;
      if (at === ODD) return ODD;
      if (node)
        note(
          node,
          cells,
          pitch,
          word === Word.Null ? Address.Null : first,
          word === Word.Null ? Address.Null : at,
        );
    }

    while (!isOpening) {
      const next: i32 = load<u8>(at++);
      if (next === Ascii.Comma) break;
      if (next === Ascii.Space) continue;
      if (next !== closer) return ODD;
      frame -= Frame.Size;
      if (frame === Address.Work) return at;
      if (parent) note(parent, cells, pitch, load<i32>(frame, Frame.Start), at);
      parent = load<i32>(frame, Frame.Parent);
      closer = load<i32>(frame, Frame.Closer);
      index = load<i32>(frame, Frame.Index);
    }

    if (load<u8>(at) === Ascii.Space) at = skipSpaces(at);
    if (closer === Ascii.CloseBracket) {
      node = parent ? findChild(parent, at, ~index) : NOT_WANTED;
      index++;
      continue;
    }
    if (!isExpected(expected, at, parent)) {
      if (load<u8>(at) !== Ascii.Quote) return ODD;
      hasEscapes = false;
      const closing = findClosing(at + 1);
      if (closing === ODD || (hasEscapes && parent) || load<u8>(closing + 1) !== Ascii.Colon) return ODD;
      expect(
        expected,
        at,
        closing + 2,
        parent,
        parent ? findChild(parent, at + 1, closing - at - 1) : NOT_WANTED,
      );
    }
    node = load<i32>(expected, Expected.Node);
    at += load<i32>(expected, Expected.Length);
    expected = nextExpected(expected);
    if (node && isRepeated(node, row)) return ODD;
    if (load<u8>(at) === Ascii.Space) at = skipSpaces(at);
  }
  return ODD;
}

/** Returns the line's end. */
export function readJsonLine(start: i32, row: i32, cells: i32, pitch: i32): i32 {
  if ((load<u8>(start) | Ascii.LowerBit) !== Ascii.OpenBrace) return ODD;
  beginRow(cells, pitch);
  const closed = readValue(start, row, cells, pitch);
  const end = closed === ODD ? ODD : skipSpaces(closed);
  return isLineEnd(load<u8>(end)) ? end : ODD;
}
