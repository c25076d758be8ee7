// Searching 64 bytes at a time, with one bit for each byte (after Langdale and Lemire's simdjson).

import { Ascii } from "../../ascii";
import { Address } from "./memory";

export const WORD = 64;

/** From a table, because V8 builds a constant vector anew at each use, in three instructions. */
export function splat(byte: i32): v128 {
  return v128.load((byte & 0xff) << 4, Address.Splats);
}

/** All ones in the last `count` lanes, for a count from -16 to 32. */
export function lastLanes(count: i32): v128 {
  return v128.load(Address.Masks + 16 + count);
}

// The core has these as well, but AssemblyScript would compile its `number` as a double.

export function isLineEnd(byte: i32): bool {
  return byte === Ascii.LineFeed || byte === Ascii.Return;
}

export function isBlank(byte: i32): bool {
  return byte === Ascii.Space || byte === Ascii.Tab;
}

export function isDigit(byte: i32): bool {
  return u32(byte - Ascii.Zero) < 10;
}

export function isLetter(byte: i32): bool {
  return u32((byte | Ascii.LowerBit) - Ascii.LowerA) < 26;
}

/** The bytes EF BB BF, with the first in the lowest byte. */
const BOM = 0xbfbbef;

export function isBom(at: i32): bool {
  return (load<i32>(at) & 0xffffff) === BOM;
}

function findInVector(at: i32, a: v128, b: v128): u64 {
  const bytes = v128.load(at);
  return u64(u32(i8x16.bitmask(v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b)))));
}

/** The bytes of the word at `at` that are `a` or `b`. */
export function find(at: i32, a: v128, b: v128): u64 {
  return (
    findInVector(at, a, b) |
    (findInVector(at + 16, a, b) << 16) |
    (findInVector(at + 32, a, b) << 32) |
    (findInVector(at + 48, a, b) << 48)
  );
}

/** The bytes of the word at `at` that lie before `end`. */
export function before(at: i32, end: i32): u64 {
  return end - at >= WORD ? u64.MAX_VALUE : (u64(1) << u64(end - at)) - 1;
}

function storeLowest(out: i32, at: i32, bits: u64): u64 {
  store<i32>(out, at + i32(ctz(bits)));
  return bits & (bits - 1);
}

export function storeFour(out: i32, at: i32, bits: u64): u64 {
  const rest = storeLowest(out + 4, at, storeLowest(out, at, bits));
  return storeLowest(out + 12, at, storeLowest(out + 8, at, rest));
}

/** Appends the address of each set bit at `out`. It stores five and then four at a time, to spare branches. */
export function storeAddresses(out: i32, at: i32, bits: u64): i32 {
  let rest = storeFour(out + 4, at, storeLowest(out, at, bits));
  for (let next = out + 20; rest !== 0; next += 16) rest = storeFour(next, at, rest);
  return out + 4 * i32(popcnt(bits));
}

/** Each bit becomes the parity of the bits up to it. */
export function prefixParity(bits: u64): u64 {
  let parity = bits ^ (bits << 1);
  parity ^= parity << 2;
  parity ^= parity << 4;
  parity ^= parity << 8;
  parity ^= parity << 16;
  return parity ^ (parity << 32);
}
