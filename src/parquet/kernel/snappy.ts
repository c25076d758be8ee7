// Snappy's raw format, from a greedy search for four bytes that came before in the same block.

import { copy, countSame, writeVarint } from "./bytes";
import { Address } from "./layout";

/** An offset in a block fits 16 bits. */
const BLOCK = 1 << 16;
const MIN_MATCH = 4;
const MAX_TABLE_BITS = 14;
const MIN_TABLE_BITS = 8;
const HASH_FACTOR: u32 = 0x9e3779b1;
/** After each 32 misses in a row, the search takes a longer step. */
const MISS_BITS = 5;

/** The low two bits of an element's first byte. Above them is its length, less one. */
const LITERAL = 0;
const LONG_COPY = 2;
/** It has 4 to 11 bytes, less four in three bits, and above those the high bits of an offset below 2,048. */
const SHORT_COPY = 1;
const MAX_SHORT_COPY = 11;
const MAX_SHORT_OFFSET = 2047;
const MAX_COPY = 64;
/** A longer literal has 60 or 61 in place of its length, which follows in one byte or in two. */
const MAX_SHORT_LITERAL = 60;

function writeLiteral(out: i32, from: i32, length: i32): i32 {
  const extra = i32(length > MAX_SHORT_LITERAL) + i32(length > 256);
  const tag = ((extra === 0 ? length : MAX_SHORT_LITERAL + extra) - 1) << 2;
  store<u32>(out, LITERAL | tag | ((length - 1) << 8));
  return copy(out + 1 + extra, from, length);
}

function writeCopy(out: i32, offset: i32, length: i32): i32 {
  for (; length > MAX_COPY; length -= MAX_COPY, out += 3)
    store<u32>(out, LONG_COPY | ((MAX_COPY - 1) << 2) | (offset << 8));
  const isShort =
    i32(u32(length - MIN_MATCH) <= u32(MAX_SHORT_COPY - MIN_MATCH)) & i32(offset <= MAX_SHORT_OFFSET);
  const short = SHORT_COPY | ((length - MIN_MATCH) << 2) | ((offset >> 8) << 5);
  store<u32>(out, select(short, LONG_COPY | ((length - 1) << 2), isShort) | (offset << 8));
  return out + 3 - isShort;
}

function slotOf(at: i32, tableBits: i32): i32 {
  return Address.SnappyTable + 2 * ((load<u32>(at) * HASH_FACTOR) >> (32 - tableBits));
}

function writeBlock(out: i32, start: i32, end: i32): i32 {
  const tableBits = max(min(32 - clz(end - start), MAX_TABLE_BITS), MIN_TABLE_BITS);
  memory.fill(Address.SnappyTable, 0, 2 << tableBits);
  let written = start;
  let misses = 0;
  for (let at = start + 1; at <= end - MIN_MATCH; ) {
    const slot = slotOf(at, tableBits);
    const earlier = start + load<u16>(slot);
    store<u16>(slot, at - start);
    if (load<u32>(earlier) !== load<u32>(at)) {
      at += 1 + (misses++ >> MISS_BITS);
      continue;
    }
    if (written < at) out = writeLiteral(out, written, at - written);
    const length = countSame(earlier, at, end - at);
    out = writeCopy(out, at - earlier, length);
    at += length;
    written = at;
    misses = 0;
    store<u16>(slotOf(at - 1, tableBits), at - 1 - start);
  }
  return written < end ? writeLiteral(out, written, end - written) : out;
}

export function writeSnappy(out: i32, start: i32, end: i32): i32 {
  out = writeVarint(out, end - start);
  for (let at = start; at < end; at += BLOCK) out = writeBlock(out, at, min(at + BLOCK, end));
  return out;
}
