// Looks keys up in the tree of the wanted ones. A node is the index of its first word.

import { Address, Size } from "../memory";
import { Keyed, KeyHash, Node } from "../settings/keyed";
import { equals } from "./search";
import { clearCells, setCell, setting } from "./tokenizer";

export const NOT_WANTED = 0;

/** The same hash as in the plain path's key-tree.ts. */
function hashOf(start: i32, length: i32): u32 {
  let hash = u32(length * KeyHash.Factor);
  for (let at = 0; at < length; at += 4) {
    const word = load<u32>(start + at) & (u32.MAX_VALUE >> (32 - 8 * min(length - at, 4)));
    hash = ((hash >> KeyHash.Fold) ^ hash ^ word) * u32(KeyHash.Factor);
  }
  return hash;
}

/** The child with the key at `start`. A negative length is `~index`, for an element of an array. */
export function findChild(node: i32, start: i32, length: i32): i32 {
  if (((setting(node + Node.Lengths) >> length) & 1) === 0) return NOT_WANTED;
  const shift = setting(node + Node.Shift);
  let at = hashOf(start, length) >> shift;
  while (true) {
    const child = setting(setting(node + Node.Table) + at);
    if (child === NOT_WANTED) return child;
    if (
      setting(child + Node.Length) === length &&
      equals(Address.Settings + setting(child + Node.Key), start, length)
    )
      return child;
    at = (at + 1) & (u32.MAX_VALUE >> shift);
  }
}

/** Notes that a row has this key, and returns whether it had it before. The plain path settles a duplicate. */
export function isRepeated(node: i32, row: i32): bool {
  const last = setting(node + Node.LastRow);
  store<i32>(4 * (node + Node.LastRow), row + 1, Address.Settings);
  return last === row + 1;
}

/**
 * Most lines of logfmt repeat the last line's keys in order. So each key is first compared with the one that stood in its
 * place, which needs no search for its end, and lets the processor run ahead.
 */
export const enum Expected {
  /** The key's text, with the mark after it. */
  Start = 0,
  Length = 4,
  Parent = 8,
  Node = 12,
  Size = 16,
}
export const FIRST_EXPECTED: i32 = Address.Marks;
let expectedEnd = 0;

export function isExpected(entry: i32, at: i32, parent: i32): bool {
  return (
    entry < expectedEnd &&
    load<i32>(entry, Expected.Parent) === parent &&
    equals(load<i32>(entry), at, load<i32>(entry, Expected.Length))
  );
}

export function expect(entry: i32, start: i32, end: i32, parent: i32, node: i32): void {
  setCell(entry, start, end - start);
  setCell(entry + Expected.Parent, parent, node);
  expectedEnd = max(expectedEnd, entry + Expected.Size);
}

/** The entry for the next key. A line with very many keys shares the last. */
export function nextExpected(entry: i32): i32 {
  return min(entry + Expected.Size, FIRST_EXPECTED + Size.Window);
}

export function forgetExpected(): void {
  expectedEnd = FIRST_EXPECTED;
}

/** Starts a row, whose cells are all absent. */
export function beginRow(cells: i32, pitch: i32): void {
  clearCells(cells, pitch, setting(Keyed.Slots));
}
