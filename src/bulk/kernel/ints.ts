// Converts integers, exact decimals and bools. See cells.ts.

import { Ascii } from "../../ascii";
import { endOf, leave, leaveAll, oddIndex, SAMPLE, signLength, startOf, withSign } from "./cells";
import {
  FAILED,
  hasJunk,
  joinLong,
  joinShort,
  keepDigits,
  LONG,
  loadShort,
  placesInLong,
  readLong,
  SHORT,
  shapeOf,
} from "./digits";
import { Address } from "./layout";
import { splat } from "./vectors";

/** `true` and `false`, with the first letter in the lowest byte. */
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;
const LOWER_BITS: u64 = (u64.MAX_VALUE / 0xff) * Ascii.LowerBit;

/** The largest value of a type. */
function maxOf(size: i32, signBits: i32): u64 {
  return min(u64.MAX_VALUE >> u64(64 - 8 * size + signBits), FAILED - 1);
}

/** Converts the cells from `first` to `last` that are a minus and up to 16 digits. */
function convertShort(
  cells: i32,
  stride: i32,
  first: i32,
  last: i32,
  size: i32,
  signBits: i32,
  oddSoFar: i32,
): i32 {
  const max = maxOf(size, signBits);
  const minusByte = signBits ? Ascii.Minus : -1;
  let odd = oddSoFar;
  let i = first;
  do {
    const cell = cells + i * stride;
    const start = startOf(cell, stride);
    const end = endOf(cell);
    const minus = i32(i32(load<u8>(start)) === minusByte);
    const digits = loadShort(end, shapeOf(end - start - minus, SHORT));
    const magnitude = joinShort(digits);
    // The next value covers the bytes beyond this one's size.
    store<u64>(size * i, withSign(magnitude, u32(minus)), Address.Values);
    odd = leave(odd, i, hasJunk(digits) | i32(magnitude > max));
  } while (++i < last);
  return odd;
}

/** Converts the odd cells again, with either sign and up to 20 digits. */
function convertLong(cells: i32, stride: i32, count: i32, size: i32, signBits: i32): i32 {
  const max = maxOf(size, signBits);
  const neighbours = size === 8 ? 0 : u64.MAX_VALUE << u64(8 * size);
  let odd = 0;
  let n = 0;
  do {
    const i = oddIndex(n);
    const start = startOf(cells + i * stride, stride);
    const end = endOf(cells + i * stride);
    const lead: i32 = load<u8>(start);
    const minus = u64(u32(i32(lead === Ascii.Minus) & signBits));
    const length = end - start - (signLength(lead) & signBits);
    const kept = length & (LONG - 1);
    const upper = keepDigits(v128.load(end - LONG), kept - SHORT);
    const magnitude = joinLong(upper, keepDigits(v128.load(end - SHORT), kept), length);
    let value = withSign(magnitude, minus);
    if (neighbours) value ^= (value ^ load<u64>(size * i, Address.Values)) & neighbours;
    store<u64>(size * i, value, Address.Values);
    odd = leave(odd, i, i32(magnitude > max + minus));
  } while (++n < count);
  return odd;
}

export function convertInts(cells: i32, stride: i32, count: i32, size: i32, signBits: i32): i32 {
  if (count === 0) return 0;
  let odd = convertShort(cells, stride, 0, min(count, SAMPLE), size, signBits, 0);
  if (count > SAMPLE) {
    odd =
      odd > SAMPLE / 2
        ? leaveAll(odd, SAMPLE, count)
        : convertShort(cells, stride, SAMPLE, count, size, signBits, odd);
  }
  return odd > 0 ? convertLong(cells, stride, odd, size, signBits) : 0;
}

export function convertFixed(cells: i32, stride: i32, count: i32, scale: i32, point: i32): i32 {
  const points = splat(point);
  let odd = 0;
  for (let i = 0, cell = cells; i < count; i++, cell += stride) {
    const start = startOf(cell, stride);
    const end = endOf(cell);
    const lead: i32 = load<u8>(start);
    const length = end - start - signLength(lead);
    const places = placesInLong(end, points);
    const digits = readLong(end, length, places);
    const zeros = scale - (places & -i32(places < length));
    const power = load<f64>(8 * max(zeros, 0), Address.Tens);
    store<u64>(8 * i, withSign(digits * u64(i64(power)), u64(lead === Ascii.Minus)), Address.Values);
    // 9.2e18 is below 2^63 by far more than these roundings.
    odd = leave(odd, i, i32(zeros < 0 || i64(digits) < 0 || f64(i64(digits)) * power > 9.2e18));
  }
  return odd;
}

export function convertBools(cells: i32, stride: i32, count: i32): i32 {
  let odd = 0;
  for (let i = 0, cell = cells; i < count; i++, cell += stride) {
    const start = startOf(cell, stride);
    const length = endOf(cell) - start;
    const mask = (u64(1) << u64(8 * min(length, 7))) - 1;
    const bytes = load<u64>(start) & mask;
    const word = (bytes | LOWER_BITS) & mask;
    const digit = i32(length === 1) & i32((bytes | 1) === Ascii.One);
    const isTrue = i32(word === TRUE) | i32(word === Ascii.LowerT) | (digit & i32(bytes));
    store<u8>(i, u8(isTrue), Address.Values);
    odd = leave(odd, i, 1 ^ (isTrue | digit | i32(word === FALSE) | i32(word === Ascii.LowerF)));
  }
  return odd;
}
