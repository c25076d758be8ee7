// Splits a list into cells. The input runs from `Address.Input` to `end`, and its last byte ends a field.

import { Ascii } from "../../../ascii";
import { Address, Stride } from "../memory";
import { before, find, splat, storeAddresses, WORD } from "../vectors";

export function splitTight(end: i32, separator: i32): i32 {
  const separators = splat(separator);
  const lineFeeds = splat(Ascii.LineFeed);
  store<i32>(Address.Cells, Address.Input - 1);
  let out = Address.Cells + Stride.Shared;
  let afterMark: u64 = 1;
  memory.fill(end, u8(Ascii.Zero), WORD);
  for (let at: i32 = Address.Input; at < end; at += WORD) {
    const marks = find(at, separators, lineFeeds);
    if (marks & ((marks << 1) | afterMark)) return -1;
    afterMark = marks >> 63;
    out = storeAddresses(out, at, marks);
  }
  return (out - Address.Cells) / Stride.Shared - 1;
}

export function splitLoose(end: i32, separator: i32): i32 {
  const separators = splat(separator);
  const lineFeeds = splat(Ascii.LineFeed);
  const returns = splat(Ascii.Return);
  const spaces = splat(Ascii.Space);
  const tabs = splat(Ascii.Tab);
  // Like line ends, spaces may repeat.
  const mayRepeat = separator === Ascii.Space || separator === Ascii.LineFeed;
  let out: i32 = Address.Cells;
  let afterField: u64 = 0;
  let carry: u64 = 0;
  for (let at: i32 = Address.Input; at < end; at += WORD) {
    const inside = before(at, end);
    const marks = find(at, separators, separators) & inside;
    const blanks = find(at, spaces, tabs) & ~marks;
    const fields = ~(marks | blanks | find(at, lineFeeds, returns)) & inside;
    const edges = fields ^ ((fields << 1) | afterField);
    afterField = fields >> 63;
    // Adding a field's end to the blanks after it carries on to the next other byte. That byte must not
    // be a field, and a separator must be such a byte.
    const sum = blanks + (edges & ~fields) + carry;
    carry = u64(sum < blanks);
    const next = sum & ~blanks;
    if ((next & fields) | (mayRepeat ? 0 : marks & ~next)) return -1;
    out = storeAddresses(out, at, edges);
  }
  return (out - Address.Cells) / Stride.Pairs;
}
