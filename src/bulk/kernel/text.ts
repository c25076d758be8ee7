// Works on the cells of a table. There, a cell that starts with a quote ends with one, and no other has any.

import { leave } from "./cells";
import { Address, Stride } from "./layout";
import { isBlank, lastLanes, splat } from "./vectors";

export function trimCells(cells: i32, stride: i32, count: i32, quote: i32): i32 {
  let trimmed = 0;
  for (let i = 0, cell = cells; i < count; i++, cell += stride) {
    let start = load<i32>(cell);
    let end = load<i32>(cell, 4);
    const length = end - start;
    const quoted = i32(i32(load<u8>(start)) === quote);
    start += quoted;
    end -= quoted;
    while (start < end && isBlank(load<u8>(start))) start++;
    while (start < end && isBlank(load<u8>(end - 1))) end--;
    store<i32>(i * Stride.Pairs, start, Address.Marks);
    store<i32>(i * Stride.Pairs, end, Address.Marks + 4);
    trimmed += length - (end - start);
  }
  return trimmed;
}

export function copyTexts(cells: i32, stride: i32, count: i32, quote: i32, offset: i32): i32 {
  const quotes = splat(quote);
  const quoteBits = quote < 0 ? 0 : -1;
  let out: i32 = Address.Text;
  let odd = 0;
  for (let i = 0, cell = cells; i < count; i++, cell += stride) {
    let at = load<i32>(cell);
    const quoted = i32(i32(load<u8>(at)) === quote);
    const end = load<i32>(cell, 4) - quoted;
    let seen = splat(0);
    at += quoted;
    do {
      let step = min(end - at, 16);
      const bytes = v128.andnot(v128.load(at), lastLanes(16 - step));
      v128.store(out, bytes);
      seen = v128.or(seen, bytes);
      const doubled = i8x16.bitmask(i8x16.eq(bytes, quotes)) & quoteBits;
      if (doubled) {
        step = ctz(doubled) + 1;
        at++;
      }
      at += step;
      out += step;
    } while (at < end);
    odd = leave(odd, i, i32(i8x16.bitmask(seen) !== 0));
    store<i32>(4 * i, offset + out - Address.Text, Address.Values);
  }
  return odd;
}
