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
    if (end <= this.limit && lead > Ascii.Minus && lead !== UTF8_BOM[0] && !isFormula(bytes, start, end)) {
      const met = this.copy(out.view, pos, start, end, Ascii.Comma);
      if (met === Met.Nothing) return pos + end - start;
      if (met === Met.Mark) {
        this.copy(out.view, pos + 1, start, end, Ascii.Comma);
        return enclose(out.bytes, pos, end - start);
      }
    }
    // Its quotes may all be doubled.
    out.reserve(pos, 2 * (end - start));
    return appendField(out.bytes, pos, bytes, start, end, this.guards);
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

function isFormula(bytes: Uint8Array, start: number, end: number): boolean {
  const lead = bytes[start];
  if (lead !== Ascii.Plus && lead !== Ascii.Minus)
    return lead === Ascii.Equals || lead === AT_SIGN || lead === Ascii.Tab || lead === Ascii.Return;
  if (end - start === 1) return lead === Ascii.Plus;
  const mayBeNumber = isDigit(bytes[start + 1]) || bytes[start + 1] === Ascii.Point;
  return !mayBeNumber || parseFloat(float, bytes, 64, start, end) === ErrorCode.ErrSyntax;
}

function needsQuotes(text: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++)
    if (text[i] === Ascii.Comma || text[i] === Ascii.Quote || isLineEnd(text[i])) return true;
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
  const isQuoted = needsQuotes(text, start, end);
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
