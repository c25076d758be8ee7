// The bytes of a table that is being written, and the text that goes into them.

import { Ascii, isDigit } from "../../../ascii.js";
import { ErrorCode } from "../../../errors.js";
import { appendQuoted, parseFloat } from "../../../index.js";
import { NO_BYTES, skipBlanks, startsWith, UTF8_BOM } from "../../bytes.js";
import { float } from "../../values.js";

/** The most that any cell but text takes, with its quotes. */
export const VALUE_BYTES = 48;
/** The most that JSON makes of one byte, as in `\u0000`. */
const ESCAPE_BYTES = 6;
const END_OF_FILE = 0x1a;
const AT_SIGN = 0x40;

function isFormula(bytes: Uint8Array, start: number, end: number): boolean {
  const lead = bytes[start];
  if (lead !== Ascii.Plus && lead !== Ascii.Minus)
    return lead === Ascii.Equals || lead === AT_SIGN || lead === Ascii.Tab || lead === Ascii.Return;
  if (end - start === 1) return lead === Ascii.Plus;
  const mayBeNumber = isDigit(bytes[start + 1]) || bytes[start + 1] === Ascii.Point;
  return !mayBeNumber || parseFloat(float, bytes, 64, start, end) === ErrorCode.ErrSyntax;
}

export class Output {
  bytes: Uint8Array = NO_BYTES;
  length = 0;

  /** Makes room for so many more bytes. */
  reserve(size: number): void {
    if (this.length + size <= this.bytes.length) return;
    const larger = new Uint8Array(Math.max(this.length + size, Math.min(2 * this.bytes.length, 2 ** 32 - 1)));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
  }

  /** Copies a few bytes, for which there is room. */
  add(text: Uint8Array): void {
    const { bytes, length } = this;
    for (let i = 0; i < text.length; i++) bytes[length + i] = text[i];
    this.length = length + text.length;
  }

  /** Writes a JSON string. Most text needs no escape, so it is copied until one shows. */
  addJson(text: Uint8Array, start: number, end: number): void {
    this.reserve(end - start + 2);
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = Ascii.Quote;
    for (let i = start; i < end; i++) {
      const byte = text[i];
      if (byte < Ascii.Space || byte === Ascii.Quote || byte === Ascii.Backslash) {
        this.reserve(ESCAPE_BYTES * (end - start) + 2);
        this.length = appendQuoted(this.bytes, this.length, text, "json", start, end);
        return;
      }
      bytes[at++] = byte;
    }
    bytes[at++] = Ascii.Quote;
    this.length = at;
  }

  /** Writes a CSV field, in quotes only if it needs them. */
  addCsv(text: Uint8Array, start: number, end: number, guards: boolean): void {
    if (start === end) return;
    // Its quotes may all be doubled, and a guard and two more come with it.
    this.reserve(2 * (end - start) + 3);
    const { bytes } = this;
    const isGuarded = guards && isFormula(text, start, end);
    let at = this.length;
    if (isGuarded) bytes[at++] = Ascii.Apostrophe;
    // A reader drops a row of blanks, and these bytes at the start of a line or the end of a file.
    let isPlain =
      skipBlanks(text, start, end) < end &&
      text[start] !== 0 &&
      text[end - 1] !== END_OF_FILE &&
      !(text[start] === UTF8_BOM[0] && startsWith(text, start, end, UTF8_BOM));
    for (let i = start; i < end; i++) {
      const byte = text[i];
      if (
        byte <= Ascii.Comma &&
        (byte === Ascii.Comma || byte === Ascii.Quote || byte === Ascii.LineFeed || byte === Ascii.Return)
      ) {
        isPlain = false;
        break;
      }
      bytes[at++] = byte;
    }
    if (!isPlain) {
      at = this.length;
      bytes[at++] = Ascii.Quote;
      if (isGuarded) bytes[at++] = Ascii.Apostrophe;
      for (let i = start; i < end; i++) {
        const byte = text[i];
        bytes[at++] = byte;
        if (byte === Ascii.Quote) bytes[at++] = byte;
      }
      bytes[at++] = Ascii.Quote;
    }
    this.length = at;
  }
}
