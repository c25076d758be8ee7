// Looks keys up in the tree of the wanted ones. A node is the index of its first word.

import { Address } from "../memory";
import { Keyed, Node } from "../programs";
import { equals, setCell, setting } from "./lines";

export const NOT_WANTED = 0;

/** The child with the key at `start`. A negative length is `~index`, for an element of an array. */
export function findChild(node: i32, start: i32, length: i32): i32 {
  if (((setting(node + Node.Lengths) >> length) & 1) === 0) return NOT_WANTED;
  for (
    let child = setting(node + Node.FirstChild);
    child < setting(node + Node.ChildrenEnd);
    child += Node.Size
  ) {
    if (
      setting(child + Node.Length) === length &&
      equals(Address.Program + setting(child + Node.Key), start, length)
    )
      return child;
  }
  return NOT_WANTED;
}

/** Notes that a row has this key, and returns whether it had it before. The plain path settles a duplicate. */
export function isRepeated(node: i32, row: i32): bool {
  const last = setting(node + Node.LastRow);
  store<i32>(4 * (node + Node.LastRow), row + 1, Address.Program);
  return last === row + 1;
}

/** Makes every cell of a row absent. */
export function clearRow(cells: i32, pitch: i32): void {
  for (let slot = 0; slot < setting(Keyed.Slots); slot++)
    setCell(cells + slot * pitch, Address.Absent, Address.Absent);
}
