// Undoes the common escapes of JSON, Go, nginx, Apache and dumps. A cell with any other stays in the list, for the plain path.

import { Ascii } from "../../../ascii";
import { Address, Size, Status } from "../memory";
import { isDigit, splat } from "../vectors";
import { setCell, UNSUPPORTED } from "./tokenizer";

const enum Surrogate {
  High = 0xd800,
  Low = 0xdc00,
  Bits = 10,
}
/** `\u`, with the backslash in the lowest byte. */
const BACKSLASH_U = (Ascii.LowerU << 8) | Ascii.Backslash;

const LOWER_V = 0x76;
const VERTICAL_TAB = 0x0b;

/** The value of so many hex digits, or a negative one. */
function readHex(at: i32, count: i32): i32 {
  let value = 0;
  for (let n = 0; n < count; n++) {
    const byte: i32 = load<u8>(at + n);
    const letter = (byte | Ascii.LowerBit) - Ascii.LowerA;
    if (!isDigit(byte) && u32(letter) >= 6) return -1;
    value = (value << 4) | (isDigit(byte) ? byte - Ascii.Zero : letter + 10);
  }
  return value;
}

/** As the core's `writeCodePoint`. */
function writeCodePoint(start: i32, point: i32): i32 {
  const more = i32(point >= 0x80) + i32(point >= 0x800) + i32(point >= 0x10000);
  let out = start;
  store<u8>(out++, u8(more === 0 ? point : (0xff80 >> more) | (point >> (6 * more))));
  for (let shift = 6 * (more - 1); shift >= 0; shift -= 6)
    store<u8>(out++, u8(0x80 | ((point >> shift) & 0x3f)));
  return out;
}

/** Copies a range to `first` without its escapes, and returns the end of the copy or `UNSUPPORTED`. */
export function unescape(first: i32, start: i32, end: i32, isDump: bool = false): i32 {
  let out = first;
  let at = start;
  while (true) {
    const bytes = v128.load(at);
    const plain = ctz(i8x16.bitmask(i8x16.eq(bytes, splat(Ascii.Backslash))) | 0x10000);
    v128.store(out, bytes);
    if (at + plain >= end) return out + end - at;
    out += plain;
    at += plain;
    if (plain === 16) continue;
    const letter: i32 = load<u8>(at + 1);
    const byte = load<u8>(letter, Address.Escapes);
    if (byte) {
      store<u8>(out++, byte);
      at += 2;
    } else if (isDump && letter !== Ascii.LowerX) {
      store<u8>(out++, u8(letter === LOWER_V ? VERTICAL_TAB : letter === Ascii.Zero ? 0 : letter));
      at += 2;
    } else if (letter === Ascii.LowerU || letter === Ascii.LowerX) {
      const isByte = letter === Ascii.LowerX;
      let point = readHex(at + 2, isByte ? 2 : 4);
      at += isByte ? 4 : 6;
      if (point >> (Surrogate.Bits + 1) === Surrogate.High >> (Surrogate.Bits + 1)) {
        const low = (i32(load<u16>(at)) === BACKSLASH_U ? readHex(at + 2, 4) : 0) - Surrogate.Low;
        if (point >= Surrogate.Low || low >> Surrogate.Bits !== 0) return UNSUPPORTED;
        point = 0x10000 + ((point - Surrogate.High) << Surrogate.Bits) + low;
        at += 6;
      }
      if (point < 0 || (isByte && point > Ascii.Last)) return UNSUPPORTED;
      out = writeCodePoint(out, point);
    } else {
      return UNSUPPORTED;
    }
    if (at > end) return UNSUPPORTED;
  }
}

export function unescapeCells(): void {
  unescapeListed(Address.Escaped);
}

export function unescapeDumpCells(): void {
  unescapeListed(Address.Escaped, true);
}

/** Rewrites the list's cells from `first` on. A line feed follows each value, so that a tokenizer can read it again. */
export function unescapeListed(first: i32, isDump: bool = false): void {
  let out = load<i32>(Status.RewrittenEnd);
  let left = first;
  for (let entry = first; entry < load<i32>(Status.EscapedEnd); entry += 4) {
    const cell = load<i32>(entry);
    const start = load<i32>(cell);
    const end = load<i32>(cell, 4);
    const stop =
      out + end - start < Address.Rewritten + Size.Rewritten
        ? unescape(out, start, end, isDump)
        : UNSUPPORTED;
    if (stop === UNSUPPORTED) {
      store<i32>(left, cell);
      left += 4;
    } else {
      setCell(cell, out, stop);
      store<u8>(stop, Ascii.LineFeed);
      out = stop + 1;
    }
  }
  store<i32>(Status.RewrittenEnd, out);
  store<i32>(Status.EscapedEnd, left);
}

/** Rewrites the listed cells of a table, in which a quote, and with `hasEscapes` a backslash, makes the next byte plain. */
export function undoubleCells(quote: i32, hasEscapes: bool): void {
  const quotes = splat(quote);
  const others = splat(hasEscapes ? Ascii.Backslash : quote);
  let out = load<i32>(Status.RewrittenEnd);
  for (let entry: i32 = Address.Escaped; entry < load<i32>(Status.EscapedEnd); entry += 4) {
    const cell = load<i32>(entry);
    const end = load<i32>(cell, 4);
    const first = out;
    for (let at = load<i32>(cell); at < end; ) {
      const bytes = v128.load(at);
      const plain = min(
        ctz(i8x16.bitmask(v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, others))) | 0x10000),
        end - at,
      );
      v128.store(out, bytes);
      out += plain;
      at += plain;
      if (plain === 16 || at === end) continue;
      store<u8>(out++, load<u8>(at + 1));
      at += 2;
    }
    setCell(cell, first, out);
  }
  store<i32>(Status.RewrittenEnd, out);
}
