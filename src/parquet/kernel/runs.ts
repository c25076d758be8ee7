// Parquet's hybrid of runs and bit-packing, for definition levels and for a dictionary's codes. Both go by groups of
// eight values. A stretch of equal groups is a run, and the groups between two runs are packed.

import { copy, writeVarint } from "./bytes";

const MIXED = -1;
/** A run must save more than it costs, which is its own bytes and the header of the packed groups after it. */
const MIN_RUN_BYTES = 8;

/** The value that all of a group have, or `MIXED`. */
function valueOf(from: i32, group: i32, isMask: bool): i32 {
  if (isMask) {
    const bits = load<u8>(from + group);
    return bits === 0 || bits === 0xff ? bits & 1 : MIXED;
  }
  const at = from + 32 * group;
  const first = v128.load32_splat(at);
  const isEven = i32x4.all_true(v128.and(i32x4.eq(v128.load(at), first), i32x4.eq(v128.load(at, 16), first)));
  return isEven ? load<i32>(at) : MIXED;
}

function pack(out: i32, codes: i32, end: i32, width: i32): i32 {
  let word: u64 = 0;
  let bits = 0;
  // Two codes of at most 24 bits fit beside the seven that may be left over.
  for (let at = codes; at < end; at += 8) {
    word |= (u64(load<u32>(at)) | (u64(load<u32>(at, 4)) << width)) << bits;
    bits += 2 * width;
    store<u64>(out, word);
    out += bits >> 3;
    word >>= bits & ~7;
    bits &= 7;
  }
  return out;
}

/** A header's low bit says whether it counts packed groups, or the values of a run. */
function writePacked(out: i32, from: i32, first: i32, end: i32, width: i32, isMask: bool): i32 {
  if (first === end) return out;
  out = writeVarint(out, 2 * (end - first) + 1);
  return isMask ? copy(out, from + first, end - first) : pack(out, from + 32 * first, from + 32 * end, width);
}

function writeHybrid(out: i32, from: i32, count: i32, width: i32, isMask: bool): i32 {
  const groups = (count + 7) >> 3;
  let written = 0;
  for (let group = 0; group < groups; ) {
    const first = group;
    const value = valueOf(from, group++, isMask);
    if (value === MIXED) continue;
    while (group < groups && valueOf(from, group, isMask) === value) group++;
    if ((group - first) * width < MIN_RUN_BYTES && group - first < groups) continue;
    out = writePacked(out, from, written, first, width, isMask);
    out = writeVarint(out, 2 * (min(8 * group, count) - 8 * first));
    store<u32>(out, value);
    out += (width + 7) >> 3;
    written = group;
  }
  return writePacked(out, from, written, groups, width, isMask);
}

export function writeLevels(out: i32, mask: i32, rows: i32): i32 {
  // The last group is filled with its last level, so that it may end a run.
  const last = mask + ((rows - 1) >> 3);
  const bits: i32 = load<u8>(last);
  if (bits >> ((rows - 1) & 7)) store<u8>(last, bits | (0xff << ((rows - 1) & 7)));
  const end = writeHybrid(out + 4, mask, rows, 1, true);
  store<i32>(out, end - out - 4);
  return end;
}

export function writeCodes(out: i32, codes: i32, count: i32, size: i32): i32 {
  const width = max(32 - clz(size - 1), 1);
  for (let i = count; (i & 7) !== 0; i++) store<i32>(codes + 4 * i, load<i32>(codes + 4 * (count - 1)));
  store<u8>(out, width);
  return writeHybrid(out + 1, codes, count, width, false);
}
