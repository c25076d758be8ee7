// The first pass over JSON: lists the quotes, backslashes and control characters, 64 bytes at a time. The end of a
// string is then the next mark, which the processor can fetch without waiting for a search.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import { find, isDigit, splat, storeFour, WORD } from "../vectors";
import { after, carryOf, scanEscapes, scanQuoted, stillOpen } from "./csv-marks";
import { UNSUPPORTED } from "./tokenizer";

/** Flipping this bit puts a quote just above the controls, and a space above that. */
const FLIP = Ascii.Quote ^ Ascii.Space;
const HEX_DIGITS = 4;
/** The walk reads so many marks at once. */
const LOOK_AHEAD = 4;

function marksIn(at: i32, flip: v128, last: v128, backslash: v128): u64 {
  const bytes = v128.load(at);
  return u64(
    u32(i8x16.bitmask(v128.or(i8x16.le_u(v128.xor(bytes, flip), last), i8x16.eq(bytes, backslash)))),
  );
}

function marksOfWord(at: i32, flip: v128, last: v128, backslash: v128): u64 {
  return (
    marksIn(at, flip, last, backslash) |
    (marksIn(at + 16, flip, last, backslash) << 16) |
    (marksIn(at + 32, flip, last, backslash) << 32) |
    (marksIn(at + 48, flip, last, backslash) << 48)
  );
}

function storeMarks(out: i32, at: i32, marks: u64): i32 {
  // Few words have over twelve, so storing that many spares a branch that is hard to predict.
  let rest = storeFour(out + 32, at, storeFour(out + 16, at, storeFour(out, at, marks)));
  for (let next = out + 48; rest !== 0; next += 32)
    rest = storeFour(next + 16, at, storeFour(next, at, rest));
  return out + 4 * i32(popcnt(marks));
}

/** Lists the addresses of the marks at `Address.Marks`, and returns the end of the list. The range ends with a line end, which is a mark too. */
export function listMarks(start: i32, end: i32): i32 {
  const flip = splat(FLIP);
  const last = splat(Ascii.Space);
  const backslash = splat(Ascii.Backslash);
  let out: i32 = Address.Marks;
  for (let at = start; at < end; at += WORD)
    out = storeMarks(out, at, marksOfWord(at, flip, last, backslash));
  return out;
}

/** The same, without the line ends and tabs between tokens. */
export function listMarksOfDocument(start: i32, end: i32): void {
  const quote = splat(Ascii.Quote);
  const backslash = splat(Ascii.Backslash);
  let out: i32 = Address.Marks;
  let afterEscape: u64 = 0;
  let open: u64 = 0;
  for (let at = start; at < end; at += WORD) {
    const marks = marksOfWord(at, splat(FLIP), splat(Ascii.Space), backslash);
    const written = find(at, quote, quote);
    let quotes = written;
    if (hasByte(at, backslash) || afterEscape) {
      const escapes = scanEscapes(find(at, backslash, backslash), afterEscape);
      quotes &= ~after(escapes, afterEscape);
      afterEscape = carryOf(escapes);
    }
    const quoted = scanQuoted(quotes, open);
    open = stillOpen(quoted);
    // Any other control between tokens ends the walk before a later mark is used.
    const kept = marks & (written | quoted);
    // Indented text has few marks in a word.
    let rest = storeFour(out + 16, at, storeFour(out, at, kept));
    for (let next = out + 32; rest !== 0; next += 16) rest = storeFour(next, at, rest);
    out += 4 * i32(popcnt(kept));
  }
  endMarks(out, end);
}

function hasByte(at: i32, byte: v128): bool {
  const first = v128.or(i8x16.eq(v128.load(at), byte), i8x16.eq(v128.load(at, 16), byte));
  return v128.any_true(
    v128.or(first, v128.or(i8x16.eq(v128.load(at, 32), byte), i8x16.eq(v128.load(at, 48), byte))),
  );
}

/** The last byte stops a string that is still open, and any look ahead. */
export function endMarks(out: i32, end: i32): void {
  for (let n = 0; n < LOOK_AHEAD; n++) store<i32>(out + 4 * n, end - 1);
}

/** The first mark from `start` on, with no list. */
export function findStringStop(start: i32): i32 {
  const flip = splat(FLIP);
  const last = splat(Ascii.Space);
  const backslash = splat(Ascii.Backslash);
  let at = start;
  while (true) {
    const marks = marksIn(at, flip, last, backslash) | (marksIn(at + 16, flip, last, backslash) << 16);
    if (marks) return at + i32(ctz(marks));
    at += 32;
  }
}

/** Whether the backslash at `at` starts a valid escape. */
export function isEscape(at: i32): bool {
  const letter: i32 = load<u8>(at + 1);
  if (load<u8>(letter, Address.Escapes) !== 0) return true;
  for (let n = 2; n < 2 + HEX_DIGITS; n++) {
    if (!isDigit(load<u8>(at + n)) && u32((load<u8>(at + n) | Ascii.LowerBit) - Ascii.LowerA) >= 6)
      return false;
  }
  return letter === Ascii.LowerU;
}

/** Given the entry of a mark within a string, returns that of the string's closing quote, or `UNSUPPORTED`. */
export function findClosing(first: i32): i32 {
  let mark = first;
  while (true) {
    const at = load<i32>(mark);
    if (load<u8>(at) !== Ascii.Backslash) return load<u8>(at) === Ascii.Quote ? mark : UNSUPPORTED;
    if (!isEscape(at)) return UNSUPPORTED;
    const letter: i32 = load<u8>(at + 1);
    // An escaped quote or backslash is a mark of its own.
    mark += 4 + 4 * (i32(letter === Ascii.Quote) | i32(letter === Ascii.Backslash));
  }
}
