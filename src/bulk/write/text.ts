// Writes text as JSON strings or CSV fields. Most of it needs no escape, which is found out while it is copied.

import { Ascii, isDigit, isLineEnd } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { appendQuoted, parseFloat } from "../../index.js";
import { skipBlanks, startsWith, UTF8_BOM, withRoom } from "../bytes.js";
import type { TextColumn } from "../table/text-columns.js";
import { float } from "../values.js";
import { Lanes, type Output } from "./output.js";

/** The most that JSON makes of one byte, as in `\u0000`. */
const ESCAPE_BYTES = 6;
const END_OF_FILE = 0x1a;
const AT_SIGN = 0x40;
/** A full-width sign is these two bytes, and then its ASCII code plus the offset. */
const WIDE_FIRST = 0xef;
const WIDE_SECOND = 0xbc;
const WIDE_OFFSET = 0x60;
const BLOCK_BYTES = 4 * Lanes.Count;
/** With this bit flipped, a quote and the controls are the only bytes up to a space. */
const SWAP = Ascii.Quote ^ Ascii.Space;

/** What a copy met. The mark is a backslash in JSON, and a comma in CSV. */
const enum Met {
  Nothing,
  Mark,
  QuoteOrControl,
}

export class TextWriter {
  private readonly view: DataView;
  /** A cell that ends after this cannot be read by whole words. */
  private readonly limit: number;
  /** Whether each CSV cell is searched for a formula. One search of the whole column usually spares that. */
  private searches: boolean | undefined;

  /** @param codes For a category: each row's index in the text. */
  constructor(
    private readonly text: Pick<TextColumn, "bytes" | "offsets">,
    private readonly codes: Uint32Array | undefined,
    private readonly guards: boolean,
  ) {
    // A category's last value may be in every row, so a small one gets room after it.
    const isSmall = codes !== undefined && text.bytes.length <= codes.length;
    const { buffer, byteOffset } = isSmall
      ? withRoom(text.bytes, text.bytes.length + Lanes.Count)
      : text.bytes;
    this.view = new DataView(buffer, byteOffset);
    this.limit = this.view.byteLength - Lanes.Count;
  }

  write(out: Output, pos: number, row: number): number {
    const { bytes, offsets } = this.text;
    const index = this.codes === undefined ? row : this.codes[row];
    const start = offsets[index];
    const end = offsets[index + 1];
    out.reserve(pos, end - start);
    if (out.isJson) {
      if (end <= this.limit && this.copy(out.view, pos + 1, start, end, Ascii.Backslash) === Met.Nothing)
        return enclose(out.bytes, pos, end - start);
      out.reserve(pos, ESCAPE_BYTES * (end - start));
      return appendQuoted(out.bytes, pos, bytes, "json", start, end);
    }
    if (start === end) return pos;
    const lead = bytes[start];
    // A BOM starts as a full-width sign does.
    const isPlain = lead > Ascii.Minus && lead !== Ascii.Equals && lead !== AT_SIGN && lead !== WIDE_FIRST;
    if (end <= this.limit && isPlain) {
      const met = this.copy(out.view, pos, start, end, Ascii.Comma);
      this.searches ??= this.guards && this.mustSearchCells();
      if (met === Met.Nothing && !(this.searches && hasFormulaAfterSemicolon(this.view, bytes, start, end)))
        return pos + end - start;
      if (met !== Met.QuoteOrControl) {
        for (let i = 0; i < end - start; i += Lanes.Count)
          out.view.setInt32(pos + 1 + i, this.view.getInt32(start + i, true), true);
        return enclose(out.bytes, pos, end - start);
      }
    }
    // Its quotes may all be doubled.
    out.reserve(pos, 2 * (end - start));
    return appendField(out.bytes, pos, bytes, start, end, this.guards);
  }

  private mustSearchCells(): boolean {
    const { bytes, offsets } = this.text;
    const count = offsets.length - 1;
    // A category's values may be far more than these rows use.
    if (this.codes !== undefined && count > this.codes.length) return true;
    return hasFormulaAfterSemicolon(this.view, bytes, 0, offsets[count]);
  }

  private copy(target: DataView, pos: number, start: number, end: number, mark: number): Met {
    const { view } = this;
    const marks = Math.imul(mark, Lanes.Ones);
    let low = 0;
    let marked = 0;
    const size = (end - start) | 0;
    // The last word ends where the cell does. In a shorter cell, what follows becomes 0xff, which is nothing special.
    const last = Math.max(size - Lanes.Count, 0);
    const filler = size < Lanes.Count ? -1 << (size << 3) : 0;
    for (let i = 0; ; i += Lanes.Count) {
      const at = Math.min(i, last);
      const word = view.getInt32(start + at, true) | filler;
      target.setInt32(pos + at, word, true);
      low |= ((word ^ (SWAP * Lanes.Ones)) - (Ascii.Space + 1) * Lanes.Ones) & ~word;
      marked |= ((word ^ marks) - Lanes.Ones) & ~word;
      if (i >= last) break;
    }
    return (low & Lanes.Tops) !== 0
      ? Met.QuoteOrControl
      : (marked & Lanes.Tops) !== 0
        ? Met.Mark
        : Met.Nothing;
  }
}

/** Puts quotes around the `size` bytes that follow `pos`. */
function enclose(dst: Uint8Array, pos: number, size: number): number {
  dst[pos] = Ascii.Quote;
  dst[pos + size + 1] = Ascii.Quote;
  return pos + size + 2;
}

/** Whether the text has `=`, `+`, `-` or `@` at `at`, in ASCII or in full width. */
function hasSign(text: Uint8Array, at: number, end: number): boolean {
  if (at >= end) return false;
  const isWide = text[at] === WIDE_FIRST && at + 2 < end && text[at + 1] === WIDE_SECOND;
  const sign = isWide ? text[at + 2] - WIDE_OFFSET : text[at];
  return sign === Ascii.Equals || sign === Ascii.Plus || sign === Ascii.Minus || sign === AT_SIGN;
}

/**
 * Sets the top bit of each byte that is a `;`, and sometimes of a byte after one.
 * @inline
 */
function semicolonsAt(view: DataView, at: number): number {
  const word = view.getInt32(at, true);
  return ((word ^ (Ascii.Semicolon * Lanes.Ones)) - Lanes.Ones) & ~word & Lanes.Tops;
}

function hasFormulaAfterSemicolon(view: DataView, text: Uint8Array, start: number, end: number): boolean {
  let at = start;
  for (; at + BLOCK_BYTES <= end; at += BLOCK_BYTES) {
    // A bit for each byte of the block: a word's place is in its low bits, and a byte's in its high ones.
    let found =
      (semicolonsAt(view, at) >>> 7) |
      (semicolonsAt(view, at + Lanes.Count) >>> 6) |
      (semicolonsAt(view, at + 2 * Lanes.Count) >>> 5) |
      (semicolonsAt(view, at + 3 * Lanes.Count) >>> 4);
    for (; found !== 0; found &= found - 1) {
      const bit = 31 - Math.clz32(found & -found);
      const i = at + (bit & 7) * Lanes.Count + (bit >> 3);
      if (text[i] === Ascii.Semicolon && hasSign(text, i + 1, end)) return true;
    }
  }
  for (; at < end; at++) if (text[at] === Ascii.Semicolon && hasSign(text, at + 1, end)) return true;
  return false;
}

function isFormula(bytes: Uint8Array, start: number, end: number): boolean {
  const lead = bytes[start];
  if (lead !== Ascii.Plus && lead !== Ascii.Minus)
    return hasSign(bytes, start, end) || lead === Ascii.Tab || isLineEnd(lead);
  if (end - start === 1) return lead === Ascii.Plus;
  const mayBeNumber = isDigit(bytes[start + 1]) || bytes[start + 1] === Ascii.Point;
  return !mayBeNumber || parseFloat(float, bytes, 64, start, end) === ErrorCode.ErrSyntax;
}

function needsQuotes(text: Uint8Array, start: number, end: number, guards: boolean): boolean {
  for (let i = start; i < end; i++) {
    const byte = text[i];
    if (byte === Ascii.Comma || byte === Ascii.Quote || isLineEnd(byte)) return true;
    // A spreadsheet may split a line at these, but not inside quotes.
    if ((byte === Ascii.Semicolon || byte === Ascii.Tab) && guards && hasSign(text, i + 1, end)) return true;
  }
  // A reader drops a row of blanks, and these bytes at the start of a line or the end of a file.
  return (
    skipBlanks(text, start, end) === end ||
    text[start] === 0 ||
    text[end - 1] === END_OF_FILE ||
    startsWith(text, start, end, UTF8_BOM)
  );
}

/** Writes any CSV field that is not empty. */
function appendField(
  dst: Uint8Array,
  pos: number,
  text: Uint8Array,
  start: number,
  end: number,
  guards: boolean,
): number {
  const isQuoted = needsQuotes(text, start, end, guards);
  let at = pos;
  if (isQuoted) dst[at++] = Ascii.Quote;
  if (guards && isFormula(text, start, end)) dst[at++] = Ascii.Apostrophe;
  for (let i = start; i < end; i++) {
    dst[at++] = text[i];
    if (text[i] === Ascii.Quote) dst[at++] = Ascii.Quote;
  }
  if (isQuoted) dst[at++] = Ascii.Quote;
  return at;
}
