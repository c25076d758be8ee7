// The escapes of JSON's strings and of Go's.

import { PLAIN_VALUES } from "../alphabet.js";
import { Ascii, asciiBytes } from "../ascii.js";
import { REPLACEMENT, Surrogate } from "../utf8.js";

/** JSON's strings, or Go's literals. */
export type QuoteStyle = "json" | "go";

/** What a reader returns in place of an index. */
export const enum Fault {
  Invalid = -1,
  /** The range ends first. */
  Short = -2,
}

/** The letters for the bytes 7 to 13. JSON lacks the first and the fifth. */
export const CONTROL_LETTERS = /* @__PURE__ */ asciiBytes("abtnvfr");
export const FIRST_CONTROL = 7;
const VERTICAL_TAB = 11;
const MAX_CODE_POINT = 0x10ffff;

/** What the last escape stands for: a code point, or a single byte. */
class Escaped {
  value = 0;
  isByte = false;
}
export const escaped = /* @__PURE__ */ new Escaped();

export function hasLetter(byte: number, isJson: boolean): boolean {
  return (
    (byte - FIRST_CONTROL) >>> 0 < CONTROL_LETTERS.length &&
    !(isJson && (byte === FIRST_CONTROL || byte === VERTICAL_TAB))
  );
}

/** Reads exactly `count` digits into `escaped`. It is invalid as soon as the value must exceed `most`. */
function readCode(
  bytes: Uint8Array,
  start: number,
  end: number,
  count: number,
  bits: number,
  most: number,
): number {
  let value = 0;
  for (let n = 0; n < count; n++) {
    if (start + n === end) return Fault.Short;
    const digit = PLAIN_VALUES[bytes[start + n]];
    value = (value << bits) | digit;
    if (!(digit < 1 << bits) || value > most >> (bits * (count - 1 - n))) return Fault.Invalid;
  }
  escaped.value = value;
  return start + count;
}

/** Reads the byte's or the letter's escape at `start`, which is after a backslash. */
function readLetter(letter: number, start: number, isJson: boolean): number {
  for (let n = 0; n < CONTROL_LETTERS.length; n++) {
    escaped.value = FIRST_CONTROL + n;
    if (CONTROL_LETTERS[n] === letter && hasLetter(escaped.value, isJson)) return start + 1;
  }
  return Fault.Invalid;
}

/** Reads JSON's escape after the backslash before `start`. A lone surrogate becomes U+FFFD. */
export function readJsonEscape(bytes: Uint8Array, start: number, end: number): number {
  if (start === end) return Fault.Short;
  const letter = bytes[start];
  escaped.isByte = false;
  escaped.value = letter;
  if (letter === Ascii.Quote || letter === Ascii.Backslash || letter === Ascii.Slash) return start + 1;
  if (letter !== Ascii.LowerU) return readLetter(letter, start, true);
  const next = readCode(bytes, start + 1, end, 4, 4, 0xffff);
  const first = escaped.value;
  if (next < 0 || (first & 0xf800) !== Surrogate.High) return next;
  const hasSecond =
    first < Surrogate.Low &&
    end - next >= 6 &&
    bytes[next] === Ascii.Backslash &&
    bytes[next + 1] === Ascii.LowerU;
  const isPair =
    hasSecond &&
    readCode(bytes, next + 2, end, 4, 4, 0xffff) > 0 &&
    (escaped.value & Surrogate.Mask) === Surrogate.Low;
  escaped.value = isPair
    ? 0x10000 + ((first - Surrogate.High) << 10) + escaped.value - Surrogate.Low
    : REPLACEMENT;
  return isPair ? next + 6 : next;
}

/** The same for Go's, between these quotes. */
export function readGoEscape(bytes: Uint8Array, start: number, end: number, quote: number): number {
  if (start === end) return Fault.Short;
  const letter = bytes[start];
  escaped.isByte = true;
  escaped.value = letter;
  if (letter === quote || letter === Ascii.Backslash) return start + 1;
  if (letter === Ascii.LowerX) return readCode(bytes, start + 1, end, 2, 4, 0xff);
  if ((letter ^ Ascii.Zero) >>> 0 < 8) return readCode(bytes, start, end, 3, 3, 0xff);
  if ((letter | Ascii.LowerBit) !== Ascii.LowerU) return readLetter(letter, start, false);
  escaped.isByte = false;
  const next = readCode(bytes, start + 1, end, letter === Ascii.LowerU ? 4 : 8, 4, MAX_CODE_POINT);
  return next > 0 && escaped.value >> 11 === Surrogate.High >> 11 ? Fault.Invalid : next;
}

function plainBytes(): Uint8Array {
  const table = new Uint8Array(256).fill(1, Ascii.Space, Ascii.Last);
  table[Ascii.Quote] = 0;
  table[Ascii.Backslash] = 0;
  return table;
}

/** 1 for each byte that stands for itself between double quotes, in both styles and both ways. */
export const IS_PLAIN = /* @__PURE__ */ plainBytes();
