// The walk: checks a record of JSON, and notes the wanted values. It refuses one that is bad or unusual.

import { Ascii } from "../../../ascii";
import { junkLanes } from "../columns/digits";
import { Address } from "../memory";
import { Keyed, Node } from "../settings/keyed";
import { splat } from "../vectors";
import { endMarks, findClosing, listMarks, listMarksOfDocument } from "./json-strings";
import { findChild, isRepeated, NOT_WANTED } from "./keys";
import { listEscaped, setCell, setting, UNSUPPORTED } from "./tokenizer";
import { unescape } from "./unescape";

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

/** The two bytes that end a key, likewise. */
const KEY_END = (Ascii.Colon << 8) | Ascii.Quote;

/** The entry of a mark that is not after the next line's start. */
let nextMark = 0;

export const enum Framing {
  Lines,
  /** One line, in a field of another format. */
  Message,
  /** The records of a document that have no line end or tab in them, which is faster, or any of them. */
  Flat,
  Indented,
}

/** A bit for each byte that is a space between tokens. */
const SPACES_IN_LINE: u64 = u64(1) << Ascii.Space;
const SPACES_IN_DOCUMENT: u64 =
  SPACES_IN_LINE | (1 << Ascii.Tab) | (1 << Ascii.LineFeed) | (1 << Ascii.Return);
let spaces = SPACES_IN_LINE;

export function useSpacesOf(layout: Framing): void {
  spaces = layout === Framing.Indented ? SPACES_IN_DOCUMENT : SPACES_IN_LINE;
}

/** Lists the marks from a record's start on. */
export function beginWalk(layout: Framing, start: i32, end: i32): void {
  if (layout === Framing.Indented) listMarksOfDocument(start, end);
  else endMarks(listMarks(start, end), end);
  nextMark = Address.Marks;
}

function isSpace(byte: i32): bool {
  return byte <= Ascii.Space && ((spaces >> u64(byte)) & 1) !== 0;
}

export function skipSpaces(start: i32): i32 {
  let at = start;
  // An indentation is passed at once.
  while (isSpace(load<u8>(at))) at += 1 + ctz(~i8x16.bitmask(i8x16.eq(v128.load(at, 1), splat(Ascii.Space))));
  return at;
}

/** How many of the 16 bytes at `start` are leading digits. The extra bit stands for a seventeenth byte that is none. */
function countDigits(start: i32): i32 {
  return ctz(junkLanes(v128.xor(v128.load(start), splat(Ascii.Zero))) | (1 << 16));
}

/** The end of one or more digits. */
function skipDigits(start: i32): i32 {
  let at = start;
  let count: i32;
  do {
    count = countDigits(at);
    at += count;
  } while (count === 16);
  return at > start ? at : UNSUPPORTED;
}

export function skipNumber(start: i32): i32 {
  // A branch, so that the search for the digits need not wait for the sign.
  let first = start;
  let at = skipDigits(first);
  if (at === UNSUPPORTED && load<u8>(start) === Ascii.Minus) at = skipDigits(++first);
  if (at === UNSUPPORTED || (at > first + 1 && load<u8>(first) === Ascii.Zero)) return UNSUPPORTED;
  if (load<u8>(at) === Ascii.Point) at = skipDigits(at + 1);
  if (at === UNSUPPORTED || (load<u8>(at) | Ascii.LowerBit) !== Ascii.LowerE) return at;
  const sign = load<u8>(at + 1);
  return skipDigits(at + 1 + i32(sign === Ascii.Plus || sign === Ascii.Minus));
}

/** The end of `true`, `false` or `null`. */
export function skipWord(start: i32): i32 {
  const word = load<i32>(start);
  if (word === Word.True || word === Word.Null) return start + 4;
  return load<u8>(start) === Ascii.LowerF && load<i32>(start + 1) === Word.Alse ? start + 5 : UNSUPPORTED;
}

/**
 * The length of a string with no escape, of the digits that start a number, or of a word. For anything else it is 0.
 * It repeats `skipWord` with no branch, since the walk reads the records whose kinds of value come in no steady order.
 * With the filter on a key's edges, that measured 1.3 to 1.5 times as fast on them.
 * @param stop The first mark after the opening quote, if it is a string.
 */
function lengthOfSimple(start: i32, stop: i32): i32 {
  const word = load<i32>(start);
  const lead = word & 0xff;
  const digits = countDigits(start);
  const isString = i32(lead === Ascii.Quote) & i32(load<u8>(stop) === Ascii.Quote);
  const isFalse = i32(lead === Ascii.LowerF) & i32(load<i32>(start + 1) === Word.Alse);
  const isShortWord = i32(word === Word.True) | i32(word === Word.Null);
  const number = select<i32>(1, digits, lead === Ascii.Zero);
  return ((stop + 1 - start) & -isString) + number + 5 * isFalse + 4 * isShortWord;
}

/** Returns the cell, or 0 if the node only lies on a path. */
function note(node: i32, cells: i32, pitch: i32, start: i32, end: i32): i32 {
  const slot = setting(node + Node.Slot);
  if (slot < 0) return 0;
  setCell(cells + slot * pitch, start, end);
  return cells + slot * pitch;
}

/** Whether no column may read the value at `at`, or any that holds it. */
function mayBeUnread(node: i32, parent: i32, at: i32, closer: i32): bool {
  const lead: i32 = load<u8>(at);
  const isAudited = setting(Keyed.IsAudited);
  if (isSpace(lead) || (lead === Ascii.LowerN && (node || !isAudited))) return false;
  if (node) {
    if (setting(node + Node.Slot) >= 0) return false;
    if ((lead | Ascii.LowerBit) !== Ascii.OpenBrace) return true;
    return isAudited !== 0 && i32(load<u8>(skipSpaces(at + 1))) === lead + 2;
  }
  if (parent === NOT_WANTED) return false;
  return (
    setting(parent + Node.Slot) < 0 ||
    (isAudited !== 0 && closer === Ascii.CloseBrace && setting(parent + Node.Lengths) !== 0)
  );
}

/** Reads the object or array at `start`, and returns its end. */
export function readValue(start: i32, row: i32, cells: i32, pitch: i32): i32 {
  let at = start;
  // The entry of the first mark from `at` on.
  let mark = nextMark;
  let frame: i32 = Address.Work;
  // The node of the value that comes next, and of the value that holds it, with that one's closing byte.
  let node: i32 = Keyed.Root;
  let parent = NOT_WANTED;
  let closer = 0;
  let index = 0;
  const warnsOfUnread = setting(Keyed.WarnsOfUnread);
  while (load<i32>(mark) < start) mark += 4;
  while (at !== UNSUPPORTED) {
    // A value.
    const first = at;
    const lead: i32 = load<u8>(at);
    let isOpening = false;
    if (warnsOfUnread && mayBeUnread(node, parent, at, closer)) return UNSUPPORTED;
    if (lead === Ascii.Quote) {
      at = load<i32>(mark, 4);
      if (load<u8>(at) === Ascii.Quote) {
        mark += 8;
        if (node) note(node, cells, pitch, first + 1, at);
      } else {
        mark = findClosing(mark + 4);
        if (mark === UNSUPPORTED) return UNSUPPORTED;
        at = load<i32>(mark);
        mark += 4;
        const cell = node ? note(node, cells, pitch, first + 1, at) : 0;
        if (cell) listEscaped(cell);
      }
      at++;
    } else if (lead <= Ascii.Colon) {
      if (isSpace(lead)) {
        at = skipSpaces(at);
        continue;
      }
      at = skipNumber(at);
      if (at === UNSUPPORTED) return UNSUPPORTED;
      if (node) note(node, cells, pitch, first, at);
    } else if ((lead | Ascii.LowerBit) === Ascii.OpenBrace) {
      if (frame === Address.Work + MAX_DEPTH * Frame.Size) return UNSUPPORTED;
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
      at = skipWord(at);
      if (at === UNSUPPORTED) return UNSUPPORTED;
      if (node && lead === Ascii.LowerN) note(node, cells, pitch, Address.Null, Address.Null);
      else if (node) note(node, cells, pitch, first, at);
    }

    // The values that end here, up to a comma.
    while (!isOpening) {
      const next: i32 = load<u8>(at++);
      if (next === Ascii.Comma) break;
      if (next !== closer) {
        if (!isSpace(next)) return UNSUPPORTED;
        at = skipSpaces(at);
        continue;
      }
      frame -= Frame.Size;
      if (frame === Address.Work) {
        nextMark = mark;
        return at;
      }
      if (parent) note(parent, cells, pitch, load<i32>(frame, Frame.Start), at);
      parent = load<i32>(frame, Frame.Parent);
      closer = load<i32>(frame, Frame.Closer);
      index = load<i32>(frame, Frame.Index);
    }

    // An index, or a key.
    if (closer === Ascii.CloseBracket) {
      node = parent ? findChild(parent, at, ~index) : NOT_WANTED;
      index++;
      continue;
    }
    // Most members have a key that is plainly not wanted, and a simple value. This loop passes them with less state than
    // the whole one keeps, which measured up to 1.3 times as fast. It stops at the key of any other member.
    const lengths = parent ? setting(parent + Node.Lengths) | -warnsOfUnread : 0;
    const edges = setting(parent + Node.Edges) | -warnsOfUnread;
    while (true) {
      if (load<u8>(at) !== Ascii.Quote) {
        at = skipSpaces(at);
        if (load<u8>(at) !== Ascii.Quote) return UNSUPPORTED;
      }
      const keyEnd = load<i32>(mark, 4);
      const edge = i32(load<u8>(at + 1)) + i32(load<u8>(keyEnd - 1));
      if ((lengths >> (keyEnd - at - 1)) & (edges >> edge) & 1 || i32(load<u16>(keyEnd)) !== KEY_END) break;
      let value = keyEnd + 2;
      if (load<u8>(value) === Ascii.Space) value++;
      const length = lengthOfSimple(value, load<i32>(mark, 12));
      if (length === 0 || load<u8>(value + length) !== Ascii.Comma) break;
      at = value + length + 1;
      // The key has two marks of four bytes, and a string value as many again.
      mark += 8 << i32(load<u8>(value) === Ascii.Quote);
    }
    let key = at + 1;
    at = load<i32>(mark, 4);
    let length = at - key;
    if (i32(load<u16>(at)) === KEY_END) {
      mark += 8;
      at += 2;
    } else {
      mark = findClosing(mark + 4);
      if (mark === UNSUPPORTED) return UNSUPPORTED;
      const copyEnd = parent ? unescape(Address.Text, key, load<i32>(mark)) : Address.Text;
      at = skipSpaces(load<i32>(mark) + 1);
      if (copyEnd === UNSUPPORTED || load<u8>(at++) !== Ascii.Colon) return UNSUPPORTED;
      mark += 4;
      key = Address.Text;
      length = copyEnd - key;
    }
    node = parent ? findChild(parent, key, length) : NOT_WANTED;
    if (node && isRepeated(node, row)) return UNSUPPORTED;
  }
  return UNSUPPORTED;
}
