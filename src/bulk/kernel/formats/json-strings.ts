// The first pass over JSON: lists the quotes, backslashes and control characters, 64 bytes at a time. The end of a
// string is then the next mark, which the processor can fetch without waiting for a search.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import { isDigit, splat, storeFour, WORD } from "../vectors";
import { UNSUPPORTED } from "./tokenizer";

/** Flipping this bit puts a quote just above the controls, and a space above that. */
const FLIP = Ascii.Quote ^ Ascii.Space;
const HEX_DIGITS = 4;

function marksIn(at: i32, flip: v128, last: v128, backslash: v128): u64 {
  const bytes = v128.load(at);
  return u64(
    u32(i8x16.bitmask(v128.or(i8x16.le_u(v128.xor(bytes, flip), last), i8x16.eq(bytes, backslash)))),
  );
}

/** Lists the addresses of the marks at `Address.Marks`. The range ends with a line end, which is a mark too. */
export function listMarks(start: i32, end: i32): void {
  const flip = splat(FLIP);
  const last = splat(Ascii.Space);
  const backslash = splat(Ascii.Backslash);
  let out: i32 = Address.Marks;
  for (let at = start; at < end; at += WORD) {
    const marks =
      marksIn(at, flip, last, backslash) |
      (marksIn(at + 16, flip, last, backslash) << 16) |
      (marksIn(at + 32, flip, last, backslash) << 32) |
      (marksIn(at + 48, flip, last, backslash) << 48);
    // Few words have over twelve, so storing that many spares a branch that is hard to predict.
    let rest = storeFour(out + 32, at, storeFour(out + 16, at, storeFour(out, at, marks)));
    for (let next = out + 48; rest !== 0; next += 32)
      rest = storeFour(next + 16, at, storeFour(next, at, rest));
    out += 4 * i32(popcnt(marks));
  }
}

/** Given the entry of a mark within a string, returns that of the string's closing quote, or `UNSUPPORTED`. */
export function findClosing(first: i32): i32 {
  let mark = first;
  while (true) {
    const at = load<i32>(mark);
    if (load<u8>(at) !== Ascii.Backslash) return load<u8>(at) === Ascii.Quote ? mark : UNSUPPORTED;
    const letter: i32 = load<u8>(at + 1);
    if (load<u8>(letter, Address.Escapes) === 0) {
      if (letter !== Ascii.LowerU) return UNSUPPORTED;
      for (let n = 2; n < 2 + HEX_DIGITS; n++) {
        if (!isDigit(load<u8>(at + n)) && u32((load<u8>(at + n) | Ascii.LowerBit) - Ascii.LowerA) >= 6)
          return UNSUPPORTED;
      }
    }
    // An escaped quote or backslash is a mark of its own.
    mark += 4 + 4 * (i32(letter === Ascii.Quote) | i32(letter === Ascii.Backslash));
  }
}
