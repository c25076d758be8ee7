// Small pieces that the encodings share. They may read and write up to 16 bytes beyond their range.

export function addressOf(text: u64): i32 {
  return i32(text);
}

export function lengthOf(text: u64): i32 {
  return i32(text >> 32);
}

/** Beyond this, the engine's own copy is worth its call. */
const MAX_SHORT = 128;

export function copy(out: i32, from: i32, length: i32): i32 {
  v128.store(out, v128.load(from));
  if (length > MAX_SHORT) memory.copy(out, from, length);
  else for (let i = 16; i < length; i += 16) v128.store(out + i, v128.load(from + i));
  return out + length;
}

/** How many of the first `most` bytes are the same. */
export function countSame(a: i32, b: i32, most: i32): i32 {
  let same = 0;
  do {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + same), v128.load(b + same)));
    if (differing !== 0) return min(same + ctz(differing), most);
    same += 16;
  } while (same < most);
  return most;
}

/** Seven bits a byte, the low ones first. The top bit says that more follow. */
export function writeVarint(out: i32, value: u32): i32 {
  for (; value >= 0x80; value >>= 7) store<u8>(out++, value | 0x80);
  store<u8>(out, value);
  return out + 1;
}
