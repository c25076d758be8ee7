// The least and the greatest value of a column, in the order that Parquet gives for its type.

import { addressOf, countSame, lengthOf } from "./bytes";
import { Address, Order } from "./layout";

const SIGN = i64.MIN_VALUE;

/** By their bytes, which for UTF-8 is by code point. */
function isBefore(a: u64, b: u64): bool {
  const shorter = min(lengthOf(a), lengthOf(b));
  const same = countSame(addressOf(a), addressOf(b), shorter);
  return same < shorter
    ? load<u8>(addressOf(a) + same) < load<u8>(addressOf(b) + same)
    : shorter < lengthOf(b);
}

function findTextBounds(values: i32, end: i32): void {
  let least = load<u64>(values);
  let greatest = least;
  for (let at = values + 8; at < end; at += 8) {
    const text = load<u64>(at);
    if (isBefore(text, least)) least = text;
    if (isBefore(greatest, text)) greatest = text;
  }
  store<u64>(Address.Bounds, least);
  store<u64>(Address.Bounds, greatest, 8);
}

/**
 * Makes a number's bits compare as a signed integer's, and turns them back too. An unsigned number has its top bit
 * flipped, and a negative double all its other bits.
 */
function keyOf(bits: i64, order: i32): i64 {
  return bits ^ (order === Order.Unsigned ? SIGN : 0) ^ ((bits >> 63) & (order === Order.Float ? ~SIGN : 0));
}

export function findBounds(values: i32, count: i32, order: i32): bool {
  const end = values + 8 * count;
  if (order === Order.Text) {
    findTextBounds(values, end);
    return true;
  }
  let least = i64.MAX_VALUE;
  let greatest = i64.MIN_VALUE;
  for (let at = values; at < end; at += 8) {
    const key = keyOf(load<i64>(at), order);
    least = min(least, key);
    greatest = max(greatest, key);
  }
  store<i64>(Address.Bounds, keyOf(least, order));
  store<i64>(Address.Bounds, keyOf(greatest, order), 8);
  if (order !== Order.Float) return true;

  // The spec has a zero bound stand for both zeros. A NaN's bits lie beyond an infinity's, so it would be a bound.
  const low = load<f64>(Address.Bounds);
  const high = load<f64>(Address.Bounds, 8);
  if (low === 0) store<i64>(Address.Bounds, SIGN);
  if (high === 0) store<i64>(Address.Bounds, 0, 8);
  return low <= high;
}
