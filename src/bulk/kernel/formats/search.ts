// Searches and compares bytes, 16 at a time.

/** The first byte from `start` on that is `a`, `b` or at most `last`. A line end always is. */
export function findStop(start: i32, a: v128, b: v128, last: v128): i32 {
  let at = start;
  while (true) {
    const bytes = v128.load(at);
    const stops = i8x16.bitmask(
      v128.or(v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b)), i8x16.le_u(bytes, last)),
    );
    if (stops) return at + ctz(stops);
    at += 16;
  }
}

/** Whether `length` bytes at two addresses are the same. */
export function equals(a: i32, b: i32, length: i32): bool {
  let at = 0;
  for (; length - at > 16; at += 16)
    if (v128.any_true(v128.xor(v128.load(a + at), v128.load(b + at)))) return false;
  return ctz(i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)))) >= length - at;
}
