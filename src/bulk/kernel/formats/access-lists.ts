// The lists that nginx writes for a request that tried several upstreams, such as `0.001, - : 0.250`.

import { Ascii } from "../../../ascii";
import { Address, Size, Status } from "../memory";
import { Part } from "../settings/access";
import { isDigit } from "../vectors";
import { setCell } from "./tokenizer";

/** `, ` and ` : `, with the first in the lowest byte. */
const COMMA = 0x202c;
const COLON = 0x203a20;
/** nginx writes its times in milliseconds. */
const TIME_PLACES = 3;
/** With entries of up to this many digits, the sum of any line's is far from overflow. */
const MAX_DIGITS = 12;
const MAX_SUM: u64 = 1 << 53;
const SUM_ROOM = 24;

export function joinerLength(at: i32): i32 {
  const word = load<i32>(at);
  return (word & 0xffff) === COMMA ? 2 : (word & 0xffffff) === COLON ? 3 : 0;
}

/** Gives a cell a number with so many places, written backwards into the room for rewritten cells. */
function writeSum(cell: i32, sum: u64, places: i32): bool {
  const end = load<i32>(Status.RewrittenEnd) + SUM_ROOM;
  if (end > Address.Rewritten + Size.Rewritten || sum >= MAX_SUM) return false;
  let at = end;
  for (let rest = sum, n = 0; rest > 0 || n <= places; rest /= 10, n++) {
    if (n === places && n > 0) store<u8>(--at, Ascii.Point);
    store<u8>(--at, Ascii.Zero + u8(rest % 10));
  }
  store<i32>(Status.RewrittenEnd, end);
  setCell(cell, at, end);
  return true;
}

/** Turns a cell that holds a list into its sum or its last entry. It is false unless each entry is as nginx writes it. */
export function reduceList(cell: i32, part: Part): bool {
  const end = load<i32>(cell, 4);
  const places = part === Part.SumOfTimes ? TIME_PLACES : 0;
  let sum: u64 = 0;
  let hasValue = false;
  let at = load<i32>(cell);
  while (true) {
    const first = at;
    if (load<u8>(at) === Ascii.Minus) {
      at++;
    } else {
      let value: u64 = 0;
      for (; isDigit(load<u8>(at)); at++) value = 10 * value + load<u8>(at) - Ascii.Zero;
      if (at === first || at - first > MAX_DIGITS - places || (places > 0 && load<u8>(at++) !== Ascii.Point))
        return false;
      for (let n = 0; n < places; n++, at++) {
        if (!isDigit(load<u8>(at))) return false;
        value = 10 * value + load<u8>(at) - Ascii.Zero;
      }
      sum += value;
      hasValue = true;
    }
    if (at === end) {
      if (part !== Part.Last && hasValue) return writeSum(cell, sum, places);
      store<i32>(cell, first);
      return true;
    }
    if (joinerLength(at) === 0 || at + joinerLength(at) >= end) return false;
    at += joinerLength(at);
  }
}
